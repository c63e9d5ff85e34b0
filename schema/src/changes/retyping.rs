//! Changes of a value's Rust type.

use super::entries::EXACT_IN_F64;
use super::walk::Direction::{Backward, Forward};
use super::walk::{Pair, Walk};
use super::{Change, Rule, rules};
use crate::shape::{Integer, Kind, Shape};
use crate::{Constraint, Format, Types};

impl<'m> Walk<'_, 'm> {
    /// Compares scalar kinds, and kinds that differ. Returns whether their keywords should be compared too.
    pub(super) fn compare_plain_kinds(&mut self, pair: &Pair<'m>) -> bool {
        let has_own_type = |format: &Option<Format>| matches!(format, Some(Format::Uuid | Format::DateTime));
        match (&pair.old.kind, &pair.new.kind) {
            (Kind::Never, Kind::Never) | (Kind::Any, Kind::Any) | (Kind::Null, Kind::Null) => return true,
            (Kind::Boolean, Kind::Boolean) | (Kind::Number, Kind::Number) => return true,
            (Kind::Integer(old), Kind::Integer(new)) if old == new => return true,
            (Kind::String(old), Kind::String(new)) if old == new || !(has_own_type(old) || has_own_type(new)) => {
                return true;
            }
            (Kind::String(_), Kind::String(_)) => {
                self.retyped_by(rules::FORMAT_CHANGED, pair);
            }
            (Kind::Integer(_) | Kind::Number, Kind::Integer(_) | Kind::Number) => {
                self.retyped_by(rules::NUMBER_TYPE_CHANGED, pair).retypes_number =
                    loses_numbers(&pair.old, &pair.new.kind);
            }
            (Kind::Nullable(inner), new) if !matches!(new, Kind::Any | Kind::Null | Kind::Never) => {
                self.nullability_changed(pair, "can no longer", "keep `null` valid");
                self.visit(pair.at.clone(), [inner, &pair.parts[1]], pair.place);
            }
            (old, Kind::Nullable(inner)) if !matches!(old, Kind::Any | Kind::Null | Kind::Never) => {
                self.nullability_changed(pair, "can now", "rule `null` out again");
                self.visit(pair.at.clone(), [&pair.parts[0], inner], pair.place);
            }
            _ => self.retyped(pair),
        }
        false
    }

    pub(super) fn retyped(&mut self, pair: &Pair<'m>) {
        self.retyped_by(rules::TYPE_CHANGED, pair);
    }

    fn retyped_by(&mut self, rule: &'static Rule, pair: &Pair<'m>) -> &mut Change {
        let Pair { at, parts: [old, new], place, .. } = pair;
        let (backward, forward) = (self.refused_by(Backward, at, new), self.refused_by(Forward, at, old));
        let (was, is) = (self.describe(&pair.old), self.describe(&pair.new));
        let message = match was == is {
            true => format!("{} is {is} of another layout", at.name()),
            false => format!("{} was {was} and is now {is}", at.name()),
        };
        let help = if at.path.is_empty() {
            "keep the payload's type"
        } else {
            "keep its type, and add a member for the new one"
        };
        self.report(rule, at, *place, message, help).shown_by(Backward, backward).shown_by(Forward, forward)
    }

    fn nullability_changed(&mut self, Pair { at, place, .. }: &Pair<'m>, can: &str, help: &str) {
        let [backward, forward] =
            [Backward, Forward].map(|direction| self.witness(direction, at, &Constraint::Type(!Types::NULL)));
        let message = format!("{} {can} be null", at.name());
        self.report(rules::NULLABILITY_CHANGED, at, *place, message, help)
            .shown_by(Backward, backward)
            .shown_by(Forward, forward);
    }

    pub(super) fn describe(&self, shape: &Shape<'m>) -> String {
        match &shape.kind {
            Kind::Never => "impossible".into(),
            Kind::Any => "any value".into(),
            Kind::Null => "null".into(),
            Kind::Boolean => "a boolean".into(),
            Kind::Integer(integer) => format!("an integer ({integer})"),
            Kind::Number => "a number (f64)".into(),
            Kind::String(None) => "a string".into(),
            Kind::String(Some(format)) => format!("a string in the format {}", format.name()),
            Kind::Nullable(inner) => format!("{} or null", self.describe(&self.model.shape(inner))),
            Kind::Enum(_) => format!("an enum of {}", shape.types),
            Kind::List(_) => "an array".into(),
            Kind::Tuple(_) => "a tuple".into(),
            Kind::Map(_) => "an object with no declared member".into(),
            Kind::Record(_) => "an object with declared members".into(),
            Kind::Tagged(tagged) => format!("a union on `{}`", tagged.tag),
            Kind::Union(_) => format!("a union of {}", shape.types),
        }
    }
}

/// Whether some number that the old schema and its type allow does not fit the new type.
fn loses_numbers(old: &Shape<'_>, new: &Kind<'_>) -> bool {
    let Kind::Integer(integer) = old.kind else { return true };
    let (least, greatest) = Integer::range(old.checks.iter().map(|keyword| &keyword.constraint));
    let (floor, ceiling) = integer.ends();
    let (new_floor, new_ceiling) =
        if let Kind::Integer(new) = new { new.ends() } else { (-EXACT_IN_F64, EXACT_IN_F64) };
    least.map_or(floor, |least| least.max(floor)) < new_floor
        || greatest.map_or(ceiling, |greatest| greatest.min(ceiling)) > new_ceiling
}
