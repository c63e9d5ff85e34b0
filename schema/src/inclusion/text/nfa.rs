//! A pattern as a nondeterministic automaton over code points.
//!
//! The matching engines' automata read bytes and hide their work. These read one letter per character,
//! which lets a search count both lengths and its own steps.

use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

use crate::inclusion::logic::Map;

const MAX_STATES: usize = 200_000;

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
}

pub struct Nfa {
    pub states: Vec<State>,
    pub classes: Vec<Ranges>,
    pub start: u32,
    /// Whether every match starts where the string does.
    pub anchored: bool,
    pub sees_words: bool,
}

struct Builder {
    states: Vec<State>,
    classes: Map<Ranges, usize>,
    /// A repetition builds its classes many times over, so they are also known by address.
    built: Map<usize, usize>,
}

impl Nfa {
    /// `None` if the automaton would be too big.
    pub fn new(hir: &Hir) -> Option<Nfa> {
        let mut builder = Builder { states: vec![State::Match], classes: Map::default(), built: Map::default() };
        let start = builder.build(hir, 0)?;
        let mut classes = vec![Vec::new(); builder.classes.len()];
        builder.classes.into_iter().for_each(|(ranges, index)| classes[index] = ranges);
        let properties = hir.properties();
        let anchored = properties.look_set_prefix().contains(Look::Start);
        Some(Nfa {
            states: builder.states,
            classes,
            start,
            anchored,
            sees_words: properties.look_set().contains_word(),
        })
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
            HirKind::Capture(capture) => self.build(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.build(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.build(part, next)).collect::<Option<_>>()?;
                self.add(State::Fork(starts))
            }
        }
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
