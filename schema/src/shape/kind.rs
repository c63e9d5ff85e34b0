//! The data types that describe a shape.

use super::integer::Integer;
use crate::{Format, Keyword, Literal, NodeId, Pattern, Place, Types};

/// Identifies a keyword by its schema and its index in that schema.
pub(super) type KeywordId = (NodeId, usize);

/// The branch that was chosen at a `oneOf` or `anyOf`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Taken {
    pub at: KeywordId,
    pub branch: NodeId,
    /// Whether no other branch can accept the value.
    pub alone: bool,
    /// Whether the union adds no keyword to the branch, so that the variant has the branch's own type.
    pub is_bare: bool,
}

/// How much of their own types the branches of unions keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Branches {
    /// Each variant is a type of its own, and that of a tagged union is always a record.
    #[default]
    Copied,
    /// A branch with no keywords around it has its own type, and a tagged union can be a variant of another.
    Kept,
}

/// All the schemas that apply to one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parts {
    pub(super) nodes: Vec<NodeId>,
    /// The JSON types that the value can still have inside an enclosing union or nullable type.
    pub(super) types: Types,
    pub(super) taken: Vec<Taken>,
    /// The discriminator of the enclosing tagged union, if this is one of its variants.
    pub(super) tag: Option<String>,
    /// The discriminators of the tagged unions around that one, outermost first, each with its value.
    pub(super) outer_tags: Vec<(String, String)>,
    /// Whether the value is represented as raw JSON, regardless of its keywords.
    pub(super) raw: bool,
}

impl Parts {
    /// These schemas in the place of `other`, with the JSON types and the discriminator that its union gives it.
    pub fn in_place_of(&self, other: &Parts) -> Parts {
        Parts { types: other.types, tag: other.tag.clone(), outer_tags: other.outer_tags.clone(), ..self.clone() }
    }

    /// A value that satisfies one schema.
    pub fn of(node: NodeId) -> Parts {
        Parts::all(vec![node])
    }

    /// A value that satisfies all of these schemas.
    pub fn all(nodes: Vec<NodeId>) -> Parts {
        Parts { nodes, types: Types::ANY, taken: Vec::new(), tag: None, outer_tags: Vec::new(), raw: false }
    }

    /// The same schemas, for a value that has one of these types.
    pub fn within(self, types: Types) -> Parts {
        Parts { types: self.types & types, ..self }
    }

    /// The schemas, before `$ref` and `allOf` are followed. In a variant, the last is its branch.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
    }
}

/// One level of a value's type, and the keywords that the type does not express.
#[derive(Clone, Debug)]
pub struct Shape<'m> {
    /// The type.
    pub kind: Kind<'m>,
    /// The JSON types that a reader accepts here.
    pub types: Types,
    /// Every schema that applies, outermost first. Descriptions, defaults and names come from these.
    pub nodes: Vec<NodeId>,
    /// Bounds, lengths, counts, patterns, formats and `uniqueItems`, to be checked on the value.
    /// Those of a nullable or a union are left to its children.
    pub checks: Vec<&'m Keyword>,
    /// The schemas that need the full validator, because they have a keyword such as `not` or `if`.
    pub evaluated: Vec<NodeId>,
    /// Equal for two values that share the same record, enum, union or tuple type.
    pub identity: Identity,
    pub(super) taken: Vec<Taken>,
}

impl Shape<'_> {
    /// Whether the keyword at this index of `node` is a union, and the value is one of its variants.
    pub fn is_variant_of(&self, node: NodeId, index: usize) -> bool {
        self.taken.iter().any(|taken| taken.at == (node, index))
    }
}

/// Identifies a type within a model. A model has finitely many identities, so a traversal that skips those it has
/// seen terminates.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    pub(super) nodes: Vec<NodeId>,
    pub(super) types: Types,
    pub(super) taken: Vec<Taken>,
    pub(super) tag: Option<String>,
    pub(super) outer_tags: Vec<(String, String)>,
}

impl Identity {
    /// The schemas that constrain the value by more than `type`.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
    }

    /// The discriminator, for a variant of a tagged union.
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }

    /// The identity of the same schemas in a place that leaves these JSON types, and has this discriminator.
    pub fn with(&self, types: Types, tag: Option<&str>) -> Identity {
        Identity { types, tag: tag.map(str::to_owned), outer_tags: Vec::new(), ..self.clone() }
    }
}

/// The type of a value.
#[derive(Clone, Debug)]
pub enum Kind<'m> {
    /// No value is valid.
    Never,
    /// Raw JSON.
    Any,
    /// Only `null`.
    Null,
    /// `bool`.
    Boolean,
    /// An integer of this width.
    Integer(Integer),
    /// `f64`.
    Number,
    /// A string. Only `uuid` and `date-time` have Rust types of their own.
    String(Option<Format>),
    /// `null`, or the inner value.
    Nullable(Parts),
    /// One of these values, none of which is `null`. Readers preserve unknown values of [`Shape::types`].
    Enum(Vec<EnumValue<'m>>),
    /// An array whose items all have one type.
    List(Parts),
    /// An array whose first items each have their own schema.
    Tuple(Tuple),
    /// An object with no declared member.
    Map(Others<'m>),
    /// An object with declared members.
    Record(RecordShape<'m>),
    /// A union of objects with a discriminator.
    Tagged(Tagged),
    /// Any other union. Either its variants differ in JSON type, or each has a `branch`.
    Union(Vec<Variant>),
}

impl Kind<'_> {
    /// Whether generated code declares a struct or an enum for this kind.
    pub fn is_named(&self) -> bool {
        matches!(self, Kind::Record(_) | Kind::Enum(_) | Kind::Tagged(_) | Kind::Union(_) | Kind::Tuple(_))
    }
}

/// One value of an enum.
#[derive(Clone, Debug)]
pub struct EnumValue<'m> {
    /// The value.
    pub value: &'m Literal,
    /// Its position in the file.
    pub place: Place,
    /// The union branch that lists only this value, if any. Its description documents the value.
    pub branch: Option<NodeId>,
}

/// An array whose first items differ.
#[derive(Clone, Debug)]
pub struct Tuple {
    /// The first items.
    pub items: Vec<Parts>,
    /// How many of `items` are required.
    pub required: usize,
    /// The type of any further items. `None` if there can be none.
    pub rest: Option<Parts>,
}

/// An object with declared members.
#[derive(Clone, Debug)]
pub struct RecordShape<'m> {
    /// The members in the order of the file, without `tag`.
    pub members: Vec<Member<'m>>,
    /// The members that are not declared.
    pub others: Others<'m>,
    /// The discriminator, if this is a variant of a tagged union.
    pub tag: Option<String>,
    /// The discriminators of the unions around that one, each with its value. They are not among `members`.
    pub outer_tags: Vec<(String, String)>,
    /// Pairs of members in which the presence of the first makes the second required.
    pub dependencies: Vec<(&'m str, &'m str)>,
}

/// A declared member.
#[derive(Clone, Debug)]
pub struct Member<'m> {
    /// The name on the wire.
    pub name: &'m str,
    /// Where it is first declared.
    pub place: Place,
    /// Where it is required, if it is.
    pub required: Option<Place>,
    /// The schemas of its value.
    pub parts: Parts,
}

/// The members of an object that are not declared.
#[derive(Clone, Debug)]
pub struct Others<'m> {
    /// Whether there may be any.
    pub openness: Openness,
    /// The schemas of their values. An ordinary object has none, so any value is valid.
    pub values: Parts,
    /// If not empty, only names that match one of these patterns are allowed.
    pub names: Vec<&'m Pattern>,
}

/// Whether an object allows undeclared members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Openness {
    /// They are invalid, and a tolerant reader drops them.
    Closed,
    /// They are valid and readers preserve them, but writers add none.
    Ordinary,
    /// They are valid, and writers may add them.
    Open,
}

/// Objects told apart by one member.
#[derive(Clone, Debug)]
pub struct Tagged {
    /// The discriminator's name.
    pub tag: String,
    /// The discriminators of the tagged unions of which this is a variant, outermost first, each with its value.
    pub outer_tags: Vec<(String, String)>,
    /// One for each branch. Rust has a variant for each of a branch's values.
    pub cases: Vec<Case>,
    /// The schemas that an object with an unknown tag must still satisfy.
    pub common: Vec<NodeId>,
}

/// One branch of a tagged union.
#[derive(Clone, Debug)]
pub struct Case {
    /// The tag's values.
    pub values: Vec<String>,
    /// The branch together with the keywords around it. Its shape is a record, or another tagged union.
    pub parts: Parts,
}

/// One variant of a union without a tag.
#[derive(Clone, Debug)]
pub struct Variant {
    /// A JSON type's name such as `string`, or the names of the branch's required members. Branches with the same ones
    /// are numbered, so only `Model::match_branches` can match them across versions.
    pub key: String,
    /// The JSON types of this variant's values.
    pub types: Types,
    /// The branch that a value must satisfy, if its JSON type alone does not select the variant.
    pub branch: Option<NodeId>,
    /// The schemas of the variant's value.
    pub parts: Parts,
}
