//! Finds a message's contract by its type and version, in a time that does not grow with their number.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Format, Metadata};
use crate::{Descriptor, Version, WireVersion};

/// Ends each name. UTF-8 never has this byte.
const END: u8 = 0xFF;

/// A hash table with linear probing, which has a slot for each name of each contract.
///
/// Among many types a lookup costs its cache misses. These slots are small enough to stay cached, and the name and the
/// version are then fetched side by side. A `HashMap` takes one miss after another.
pub struct Index {
    /// Some are always free. Probing meets those of one name newest first.
    slots: Box<[Slot]>,
    names: Vec<u8>,
    /// By position.
    versions: Vec<Version>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Where the name starts.
    name: u32,
    position: u32,
    /// Some bits of the name's hash.
    tag: u16,
    /// A bit for each format in which the contract has the name. A free slot has none.
    formats: u8,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// The contract's position among those that the index was made of.
    pub position: usize,
    pub version: Version,
}

impl Index {
    pub fn new<'a>(contracts: impl IntoIterator<Item = Descriptor<'a>>) -> Index {
        let (mut named, mut versions) = (Vec::<(&str, Slot)>::new(), Vec::new());
        for (contract, position) in contracts.into_iter().zip(0..) {
            let first = named.len();
            for &format in Format::ALL {
                let name = format.type_name(&contract);
                match named[first..].iter_mut().find(|(other, _)| *other == name) {
                    Some((_, slot)) => slot.formats |= bit(format),
                    None => named.push((name, Slot { position, formats: bit(format), ..Slot::default() })),
                }
            }
            versions.push(contract.version);
        }
        named.sort_by_key(|(_, slot)| Reverse(versions[slot.position as usize]));
        let mut index =
            Index { slots: vec![Slot::default(); named.len() * 3 / 2 + 1].into(), names: Vec::new(), versions };
        for (name, slot) in named {
            let (mut at, tag) = index.home(name);
            while index.slots[at].formats != 0 {
                at = index.after(at);
            }
            index.slots[at] = Slot { name: index.names.len() as u32, tag, ..slot };
            index.names.extend(name.bytes().chain([END]));
        }
        index
    }

    /// The newest contract of the message's type whose version `fits`.
    #[inline]
    pub fn newest(&self, metadata: &Metadata, fits: impl Fn(Version) -> bool) -> Option<Candidate> {
        metadata.names().find_map(|(format, name)| self.find(format, &name, &fits))
    }

    #[inline]
    fn find(&self, format: Format, name: &str, fits: impl Fn(Version) -> bool) -> Option<Candidate> {
        let (mut at, tag) = self.home(name);
        loop {
            let slot = Some(self.slots[at]).filter(|slot| slot.formats != 0)?;
            if slot.tag == tag && slot.formats & bit(format) != 0 {
                let (position, stored) = (slot.position as usize, &self.names[slot.name as usize..]);
                let version = self.versions[position];
                if fits(version) && matches!(stored.strip_prefix(name.as_bytes()), Some([END, ..])) {
                    return Some(Candidate { position, version });
                }
            }
            at = self.after(at);
        }
    }

    /// The slot where probing starts, and the tag. No message adds a name, so the hash needs no secret.
    #[inline]
    fn home(&self, name: &str) -> (usize, u16) {
        let hash = FixedState::default().hash_one(name);
        (((u128::from(hash) * self.slots.len() as u128) >> u64::BITS) as usize, hash as u16)
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        if at + 1 == self.slots.len() { 0 } else { at + 1 }
    }
}

fn bit(format: Format) -> u8 {
    1 << format as u8
}

/// Whether `version` has every part that the wire carried.
pub fn agrees(wire: WireVersion, version: Version) -> bool {
    [(wire.major, version.major), (wire.minor, version.minor), (wire.patch, version.patch)]
        .iter()
        .all(|&(carried, part)| carried.is_none_or(|carried| carried == part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_search_through_all_contracts_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let names: Vec<String> = (0..40).map(|length| "a".repeat(length)).collect();
        for count in 0..200 {
            let mut contract = |_| {
                let version = Version::new(random.u64(1..4), random.u64(..3), 0);
                let mut contract = Descriptor::new(&names[random.usize(..30)], version);
                contract.wire.mega = random.bool().then(|| &*names[random.usize(..30)]);
                contract
            };
            let contracts: Vec<Descriptor<'_>> = (0..count).map(&mut contract).collect();
            let index = Index::new(contracts.iter().copied());
            for (name, format) in names.iter().flat_map(|name| [(name, Format::Oec), (name, Format::Mega)]) {
                let fits = |version: Version| version.major != 3;
                let found =
                    (0..count).filter(|&at| format.type_name(&contracts[at]) == name && fits(contracts[at].version));
                let expected = found.min_by_key(|&at| Reverse(contracts[at].version));
                assert_eq!(index.find(format, name, fits).map(|it| it.position), expected);
            }
        }
    }
}
