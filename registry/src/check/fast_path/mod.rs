//! A fast path that accepts common compatible changes without calling the solver.
//!
//! Most new versions only add optional members, add enum values or raise a maximum. Walking the two schemas side by
//! side recognises those far faster than the solver proves them. The fast path can only accept a change: whatever it
//! does not recognise goes to the solver.

use evolvent_schema::changes::Bump;
use evolvent_schema::{
    Choice, Constraint, Decimal, FileId, Members, Model, Name, Node, NodeId, Property, Types, equal,
};

/// A bump that is certainly enough for the change, or `None` if the solver must decide. `Some` also means that the
/// change is backward compatible.
pub(super) fn sufficient_bump(model: &Model, old: NodeId, new: NodeId) -> Option<Bump> {
    Trees { model, own_files: [old, new].map(|root| model[root].place.file) }.schemas(old, new, true)
}

struct Trees<'m> {
    model: &'m Model,
    own_files: [FileId; 2],
}

impl Trees<'_> {
    /// `may_grow` is false where widening a subschema could narrow its parent, as under `oneOf`.
    fn schemas(&self, old: NodeId, new: NodeId, may_grow: bool) -> Option<Bump> {
        let (old, new) = (&self.model[old], &self.model[new]);
        if old.keywords.len() != new.keywords.len() || !have_same_code_notes(old, new) {
            return None;
        }
        let grows_as = simple_type(old).filter(|_| may_grow);
        let mut pairs = old.constraints().zip(new.constraints());
        pairs.try_fold(Bump::Patch, |bump, (old, new)| Some(bump.max(self.constraints(old, new, grows_as)?)))
    }

    fn constraints(&self, old: &Constraint, new: &Constraint, grows_as: Option<Types>) -> Option<Bump> {
        use Constraint as C;
        let same = |is_same: bool| is_same.then_some(Bump::Patch);
        let grown = |types: Types, is_wider: bool| (grows_as == Some(types) && is_wider).then_some(Bump::Minor);
        match (old, new) {
            // A definition in the contract's own file may be used in several places, which this walk does not track.
            (C::Ref(old), C::Ref(new)) => same(old == new && !self.own_files.contains(&self.model[*old].place.file)),
            (C::Never, C::Never) | (C::UniqueItems, C::UniqueItems) => same(true),
            (C::Type(old), C::Type(new)) => same(old == new),
            (C::Format(old), C::Format(new)) => same(old == new),
            (C::Pattern(old), C::Pattern(new)) => same(old.source() == new.source()),
            (C::Minimum(old), C::Minimum(new)) => same(old == new),
            (C::MinLength(old), C::MinLength(new)) | (C::MinItems(old), C::MinItems(new)) => same(old == new),
            (C::Required(old), C::Required(new)) => {
                same(old.iter().map(|it| &it.name).eq(new.iter().map(|it| &it.name)))
            }
            (C::MaxLength(old), C::MaxLength(new)) => same(old == new).or(grown(Types::STRING, old < new)),
            (C::MaxItems(old), C::MaxItems(new)) => same(old == new).or(grown(Types::ARRAY, 0 < *old && old < new)),
            (C::Maximum(old), C::Maximum(new)) => {
                let keeps_rust_type = old.limit > Decimal::ZERO && new.limit <= Decimal::new(i64::MAX.into(), 0);
                same(old == new).or(grown(Types::INTEGER, old.limit < new.limit && !new.exclusive && keeps_rust_type))
            }
            (C::Enum(old), C::Enum(new)) => {
                let starts_with_old =
                    old.len() <= new.len() && old.iter().zip(new).all(|(old, new)| equal(&old.value, &new.value));
                let is_text = |choice: &Choice| choice.value.is_string();
                same(starts_with_old && old.len() == new.len())
                    .or(grown(Types::STRING, starts_with_old && new.iter().all(is_text)))
            }
            (C::Items { prefix, rest: Some(old) }, C::Items { prefix: new_prefix, rest: Some(new) }) => {
                same(prefix.is_empty() && new_prefix.is_empty())?;
                self.schemas(*old, *new, grows_as == Some(Types::ARRAY))
            }
            (C::AllOf(old), C::AllOf(new)) | (C::AnyOf(old), C::AnyOf(new)) | (C::OneOf(old), C::OneOf(new)) => same(
                old.len() == new.len()
                    && old.iter().zip(new).all(|(old, new)| self.schemas(*old, *new, false).is_some()),
            ),
            (C::Members(old), C::Members(new)) => self.members(old, new, grows_as == Some(Types::OBJECT)),
            _ => None,
        }
    }

    fn members(&self, old: &Members, new: &Members, may_grow: bool) -> Option<Bump> {
        if !old.patterns.is_empty() || !new.patterns.is_empty() || old.has_properties != new.has_properties {
            return None;
        }
        match (old.additional, new.additional) {
            (None, None) => {}
            (Some(old), Some(new)) => drop(self.schemas(old, new, false)?),
            _ => return None,
        }
        let writes_only_declared =
            self.model.is_ordinary(old) || old.additional.is_some_and(|it| self.model[it].is_never());
        let may_add = may_grow && writes_only_declared && !old.properties.is_empty();
        let mut kept = old.properties.iter().peekable();
        let mut bump = Bump::Patch;
        for property in &new.properties {
            bump = bump.max(match kept.next_if(|old| old.name == property.name) {
                Some(old) => self.schemas(old.schema, property.schema, may_grow)?,
                None => may_add.then_some(Bump::Minor)?,
            });
        }
        kept.next().is_none().then_some(bump)
    }
}

/// Whether the annotations that affect generated code are equal.
fn have_same_code_notes(old: &Node, new: &Node) -> bool {
    let (old, new) = (old.notes(), new.notes());
    old.format == new.format
        && old.default.as_ref().map(|(value, _)| value) == new.default.as_ref().map(|(value, _)| value)
        && old.rust_name.as_ref().map(|(name, _)| name) == new.rust_name.as_ref().map(|(name, _)| name)
}

/// The schema's `type`, if the schema is certainly satisfiable and its other keywords are independent.
fn simple_type(node: &Node) -> Option<Types> {
    use Constraint as C;
    let (mut types, mut members, mut required, mut limits) = (None, None, &[][..], Vec::new());
    for constraint in node.constraints() {
        match constraint {
            C::Type(declared) => types = Some(*declared),
            C::Members(declared) => members = Some(declared),
            C::Required(names) => required = names,
            C::Items { .. } => {}
            _ => limits.push(constraint),
        }
    }
    let are_independent = match limits[..] {
        [] | [C::MaxLength(_) | C::MaxItems(_) | C::Maximum(_)] => true,
        [C::Enum(choices)] => !choices.is_empty() && choices.iter().all(|choice| choice.value.is_string()),
        [C::MinLength(least), C::MaxLength(most)] | [C::MaxLength(most), C::MinLength(least)] => least <= most,
        [C::MinItems(least), C::MaxItems(most)] | [C::MaxItems(most), C::MinItems(least)] => *least <= 1 && *most > 1,
        [C::Minimum(least), C::Maximum(most)] | [C::Maximum(most), C::Minimum(least)] => {
            least.limit.ceil().saturating_add(1) < most.limit.floor()
        }
        _ => false,
    };
    // An undeclared required member accepts any value, so declaring it later narrows the schema.
    let declares_required = are_among(required, members.iter().flat_map(|members| &members.properties));
    types.filter(|_| are_independent && declares_required)
}

/// Whether every name in `names` is one of `properties`.
pub(super) fn are_among<'m>(names: &[Name], properties: impl Iterator<Item = &'m Property>) -> bool {
    let mut declared: Vec<&str> = properties.map(|property| property.name.as_str()).collect();
    declared.sort();
    names.iter().all(|it| declared.binary_search(&it.name.as_str()).is_ok())
}

#[cfg(test)]
mod tests;
