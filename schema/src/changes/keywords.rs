//! Changes to the keywords that a Rust type does not enforce.
//!
//! A keyword is tightened if an old writer can violate the new one, and relaxed if a new writer can violate the old
//! one. So a keyword that was only rewritten, or that other keywords make redundant, is not a change.

use serde_json::Value;

use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Pair, Walk};
use super::{Rule, rules};
use crate::shape::{Kind, Shape};
use crate::{Constraint, Keyword, NodeId, Reading};

impl<'m> Walk<'_, 'm> {
    pub(super) fn compare_keywords(&mut self, pair: &Pair<'m>) {
        if self.holds(Backward) && self.holds(Forward) {
            return;
        }
        let [old, new] =
            [&pair.old, &pair.new].map(|shape| [shape.checks.clone(), self.leftover_keywords(shape)].concat());
        for direction in [Backward, Forward] {
            let (writer, reader) = direction.roles([&old, &new]);
            for keyword in reader {
                if writer.iter().any(|other| is_same_check(&other.constraint, &keyword.constraint)) {
                    continue;
                }
                let counterpart = writer.iter().copied().find(|other| is_like(&other.constraint, &keyword.constraint));
                let keywords =
                    if direction == Backward { [counterpart, Some(*keyword)] } else { [Some(*keyword), counterpart] };
                let place = keywords[1].map_or(pair.place, |keyword| keyword.place);
                match self.witness(direction, &pair.at, &keyword.constraint) {
                    Some(witness) => self.keyword_changed(pair, direction, keywords, witness),
                    None if matches!(keyword.constraint, Constraint::Pattern(_)) => {
                        self.suspect.get_or_insert((pair.at.clone(), place));
                    }
                    None => {}
                }
            }
        }
    }

    /// The keywords that are covered by neither the shape's kind nor its checks.
    pub(super) fn leftover_keywords(&self, shape: &Shape<'m>) -> Vec<&'m Keyword> {
        use Constraint as C;
        let is_taken_apart = |branches: &[NodeId]| {
            matches!(shape.kind, Kind::Enum(_) | Kind::Tagged(_) | Kind::Union(_))
                || branches.iter().any(|branch| shape.nodes.contains(branch))
        };
        let nodes = match shape.kind {
            // Each variant repeats these keywords, so they are compared there.
            Kind::Tagged(_) | Kind::Union(_) => &[][..],
            _ => &shape.nodes,
        };
        let keywords = nodes.iter().flat_map(|&node| {
            let keywords = self.model[node].keywords.iter().enumerate();
            keywords.filter(move |(index, _)| !shape.is_variant_of(node, *index)).map(|(_, keyword)| keyword)
        });
        let leftover = keywords.filter(|keyword| match &keyword.constraint {
            C::AnyOf(branches) | C::OneOf(branches) => !is_taken_apart(branches),
            C::Not(_) | C::If { .. } | C::Contains { .. } | C::PropertyNames(_) => true,
            C::DependentRequired { .. } | C::DependentSchema { .. } => true,
            _ => false,
        });
        leftover.collect()
    }

    fn keyword_changed(
        &mut self,
        pair: &Pair<'m>,
        direction: Direction,
        [old, new]: [Option<&Keyword>; 2],
        witness: Value,
    ) {
        let Some(Keyword { constraint, .. }) = direction.roles([old, new]).1 else { return };
        let rule = match direction {
            Backward => tightened(constraint),
            Forward => self.relaxed(pair, constraint, &witness),
        };
        let (name, [was, is]) =
            (pair.at.name(), [old, new].map(|keyword| keyword.and_then(|keyword| spelled(&keyword.constraint))));
        let (keyword, verb) = (constraint.keyword(), if direction == Backward { "refuses" } else { "allows" });
        let (message, help) = match (was, is) {
            (Some(was), Some(is)) => (format!("{name} had `{was}` and now has `{is}`"), format!("keep `{was}`")),
            (Some(was), None) => (format!("{name} no longer has `{was}`"), format!("keep `{was}`")),
            (None, Some(is)) => (format!("{name} now has `{is}`"), format!("leave `{is}` out")),
            (None, None) if old.is_none() => (format!("{name} now has `{keyword}`"), format!("leave `{keyword}` out")),
            (None, None) if new.is_none() => (format!("{name} no longer has `{keyword}`"), format!("keep `{keyword}`")),
            (None, None) => {
                (format!("the `{keyword}` of {name} {verb} more than it did"), format!("keep `{keyword}` as it was"))
            }
        };
        self.report(rule, &pair.at, new.map_or(pair.place, |keyword| keyword.place), message, help)
            .shown_by(direction, Some(witness));
    }

    fn relaxed(&mut self, pair: &Pair<'m>, constraint: &Constraint, witness: &Value) -> &'static Rule {
        use Constraint as C;
        match constraint {
            C::Minimum(_) | C::Maximum(_) | C::MultipleOf(_) => rules::BOUND_RELAXED,
            C::Pattern(_) => rules::PATTERN_RELAXED,
            C::Format(_) => rules::FORMAT_CHANGED,
            _ if constraint.is_limit() => rules::LENGTH_RELAXED,
            _ if !self.model.accepts(self.sides[0].schema, witness, Reading::Newer) => rules::CONSTRAINT_REMOVED,
            C::OneOf(_) => rules::BRANCH_CHANGED,
            C::If { .. } if self.has_new_condition(pair) => rules::BRANCH_CHANGED,
            _ => rules::CONSTRAINT_RELAXED,
        }
    }

    fn has_new_condition(&mut self, pair: &Pair<'m>) -> bool {
        let conditions = |shape: &Shape<'m>| -> Vec<NodeId> {
            let condition = |keyword: &Keyword| {
                if let Constraint::If { condition, .. } = keyword.constraint { Some(condition) } else { None }
            };
            self.leftover_keywords(shape).into_iter().filter_map(condition).collect()
        };
        let (old, new) = (conditions(&pair.old), conditions(&pair.new));
        new.into_iter().any(|now| !old.iter().any(|&before| self.are_equivalent(&[before], &[now])))
    }
}

fn tightened(constraint: &Constraint) -> &'static Rule {
    use Constraint as C;
    match constraint {
        C::Minimum(_) | C::Maximum(_) | C::MultipleOf(_) => rules::BOUND_TIGHTENED,
        C::Pattern(_) => rules::PATTERN_TIGHTENED,
        C::Format(_) => rules::FORMAT_CHANGED,
        _ if constraint.is_limit() => rules::LENGTH_TIGHTENED,
        _ => rules::CONSTRAINT_TIGHTENED,
    }
}

/// Whether two constraints without subschemas are identical. It may say no for kinds that it does not compare.
pub(super) fn is_same_check(one: &Constraint, other: &Constraint) -> bool {
    use Constraint as C;
    match (one, other) {
        (C::Type(one), C::Type(other)) => one == other,
        (C::Minimum(one), C::Minimum(other)) | (C::Maximum(one), C::Maximum(other)) => one == other,
        (C::MultipleOf(one), C::MultipleOf(other)) => one == other,
        (C::MinLength(one), C::MinLength(other)) | (C::MaxLength(one), C::MaxLength(other)) => one == other,
        (C::MinItems(one), C::MinItems(other)) | (C::MaxItems(one), C::MaxItems(other)) => one == other,
        (C::Pattern(one), C::Pattern(other)) => one == other,
        (C::Format(one), C::Format(other)) => one == other,
        _ => false,
    }
}

fn is_like(one: &Constraint, other: &Constraint) -> bool {
    use Constraint as C;
    match (one, other) {
        (C::DependentRequired { trigger: one, .. }, C::DependentRequired { trigger: other, .. })
        | (C::DependentSchema { trigger: one, .. }, C::DependentSchema { trigger: other, .. }) => one == other,
        _ => std::mem::discriminant(one) == std::mem::discriminant(other),
    }
}

/// A keyword as text, such as `maxLength: 8`. `None` if it has subschemas.
fn spelled(constraint: &Constraint) -> Option<String> {
    if !constraint.children().is_empty() {
        return None;
    }
    let (keyword, value) = crate::spelling::spell(constraint, &mut |_| crate::Data::Null.into()).into_iter().next()?;
    Some(value.as_str().map_or_else(|| format!("{keyword}: {value}"), |text| format!("{keyword}: {text}")))
}
