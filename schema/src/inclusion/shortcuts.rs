//! Ways to dispose of a disjunction's alternatives without a full case for each. None changes an answer.

use serde_json::Value;

use super::logic::{Atom, Flags, Map, Set, Term};
use super::search::Case;
use super::solver::{Hint, Outcome, Search, Solver};

/// For each conjunct that just one negated schema of a case has, that schema. `None` where several have it.
pub type Twins = Map<Term, Option<Term>>;

impl Solver<'_, '_> {
    /// The schemas that all branches of a disjunction apply, such as a base that they extend.
    /// `negated` holds the branches as the disjunction's atom does.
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

    /// Holds a writer's branch against only the reader's branch that is most like it, such as the one with its tag.
    /// That branch alone mostly takes it, which spares a look at all the others. The result is that proof.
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

    /// Settles all `choices` at once as `value` does. The result is a value, if that leaves one.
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

    /// The parts of a schema, through its nested conjunctions.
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
