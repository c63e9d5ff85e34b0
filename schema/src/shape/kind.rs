//! The data types that describe a shape.

use serde_json::Value;

use super::integer::Integer;
use crate::{Format, Keyword, NodeId, Pattern, Place, Types};

/// A keyword, as its schema and its index there.
pub(super) type KeywordId = (NodeId, usize);

/// The branch that a value takes at a `oneOf` or `anyOf`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Taken {
    pub at: KeywordId,
    pub branch: NodeId,
    /// Whether no other branch can accept the value.
    pub alone: bool,
}

/// All the schemas that apply to one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parts {
    pub(super) nodes: Vec<NodeId>,
    /// The types that an enclosing union or nullable leaves to this value.
    pub(super) types: Types,
    pub(super) taken: Vec<Taken>,
    /// The member that an enclosing tagged union holds.
    pub(super) tag: Option<String>,
    /// Whether the value is to stay raw JSON, whatever its keywords.
    pub(super) raw: bool,
}

impl Parts {
    /// The value of one schema.
    pub fn of(node: NodeId) -> Parts {
        Parts::all(vec![node])
    }

    /// A value that satisfies all of these schemas.
    pub fn all(nodes: Vec<NodeId>) -> Parts {
        Parts { nodes, types: Types::ANY, taken: Vec::new(), tag: None, raw: false }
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
    /// The JSON types that a reader takes here.
    pub types: Types,
    /// Every schema that applies, outermost first: where to find prose, defaults and names.
    pub nodes: Vec<NodeId>,
    /// Bounds, lengths, counts, patterns, formats and `uniqueItems`, to be checked on the value.
    /// Those of a nullable or a union are left to its children.
    pub checks: Vec<&'m Keyword>,
    /// The schemas with a keyword that only the evaluator can judge, such as `not` or `if`.
    pub evaluated: Vec<NodeId>,
    /// Equal for two places that have the very same record, enum, union or tuple.
    pub identity: Identity,
}

/// What tells one type from another within a [`Model`]. There are finitely many, so a walk that
/// remembers them ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    pub(super) nodes: Vec<NodeId>,
    pub(super) types: Types,
    pub(super) taken: Vec<Taken>,
    pub(super) tag: Option<String>,
}

impl Identity {
    /// The schemas that say more of the value than its type.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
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
    /// One of these values, none of them `null`. A reader keeps any other of [`Shape::types`].
    Enum(Vec<EnumValue<'m>>),
    /// An array of like items.
    List(Parts),
    /// An array whose first items differ.
    Tuple(Tuple),
    /// An object with no declared member.
    Map(Others<'m>),
    /// An object with declared members.
    Record(RecordShape<'m>),
    /// Objects told apart by one member.
    Tagged(Tagged),
    /// Any other union. Its variants either differ in type, or all have a `branch`.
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
    pub value: &'m Value,
    /// Where it stands.
    pub place: Place,
    /// The branch that holds this value alone, and so may describe it.
    pub branch: Option<NodeId>,
}

/// An array whose first items differ.
#[derive(Clone, Debug)]
pub struct Tuple {
    /// The first items.
    pub items: Vec<Parts>,
    /// How many of those must be there.
    pub required: usize,
    /// The later items, unless there can be none.
    pub rest: Option<Parts>,
}

/// An object with declared members.
#[derive(Clone, Debug)]
pub struct RecordShape<'m> {
    /// The members in the order of the file, without `tag`.
    pub members: Vec<Member<'m>>,
    /// The members that are not declared.
    pub others: Others<'m>,
    /// In a variant of a tagged union, the member that the union holds.
    pub tag: Option<String>,
    /// Pairs of members of which the first demands the second.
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
    /// Its value.
    pub parts: Parts,
}

/// The members of an object that are not declared.
#[derive(Clone, Debug)]
pub struct Others<'m> {
    /// Whether there may be any.
    pub openness: Openness,
    /// Their values. In an ordinary object that is any value.
    pub values: Parts,
    /// If not empty, the object is closed to names that match none of these.
    pub names: Vec<&'m Pattern>,
}

/// Whether an object takes members that it does not declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Openness {
    /// They are invalid, and a tolerant reader drops them.
    Closed,
    /// They are valid and kept, but a writer adds none.
    Ordinary,
    /// The schema provides for them.
    Open,
}

/// Objects told apart by one member.
#[derive(Clone, Debug)]
pub struct Tagged {
    /// That member's name.
    pub tag: String,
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
    /// The branch together with the keywords around it. Its shape is always a record.
    pub parts: Parts,
}

/// One variant of a union without a tag.
#[derive(Clone, Debug)]
pub struct Variant {
    /// What matches the variant with its like in another version: its type's name, such as `string`,
    /// or for a branch its required members.
    pub key: String,
    /// The JSON types that lead here.
    pub types: Types,
    /// The branch that a value must satisfy, where its type does not decide.
    pub branch: Option<NodeId>,
    /// The value.
    pub parts: Parts,
}
