//! The data that an interface consists of. Only the parts under `rust` are about one language.

use std::collections::HashMap;

use evolvent_schema::shape::{Identity, Integer, Parts};
use evolvent_schema::{Constraint, Format, Keyword, Literal, NodeId, Pattern, Place, Types};

use crate::{Edition, Finding};

/// The types of one version of an event, as every generator prints them.
#[derive(Clone, Debug)]
pub struct Interface {
    /// The edition whose rules gave these types.
    pub edition: Edition,
    /// The payload as a whole. Its type is the first of `defs`.
    pub payload: Use,
    /// The named types. The first is the type of the event itself, and each other comes after one that uses it.
    pub defs: Vec<Def>,
    /// What is wrong with the names that the contract asks for. The types have other names instead.
    pub findings: Vec<Finding>,
    /// Why no code can be generated from it. Usually empty.
    pub obstacles: Vec<Finding>,
    /// The payload's schema, if some of the types stand for a newer minor of a shared type than it refers to. Generated
    /// code must then check each event against it.
    pub narrower_schema: Option<NodeId>,
    /// Whether some union's variants keep an earlier version's order, which the schema alone does not give.
    pub(crate) has_inherited_order: bool,
}

/// A named type: a record, an enum, a union or a wrapper.
#[derive(Clone, Debug)]
pub struct Def {
    /// The schemas that it is made from. Equal for the same shared type in two events.
    pub identity: Identity,
    /// Its kind.
    pub body: Body,
    /// Whether it is a [`Body::Newtype`] that `x-newtype` asks for.
    pub is_named_scalar: bool,
    /// For a named scalar in a shared file, that file's [major](crate::SharedType::major_name). Two files can give
    /// their newtypes one name and one schema, and they are still two types.
    pub(crate) scalar_file: Option<String>,
    /// For a tagged union that is a variant of others, and for its variants: the tags of those others, outermost first,
    /// each with its value. They have no slots.
    pub outer_tags: Vec<(String, String)>,
    /// Its fields, items or variants, in order.
    pub slots: Vec<Slot>,
    /// The type of an object's undeclared members or of a tuple's further items, if the schema allows any.
    pub rest: Option<Use>,
    /// What the value as a whole must satisfy.
    pub rules: Rules,
    /// The schema's description, or else its title.
    pub prose: Option<String>,
    /// Where its schema starts.
    pub place: Place,
    /// What it must not show.
    pub secrecy: super::Secrecy,
    /// What each language names it after.
    pub hint: Hint,
    /// What it is in Rust.
    pub rust: RustType,
    pub(super) parts: Parts,
    /// The type that it matches in the interface that this one follows.
    pub(super) continues: Option<usize>,
}

/// The kind of a [`Def`].
#[derive(Clone, Debug)]
pub enum Body {
    /// An object with declared members.
    Record {
        /// For a variant of a tagged union: the name of the tag, and the values of it that select this record.
        tag: Option<(String, Vec<String>)>,
        /// Pairs of members of which the first requires the second.
        dependencies: Vec<(String, String)>,
        /// Whether a writer may add members that have no field.
        is_open: bool,
    },
    /// An array whose first items have types of their own.
    Tuple,
    /// A wrapper for a named scalar, for a payload that has no named type, or for a recursive or deeply nested list or map.
    Newtype,
    /// An enum of strings.
    StringEnum,
    /// An enum of other JSON values.
    ValueEnum,
    /// A union of objects in which one member selects the variant.
    Tagged {
        /// The name of that member.
        tag: String,
        /// The schemas that an object with an unknown tag must still satisfy.
        common: Vec<NodeId>,
    },
    /// A union with no tag. Its variants either differ in their JSON types, or each has a [`Slot::branch`].
    Union,
}

/// The sources that a type's name can come from, in order of preference. The names are in Pascal case.
#[derive(Clone, Debug, Default)]
pub struct Hint {
    /// From the file or the `$defs` key.
    pub own: Option<String>,
    /// From the member whose value has this type.
    pub role: String,
    /// Whether `role` is too vague alone, and needs the name of the parent type before it.
    pub needs_parent: bool,
    /// The index of the first type that uses this one.
    pub parent: usize,
}

/// A field of a record, an item of a tuple, or a variant of an enum or a union.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Its member name, position or value in JSON. Slots of two versions correspond if their keys are equal.
    pub key: String,
    /// The text that each language names it after.
    pub label: String,
    /// The type of its value. For an enum's value this is [`Ty::Null`].
    pub value: Use,
    /// Whether the member or item must be there. True for variants.
    pub is_required: bool,
    /// Where a member is listed as required.
    pub required_at: Option<Place>,
    /// Whether it is a member that only a newer minor of its shared type declares, so that the event must not have it.
    pub is_newer: bool,
    /// Whether its schema has `deprecated: true`.
    pub is_deprecated: bool,
    /// The schema's description, or else its title.
    pub prose: Option<String>,
    /// What an absent member stands for: the outermost `default` that is valid.
    pub default: Option<Literal>,
    /// In an untagged union, the schema that a value must match to select this variant.
    pub branch: Option<NodeId>,
    /// Where it is declared.
    pub place: Place,
    /// What it is in Rust.
    pub rust: RustSlot,
}

/// One use of a type, with the checks that apply at that place.
#[derive(Clone, Debug)]
pub struct Use {
    /// The type.
    pub ty: Ty,
    /// The checks. Those of a named type are in its [`Def`], and those of a nullable type in the inner one. A named
    /// scalar has all of its checks here too, since keywords beside its `$ref` can add some.
    pub rules: Rules,
    /// Whether it is an integer that is declared to go past what a float holds exactly.
    pub(crate) is_wide: bool,
    /// Every schema that applies here, outermost first, for its annotations. Empty for an enum's value.
    pub schemas: Vec<NodeId>,
    /// Where the most specific of them starts, after any `$ref`. For a variant that is its branch.
    pub place: Place,
}

/// A type expression.
#[derive(Clone, Debug)]
pub enum Ty {
    /// No value is valid.
    Never,
    /// Raw JSON.
    Any,
    /// Only `null`.
    Null,
    /// `true` or `false`.
    Boolean,
    /// An integer of this width.
    Integer(Integer),
    /// A 64-bit float.
    Float,
    /// A string.
    Text,
    /// A string in the format `uuid`.
    Uuid,
    /// A string in the format `date-time`.
    Timestamp,
    /// The user's own type, as [`Replacements`](super::Replacements) spell it.
    Foreign(String),
    /// `null`, or the inner type.
    Nullable(Box<Use>),
    /// An array.
    List(Box<Use>),
    /// An object with no declared member.
    Map(Box<Use>),
    /// An index into [`Interface::defs`].
    Named(usize),
}

/// The parts of a schema that its type does not enforce, and that are checked at run time.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The JSON types that a reader takes.
    pub types: Types,
    /// Bounds, lengths, counts, patterns, formats and `uniqueItems`.
    pub keywords: Vec<Keyword>,
    /// Schemas with a keyword such as `if` or `not`, against which the value is validated as a whole.
    pub evaluated: Vec<NodeId>,
    /// The keyword that forbids undeclared members, and the patterns of the member names that are still allowed.
    pub closed: Option<(&'static str, Vec<Pattern>)>,
}

/// The name that an `x-rust-name` asks for, and where it stands.
pub type Pin = (String, Place);

/// A named type in Rust.
#[derive(Clone, Debug, Default)]
pub struct RustType {
    /// Its name in the event's module, then its names in earlier minor versions, which become aliases.
    pub names: Vec<String>,
    /// The positions of the required fields, in the order of the constructor's parameters.
    pub arguments: Vec<usize>,
    /// Whether it is emitted in the module of shared types, and only re-exported from the event's module.
    pub is_shared: bool,
    pub(crate) pin: Option<Pin>,
    /// Whether it differs from what its schema alone would give, to stay compatible with an earlier minor version.
    pub(super) is_adapted: bool,
}

/// A field or a variant in Rust.
#[derive(Clone, Debug, Default)]
pub struct RustSlot {
    /// Its name, without `r#`. Empty in a tuple struct.
    pub name: String,
    /// Whether its value is in a `Box`, to break a cycle.
    pub is_boxed: bool,
    /// For a variant of a union, whether `From` its type leads to it.
    pub has_from: bool,
    pub(crate) pin: Option<Pin>,
}

impl Interface {
    /// The use inside a wrapper type, which adds nothing in JSON. Any other use is returned as it is.
    pub fn unwrapped<'i>(&'i self, value: &'i Use) -> &'i Use {
        match self.def_of(value) {
            Some(Def { body: Body::Newtype, slots, .. }) => slots.first().map_or(value, |slot| &slot.value),
            _ => value,
        }
    }

    /// See [`scalar_of`].
    pub fn scalar_of(&self, value: &Use) -> Option<Use> {
        scalar_of(&self.defs, value)
    }

    /// The named type that a use has, with no option, list or map around it.
    pub fn def_of(&self, value: &Use) -> Option<&Def> {
        if let Ty::Named(index) = value.ty { Some(&self.defs[index]) } else { None }
    }

    /// The Rust name of the event's own type.
    pub fn rust_name(&self) -> &str {
        self.defs[0].rust.name()
    }
}

/// For a use of a named scalar: the scalar inside it, with the checks of that place.
pub fn scalar_of(defs: &[Def], value: &Use) -> Option<Use> {
    let Ty::Named(index) = value.ty else { return None };
    let inner = defs[index].slots.first().filter(|_| defs[index].is_named_scalar)?;
    Some(Use { ty: inner.value.ty.clone(), is_wide: inner.value.is_wide, ..value.clone() })
}

impl RustType {
    /// Its name in the event's module.
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}

impl Def {
    /// The slot with this key. For many lookups, use [`slots_by_key`](Self::slots_by_key).
    pub fn slot(&self, key: &str) -> Option<&Slot> {
        self.slots.iter().find(|slot| slot.key == key)
    }

    /// Every slot, by its key.
    pub fn slots_by_key(&self) -> HashMap<&str, &Slot> {
        self.slots.iter().map(|slot| (slot.key.as_str(), slot)).collect()
    }

    /// The type of each slot, and then of the rest.
    pub fn uses(&self) -> impl Iterator<Item = &Use> {
        self.slots.iter().map(|slot| &slot.value).chain(&self.rest)
    }

    pub(super) fn uses_mut(&mut self) -> impl Iterator<Item = &mut Use> {
        self.slots.iter_mut().map(|slot| &mut slot.value).chain(&mut self.rest)
    }

    pub(crate) fn is_same_kind(&self, other: &Def) -> bool {
        std::mem::discriminant(&self.body) == std::mem::discriminant(&other.body)
            && self.is_named_scalar == other.is_named_scalar
    }

    /// The JSON pointer to a slot's value, given the pointer to this type's. A variant is the value itself.
    pub(crate) fn pointer_to(&self, own: &str, key: &str) -> String {
        match self.body {
            Body::Record { .. } | Body::Tuple => evolvent_schema::pointer::join(own, key),
            _ => own.to_owned(),
        }
    }
}

impl Use {
    /// The format that a string must have.
    pub fn format(&self) -> Option<Format> {
        let formats = self.rules.keywords.iter().filter_map(|keyword| match keyword.constraint {
            Constraint::Format(format) => Some(format),
            _ => None,
        });
        match self.ty {
            Ty::Uuid => Some(Format::Uuid),
            Ty::Timestamp => Some(Format::DateTime),
            _ => formats.min(),
        }
    }

    /// The type inside any options, lists and maps.
    pub fn leaf(&self) -> &Ty {
        &self.innermost().ty
    }

    /// The use inside any options, lists and maps.
    pub(crate) fn innermost(&self) -> &Use {
        match &self.ty {
            Ty::Nullable(inner) | Ty::List(inner) | Ty::Map(inner) => inner.innermost(),
            _ => self,
        }
    }

    /// The named type inside any options, lists and maps.
    pub fn named(&self) -> Option<usize> {
        if let Ty::Named(index) = self.leaf() { Some(*index) } else { None }
    }

    pub(super) fn named_mut(&mut self) -> Option<&mut usize> {
        match &mut self.ty {
            Ty::Nullable(inner) | Ty::List(inner) | Ty::Map(inner) => inner.named_mut(),
            Ty::Named(index) => Some(index),
            _ => None,
        }
    }

    /// The named type that is stored by value, with no list or map around it.
    pub(super) fn inline(&self) -> Option<usize> {
        match &self.ty {
            Ty::Nullable(inner) => inner.inline(),
            Ty::Named(index) => Some(*index),
            _ => None,
        }
    }
}

impl Rules {
    pub(super) fn of_types(types: Types) -> Rules {
        Rules { types, keywords: Vec::new(), evaluated: Vec::new(), closed: None }
    }
}

impl Slot {
    pub(super) fn new(key: &str, value: Use, place: Place) -> Slot {
        Slot {
            key: key.to_owned(),
            label: key.to_owned(),
            value,
            is_required: true,
            required_at: None,
            is_newer: false,
            is_deprecated: false,
            prose: None,
            default: None,
            branch: None,
            place,
            rust: RustSlot::default(),
        }
    }

    pub(super) fn pinned(self, pin: Option<Pin>) -> Slot {
        Slot { rust: RustSlot { pin, ..self.rust }, ..self }
    }
}
