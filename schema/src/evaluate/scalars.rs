//! The constraints that have no subschemas.

use super::Evaluator;
use crate::{Constraint, Form, Instance, Reading, Types, equal, excerpt, unique_items};

impl Evaluator<'_> {
    pub(super) fn assertion(&mut self, constraint: &Constraint, value: Instance<'_>, reading: Reading) -> bool {
        use Constraint as C;
        let is_valid = match (constraint, value.form()) {
            (C::Never, _) => false,
            (C::Type(types), _) => types.contains(Types::of(value)),
            (C::Enum(choices), _) => choices.iter().any(|choice| equal(&choice.value, value)),
            (C::Pattern(pattern), Form::String(text)) => self.matches(pattern, text),
            (C::UniqueItems, Form::Array(2..)) => {
                return unique_items(value).err().is_none_or(|message| self.fail("uniqueItems", || message));
            }
            (C::Contains { .. }, Form::Array(_)) => return self.contains(constraint, value, reading),
            (C::Required(_) | C::DependentRequired { .. } | C::PropertyNames(_), Form::Object(_)) => {
                return self.object_assertion(constraint, value, reading);
            }
            _ => constraint.admits(value.into()),
        };
        is_valid || self.fail(constraint.keyword(), || constraint.refusal(value.into(), &excerpt(value)))
    }
}
