//! A Rust type's serialized shape, as constants.

use super::foreign::Foreign;
use super::{class, same};

/// A Rust type as serde writes and reads it.
pub struct Form {
    /// What a message calls it: "`u32`", "a list".
    pub name: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// A type that does not describe itself, and is not an `Option`.
    Opaque,
    /// A type nested too deeply to be checked at compile time.
    Unseen,
    Unit,
    Boolean,
    Integer,
    Float,
    /// A string, and the format that it always has.
    Text(Option<&'static str>),
    /// A date, a time or a decimal of another crate.
    Foreign(Foreign),
    /// This one string: a unit variant, or a tag.
    Word(&'static str),
    Optional(&'static Form),
    List(&'static Form),
    Tuple(&'static [&'static Form]),
    Map(&'static Form),
    /// A type that derives `Event` or `Part`. It wraps the form of its content.
    Named(&'static Form),
    /// `label` is `Money`, or `Method::Card`.
    Record {
        label: &'static str,
        fields: &'static [Field],
        denies_unknown: bool,
    },
    Enum {
        label: &'static str,
        variants: &'static [Variant],
        tagging: Tagging,
    },
}

pub struct Field {
    /// `Money::amount`.
    pub label: &'static str,
    /// The index of the source span that an error points to. 0 means the type's name.
    pub site: usize,
    /// The member's name; `None` for a flattened field.
    pub name: Option<&'static str>,
    pub form: &'static Form,
    pub is_read: bool,
    pub is_written: bool,
    pub has_default: bool,
    pub conversion: Conversion,
}

/// Whether a field is serialized or deserialized by a custom function.
#[derive(Clone, Copy)]
pub enum Conversion {
    None,
    /// Only `serialize_with`.
    Writing,
    /// `with` or `deserialize_with`, under which serde no longer reads a missing member as `None`.
    Reading,
    /// `with` a module that is known to write this form.
    Known(&'static Form),
}

pub struct Variant {
    pub label: &'static str,
    pub site: usize,
    /// Its name on the wire, unless it is untagged or `other`.
    pub word: Option<&'static str>,
    /// The whole value, tag included.
    pub form: &'static Form,
}

#[derive(Clone, Copy)]
pub enum Tagging {
    External,
    /// Internal or adjacent, by this member.
    Member(&'static str),
    Untagged,
}

impl Form {
    pub const OPAQUE: &Form = &Form { name: "a type that is checked at run time", kind: Kind::Opaque };

    /// The form inside any `Named` wrappers.
    pub(super) const fn layout(&self) -> &Form {
        match self.kind {
            Kind::Named(inner) => inner.layout(),
            _ => self,
        }
    }

    pub(super) const fn is_optional(&self) -> bool {
        matches!(self.layout().kind, Kind::Optional(_))
    }

    /// The form inside any number of `Option`s.
    pub(super) const fn present(&self) -> &Form {
        match self.layout().kind {
            Kind::Optional(inner) => inner.present(),
            _ => self,
        }
    }

    /// The JSON types that it may be written as.
    pub(super) const fn classes(&self) -> u8 {
        match self.kind {
            Kind::Opaque | Kind::Unseen => class::ANY,
            Kind::Foreign(foreign) => foreign.classes,
            Kind::Unit => class::NULL,
            Kind::Boolean => class::BOOLEAN,
            Kind::Integer | Kind::Float => class::NUMBER,
            Kind::Text(_) | Kind::Word(_) => class::STRING,
            Kind::List(_) | Kind::Tuple(_) => class::ARRAY,
            Kind::Map(_) | Kind::Record { .. } => class::OBJECT,
            Kind::Optional(inner) => class::NULL | inner.classes(),
            Kind::Named(inner) => inner.classes(),
            Kind::Enum { variants, .. } => {
                let mut classes = 0;
                each!(variant in variants => classes |= variant.form.classes());
                classes
            }
        }
    }

    /// The variants of the enum that is tagged by the member `tag`: this form, or one flattened into it.
    pub(super) const fn tagged_by(&self, tag: &str) -> Option<&'static [Variant]> {
        match self.layout().kind {
            Kind::Enum { variants, tagging: Tagging::Member(own), .. } if same(own, tag) => return Some(variants),
            Kind::Record { fields, .. } => each!(field in fields => if field.name.is_none()
                && let Some(variants) = field.form.tagged_by(tag)
            {
                return Some(variants);
            }),
            _ => {}
        }
        None
    }
}
