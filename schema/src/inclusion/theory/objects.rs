//! Builds objects. Members are independent of each other, so each is solved as a separate goal.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::Types;
use crate::inclusion::believable::FRESH_NAME;
use crate::inclusion::logic::{Atom, Mark, Sizes, Symbol, Term, fingerprint};
use crate::inclusion::solver::{Failures, Gap, Hint, Outcome, Search, Solver};
use crate::value::distinct;

/// A sample has no optional members below this depth.
const SAMPLE_DEPTH: u32 = 4;

/// A set of member names, and a constraint on those members' values.
#[derive(Clone, Copy)]
struct Group {
    names: Term,
    value: Term,
}

pub struct Demands {
    sizes: Sizes,
    /// What each member satisfies if it is present, sorted by name.
    named: Vec<(Symbol, Term)>,
    /// The members that must be present. The first `breaking` of them must violate a term, and the rest are just
    /// required.
    present: Vec<Symbol>,
    breaking: usize,
    /// Every member with such a name must have such a value.
    every: Vec<Group>,
    /// At least one member must have such a name and such a value.
    some: Vec<Group>,
    declared: Vec<Symbol>,
    /// Whether the writer's rule applies, so that only `declared` members may be written.
    ruled: bool,
}

/// The members chosen so far to satisfy `Demands::some`, each with the term for its value.
type Picks = Vec<(Symbol, Term)>;

/// A partly built object. If no value could be found for a needed member, it holds `null` and `gap` says why.
#[derive(Default)]
struct Draft {
    members: BTreeMap<String, Value>,
    gap: Option<Gap>,
}

impl Solver<'_, '_> {
    pub(super) fn build_object(&mut self, facts: &[Term], sizes: Sizes, hint: Hint<'_>) -> Search {
        let demands = self.object_demands(facts, sizes);
        if demands.present.len() as u64 > sizes.max {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        // Fail early: check single members before combinations, starting with those most likely to be impossible.
        let (breaking, required) = demands.present.split_at(demands.breaking);
        if let Some(empty) = self.first_empty(&demands, breaking, hint)? {
            return Ok(empty);
        }
        if demands.some.len() > 1 {
            for group in &demands.some {
                if let empty @ Outcome::Empty(_) = self.place(&demands, &[*group], &mut Vec::new(), false, hint)? {
                    return Ok(empty);
                }
            }
            if let Some(empty) = self.first_empty(&demands, required, hint)? {
                return Ok(empty);
            }
        }
        self.place(&demands, &demands.some, &mut Vec::new(), true, hint)
    }

    /// The facts about an object, sorted by member.
    pub fn member_index(&self, facts: &[Term]) -> Demands {
        self.object_demands(facts, Sizes { min: 0, max: u64::MAX })
    }

    /// Whether `term` needs a member that can have no value, regardless of what the writer declares.
    pub fn rules_out(&mut self, demands: &Demands, term: Term, hint: Hint<'_>) -> Search<bool> {
        match self.logic.terms[term] {
            Atom::Relaxed { wide, .. } => self.rules_out(demands, wide.signed(term.is_positive()), hint),
            Atom::Member(name, value) if !term.is_positive() => {
                Ok(matches!(self.member(demands, name, &[(name, !value)], hint)?, Outcome::Empty(Term::FALSE)))
            }
            _ => Ok(false),
        }
    }

    fn object_demands(&self, facts: &[Term], sizes: Sizes) -> Demands {
        let (mut named, mut present, mut required) = (Vec::with_capacity(facts.len()), Vec::new(), Vec::new());
        let (mut every, mut some, mut declared) = (Vec::new(), Vec::new(), Vec::new());
        let (mut ordinary, mut open) = (false, false);
        for &fact in facts {
            match (&self.logic.terms[fact], fact.is_positive()) {
                (&Atom::Has(name), true) => required.push(name),
                (&Atom::Has(name), false) => named.push((name, Term::FALSE)),
                (&Atom::Member(name, value), positive) => {
                    named.push((name, value.signed(positive)));
                    present.extend((!positive).then_some(name));
                }
                (&Atom::Each { names, value }, true) => every.push(Group { names, value }),
                (&Atom::Each { names, value }, false) => some.push(Group { names, value: !value }),
                (Atom::Mark(Mark::Declares(names)), _) => declared.extend_from_slice(names),
                (Atom::Mark(Mark::Ordinary), _) => ordinary = true,
                (Atom::Mark(Mark::Open), _) => open = true,
                _ => {}
            }
        }
        named.sort();
        declared.sort();
        let mut present = distinct(present);
        required.retain(|name| present.binary_search(name).is_err());
        let breaking = present.len();
        present.append(&mut required);
        Demands { sizes, named, present, breaking, every, some, declared, ruled: ordinary && !open }
    }

    fn first_empty(&mut self, demands: &Demands, names: &[Symbol], hint: Hint<'_>) -> Search<Option<Outcome>> {
        for &name in names {
            if let empty @ Outcome::Empty(_) = self.member(demands, name, &[], hint)? {
                return Ok(Some(empty));
            }
        }
        Ok(None)
    }

    /// A value for the member `name`.
    fn member(&mut self, demands: &Demands, name: Symbol, picks: &[(Symbol, Term)], hint: Hint<'_>) -> Search {
        self.spend(1 + demands.every.len())?;
        if demands.ruled && demands.declared.binary_search(&name).is_err() {
            return Ok(Outcome::Empty(self.logic.terms.strings([name])));
        }
        let from = demands.named.partition_point(|&(other, _)| other < name);
        let own = demands.named[from..].iter().take_while(|(other, _)| *other == name);
        let mut parts: Vec<Term> =
            own.chain(picks.iter().filter(|(other, _)| *other == name)).map(|&(_, part)| part).collect();
        let mut unsure = false;
        for group in &demands.every {
            let applies = self.holds_of_name(group.names, name)?;
            parts.extend((applies == Some(true)).then_some(group.value));
            unsure |= applies.is_none();
        }
        let goal = self.logic.terms.all(parts);
        let text = self.logic.terms.text(name).clone();
        let suggested = self.sampling.and_then(|suggestions| suggestions.get(&*text).copied());
        let example = hint.example.and_then(|example| example.get(&*text)).or(suggested);
        let salt = if self.sampling.is_some() { fingerprint((hint.salt, name)) } else { hint.salt };
        Ok(match self.solve(goal, Hint { name: &text, example, salt, depth: hint.depth + 1, ..hint })? {
            Outcome::Found(_) if unsure => Outcome::Unknown(Gap::Backtracking),
            outcome => outcome,
        })
    }

    /// Picks a member for each group in `wanted`. Then, if `whole`, builds the rest of the object.
    fn place(&mut self, demands: &Demands, wanted: &[Group], picks: &mut Picks, whole: bool, hint: Hint<'_>) -> Search {
        let Some((&group, later)) = wanted.split_first() else {
            return if whole { self.complete(demands, picks, hint) } else { Ok(Outcome::Found(Value::Null)) };
        };
        let known = known_names(demands, picks);
        self.spend(known.len())?;
        let mut failures = Failures::default();
        let mut attempt = |solver: &mut Self, name: Symbol| {
            picks.push((name, group.value));
            let mut outcome = solver.member(demands, name, picks, hint)?;
            if !matches!(outcome, Outcome::Empty(_)) {
                let fits = chosen_names(demands, picks).len() as u64 <= demands.sizes.max;
                outcome = match fits {
                    true => solver.nested(|solver| solver.place(demands, later, picks, whole, hint))?,
                    false => Outcome::Empty(Term::FALSE),
                };
            }
            picks.pop();
            Ok(outcome)
        };
        for &name in &known {
            let outcome = match self.holds_of_name(group.names, name)? {
                Some(true) => attempt(self, name)?,
                Some(false) => continue,
                None => Outcome::Unknown(Gap::Backtracking),
            };
            if let Some(value) = failures.sift(outcome) {
                return Ok(Outcome::Found(value));
            }
        }
        for names in self.regions(demands, group, &known, later, &mut failures, hint)? {
            if let Some(name) = self.fresh_name(names, &[], &mut failures, hint)?
                && let Some(value) = failures.sift(attempt(self, name)?)
            {
                return Ok(Outcome::Found(value));
            }
        }
        Ok(failures.outcome(&mut self.logic.terms))
    }

    /// Partitions the names of `group` that are not `known` into regions, in each of which all names have the same
    /// constraints. Regions whose members can have no value are left out, and those with odd names come last.
    fn regions(
        &mut self,
        demands: &Demands,
        group: Group,
        known: &[Symbol],
        later: &[Group],
        failures: &mut Failures,
        hint: Hint<'_>,
    ) -> Search<Vec<Term>> {
        let terms = &mut self.logic.terms;
        let names = [terms.of_type(Types::STRING), !terms.strings(known), group.names];
        let names = terms.all(names);
        if demands.ruled {
            failures.sift(Outcome::Empty(names));
            return Ok(Vec::new());
        }
        let splitters =
            demands.every.iter().copied().chain(later.iter().map(|&group| Group { value: Term::TRUE, ..group }));
        let mut regions = vec![(Group { names, value: group.value }, false)];
        for splitter in splitters {
            for (Group { names, value }, _) in std::mem::take(&mut regions) {
                let inside = self.logic.terms.all([value, splitter.value]);
                let mut sides = [(!splitter.names, value), (splitter.names, inside)];
                // A sample prefers names that match the schema's patterns.
                if self.sampling.is_some() {
                    sides.reverse();
                }
                for (side, value) in sides.into_iter().filter(|(_, value)| *value != Term::FALSE) {
                    let names = self.logic.terms.all([names, side]);
                    let is_odd = match self.solve(names, name_hint(hint))? {
                        Outcome::Empty(_) => continue,
                        Outcome::Found(name) => name.as_str().is_some_and(is_odd_name),
                        Outcome::Unknown(_) => false,
                    };
                    match self.solve(value, Hint { example: None, depth: hint.depth + 1, ..hint })? {
                        // Prune only if no names are blocked: a later pattern's schema may still declare a blocked
                        // member.
                        Outcome::Empty(Term::FALSE) => {}
                        _ => regions.push((Group { names, value }, is_odd)),
                    }
                }
            }
        }
        regions.sort_by_key(|(_, is_odd)| *is_odd);
        Ok(regions.into_iter().map(|(region, _)| region.names).collect())
    }

    fn fresh_name(
        &mut self,
        names: Term,
        taken: &[Term],
        failures: &mut Failures,
        hint: Hint<'_>,
    ) -> Search<Option<Symbol>> {
        let name = failures.sift(self.solve_another(names, taken, name_hint(hint))?);
        Ok(name.as_ref().and_then(Value::as_str).map(|name| self.logic.terms.symbol(name)))
    }

    /// Builds the object: its required and picked members, some that make it realistic, and enough for `minProperties`.
    fn complete(&mut self, demands: &Demands, picks: &Picks, hint: Hint<'_>) -> Search {
        let mut draft = Draft::default();
        for name in chosen_names(demands, picks) {
            let outcome = self.member(demands, name, picks, hint)?;
            if let Some(blocked) = draft.add(self.logic.terms.text(name), outcome) {
                return Ok(Outcome::Empty(blocked));
            }
        }
        for name in self.lifelike_names(demands, hint) {
            let text = self.logic.terms.text(name).clone();
            if draft.size() < demands.sizes.max
                && !draft.members.contains_key(&*text)
                && let Outcome::Found(value) = self.member(demands, name, &[], hint)?
            {
                draft.members.insert(String::from(&*text), value);
            }
        }
        let is_bare_map = draft.size() == 0 && demands.named.is_empty() && !demands.every.is_empty();
        if self.sampling.is_some() && is_bare_map && hint.depth < SAMPLE_DEPTH && demands.sizes.max > 0 {
            let mut fuller = Draft::default();
            if self.fill(demands, &mut fuller, 1, hint)?.is_none() && fuller.gap.is_none() {
                draft = fuller;
            }
        }
        if let Some(failure) = self.fill(demands, &mut draft, demands.sizes.min, hint)? {
            return Ok(failure);
        }
        Ok(draft.gap.map_or(Outcome::Found(Value::from_iter(draft.members)), Outcome::Unknown))
    }

    /// The members of the example, or for a sample most of the optional ones.
    fn lifelike_names(&mut self, demands: &Demands, hint: Hint<'_>) -> Vec<Symbol> {
        let mut names = match hint.example {
            Some(Value::Object(example)) => example.keys().map(|name| self.logic.terms.symbol(name)).collect(),
            _ if self.sampling.is_some() && hint.depth < SAMPLE_DEPTH => {
                let mut names = known_names(demands, &[]);
                names.retain(|name| fingerprint((name, hint.salt)) % 4 >= u64::from(hint.depth).clamp(1, 3));
                names
            }
            _ => Vec::new(),
        };
        names.sort();
        names
    }

    /// Adds members until there are `size`. Returns the failed outcome if that is not possible.
    fn fill(&mut self, demands: &Demands, draft: &mut Draft, size: u64, hint: Hint<'_>) -> Search<Option<Outcome>> {
        if draft.size() >= size {
            return Ok(None);
        }
        let mut known = known_names(demands, &[]);
        known.extend(draft.members.keys().map(|name| self.logic.terms.symbol(name)));
        let mut failures = Failures::default();
        for &name in &known {
            let text = self.logic.terms.text(name).clone();
            if draft.size() < size && !draft.members.contains_key(&*text) {
                let value = failures.sift(self.member(demands, name, &[], hint)?);
                draft.members.extend(value.map(|value| (String::from(&*text), value)));
            }
        }
        if draft.size() >= size {
            return Ok(None);
        }
        let anything = Group { names: Term::TRUE, value: Term::TRUE };
        for names in self.regions(demands, anything, &known, &[], &mut failures, hint)? {
            let mut taken = Vec::new();
            while draft.size() < size
                && let Some(name) = self.fresh_name(names, &taken, &mut failures, hint)?
                && let Some(value) = failures.sift(self.member(demands, name, &[], hint)?)
            {
                if size >= self.limits.size {
                    return Ok(Some(self.too_large()));
                }
                taken.push(self.logic.terms.strings([name]));
                draft.members.insert(String::from(&**self.logic.terms.text(name)), value);
            }
        }
        Ok((draft.size() < size).then(|| failures.outcome(&mut self.logic.terms)))
    }
}

impl Draft {
    fn size(&self) -> u64 {
        self.members.len() as u64
    }

    /// Adds a needed member. If it can have no value, returns the blocked names instead.
    fn add(&mut self, name: &str, outcome: Outcome) -> Option<Term> {
        let value = match outcome {
            Outcome::Empty(blocked) => return Some(blocked),
            Outcome::Found(value) => value,
            Outcome::Unknown(gap) => {
                self.gap = self.gap.or(Some(gap));
                Value::Null
            }
        };
        self.members.insert(name.to_owned(), value);
        None
    }
}

/// The members that will be present.
fn chosen_names(demands: &Demands, picks: &[(Symbol, Term)]) -> Vec<Symbol> {
    let mut names = demands.present.clone();
    for (name, _) in picks {
        if !names.contains(name) {
            names.push(*name);
        }
    }
    names
}

/// Every name that a fact mentions, starting with those that will be present.
fn known_names(demands: &Demands, picks: &[(Symbol, Term)]) -> Vec<Symbol> {
    let mut names = chosen_names(demands, picks);
    names.sort();
    let mut others = distinct(demands.named.iter().map(|&(name, _)| name).chain(demands.declared.clone()).collect());
    others.retain(|name| names.binary_search(name).is_err());
    names.append(&mut others);
    names
}

/// Whether a name is empty or has whitespace or control characters. Such names make unrealistic counterexamples.
fn is_odd_name(name: &str) -> bool {
    name.is_empty() || name.contains(|char: char| char.is_whitespace() || char.is_control())
}

fn name_hint(hint: Hint<'_>) -> Hint<'static> {
    Hint { name: FRESH_NAME, example: None, salt: 0, event: 0, depth: hint.depth }
}
