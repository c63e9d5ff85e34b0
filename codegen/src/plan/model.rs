//! The data that a plan consists of.

use evolvent_registry::{Contract, Finding};
use evolvent_schema::shape::{Identity, Integer};
use evolvent_schema::{Keyword, NodeId, Pattern, Place, Types};
use serde_json::Value;

/// The types of one version. The first is the event's own.
pub struct Plan<'r> {
    pub contract: &'r Contract,
    pub defs: Vec<Def<'r>>,
    pub findings: Vec<Finding>,
}

/// A struct or an enum.
#[derive(Clone)]
pub struct Def<'r> {
    pub identity: Identity,
    pub body: Body<'r>,
    /// Fields, items or variants.
    pub slots: Vec<Slot<'r>>,
    /// The undeclared members or later items, if there may be any.
    pub rest: Option<Use<'r>>,
    pub rules: Rules<'r>,
    pub prose: Option<&'r str>,
    pub hint: Hint<'r>,
    /// Its name in the event's module, then the names that it had in earlier minors.
    pub names: Vec<String>,
    /// The keys of the required fields, as the constructor takes them.
    pub arguments: Vec<String>,
    /// Whether an earlier minor makes it differ from what its schema alone would give.
    pub is_bent: bool,
    /// Whether it is emitted once for all events.
    pub is_shared: bool,
}

#[derive(Clone)]
pub enum Body<'r> {
    Record {
        tag: Option<(String, Vec<String>)>,
        dependencies: Vec<(&'r str, &'r str)>,
        /// Whether a writer may add members that have no field.
        is_open: bool,
    },
    Tuple,
    /// A wrapper for an event that is no record, or for a list or map that holds itself.
    Newtype,
    /// An enum of strings.
    Words,
    /// An enum of other JSON values.
    Values,
    Tagged {
        tag: String,
        common: Vec<NodeId>,
    },
    Union,
}

/// What a type may be named after.
#[derive(Clone, Default)]
pub struct Hint<'r> {
    /// From `x-rust-name`.
    pub pin: Option<&'r (String, Place)>,
    /// From the file or the `$defs` key.
    pub own: Option<String>,
    /// From the member that holds it.
    pub role: String,
    /// Whether `role` means nothing without the name of the parent.
    pub needs_parent: bool,
    pub parent: usize,
}

/// A field, an item or a variant.
#[derive(Clone)]
pub struct Slot<'r> {
    /// What it is on the wire, which matches it with its like in another version.
    pub key: String,
    /// The text to name it after.
    pub label: String,
    pub name: String,
    pub pin: Option<&'r (String, Place)>,
    pub value: Use<'r>,
    pub is_required: bool,
    pub is_boxed: bool,
    pub is_deprecated: bool,
    pub prose: Option<&'r str>,
    pub default: Option<&'r Value>,
    /// In a union, the branch that selects it.
    pub branch: Option<NodeId>,
}

/// A type in one place, with what is checked there.
#[derive(Clone)]
pub struct Use<'r> {
    pub ty: Ty<'r>,
    pub rules: Rules<'r>,
}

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

/// What a Rust type leaves to be checked.
#[derive(Clone)]
pub struct Rules<'r> {
    pub types: Types,
    pub keywords: Vec<&'r Keyword>,
    pub evaluated: Vec<NodeId>,
    /// The keyword that closes an object, and the patterns of the names that it still takes.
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

    /// The struct or enum that is stored in place, with no list or map around it.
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
