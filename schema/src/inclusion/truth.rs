//! Evaluates a term on a concrete value. Marks count as true.

use serde_json::Value;

use super::logic::{Atom, Map, Symbol, Term};
use super::solver::{Search, Solver};
use crate::{Decimal, Types};

/// `None` if a pattern hit its backtracking limit, or a keyword could not be translated.
pub type Truth = Option<bool>;

/// Caches the result of each conjunction by the value's address, because terms share subterms.
type Seen = Map<(Term, usize), Truth>;

impl Solver<'_, '_> {
    pub fn truths(&mut self, terms: &[Term], value: &Value) -> Search<Vec<Truth>> {
        let mut seen = Seen::default();
        terms.iter().map(|&term| self.truth(term, value, &mut seen)).collect()
    }

    pub fn holds_all(&mut self, terms: impl IntoIterator<Item = Term>, value: &Value) -> Search<Truth> {
        self.all_true(terms.into_iter().map(|term| (term, value)), &mut Seen::default())
    }

    pub fn holds_of_name(&mut self, term: Term, name: Symbol) -> Search<Truth> {
        if let Atom::Strings(set) = &self.logic.terms[term] {
            return Ok(Some(set.binary_search(&name).is_ok() == term.is_positive()));
        }
        self.holds_all([term], &Value::from(&**self.logic.terms.text(name)))
    }

    pub fn matches(&mut self, pattern: Symbol, text: &str) -> Search<Truth> {
        self.spend(4 + text.len() / 256)?;
        let truth = self.logic.patterns[&pattern].matches(text);
        if truth.is_none() {
            // The regex engine hit its backtracking limit, which takes about as long as this many steps.
            self.spend(100_000)?;
        }
        Ok(truth)
    }

    fn all_true<'v>(&mut self, pairs: impl Iterator<Item = (Term, &'v Value)>, seen: &mut Seen) -> Search<Truth> {
        let mut all = Some(true);
        for (term, value) in pairs {
            match self.truth(term, value, seen)? {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => all = None,
            }
        }
        Ok(all)
    }

    fn truth(&mut self, term: Term, value: &Value, seen: &mut Seen) -> Search<Truth> {
        self.spend(1)?;
        let kind = Types::of(value);
        if self.logic.terms.must(term).contains(kind) {
            return Ok(Some(true));
        }
        if !self.logic.terms.may(term).contains(kind) {
            return Ok(Some(false));
        }
        let truth = match self.plain_truth(term, value) {
            Some(truth) => Some(truth),
            None => self.nested(|solver| solver.compound_truth(term.signed(term.is_positive()), value, seen))?,
        };
        Ok(truth.map(|truth| truth == term.is_positive()))
    }

    /// Evaluates an atom that has no subterms. `None` for any other atom, and for a pattern.
    fn plain_truth(&self, term: Term, value: &Value) -> Truth {
        let terms = &self.logic.terms;
        Some(match (&terms[term], value) {
            (Atom::IsTrue, Value::Bool(truth)) => *truth,
            (Atom::Strings(set), Value::String(text)) => {
                terms.known_symbol(text).is_some_and(|symbol| set.binary_search(&symbol).is_ok())
            }
            (Atom::Numbers(set), Value::Number(number)) => set.binary_search(&number.into()).is_ok(),
            (Atom::Minimum(bound), Value::Number(number)) => is_before(bound.limit, number.into(), bound.exclusive),
            (Atom::Maximum(bound), Value::Number(number)) => is_before(number.into(), bound.limit, bound.exclusive),
            (Atom::MultipleOf(step), Value::Number(number)) => Decimal::from(number).is_multiple_of(*step),
            (Atom::AtLeast(_, least), _) => crate::Measure::from(crate::Instance::from(value)).size().0 >= *least,
            (Atom::AtMost(_, most), _) => crate::Measure::from(crate::Instance::from(value)).size().0 <= *most,
            (Atom::Format(format), Value::String(text)) => format.accepts(text),
            (Atom::Has(name), Value::Object(members)) => members.contains_key(&**terms.text(*name)),
            (Atom::Mark(_) | Atom::Perhaps(_), _) => true,
            _ => return None,
        })
    }

    fn compound_truth(&mut self, term: Term, value: &Value, seen: &mut Seen) -> Search<Truth> {
        match (self.logic.terms[term].clone(), value) {
            (Atom::All(parts), _) => {
                let key = (term, std::ptr::from_ref(value).addr());
                if let Some(&truth) = seen.get(&key) {
                    return Ok(truth);
                }
                let truth = self.all_true(parts.iter().map(|&part| (part, value)), seen)?;
                seen.insert(key, truth);
                Ok(truth)
            }
            (Atom::Written { strict: meant, .. } | Atom::Relaxed { wide: meant, .. }, _) => {
                self.truth(meant, value, seen)
            }
            (Atom::Later(link, mode), _) => self.truth(self.logic.unfold(link, mode), value, seen),
            (Atom::Pattern(pattern), Value::String(text)) => self.matches(pattern, text),
            (Atom::Member(name, part), Value::Object(members)) => match members.get(&**self.logic.terms.text(name)) {
                Some(member) => self.truth(part, member, seen),
                None => Ok(Some(true)),
            },
            (Atom::Each { names, value: part }, Value::Object(members)) => self.each_truth(names, part, members, seen),
            (atom, Value::Array(items)) => self.array_truth(&atom, items, seen),
            _ => Ok(None),
        }
    }

    fn each_truth(
        &mut self,
        names: Term,
        part: Term,
        members: &serde_json::Map<String, Value>,
        seen: &mut Seen,
    ) -> Search<Truth> {
        let mut all = Some(true);
        for (name, member) in members {
            let name = self.logic.terms.symbol(name);
            let named = self.holds_of_name(names, name)?;
            self.spend(1)?;
            if named != Some(false) {
                match (named, self.truth(part, member, seen)?) {
                    (_, Some(true)) => {}
                    (Some(true), Some(false)) => return Ok(Some(false)),
                    _ => all = None,
                }
            }
        }
        Ok(all)
    }

    fn array_truth(&mut self, atom: &Atom, items: &[Value], seen: &mut Seen) -> Search<Truth> {
        let from = |index: u64| items.iter().skip(index as usize);
        match *atom {
            Atom::Item(index, part) => self.all_true(from(index).take(1).map(|item| (part, item)), seen),
            Atom::Rest(index, part) => self.all_true(from(index).map(|item| (part, item)), seen),
            Atom::CountAtLeast(least, part) => Ok(self.count(part, items, seen)?.map(|count| count >= least)),
            Atom::CountAtMost(most, part) => Ok(self.count(part, items, seen)?.map(|count| count <= most)),
            Atom::Unique => {
                self.spend(4 * items.len())?;
                let mut constants: Vec<Term> = items.iter().map(|item| self.logic.terms.constant(item)).collect();
                constants.sort();
                Ok(Some(constants.windows(2).all(|pair| pair[0] != pair[1])))
            }
            _ => Ok(None),
        }
    }

    fn count(&mut self, part: Term, items: &[Value], seen: &mut Seen) -> Search<Option<u64>> {
        items.iter().map(|item| Ok(self.truth(part, item, seen)?.map(u64::from))).sum()
    }
}

pub fn is_before(low: Decimal, high: Decimal, strictly: bool) -> bool {
    if strictly { low < high } else { low <= high }
}
