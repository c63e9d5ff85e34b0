//! Finds a value that satisfies a term, or proves that there is none, within a budget of steps.

use serde_json::Value;

use super::logic::{Atom, Flags, Logic, Map, Symbol, Term, Terms, fingerprint};
use super::text::Machines;
use crate::{Format, Types};

/// The JSON types, in order of preference for an example.
const KINDS: [Types; 8] = [
    Types::OBJECT,
    Types::STRING,
    Types::PLAIN_INTEGER,
    Types::FRACTION,
    Types::BOOLEAN,
    Types::ARRAY,
    Types::NULL,
    Types::WHOLE_FLOAT,
];

/// A value with this `weight` is too large to be useful.
const MAX_WEIGHT: usize = 200_000;

/// The result of a search.
#[derive(Clone, Debug)]
pub enum Outcome {
    Found(Value),
    /// No value exists. The term describes the *blocked* member names: those that only the writer's rule excluded.
    Empty(Term),
    Unknown(Gap),
}

/// Why a search could neither find a value nor prove that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Any value would be longer than this pass allows.
    Large,
    /// Any value would nest deeper than this pass allows.
    Deep,
    Pattern(Symbol),
    Format(Format),
    Backtracking,
    Number,
    Repeats,
    Unevaluated,
}

/// Why a search was aborted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Budget,
    Stack,
}

pub type Search<T = Outcome> = Result<T, Stop>;

/// The resource limits of one pass.
#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u64,
    /// The recursion depth that is left.
    pub frames: u32,
    /// The least length that makes a string, an array or an object too large.
    pub size: u64,
    /// The deepest nesting of a value.
    pub depth: u32,
}

/// Preferences for what a value looks like. They never affect whether one exists.
#[derive(Clone, Copy, Default)]
pub struct Hint<'a> {
    pub name: &'a str,
    pub example: Option<&'a Value>,
    /// Varies the value. Zero gives the default.
    pub salt: u64,
    /// The salt of the top-level value.
    pub event: u64,
    pub depth: u32,
}

impl Hint<'_> {
    /// An index below `count`, determined by the salt. A salt of zero gives 0.
    pub fn pick(&self, count: usize) -> usize {
        (self.salt % count.max(1) as u64) as usize
    }
}

/// Combines the failed outcomes of several alternatives into one.
#[derive(Default)]
pub struct Failures {
    blocked: Vec<Term>,
    gap: Option<Gap>,
}

impl Failures {
    /// Returns the value if one was found, and otherwise records the failure.
    pub fn sift(&mut self, outcome: Outcome) -> Option<Value> {
        match outcome {
            Outcome::Found(value) => return Some(value),
            Outcome::Empty(Term::FALSE) => {}
            Outcome::Empty(blocked) => self.blocked.push(blocked),
            Outcome::Unknown(gap) => self.gap = self.gap.or(Some(gap)),
        }
        None
    }

    pub fn outcome(self, terms: &mut Terms) -> Outcome {
        self.gap.map_or_else(|| Outcome::Empty(terms.any(self.blocked)), Outcome::Unknown)
    }
}

/// The cache key for a found value: the goal, a hash of the hint's name and salt, and its example's address.
type Key = (Term, u64, usize);

enum Memo {
    /// The goal is being solved. `assumed` is set once a recursive call has assumed that it has no value.
    Open {
        assumed: bool,
    },
    Empty(Term),
    Unknown {
        gap: Gap,
        depth: u32,
    },
}

/// The state of one pass. Only the terms and the automata are shared between passes, and they do not affect results.
pub struct Solver<'a, 'm> {
    pub logic: &'a mut Logic<'m>,
    pub machines: &'a mut Machines,
    pub limits: Limits,
    /// Set when building a sample, which has more members than a counterexample. It maps names to example values.
    pub sampling: Option<&'a Map<&'m str, &'m Value>>,
    /// Whether a value was skipped because it was too large.
    pub skipped_large: bool,
    /// Whether a recursive schema was unfolded.
    pub recursed: bool,
    /// How often each choice has failed in all of its alternatives.
    pub dead_ends: Map<Term, u32>,
    failed: Map<Term, Memo>,
    found: Map<Key, Value>,
    /// The failed goals in order, so that results which relied on a false assumption can be dropped.
    trail: Vec<Term>,
    assumptions: u64,
}

impl<'a, 'm> Solver<'a, 'm> {
    pub fn new(logic: &'a mut Logic<'m>, machines: &'a mut Machines, limits: Limits) -> Self {
        let (dead_ends, failed, found, trail) = Default::default();
        let (sampling, skipped_large, recursed, assumptions) = (None, false, false, 0);
        Solver {
            logic,
            machines,
            limits,
            sampling,
            skipped_large,
            recursed,
            dead_ends,
            failed,
            found,
            trail,
            assumptions,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Search<()> {
        self.limits.steps = self.limits.steps.checked_sub(steps as u64).ok_or(Stop::Budget)?;
        Ok(())
    }

    /// Runs `work` one level deeper, if the stack allows.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        self.limits.frames = self.limits.frames.checked_sub(1).ok_or(Stop::Stack)?;
        let result = work(self);
        self.limits.frames += 1;
        result
    }

    pub fn too_large(&mut self) -> Outcome {
        self.skipped_large = true;
        Outcome::Unknown(Gap::Large)
    }

    /// Finds a value for `goal`. If the same goal comes up again in a recursive call, it is assumed to have no value
    /// there. That is sound by induction: a smallest value for the goal contains no other value for it.
    pub fn solve(&mut self, goal: Term, hint: Hint<'_>) -> Search {
        self.spend(2)?;
        if goal == Term::FALSE {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        let example = hint.example.map_or(0, |example| std::ptr::from_ref(example).addr());
        let key = (goal, fingerprint((hint.name, hint.salt)), example);
        if let Some(outcome) = self.recall(key, hint.depth)? {
            return Ok(outcome);
        }
        if hint.depth > self.limits.depth {
            return Ok(Outcome::Unknown(Gap::Deep));
        }
        self.failed.insert(goal, Memo::Open { assumed: false });
        let start = self.trail.len();
        let mut outcome = self.nested(|solver| solver.solve_or_fall_back(goal, hint))?;
        if let Outcome::Found(value) = &outcome {
            match weight(value) {
                weight @ ..MAX_WEIGHT => self.spend(weight)?,
                _ => outcome = Outcome::Unknown(Gap::Large),
            }
        }
        self.remember(key, &outcome, start, hint.depth);
        Ok(outcome)
    }

    /// A value for `goal` that differs from all of the constants in `taken`.
    pub fn solve_another(&mut self, goal: Term, taken: &[Term], hint: Hint<'_>) -> Search {
        self.spend(taken.len() / 16)?;
        let varied = Hint { salt: hint.salt.wrapping_add(taken.len() as u64), ..hint };
        match self.solve(goal, varied)? {
            Outcome::Found(value) if taken.contains(&self.logic.terms.constant(&value)) => {
                self.spend(taken.len())?;
                let parts: Vec<Term> = taken.iter().map(|&constant| !constant).chain([goal]).collect();
                let goal = self.logic.terms.all(parts);
                self.solve(goal, varied)
            }
            outcome => Ok(outcome),
        }
    }

    fn recall(&mut self, key: Key, depth: u32) -> Search<Option<Outcome>> {
        let Some(value) = self.found.get(&key).cloned() else {
            return Ok(self.recall_failure(key.0, depth));
        };
        self.spend(weight(&value))?;
        Ok(Some(Outcome::Found(value)))
    }

    fn recall_failure(&mut self, goal: Term, depth: u32) -> Option<Outcome> {
        match self.failed.get_mut(&goal)? {
            Memo::Open { assumed } => {
                *assumed = true;
                self.assumptions += 1;
                // The blocked names are not known yet, so assume that any name may be blocked.
                Some(Outcome::Empty(Term::TRUE.signed(self.logic.terms.has(goal, Flags::BINDING))))
            }
            Memo::Empty(blocked) => Some(Outcome::Empty(*blocked)),
            Memo::Unknown { gap: Gap::Deep, depth: failed_at } if depth < *failed_at => None,
            Memo::Unknown { gap, .. } => Some(Outcome::Unknown(*gap)),
        }
    }

    fn remember(&mut self, key: Key, outcome: &Outcome, start: usize, depth: u32) {
        let assumed = matches!(self.failed.remove(&key.0), Some(Memo::Open { assumed: true }));
        if assumed && !matches!(outcome, Outcome::Empty(_)) {
            self.forget(start, outcome);
        }
        let memo = match *outcome {
            Outcome::Found(ref value) => {
                self.found.insert(key, value.clone());
                return;
            }
            Outcome::Empty(blocked) => Memo::Empty(blocked),
            Outcome::Unknown(gap) => Memo::Unknown { gap, depth },
        };
        self.failed.insert(key.0, memo);
        self.trail.push(key.0);
    }

    /// Drops the results cached since `start`. They may have assumed that a goal has no value, which `outcome` denies.
    fn forget(&mut self, start: usize, outcome: &Outcome) {
        for goal in self.trail.split_off(start) {
            match (self.failed.get(&goal), outcome) {
                (Some(Memo::Unknown { .. }), Outcome::Unknown(_)) => self.trail.push(goal),
                (Some(Memo::Open { .. }), _) => {}
                _ => drop(self.failed.remove(&goal)),
            }
        }
    }

    /// Solves `goal`. If the writer's rule leaves no object or no array at all, any valid one is allowed instead.
    fn solve_or_fall_back(&mut self, goal: Term, hint: Hint<'_>) -> Search {
        let outcome = self.solve_kinds(goal, Types::ANY, hint)?;
        let blocked = matches!(outcome, Outcome::Empty(names) if names != Term::FALSE);
        if !blocked || !self.logic.terms.has(goal, Flags::DEMANDING) {
            return Ok(outcome);
        }
        let (written, unruled) = self.without_rule(goal);
        let mut barren = Types::NONE;
        for kind in [Types::OBJECT, Types::ARRAY] {
            let before = self.assumptions;
            let alone = self.solve_kinds(written, kind, Hint { example: None, ..hint })?;
            if matches!(alone, Outcome::Empty(names) if names != Term::FALSE) && before == self.assumptions {
                barren = barren | kind;
            }
        }
        Ok(match self.solve_kinds(unruled, barren, hint)? {
            Outcome::Empty(_) => outcome,
            other => other,
        })
    }

    /// The part of `goal` that describes the writer, and `goal` without the writer's rule.
    fn without_rule(&mut self, goal: Term) -> (Term, Term) {
        let terms = &mut self.logic.terms;
        let (mut pending, mut written, mut unruled) = (vec![goal], Vec::new(), Vec::new());
        while let Some(term) = pending.pop() {
            match &terms[term] {
                Atom::All(parts) if term.is_positive() && terms.has(term, Flags::MARKED) => {
                    pending.extend_from_slice(parts)
                }
                Atom::Written { strict, .. } => {
                    written.push(term);
                    unruled.push(*strict);
                }
                _ => unruled.push(term),
            }
        }
        (terms.all(written), terms.all(unruled))
    }

    fn solve_kinds(&mut self, goal: Term, kinds: Types, hint: Hint<'_>) -> Search {
        let mut left = kinds & self.logic.terms.may(goal);
        let mut failures = Failures::default();
        // If any number is valid, a sample shows a fraction.
        let fraction = (self.sampling.is_some() && left == Types::NUMBER).then_some(Types::FRACTION);
        for kind in hint.example.map(Types::of).into_iter().chain(fraction).chain(KINDS) {
            if left.contains(kind) {
                left = left & !kind;
                if let Some(value) = failures.sift(self.solve_kind(goal, kind, hint)?) {
                    return Ok(Outcome::Found(value));
                }
            }
        }
        Ok(failures.outcome(&mut self.logic.terms))
    }
}

/// What copying a value costs, in steps.
fn weight(value: &Value) -> usize {
    match value {
        Value::String(text) => 1 + text.len() / 512,
        Value::Array(items) => 1 + items.iter().map(weight).sum::<usize>(),
        Value::Object(members) => 8 + members.values().map(|member| 2 + weight(member)).sum::<usize>(),
        _ => 1,
    }
}
