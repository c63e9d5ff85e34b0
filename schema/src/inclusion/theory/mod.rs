//! The theories, one for each JSON type. Each builds a value from a list of facts, or proves that they contradict.

mod arrays;
mod numbers;
mod objects;
mod strings;

use serde_json::Value;

use super::logic::{Atom, Flags, Sizes, Term};
use super::search::Case;
use super::solver::{Gap, Hint, Outcome, Search, Solver};
use crate::{Decimal, Types};

impl Solver<'_, '_> {
    /// A value that satisfies the facts of `case`. It may violate the case's choices.
    pub fn build(&mut self, case: &Case, hint: Hint<'_>) -> Search {
        self.spend(2 + case.facts.len())?;
        if let Some(outcome) = self.try_listed_values(case, hint)? {
            return Ok(outcome);
        }
        let Some(sizes) = Sizes::of(&self.logic.terms, &case.facts) else {
            return Ok(Outcome::Empty(Term::FALSE));
        };
        let outcome = match case.kind {
            Types::OBJECT => self.build_object(&case.facts, sizes, hint)?,
            Types::ARRAY => self.build_array(&case.facts, sizes, hint)?,
            Types::STRING => self.build_string(&case.facts, sizes, hint)?,
            kind => self.build_number(&case.facts, kind, hint)?,
        };
        let is_opaque = |&fact: &Term| matches!(self.logic.terms[fact], Atom::Opaque(..));
        Ok(match outcome {
            Outcome::Found(_) if case.facts.iter().any(is_opaque) => Outcome::Unknown(Gap::Unevaluated),
            outcome => outcome,
        })
    }

    /// If the case allows only a finite list of values, tests each against its facts and its choices.
    pub fn try_listed_values(&mut self, case: &Case, hint: Hint<'_>) -> Search<Option<Outcome>> {
        let Some(mut values) = self.listed_values(case) else {
            return Ok(None);
        };
        self.spend(values.len())?;
        let first = hint.example.and_then(|example| values.iter().position(|value| value.as_ref() == Some(example)));
        let first = first.unwrap_or_else(|| hint.pick(values.len()));
        values.rotate_left(first);
        let mut outcome = Outcome::Empty(Term::FALSE);
        for value in values {
            let Some(value) = value else {
                outcome = Outcome::Unknown(Gap::Number);
                continue;
            };
            match self.holds_all(case.facts.iter().chain(&case.choices).copied(), &value)? {
                Some(true) => return Ok(Some(Outcome::Found(value))),
                Some(false) => {}
                None => outcome = Outcome::Unknown(self.pattern_gap(case)),
            }
        }
        Ok(Some(outcome))
    }

    /// The finite list of values, if there is one. A `None` in it is a number that `serde_json` cannot hold as this
    /// kind.
    fn listed_values(&self, case: &Case) -> Option<Vec<Option<Value>>> {
        let terms = &self.logic.terms;
        match case.kind {
            Types::NULL => return Some(vec![Some(Value::Null)]),
            Types::BOOLEAN => return Some(vec![Some(true.into()), Some(false.into())]),
            Types::OBJECT | Types::ARRAY => return None,
            _ => {}
        }
        let spelling_matters = || case.facts.iter().chain(&case.choices).any(|&term| terms.has(term, Flags::SPELLING));
        case.facts.iter().filter(|fact| fact.is_positive()).find_map(|&fact| match &terms[fact] {
            Atom::Strings(set) => Some(set.iter().map(|&symbol| Some(Value::from(&**terms.text(symbol)))).collect()),
            Atom::Numbers(set) => {
                let is_of_kind = |number: &&Decimal| number.is_integer() != (case.kind == Types::FRACTION);
                let spell = |&number: &Decimal| {
                    let is_exact = |value: &Value| value.as_number().map(Decimal::from) == Some(number);
                    let respelled = || (!spelling_matters()).then(|| number.to_value()).filter(is_exact);
                    let value = numbers::spell(number, case.kind).or_else(respelled);
                    (value.is_some() || self.admits_number(&case.facts, number)).then_some(value)
                };
                Some(set.iter().filter(is_of_kind).filter_map(spell).collect())
            }
            _ => None,
        })
    }

    /// The reason to give when evaluation had no answer: a pattern that may have hit its backtracking limit.
    fn pattern_gap(&self, case: &Case) -> Gap {
        let pattern = |&fact: &Term| match self.logic.terms[fact] {
            Atom::Pattern(source) => Some(Gap::Pattern(source)),
            _ => None,
        };
        case.facts.iter().find_map(pattern).unwrap_or(Gap::Backtracking)
    }
}
