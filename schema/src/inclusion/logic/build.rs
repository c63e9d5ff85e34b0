//! Constructors for compound terms, which simplify as they build.

use super::{Atom, Symbol, Term, Terms};
use crate::value::distinct;
use crate::{Form, Instance, Types};

impl Terms {
    /// The conjunction of `parts`. Nested conjunctions are not flattened, so that a subschema which the writer and the
    /// reader share stays one term and cancels out.
    pub fn all(&mut self, parts: impl Into<Vec<Term>>) -> Term {
        let mut parts = parts.into();
        parts.retain(|&part| part != Term::TRUE);
        if parts.len() > 1 {
            self.merge_string_sets(&mut parts);
            self.merge_excluded_numbers(&mut parts);
            self.merge_types(&mut parts);
            parts.sort_unstable();
            parts.dedup();
        }
        match *parts {
            [] => Term::TRUE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Term::FALSE,
            _ => self.atom(Atom::All(parts.into())),
        }
    }

    pub fn any(&mut self, parts: impl Into<Vec<Term>>) -> Term {
        let mut parts = parts.into();
        parts.iter_mut().for_each(|part| *part = !*part);
        !self.all(parts)
    }

    /// "At least two of `parts` hold", as a term whose size is linear in their number.
    pub fn several(&mut self, parts: &[Term]) -> Term {
        self.one_and_two(parts).1
    }

    fn one_and_two(&mut self, parts: &[Term]) -> (Term, Term) {
        if parts.len() < 2 {
            return (parts.first().copied().unwrap_or(Term::FALSE), Term::FALSE);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let (left, right) = (self.one_and_two(left), self.one_and_two(right));
        let across = self.all([left.0, right.0]);
        (self.any([left.0, right.0]), self.any([left.1, right.1, across]))
    }

    pub fn of_type(&mut self, types: Types) -> Term {
        self.atom(Atom::Type(types))
    }

    pub fn strings(&mut self, symbols: impl Into<Vec<Symbol>>) -> Term {
        self.atom(Atom::Strings(distinct(symbols.into()).into()))
    }

    /// "The value is an object that has this member."
    pub fn present(&mut self, name: Symbol) -> Term {
        !self.atom(Atom::Member(name, Term::FALSE))
    }

    /// A term that means `wide`, and records that `strict` implies it.
    pub fn relaxed(&mut self, strict: Term, wide: Term) -> Term {
        if strict == wide { wide } else { self.atom(Atom::Relaxed { strict, wide }) }
    }

    /// "The value is one of `values`."
    pub fn among<'a>(&mut self, values: impl IntoIterator<Item = impl Into<Instance<'a>>>) -> Term {
        let (mut strings, mut numbers, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for value in values.into_iter().map(Into::<Instance<'a>>::into) {
            match value.form() {
                Form::String(text) => strings.push(self.symbol(text)),
                Form::Number => numbers.extend(value.number()),
                _ => others.push(self.constant(value)),
            }
        }
        others.push(self.strings(strings));
        others.push(self.atom(Atom::Numbers(distinct(numbers).into())));
        self.any(others)
    }

    /// "The value equals `value`." Equal values give the same term.
    pub fn constant<'a>(&mut self, value: impl Into<Instance<'a>>) -> Term {
        let value: Instance<'a> = value.into();
        let mut parts = Vec::new();
        let size = match value.form() {
            Form::Null => return self.of_type(Types::NULL),
            Form::Bool(truth) => {
                let parts = [self.of_type(Types::BOOLEAN), self.atom(Atom::IsTrue).signed(truth)];
                return self.all(parts);
            }
            Form::Number | Form::String(_) => return self.among([value]),
            Form::Array(count) => {
                for (index, item) in (0..).zip(value.items()) {
                    let item = self.constant(item);
                    parts.push(self.atom(Atom::Item(index, item)));
                }
                parts.push(self.atom(Atom::AtLeast(Types::ARRAY, count as u64)));
                count
            }
            Form::Object(count) => {
                for (name, member) in value.members() {
                    let (name, member) = (self.symbol(name), self.constant(member));
                    parts.extend([self.atom(Atom::Has(name)), self.atom(Atom::Member(name, member))]);
                }
                count
            }
        };
        let kind = Types::of(value);
        parts.extend([self.of_type(kind), self.atom(Atom::AtMost(kind, size as u64))]);
        self.all(parts)
    }

    /// Leaves at most one `Type`, and none where the other parts imply it.
    fn merge_types(&mut self, parts: &mut Vec<Term>) {
        let (mut stated, mut implied) = (Types::ANY, Types::ANY);
        parts.retain(|&part| {
            let is_type = matches!(self[part], Atom::Type(_));
            let types = if is_type { &mut stated } else { &mut implied };
            *types = *types & self.may(part);
            !is_type
        });
        if !stated.contains(implied) {
            parts.push(self.of_type(stated));
        }
    }

    fn merge_string_sets(&mut self, parts: &mut Vec<Term>) {
        if parts.iter().filter(|&&part| matches!(self[part], Atom::Strings(_))).count() < 2 {
            return;
        }
        let (mut allowed, mut excluded) = (None::<Vec<Symbol>>, Vec::new());
        parts.retain(|&part| {
            let Atom::Strings(set) = &self[part] else { return true };
            match &mut allowed {
                _ if !part.is_positive() => excluded.extend_from_slice(set),
                Some(allowed) => allowed.retain(|symbol| set.binary_search(symbol).is_ok()),
                None => allowed = Some(set.to_vec()),
            }
            false
        });
        let excluded = distinct(excluded);
        parts.push(match allowed {
            Some(mut allowed) => {
                allowed.retain(|symbol| excluded.binary_search(symbol).is_err());
                self.strings(allowed)
            }
            None => !self.strings(excluded),
        });
    }

    fn merge_excluded_numbers(&mut self, parts: &mut Vec<Term>) {
        let mut excluded = Vec::new();
        parts.retain(|&part| match &self[part] {
            Atom::Numbers(set) if !part.is_positive() => {
                excluded.extend_from_slice(set);
                false
            }
            _ => true,
        });
        if !excluded.is_empty() {
            parts.push(!self.atom(Atom::Numbers(distinct(excluded).into())));
        }
    }
}
