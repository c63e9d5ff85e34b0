//! A pattern as a nondeterministic automaton over code points.
//!
//! The regex crates' automata read bytes and do not report their cost. This one reads whole characters, so a search can
//! count both string lengths and its own steps.

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Look, Repetition};

use super::syntax::{LookAround, Role, role};
use crate::inclusion::logic::{Map, Set};

const MAX_STATES: usize = 200_000;
/// The number of `State::Match`.
pub const MATCH: u32 = 0;

pub type Ranges = Vec<(char, char)>;

pub enum State {
    Match,
    /// Reads a character of the class with this index.
    Read {
        class: usize,
        next: u32,
    },
    Fork(Vec<u32>),
    Look {
        look: Look,
        next: u32,
    },
    /// A look-ahead. Continues to `next` if whether the rest of the text matches from `start` equals `wanted`.
    Ahead {
        start: u32,
        wanted: bool,
        next: u32,
    },
    /// A look-behind. Continues to `next` if whether look-behind `index` has reached its `Here` equals `wanted`.
    Behind {
        index: usize,
        wanted: bool,
        next: u32,
    },
    /// The end of a look-behind's pattern.
    Here,
}

pub struct Nfa {
    pub states: Vec<State>,
    pub classes: Vec<Ranges>,
    pub start: u32,
    /// Where each look-behind starts.
    pub behind: Vec<u32>,
    pub sees_words: bool,
}

#[derive(Default)]
struct Builder {
    states: Vec<State>,
    classes: Map<Ranges, usize>,
    /// Caches classes by address, because a repetition builds the same class many times.
    built: Map<usize, usize>,
    behind: Vec<u32>,
    /// For each look-around group: its start state if it looks ahead, or else its index in `behind`.
    looks: Map<u32, u32>,
}

impl Nfa {
    /// `None` if the automaton would be too big.
    pub fn new(hir: &Hir) -> Option<Nfa> {
        let mut builder = Builder { states: vec![State::Match], ..Builder::default() };
        let start = builder.build(hir, MATCH)?;
        let start = builder.anywhere(start)?;
        let mut classes = vec![Vec::new(); builder.classes.len()];
        builder.classes.into_iter().for_each(|(ranges, index)| classes[index] = ranges);
        let sees_words = hir.properties().look_set().contains_word();
        Some(Nfa { states: builder.states, classes, start, behind: builder.behind, sees_words })
    }
}

impl Builder {
    fn add(&mut self, state: State) -> Option<u32> {
        self.states.push(state);
        (self.states.len() <= MAX_STATES).then(|| self.states.len() as u32 - 1)
    }

    fn class(&mut self, ranges: Ranges) -> usize {
        let next = self.classes.len();
        *self.classes.entry(ranges).or_insert(next)
    }

    /// The state that matches `hir` and goes on to `next`.
    fn build(&mut self, hir: &Hir, next: u32) -> Option<u32> {
        match hir.kind() {
            HirKind::Empty => Some(next),
            HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().rev().try_fold(next, |next, char| {
                let class = self.class(vec![(char, char)]);
                self.add(State::Read { class, next })
            }),
            HirKind::Class(members) => {
                let address = std::ptr::from_ref(members).addr();
                let class = self.built.get(&address).copied().unwrap_or_else(|| self.class(ranges(members)));
                self.built.insert(address, class);
                self.add(State::Read { class, next })
            }
            HirKind::Look(look @ (Look::Start | Look::End | Look::WordAscii | Look::WordAsciiNegate)) => {
                self.add(State::Look { look: *look, next })
            }
            HirKind::Look(_) => None,
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(group) => match role(group) {
                Role::Group(_) | Role::Reference(_) => self.build(&group.sub, next),
                Role::Look(look) => self.look_around(group, look, next),
                Role::Ignored => Some(next),
            },
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.build(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.build(part, next)).collect::<Option<_>>()?;
                self.add(State::Fork(starts))
            }
        }
    }

    fn look_around(&mut self, group: &Capture, LookAround { is_ahead, wanted }: LookAround, next: u32) -> Option<u32> {
        let start = match self.looks.get(&group.index) {
            Some(&known) => known,
            None if is_ahead => self.build(&group.sub, MATCH)?,
            None => {
                let here = self.add(State::Here)?;
                let start = self.build(&group.sub, here)?;
                let start = self.anywhere(start)?;
                self.behind.push(start);
                self.behind.len() as u32 - 1
            }
        };
        self.looks.insert(group.index, start);
        self.add(if is_ahead {
            State::Ahead { start, wanted, next }
        } else {
            State::Behind { index: start as usize, wanted, next }
        })
    }

    /// A state from which a match of `start` may begin at any position.
    fn anywhere(&mut self, start: u32) -> Option<u32> {
        if self.is_anchored(start) {
            return self.add(State::Fork(vec![start]));
        }
        let (class, fork) = (self.class(vec![('\0', char::MAX)]), self.add(State::Here)?);
        self.states[fork as usize] = State::Fork(vec![start, self.add(State::Read { class, next: fork })?]);
        Some(fork)
    }

    /// Whether every path from `start` passes a `^` before it reads a character or ends.
    fn is_anchored(&self, start: u32) -> bool {
        let (mut pending, mut seen) = (vec![start], Set::default());
        while let Some(state) = pending.pop() {
            match &self.states[state as usize] {
                _ if !seen.insert(state) => {}
                State::Look { look: Look::Start, .. } => {}
                State::Fork(targets) => pending.extend(targets),
                State::Look { next, .. } | State::Ahead { next, .. } | State::Behind { next, .. } => {
                    pending.push(*next)
                }
                State::Match | State::Read { .. } | State::Here => return false,
            }
        }
        true
    }

    fn repeat(&mut self, Repetition { min, max, sub, .. }: &Repetition, next: u32) -> Option<u32> {
        let optional = match max {
            Some(max) => (*min..*max).try_fold(next, |rest, _| {
                let once = self.build(sub, rest)?;
                self.add(State::Fork(vec![once, next]))
            })?,
            None => {
                let fork = self.add(State::Match)?;
                self.states[fork as usize] = State::Fork(vec![self.build(sub, fork)?, next]);
                fork
            }
        };
        (0..*min).try_fold(optional, |rest, _| self.build(sub, rest))
    }
}

pub fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

pub fn contains(ranges: &[(char, char)], char: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, end)| end < char)).is_some_and(|&(start, _)| start <= char)
}
