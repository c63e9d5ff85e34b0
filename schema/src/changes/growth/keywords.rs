//! Which keywords of one subschema may grow, and how.

use std::collections::{HashMap, HashSet};

use super::Growth;
use crate::changes::Bump;
use crate::changes::keywords::is_same_check;
use crate::{Choice, Constraint, Decimal, Members, Node, NodeId, Types, equal};

impl Growth<'_> {
    /// Compares the keywords of two schemas, and queues their subschemas.
    pub(super) fn schemas(&mut self, old: &Node, new: &Node, may_grow: bool) -> Option<()> {
        (old.keywords.len() == new.keywords.len() && have_same_code_notes(old, new)).then_some(())?;
        // A new member could make a default invalid, if the default has a value under that name.
        let has_nested_default = old.notes().default.as_ref().is_some_and(|(it, _)| it.is_object() || it.is_array());
        let may_grow = may_grow && !has_nested_default && are_independent(old);
        old.constraints().zip(new.constraints()).try_for_each(|(before, now)| self.keywords(old, before, now, may_grow))
    }

    fn keywords(&mut self, owner: &Node, old: &Constraint, new: &Constraint, may_grow: bool) -> Option<()> {
        use Constraint as C;
        let grows_as = |types| may_grow && stated_types(owner).is_some_and(|stated| stated & !Types::NULL == types);
        match (old, new) {
            _ if is_same_check(old, new) => Some(()),
            (C::Never, C::Never) | (C::UniqueItems, C::UniqueItems) => Some(()),
            (C::Required(old), C::Required(new)) => {
                old.iter().map(|it| &it.name).eq(new.iter().map(|it| &it.name)).then_some(())
            }
            (C::MaxLength(old), C::MaxLength(new)) => self.grow(grows_as(Types::STRING) && old < new),
            (C::MaxItems(old), C::MaxItems(new)) => self.grow(grows_as(Types::ARRAY) && 0 < *old && old < new),
            (C::Maximum(old), C::Maximum(new)) => {
                let keeps_rust_type = old.limit > Decimal::ZERO && new.limit <= Decimal::new(i64::MAX.into(), 0);
                self.grow(grows_as(Types::INTEGER) && old.limit < new.limit && !new.exclusive && keeps_rust_type)
            }
            (C::Enum(old), C::Enum(new)) if are_same_values(old, new) => Some(()),
            (C::Enum(old), C::Enum(new)) => {
                let is_text = grows_as(Types::STRING) || (may_grow && owner.keywords.len() == 1);
                self.grow(is_text && strings(old)?.is_subset(&strings(new)?))
            }
            (C::Ref(old), C::Ref(new)) => self.queue(&[*old], &[*new], may_grow && owner.keywords.len() == 1),
            (C::Items { prefix, rest }, C::Items { prefix: new_prefix, rest: new_rest }) => {
                self.queue(prefix, new_prefix, false)?;
                self.queue(rest.as_slice(), new_rest.as_slice(), grows_as(Types::ARRAY) && prefix.is_empty())
            }
            (C::Members(old), C::Members(new)) => self.members(old, new, grows_as(Types::OBJECT)),
            (C::AnyOf(old), C::AnyOf(new)) | (C::OneOf(old), C::OneOf(new))
                if may_grow && self.keeps_tags(old, new) =>
            {
                if old.len() < new.len() {
                    self.bump = Bump::Minor;
                }
                self.queue(old, &new[..old.len()], true)
            }
            (C::AllOf(old), C::AllOf(new)) | (C::AnyOf(old), C::AnyOf(new)) | (C::OneOf(old), C::OneOf(new)) => {
                self.queue(old, new, false)
            }
            (C::Not(old), C::Not(new)) | (C::PropertyNames(old), C::PropertyNames(new)) => {
                self.queue(&[*old], &[*new], false)
            }
            (C::If { condition, then, otherwise }, C::If { condition: now, then: now_then, otherwise: now_else }) => {
                self.queue(&[*condition], &[*now], false)?;
                self.queue(then.as_slice(), now_then.as_slice(), false)?;
                self.queue(otherwise.as_slice(), now_else.as_slice(), false)
            }
            _ => None,
        }
    }

    fn members(&mut self, old: &Members, new: &Members, may_grow: bool) -> Option<()> {
        let has_same_patterns = old.patterns.iter().map(|(it, _)| it).eq(new.patterns.iter().map(|(it, _)| it));
        (has_same_patterns && old.has_properties == new.has_properties).then_some(())?;
        self.pending.extend(old.patterns.iter().zip(&new.patterns).map(|((_, old), (_, new))| (*old, *new, false)));
        self.queue(old.additional.as_slice(), new.additional.as_slice(), false)?;
        let may_grow = may_grow && old.patterns.is_empty();
        let by_name: HashMap<&str, NodeId> = new.properties.iter().map(|it| (it.name.as_str(), it.schema)).collect();
        for property in &old.properties {
            self.pending.push((property.schema, *by_name.get(property.name.as_str())?, may_grow));
        }
        if old.properties.len() == new.properties.len() {
            return Some(());
        }
        let writes_only_declared =
            self.model.is_ordinary(old) || old.additional.is_some_and(|it| self.model[it].is_never());
        self.grow(may_grow && writes_only_declared && !old.properties.is_empty())
    }

    /// Whether both are tagged unions of objects, and the new one starts with the old one's tags.
    fn keeps_tags(&self, old: &[NodeId], new: &[NodeId]) -> bool {
        let tags = |branches: &[NodeId]| {
            let are_objects = branches.iter().all(|&branch| self.model.types(branch) == Types::OBJECT);
            self.model.discriminator(branches).filter(|found| are_objects && found.is_required)
        };
        tags(old).zip(tags(new)).is_some_and(|(old, new)| old.tag == new.tag && new.values.starts_with(&old.values))
    }

    fn queue(&mut self, old: &[NodeId], new: &[NodeId], may_grow: bool) -> Option<()> {
        self.pending.extend(old.iter().zip(new).map(|(old, new)| (*old, *new, may_grow)));
        (old.len() == new.len()).then_some(())
    }

    fn grow(&mut self, is_safe: bool) -> Option<()> {
        self.bump = Bump::Minor;
        is_safe.then_some(())
    }
}

fn are_same_values(old: &[Choice], new: &[Choice]) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| equal(&old.value, &new.value))
}

fn strings(choices: &[Choice]) -> Option<HashSet<&str>> {
    choices.iter().map(|choice| choice.value.as_str()).collect()
}

/// Whether the annotations are equal, but for prose and examples.
fn have_same_code_notes(old: &Node, new: &Node) -> bool {
    let (old, new) = (old.notes(), new.notes());
    old.format == new.format
        && old.other == new.other
        && old.default.as_ref().map(|(value, _)| value) == new.default.as_ref().map(|(value, _)| value)
        && old.rust_name.as_ref().map(|(name, _)| name) == new.rust_name.as_ref().map(|(name, _)| name)
}

fn stated_types(node: &Node) -> Option<Types> {
    node.constraints().find_map(|constraint| if let Constraint::Type(types) = constraint { Some(*types) } else { None })
}

/// Whether the schema's own keywords certainly admit a value, and none of them changes what another means.
fn are_independent(node: &Node) -> bool {
    use Constraint as C;
    let (mut members, mut required, mut has_items, mut limits) = (None, &[][..], false, Vec::new());
    for constraint in node.constraints() {
        match constraint {
            C::Type(_) => {}
            C::Members(declared) => members = Some(declared),
            C::Required(names) => required = names,
            C::Items { .. } => has_items = true,
            _ => limits.push(constraint),
        }
    }
    let limits_agree = match limits[..] {
        [] | [C::MaxLength(_) | C::MaxItems(_) | C::Maximum(_) | C::Ref(_)] => true,
        [C::AnyOf(_) | C::OneOf(_)] => {
            members.is_none() && !has_items && stated_types(node).is_none_or(|types| types == Types::OBJECT)
        }
        [C::Enum(choices)] => !choices.is_empty() && choices.iter().all(|choice| choice.value.is_string()),
        [C::MinLength(least), C::MaxLength(most)] | [C::MaxLength(most), C::MinLength(least)] => least <= most,
        [C::MinItems(least)] => *least <= 1,
        [C::MinItems(least), C::MaxItems(most)] | [C::MaxItems(most), C::MinItems(least)] => *least <= 1 && *most > 1,
        [C::Minimum(least), C::Maximum(most)] | [C::Maximum(most), C::Minimum(least)] => {
            least.limit.ceil().saturating_add(1) < most.limit.floor()
        }
        _ => false,
    };
    // An undeclared required member accepts any value, so declaring it later narrows the schema.
    limits_agree && crate::are_among(required, members.iter().flat_map(|members| &members.properties))
}
