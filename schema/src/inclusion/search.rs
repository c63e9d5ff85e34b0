//! Case splitting over a term's disjunctions, for a value of one JSON type.
//!
//! The search builds a candidate value from the facts that it has assumed, and splits only on a disjunction that the
//! candidate violates. So disjunctions that are irrelevant to the question add no cases.

use std::cmp::Reverse;

use serde_json::Value;

use super::logic::{Atom, Flags, Mark, Set, Term};
use super::solver::{Failures, Gap, Hint, Outcome, Search, Solver};
use crate::Types;

/// How many choices are probed before one is picked to split on, and how many alternatives of each.
const LOOK_AHEAD: usize = 4;
/// With more alternatives than this, trying the shortcuts in `shortcuts.rs` is worth the cost.
const MANY: usize = 4;

/// What one case of the search assumes.
#[derive(Clone)]
pub struct Case {
    pub kind: Types,
    /// The assumed atoms and negated atoms, which the theory for `kind` solves.
    pub facts: Vec<Term>,
    /// The disjunctions that are still open, and each `Atom::Perhaps`.
    pub choices: Vec<Term>,
    held: Set<Term>,
    /// Terms that are known to lead to no value. Their negations are not assumed, so they satisfy no disjunction.
    refuted: Set<Term>,
}

impl Solver<'_, '_> {
    pub fn solve_kind(&mut self, goal: Term, kind: Types, hint: Hint<'_>) -> Search {
        let (facts, choices, held, refuted) = Default::default();
        self.explore_with(Case { kind, facts, choices, held, refuted }, goal, hint)
    }

    pub fn explore_with(&mut self, mut case: Case, term: Term, hint: Hint<'_>) -> Search {
        if !self.assume(&mut case, term)? {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        self.nested(|solver| solver.explore(case, hint))
    }

    fn explore(&mut self, case: Case, hint: Hint<'_>) -> Search {
        if let Some(outcome) = self.try_listed_values(&case, hint)? {
            // A number that no `Value` holds can only be tested against facts, so the choices must be split.
            if matches!(outcome, Outcome::Unknown(super::solver::Gap::Number))
                && let Some(&choice) = case.choices.iter().find(|&&choice| self.is_disjunction(choice))
            {
                return self.split(case, choice, hint.example, hint);
            }
            return Ok(outcome);
        }
        if let [only] = *case.choices
            && self.is_disjunction(only)
        {
            return self.split(case, only, hint.example, hint);
        }
        match self.build(&case, hint)? {
            Outcome::Found(value) => {
                let mut unsettled = self.broken(&case, &value)?;
                if unsettled.is_empty() {
                    unsettled.extend(case.choices.iter().filter(|&&choice| self.binds(choice)));
                    if unsettled.len() > 1
                        && self.sampling.is_none()
                        && let Some(value) = self.settle_like(&case, &unsettled, &value, hint)?
                    {
                        return Ok(Outcome::Found(value));
                    }
                }
                match self.narrowest(&case, unsettled, hint)? {
                    Some(choice) => self.split(case, choice, Some(&value), hint),
                    None => Ok(Outcome::Found(value)),
                }
            }
            Outcome::Empty(blocked) => match self.choice_declaring(&case, blocked)? {
                Some(choice) => self.split(case, choice, None, hint),
                None => Ok(Outcome::Empty(blocked)),
            },
            // Splitting only adds constraints, so it cannot lead to a smaller value.
            outcome @ Outcome::Unknown(Gap::Large | Gap::Deep) => Ok(outcome),
            outcome => {
                let open = case.choices.iter().copied().filter(|&choice| self.is_disjunction(choice)).collect();
                match self.narrowest(&case, open, hint)? {
                    Some(choice) => self.split(case, choice, None, hint),
                    None => Ok(outcome),
                }
            }
        }
    }

    fn is_disjunction(&self, choice: Term) -> bool {
        matches!(self.logic.terms[choice], Atom::All(_))
    }

    /// Whether an alternative may turn on the writer's rule. Such a choice must be split even if the value satisfies
    /// it.
    fn binds(&self, choice: Term) -> bool {
        self.is_disjunction(choice) && self.logic.terms.has(choice, Flags::BINDING)
    }

    /// Tries each alternative of `choice`, starting with those that `like` satisfies.
    fn split(&mut self, mut case: Case, choice: Term, like: Option<&Value>, hint: Hint<'_>) -> Search {
        let mut alternatives = self.alternatives(&case, choice)?;
        let first = hint.pick(alternatives.len());
        alternatives.rotate_left(first);
        // A sample takes the branch that its seed picks, not the one closest to the candidate.
        let like = if self.sampling.is_some() { hint.example } else { like };
        if let Some(like) = like.filter(|like| Types::of(*like) == case.kind) {
            let truths = self.truths(&alternatives, like)?;
            let mut ranked: Vec<_> = truths.into_iter().zip(alternatives).collect();
            ranked.sort_by_key(|(truth, _)| *truth != Some(true));
            alternatives = ranked.into_iter().map(|(_, alternative)| alternative).collect();
        }
        case.choices.retain(|&other| other != choice);
        let mut failures = Failures::default();
        let members = (case.kind == Types::OBJECT && alternatives.len() > MANY).then(|| self.member_index(&case.facts));
        let twins = if alternatives.len().min(case.choices.len()) > MANY { Some(self.twins(&case)?) } else { None };
        for alternative in alternatives {
            let outcome = if let Some(members) = &members
                && self.rules_out(members, alternative, hint)?
            {
                Outcome::Empty(Term::FALSE)
            } else if let Some(twins) = &twins
                && let Some(empty) = self.refute_by_twin(&case, twins, alternative, hint)?
            {
                empty
            } else {
                let copy = self.copy(&case)?;
                self.explore_with(copy, alternative, hint)?
            };
            if matches!(outcome, Outcome::Empty(_)) {
                case.refuted.insert(alternative);
            }
            if let Some(value) = failures.sift(outcome) {
                return Ok(Outcome::Found(value));
            }
        }
        *self.dead_ends.entry(choice).or_default() += 1;
        Ok(failures.outcome(&mut self.logic.terms))
    }

    pub fn copy(&mut self, case: &Case) -> Search<Case> {
        self.spend(2 + (case.held.len() + case.refuted.len()) / 16)?;
        Ok(case.clone())
    }

    /// The alternatives of `choice` that are still possible, with nested disjunctions flattened.
    pub fn alternatives(&mut self, case: &Case, choice: Term) -> Search<Vec<Term>> {
        if let Atom::Perhaps(branch) = self.logic.terms[choice] {
            return Ok(vec![branch, Term::TRUE]);
        }
        let (mut pending, mut seen, mut found) = (vec![choice], Set::default(), Vec::new());
        while let Some(term) = pending.pop() {
            self.spend(1)?;
            match &self.logic.terms[term] {
                Atom::All(parts) if !term.is_positive() => {
                    let is_new = |part: &Term| self.status(case, *part) != Some(false) && seen.insert(*part);
                    pending.extend(parts.iter().map(|&part| !part).filter(is_new));
                }
                _ => found.push(term),
            }
        }
        Ok(found)
    }

    /// The choices that `value` does not satisfy.
    fn broken(&mut self, case: &Case, value: &Value) -> Search<Vec<Term>> {
        let truths = self.truths(&case.choices, value)?;
        let broken = case.choices.iter().zip(truths).filter(|(_, truth)| *truth != Some(true));
        Ok(broken.map(|(&choice, _)| choice).collect())
    }

    /// Picks the choice to split on: the one most likely to fail quickly. `None` if `choices` is empty.
    ///
    /// Choices that have failed before come first. Backtracking over choices that had no part in a failure then takes
    /// one try for each, not one for each combination.
    fn narrowest(&mut self, case: &Case, mut choices: Vec<Term>, hint: Hint<'_>) -> Search<Option<Term>> {
        let dead_ends = |solver: &Self, choice: Term| solver.dead_ends.get(&choice).copied().unwrap_or(0);
        if !choices.is_empty() {
            choices.extend(case.choices.iter().filter(|&&choice| self.binds(choice) && dead_ends(self, choice) > 0));
            choices.sort();
            choices.dedup();
        }
        if choices.len() < 2 {
            return Ok(choices.first().copied());
        }
        let mut ranked = Vec::with_capacity(choices.len());
        for choice in choices {
            ranked.push((choice, self.alternatives(case, choice)?));
        }
        // Prefer a choice with marks: deciding it also decides the same union without marks.
        let is_marked = |choice| self.logic.terms.has(choice, Flags::MARKED);
        ranked
            .sort_by_cached_key(|(choice, live)| (Reverse(dead_ends(self, *choice)), live.len(), !is_marked(*choice)));
        ranked.truncate(LOOK_AHEAD);
        let (mut best, mut fewest) = (None, usize::MAX);
        for (choice, alternatives) in ranked {
            let mut viable = alternatives.len().saturating_sub(LOOK_AHEAD);
            for alternative in alternatives.into_iter().take(LOOK_AHEAD) {
                if viable < fewest {
                    viable += usize::from(self.is_viable(case, alternative, hint)?);
                }
            }
            if viable < fewest {
                (best, fewest) = (Some(choice), viable);
            }
            if fewest < 2 {
                break;
            }
        }
        Ok(best)
    }

    fn is_viable(&mut self, case: &Case, alternative: Term, hint: Hint<'_>) -> Search<bool> {
        let mut case = self.copy(case)?;
        Ok(self.assume(&mut case, alternative)?
            && match self.build(&case, hint)? {
                Outcome::Empty(blocked) => self.choice_declaring(&case, blocked)?.is_some(),
                _ => true,
            })
    }

    /// A choice with an alternative that may declare one of the `blocked` member names, at any depth.
    fn choice_declaring(&mut self, case: &Case, blocked: Term) -> Search<Option<Term>> {
        if blocked == Term::FALSE {
            return Ok(None);
        }
        let mut choices = case.choices.clone();
        choices.sort_by_key(|&choice| !self.is_disjunction(choice));
        let mut seen = Set::default();
        for choice in choices {
            let mut pending = vec![choice];
            while let Some(term) = pending.pop() {
                self.spend(1)?;
                if !self.logic.terms.has(term, Flags::MARKED) || !seen.insert(term) {
                    continue;
                }
                match self.logic.terms[term].clone() {
                    Atom::Mark(Mark::Open | Mark::Crowded) => return Ok(Some(choice)),
                    Atom::Mark(Mark::Declares(names)) => {
                        for &name in names.iter() {
                            if self.holds_of_name(blocked, name)? != Some(false) {
                                return Ok(Some(choice));
                            }
                        }
                    }
                    Atom::All(parts) => pending.extend_from_slice(&parts),
                    Atom::Later(link, mode) => pending.push(self.logic.unfold(link, mode)),
                    Atom::Written { guide: part, .. }
                    | Atom::Perhaps(part)
                    | Atom::Member(_, part)
                    | Atom::Each { value: part, .. }
                    | Atom::Item(_, part)
                    | Atom::Rest(_, part)
                    | Atom::CountAtLeast(_, part) => pending.push(part),
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    /// Assumes `term` and everything that follows from it by unit propagation. Returns false on a contradiction.
    fn assume(&mut self, case: &mut Case, term: Term) -> Search<bool> {
        let mut pending = vec![term];
        loop {
            while let Some(term) = pending.pop() {
                self.spend(1)?;
                match self.status(case, term) {
                    Some(true) => {}
                    Some(false) => return Ok(false),
                    None => self.hold(case, term, &mut pending),
                }
            }
            if !self.propagate(case, &mut pending)? {
                return Ok(false);
            }
            if pending.is_empty() {
                return Ok(true);
            }
        }
    }

    fn hold(&mut self, case: &mut Case, term: Term, pending: &mut Vec<Term>) {
        let positive = term.is_positive();
        case.held.insert(term);
        match &self.logic.terms[term] {
            Atom::All(parts) if positive => {
                case.held.reserve(parts.len());
                pending.extend_from_slice(parts);
            }
            Atom::All(parts) => {
                case.choices.push(term);
                pending.extend(self.shared_schemas(parts));
            }
            Atom::Perhaps(_) => case.choices.push(term),
            Atom::Written { strict, guide } => pending.extend([*guide, *strict]),
            Atom::Relaxed { strict, wide } => {
                case.refuted.extend((!positive).then_some(*strict));
                pending.push(wide.signed(positive));
            }
            Atom::Later(link, mode) => {
                self.recursed = true;
                pending.push(self.logic.unfold(*link, *mode).signed(positive));
            }
            _ => case.facts.push(term),
        }
    }

    /// Removes satisfied choices, and queues the alternative of each that has only one left. False if one has none.
    fn propagate(&mut self, case: &mut Case, pending: &mut Vec<Term>) -> Search<bool> {
        let (mut choices, mut possible, mut steps) = (std::mem::take(&mut case.choices), true, 0);
        choices.retain(|&choice| match &self.logic.terms[choice] {
            Atom::All(parts) => {
                steps += 1 + parts.len() / 2;
                let (mut live, mut last) = (0, Term::TRUE);
                for &part in parts.iter() {
                    match self.status(case, !part) {
                        Some(true) => return false,
                        Some(false) => {}
                        None => (live, last) = (live + 1, !part),
                    }
                }
                possible &= live > 0;
                pending.extend((live == 1).then_some(last));
                live > 1
            }
            Atom::Perhaps(branch) => self.status(case, *branch).is_none(),
            _ => false,
        });
        case.choices = choices;
        self.spend(steps)?;
        Ok(possible)
    }

    fn status(&self, case: &Case, term: Term) -> Option<bool> {
        let terms = &self.logic.terms;
        if terms.must(term).contains(case.kind) || case.held.contains(&term) {
            return Some(true);
        }
        if !terms.may(term).contains(case.kind) || case.held.contains(&!term) || case.refuted.contains(&term) {
            return Some(false);
        }
        match &terms[term] {
            Atom::Relaxed { strict, .. } if case.held.contains(strict) => Some(term.is_positive()),
            _ => None,
        }
    }
}
