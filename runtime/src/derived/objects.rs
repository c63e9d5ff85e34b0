//! The plan's checks for an object, and how its members are found by name.

use std::sync::atomic::{AtomicU8, Ordering};

use evolvent_schema::Pattern;
use evolvent_schema::shape::Openness;

use super::rules::{Count, UNKNOWN};
use crate::json::{Key, is_same};

#[derive(Default)]
pub struct ObjectRule {
    pub members: Vec<Member>,
    /// A hash table of indices into `members`. A struct's fields come in any order, and the schema's are sorted.
    pub places: Vec<u8>,
    /// The member that comes first in JSON.
    pub first: Guess,
    /// The node of the members that are not declared.
    pub others: usize,
    /// If not empty, the name of each undeclared member must match one of these.
    pub other_names: Vec<Pattern>,
    /// `None` if the plan does not know the object's structure.
    pub openness: Option<Openness>,
    /// Whether `members` is the complete list: no condition or branch declares others.
    pub declares_all: bool,
    pub count: Count,
    /// One bit for each of `members`.
    pub required: u128,
    pub dependencies: Vec<(u128, u128)>,
}

pub struct Member {
    pub name: String,
    pub key: Key,
    pub node: usize,
    pub bit: u128,
    /// The member that follows it in JSON.
    pub next: Guess,
}

/// The member that stood at one place in the first event that was read. Most producers keep their order.
///
/// It is set only once, so that threads do not compete for it. It holds the member's index plus one.
#[derive(Default)]
pub struct Guess(AtomicU8);

impl Guess {
    #[inline(always)]
    pub fn among<'r>(&self, record: &'r ObjectRule) -> Option<&'r Member> {
        record.members.get(usize::from(self.0.load(Ordering::Relaxed)).wrapping_sub(1))
    }

    pub fn learn(&self, member: &Member) {
        if self.0.load(Ordering::Relaxed) == 0 {
            self.0.store(member.bit.trailing_zeros() as u8 + 1, Ordering::Relaxed);
        }
    }
}

/// A hash of a name's length and of three of its bytes.
#[inline(always)]
fn first_place(name: &str) -> u8 {
    let (bytes, length) = (name.as_bytes(), name.len());
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
    let sample = u32::from_le_bytes([length as u8, byte(0), byte(length / 2), byte(length.wrapping_sub(1))]);
    (sample.wrapping_mul(0x9e37_79b1) >> 24) as u8
}

impl ObjectRule {
    pub fn declare(&mut self, name: &str, node: usize, is_required: bool) {
        self.places.resize(1 << u8::BITS, u8::MAX);
        let mut place = first_place(name);
        while self.places[usize::from(place)] != u8::MAX {
            place = place.wrapping_add(1);
        }
        self.places[usize::from(place)] = self.members.len() as u8;
        let bit = 1 << self.members.len();
        self.required |= if is_required { bit } else { 0 };
        self.members.push(Member { name: name.to_owned(), key: Key::new(name), node, bit, next: Guess::default() });
    }

    pub fn demand(&mut self, trigger: &str, needed: &str) {
        let bit = |name| self.member(name).map_or(u128::MAX, |member| member.bit);
        self.dependencies.push((bit(trigger), bit(needed)));
    }

    #[inline(always)]
    pub fn member(&self, name: &str) -> Option<&Member> {
        let mut place = first_place(name);
        // At most half of the places are taken, so an empty one ends the search.
        loop {
            let member = self.members.get(usize::from(*self.places.get(usize::from(place))?))?;
            if is_same(member.name.as_bytes(), name.as_bytes()) {
                return Some(member);
            }
            place = place.wrapping_add(1);
        }
    }

    /// Whether a member that is not declared may have this name.
    pub fn allows_name(&self, name: &str) -> bool {
        self.other_names.is_empty() || self.other_names.iter().any(|pattern| pattern.matches(name) == Some(true))
    }

    /// The node of a member that is not declared.
    pub fn other(&self, name: &str) -> usize {
        if self.allows_name(name) { self.others } else { UNKNOWN }
    }
}

/// Tracks which members of one object have been seen.
pub struct Members<'p> {
    pub record: &'p ObjectRule,
    seen: u128,
    count: usize,
}

impl<'p> Members<'p> {
    pub const CAPACITY: usize = u128::BITS as usize - 1;

    #[inline]
    pub fn new(record: &'p ObjectRule) -> Members<'p> {
        Members { record, seen: 0, count: 0 }
    }

    /// Counts a member, and returns `false` if it is a duplicate.
    #[inline]
    pub fn add(&mut self, member: Option<&Member>) -> bool {
        let bit = member.map_or(0, |member| member.bit);
        let is_new = self.seen & bit == 0;
        self.seen |= bit;
        self.count += 1;
        is_new
    }

    #[inline]
    pub fn are_complete(&self) -> bool {
        let has = |members: u128| self.seen & members == members;
        has(self.record.required)
            && self.record.count.allows(self.count)
            && self.record.dependencies.iter().all(|&(trigger, needed)| self.seen & trigger == 0 || has(needed))
    }
}
