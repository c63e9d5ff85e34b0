//! A lazy DFA: the subset construction, done only for the states that a search reaches.
//!
//! A *thread* is one path through the NFA. A look-ahead does not pause a thread. The thread continues with a *duty*: a
//! second set of threads that must, or must not, match the rest of the text. A look-behind's pattern runs in parallel
//! from the start of the string.

use std::hash::Hash;
use std::rc::Rc;

use regex_syntax::hir::Look;

use super::nfa::{MATCH, Nfa, State, contains};
use crate::inclusion::logic::{Map, Set};
use crate::value::distinct;

/// The set of threads that has matched, whatever follows.
pub const MATCHED: u32 = 0;
/// The empty set of threads, which can no longer match.
pub const DEAD: u32 = 1;

/// The remaining budget of steps. Here and in `product`, a function returns `None` when it runs out.
pub struct Steps(pub usize);

impl Steps {
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// An interner: gives each distinct item a number, in order of first appearance.
pub struct Numbered<T> {
    pub items: Vec<T>,
    numbers: Map<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub fn starting_with(first: impl IntoIterator<Item = T>) -> Self {
        let items = Vec::from_iter(first);
        Numbered { numbers: items.iter().cloned().zip(0..).collect(), items }
    }

    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// What is on one side of a position in the text, for `^`, `$` and `\b`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Edge,
    Word,
    Other,
}

/// An NFA state, and the interned number of the thread's list of duties.
type Thread = (u32, u32);
/// A set of threads, and whether it has to match.
type Duty = (u32, bool);
/// What assertions need to know about the text read so far: its last character, and each look-behind's threads.
type Past = (Side, Vec<u32>);

/// A DFA state: the interned numbers of a set of threads and of a `Past`.
pub type Position = (u32, u32);

/// A row of the transition table: the next state for each letter, and whether this state accepts.
pub struct Row {
    pub targets: Vec<Position>,
    pub matches: bool,
}

pub struct Dfa<'a> {
    nfa: &'a Nfa,
    sets: Numbered<Vec<Thread>>,
    duties: Numbered<Vec<Duty>>,
    pasts: Numbered<Past>,
    closures: Map<(Position, Side), Rc<[Thread]>>,
    /// Caches the transitions of duties, because many threads share the same one.
    followed: Map<(Position, Option<char>), u32>,
    rows: Map<Position, Rc<Row>>,
}

impl<'a> Dfa<'a> {
    pub const START: Position = (2, 0);

    pub fn new(nfa: &'a Nfa) -> Self {
        let mut sets = Numbered::starting_with([vec![(MATCH, 0)], Vec::new(), vec![(nfa.start, 0)]]);
        let past = (Side::Edge, nfa.behind.iter().map(|&start| sets.number(vec![(start, 0)])).collect());
        let (duties, pasts) = (Numbered::starting_with([Vec::new()]), Numbered::starting_with([past]));
        let (closures, followed, rows) = Default::default();
        Dfa { nfa, sets, duties, pasts, closures, followed, rows }
    }

    pub fn row(&mut self, position: Position, letters: &[char], steps: &mut Steps) -> Option<Rc<Row>> {
        if let Some(row) = self.rows.get(&position) {
            return Some(row.clone());
        }
        let mut targets = Vec::with_capacity(letters.len());
        for &letter in letters {
            targets.push(match self.step(position, Some(letter), steps)? {
                settled @ (MATCHED | DEAD) => (settled, 0),
                set => (set, self.later(position.1, letter, steps)?),
            });
        }
        let row = Rc::new(Row { targets, matches: self.step(position, None, steps)? == MATCHED });
        self.rows.insert(position, row.clone());
        Some(row)
    }

    fn side(&self, letter: Option<char>) -> Side {
        match letter {
            None => Side::Edge,
            Some(letter) if self.nfa.sees_words && is_word(letter) => Side::Word,
            Some(_) => Side::Other,
        }
    }

    fn later(&mut self, past: u32, letter: char, steps: &mut Steps) -> Option<u32> {
        let behind = self.pasts.items[past as usize].1.clone();
        let behind =
            behind.into_iter().map(|set| self.follow((set, past), Some(letter), steps)).collect::<Option<_>>()?;
        Some(self.pasts.number((self.side(Some(letter)), behind)))
    }

    fn follow(&mut self, position: Position, letter: Option<char>, steps: &mut Steps) -> Option<u32> {
        steps.spend(1)?;
        if let Some(&set) = self.followed.get(&(position, letter)) {
            return Some(set);
        }
        let set = self.step(position, letter, steps)?;
        self.followed.insert((position, letter), set);
        Some(set)
    }

    /// The set of threads after reading `letter`. `None` is the end of the string, and gives `MATCHED` or `DEAD`.
    fn step(&mut self, position: Position, letter: Option<char>, steps: &mut Steps) -> Option<u32> {
        if position.0 <= DEAD {
            return Some(position.0);
        }
        let threads = self.closure(position, self.side(letter), steps)?;
        steps.spend(1 + threads.len() / 4)?;
        let mut next = Vec::new();
        for &(state, duties) in threads.iter() {
            let target = match (&self.nfa.states[state as usize], letter) {
                (State::Match, _) => MATCH,
                (State::Read { class, next }, Some(letter)) if contains(&self.nfa.classes[*class], letter) => *next,
                _ => continue,
            };
            next.extend(self.remaining(duties, position.1, letter, steps)?.map(|duties| (target, duties)));
        }
        Some(self.set(next))
    }

    /// The duties that remain after `letter`. The inner `None` means that `letter` violates one.
    fn remaining(&mut self, duties: u32, past: u32, letter: Option<char>, steps: &mut Steps) -> Option<Option<u32>> {
        if duties == 0 {
            return Some(Some(0));
        }
        let mut left = Vec::new();
        for (set, wanted) in self.duties.items[duties as usize].clone() {
            match self.follow((set, past), letter, steps)? {
                set @ (MATCHED | DEAD) if (set == MATCHED) != wanted => return Some(None),
                MATCHED | DEAD => {}
                set => left.push((set, wanted)),
            }
        }
        Some(Some(self.duties.number(distinct(left))))
    }

    fn set(&mut self, threads: Vec<Thread>) -> u32 {
        let threads = distinct(threads);
        if threads.first() == Some(&(MATCH, 0)) { MATCHED } else { self.sets.number(threads) }
    }

    /// The epsilon closure: follows forks and assertions until each thread is about to read a letter or has finished.
    fn closure(&mut self, (set, past): Position, after: Side, steps: &mut Steps) -> Option<Rc<[Thread]>> {
        if let Some(threads) = self.closures.get(&((set, past), after)) {
            return Some(threads.clone());
        }
        let before = self.pasts.items[past as usize].0;
        let (mut pending, mut seen, mut found) = (self.sets.items[set as usize].clone(), Set::default(), Vec::new());
        while let Some(thread @ (state, duties)) = pending.pop() {
            steps.spend(1)?;
            let (duty, next) = match self.nfa.states[state as usize] {
                _ if !seen.insert(thread) => continue,
                State::Match | State::Read { .. } | State::Here => {
                    found.push(thread);
                    continue;
                }
                State::Fork(ref targets) => {
                    pending.extend(targets.iter().map(|&target| (target, duties)));
                    continue;
                }
                State::Look { look, next } => {
                    pending.extend(holds(look, before, after).then_some((next, duties)));
                    continue;
                }
                State::Ahead { start, wanted, next } => ((self.set(vec![(start, 0)]), wanted), next),
                State::Behind { index, wanted, next } => ((self.arrived(index, past, after, steps)?, wanted), next),
            };
            steps.spend(4 + self.duties.items[duties as usize].len())?;
            let duties = [&self.duties.items[duties as usize][..], &[duty]].concat();
            pending.push((next, self.duties.number(distinct(duties))));
        }
        let found: Rc<[Thread]> = found.into();
        self.closures.insert(((set, past), after), found.clone());
        Some(found)
    }

    /// The threads of a look-behind that end at this position. Each is a match if its own duties are met.
    fn arrived(&mut self, index: usize, past: u32, after: Side, steps: &mut Steps) -> Option<u32> {
        let threads = self.closure((self.pasts.items[past as usize].1[index], past), after, steps)?;
        let here = threads.iter().filter(|(state, _)| matches!(self.nfa.states[*state as usize], State::Here));
        Some(self.set(here.map(|&(_, duties)| (MATCH, duties)).collect()))
    }
}

fn holds(look: Look, before: Side, after: Side) -> bool {
    match look {
        Look::Start => before == Side::Edge,
        Look::End => after == Side::Edge,
        look => ((before == Side::Word) != (after == Side::Word)) == (look == Look::WordAscii),
    }
}

pub fn is_word(char: char) -> bool {
    char.is_ascii_alphanumeric() || char == '_'
}
