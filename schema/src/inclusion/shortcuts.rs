//! Optimisations that avoid a full case for each alternative of a disjunction. They never change an answer.

use serde_json::Value;

use super::logic::{Atom, Flags, Map, Set, Term};
use super::search::Case;
use super::solver::{Hint, Outcome, Search, Solver};

/// Maps each conjunct of the case's negated schemas to the schema that has it, or to `None` if several do.
pub type Twins = Map<Term, Option<Term>>;

impl Solver<'_, '_> {
    /// The schemas that all branches of a disjunction share, such as a common base. `negated` holds the negated
    /// branches, as the disjunction's atom stores them.
    pub fn shared_schemas<'s>(&'s self, negated: &'s [Term]) -> impl Iterator<Item = Term> + 's {
        let terms = &self.logic.terms;
        let parts = move |negated: &Term| match &terms[*negated] {
            Atom::All(parts) if !negated.is_positive() => &parts[..],
            _ => &[],
        };
        let schemas =
            negated.iter().take(1).flat_map(parts).copied().filter(move |&part| matches!(terms[part], Atom::All(_)));
        schemas.filter(move |part| negated.iter().all(|branch| parts(branch).binary_search(part).is_ok()))
    }

    pub fn twins(&mut self, case: &Case) -> Search<Twins> {
        let mut twins = Twins::default();
        for &choice in case.choices.iter().filter(|choice| !choice.is_positive()) {
            for part in self.conjuncts(!choice)? {
                twins.entry(part).and_modify(|twin| *twin = None).or_insert(Some(choice));
            }
        }
        Ok(twins)
    }

    /// Compares a writer's branch with only its *twin*: the most similar reader's branch, such as the one with the same
    /// tag. The twin usually accepts all of it, so the other branches can be skipped. Returns that proof if it
    /// succeeds.
    pub fn refute_by_twin(
        &mut self,
        case: &Case,
        twins: &Twins,
        branch: Term,
        hint: Hint<'_>,
    ) -> Search<Option<Outcome>> {
        let Some(twin) = self.conjuncts(branch)?.iter().find_map(|part| *twins.get(part)?) else {
            return Ok(None);
        };
        let mut focused = self.copy(case)?;
        focused.choices.retain(|&choice| choice == twin || self.logic.terms.has(choice, Flags::MARKED));
        Ok(Some(self.explore_with(focused, branch, hint)?).filter(|outcome| matches!(outcome, Outcome::Empty(_))))
    }

    /// Decides all `choices` at once, taking the alternatives that `value` satisfies. Returns a value if one results.
    pub fn settle_like(
        &mut self,
        case: &Case,
        choices: &[Term],
        value: &Value,
        hint: Hint<'_>,
    ) -> Search<Option<Value>> {
        let mut taken = Vec::with_capacity(choices.len());
        for &choice in choices {
            let alternatives = self.alternatives(case, choice)?;
            let Some(index) = self.truths(&alternatives, value)?.iter().position(|truth| *truth == Some(true)) else {
                return Ok(None);
            };
            taken.push(alternatives[index]);
        }
        let mut settled = self.copy(case)?;
        let choices: Set<Term> = choices.iter().copied().collect();
        settled.choices.retain(|choice| !choices.contains(choice));
        let taken = self.logic.terms.all(taken);
        Ok(match self.explore_with(settled, taken, hint)? {
            Outcome::Found(value) => Some(value),
            _ => None,
        })
    }

    /// The conjuncts of a schema, with nested conjunctions flattened.
    fn conjuncts(&mut self, schema: Term) -> Search<Vec<Term>> {
        let (mut pending, mut seen, mut found) = (vec![schema], Set::default(), Vec::new());
        while let Some(term) = pending.pop() {
            self.spend(1)?;
            match &self.logic.terms[term] {
                _ if !seen.insert(term) => {}
                Atom::All(parts) if term.is_positive() => pending.extend_from_slice(parts),
                Atom::Written { strict, .. } | Atom::Relaxed { strict, .. } if term.is_positive() => {
                    pending.push(*strict)
                }
                _ => found.push(term),
            }
        }
        Ok(found)
    }
}
