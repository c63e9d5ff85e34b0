//! The data that a plan consists of.

use evolvent_registry::{Contract, Finding};
use evolvent_schema::shape::{Identity, Integer};
use evolvent_schema::{Keyword, NodeId, Pattern, Place, Types};

/// The Rust types of one version of an event. The first of `defs` is the type of the event itself.
pub struct Plan<'r> {
    pub contract: &'r Contract,
    pub defs: Vec<Def<'r>>,
    pub findings: Vec<Finding>,
}

/// The definition of a struct or an enum.
#[derive(Clone)]
pub struct Def<'r> {
    pub identity: Identity,
    pub body: Body<'r>,
    /// Fields, items or variants.
    pub slots: Vec<Slot<'r>>,
    /// The type of an object's undeclared members or of a tuple's further items, if the schema allows any.
    pub rest: Option<Use<'r>>,
    pub rules: Rules<'r>,
    /// The schema's description, or else its title.
    pub prose: Option<&'r str>,
    pub hint: Hint<'r>,
    /// Its name in the event's module, then its names in earlier minor versions, which become aliases.
    pub names: Vec<String>,
    /// The keys of the required fields, in the order of the constructor's parameters.
    pub arguments: Vec<String>,
    /// Whether it differs from what its schema alone would give, to stay compatible with an earlier minor version.
    pub is_adapted: bool,
    /// Whether it is emitted in the module of shared types, and only re-exported from the event's module.
    pub is_shared: bool,
}

/// The kind of a [`Def`].
#[derive(Clone)]
pub enum Body<'r> {
    /// A struct with named fields.
    Record {
        /// For a variant of a tagged union: the name of the tag, and the values of it that select this struct.
        tag: Option<(String, Vec<String>)>,
        dependencies: Vec<(&'r str, &'r str)>,
        /// Whether a writer may add members that have no field.
        is_open: bool,
    },
    Tuple,
    /// A wrapper for a payload that is not a struct or an enum, or for a recursive or deeply nested list or map.
    Newtype,
    /// An enum of strings.
    StringEnum,
    /// An enum of other JSON values.
    ValueEnum,
    /// A union of objects in which the member `tag` selects the variant.
    Tagged {
        tag: String,
        common: Vec<NodeId>,
    },
    /// A union with no tag.
    Union,
}

/// The sources that a type's name can come from, in order of preference.
#[derive(Clone, Default)]
pub struct Hint<'r> {
    /// From `x-rust-name`.
    pub pin: Option<&'r (String, Place)>,
    /// From the file or the `$defs` key.
    pub own: Option<String>,
    /// From the member whose value has this type.
    pub role: String,
    /// Whether `role` is too vague alone, and needs the name of the parent type before it.
    pub needs_parent: bool,
    pub parent: usize,
}

/// A field of a struct, an item of a tuple struct, or a variant of an enum.
#[derive(Clone)]
pub struct Slot<'r> {
    /// Its member name, position or value in JSON. Slots of two versions correspond if their keys are equal.
    pub key: String,
    /// The text that its Rust name is made from.
    pub label: String,
    pub name: String,
    /// The name that `x-rust-name` asks for.
    pub pin: Option<&'r (String, Place)>,
    pub value: Use<'r>,
    pub is_required: bool,
    pub is_boxed: bool,
    pub is_deprecated: bool,
    pub prose: Option<&'r str>,
    pub default: Option<&'r evolvent_schema::Literal>,
    /// In an untagged union, the schema that a value must match to select this variant.
    pub branch: Option<NodeId>,
}

/// One use of a type, with the checks that apply at that place.
#[derive(Clone)]
pub struct Use<'r> {
    pub ty: Ty<'r>,
    pub rules: Rules<'r>,
}

/// A Rust type expression.
#[derive(Clone)]
pub enum Ty<'r> {
    Never,
    Any,
    Null,
    Boolean,
    Integer(Integer),
    Float,
    Text,
    Uuid,
    Timestamp,
    /// The user's own type, as its path.
    Foreign(&'r str),
    Nullable(Box<Use<'r>>),
    List(Box<Use<'r>>),
    Map(Box<Use<'r>>),
    /// An index into [`Plan::defs`].
    Named(usize),
}

/// The parts of a schema that its Rust type does not enforce, and that are checked at run time.
#[derive(Clone)]
pub struct Rules<'r> {
    pub types: Types,
    pub keywords: Vec<&'r Keyword>,
    /// Schemas that only the runtime's general evaluator can check.
    pub evaluated: Vec<NodeId>,
    /// The keyword that forbids undeclared members, and the patterns of the member names that are still allowed.
    pub closed: Option<(&'static str, Vec<&'r Pattern>)>,
}

impl Plan<'_> {
    /// The name of the event's own type.
    pub fn name(&self) -> &str {
        &self.defs[0].names[0]
    }
}

impl<'r> Def<'r> {
    pub fn slot(&self, key: &str) -> Option<&Slot<'r>> {
        self.slots.iter().find(|slot| slot.key == key)
    }

    pub fn uses(&self) -> impl Iterator<Item = &Use<'r>> {
        self.slots.iter().map(|slot| &slot.value).chain(&self.rest)
    }

    pub(super) fn uses_mut(&mut self) -> impl Iterator<Item = &mut Use<'r>> {
        self.slots.iter_mut().map(|slot| &mut slot.value).chain(&mut self.rest)
    }
}

impl<'r> Use<'r> {
    /// The type inside any options, lists and maps.
    pub fn leaf(&self) -> &Ty<'r> {
        match &self.ty {
            Ty::Nullable(inner) | Ty::List(inner) | Ty::Map(inner) => inner.leaf(),
            leaf => leaf,
        }
    }

    /// The struct or enum inside any options, lists and maps.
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

    /// The struct or enum that is stored by value, with no list or map around it.
    pub(super) fn inline(&self) -> Option<usize> {
        match &self.ty {
            Ty::Nullable(inner) => inner.inline(),
            Ty::Named(index) => Some(*index),
            _ => None,
        }
    }
}

impl<'r> Rules<'r> {
    pub(super) fn of_types(types: Types) -> Rules<'r> {
        Rules { types, keywords: Vec::new(), evaluated: Vec::new(), closed: None }
    }
}

impl<'r> Slot<'r> {
    pub(super) fn new(key: &str, value: Use<'r>) -> Slot<'r> {
        Slot {
            key: key.to_owned(),
            label: key.to_owned(),
            name: String::new(),
            pin: None,
            value,
            is_required: true,
            is_boxed: false,
            is_deprecated: false,
            prose: None,
            default: None,
            branch: None,
        }
    }
}
