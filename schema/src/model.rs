//! The one form that every draft is lowered to.

use std::ops::Index;
use std::sync::LazyLock;

use serde_json::Value;

use crate::{Decimal, Format, Pattern, Place, Types};

/// Any number of lowered schemas. They share nodes, so a shared type is held once.
///
/// References may form cycles, but each cycle passes through a member or an item.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) nodes: Vec<Node>,
    /// Whether `additionalProperties: true` beside `properties` only asks readers for tolerance,
    /// which leaves the object an ordinary one.
    pub open_objects_are_ordinary: bool,
}

/// A schema in a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

/// One schema: a value must satisfy all of its keywords.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Where the schema starts.
    pub place: Place,
    /// What the schema is to its document.
    pub origin: Origin,
    /// The constraints. `true` and `{}` have none.
    pub keywords: Vec<Keyword>,
    pub(crate) notes: Option<Box<Notes>>,
}

/// What a schema is to its document, which is where a type gets its name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Written in place.
    #[default]
    Inline,
    /// The root of the document at this path.
    Document(Box<str>),
    /// The entry of `$defs` or `definitions` with this key.
    Definition(Box<str>),
}

/// What a schema says without constraining a value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    /// `title`.
    pub title: Option<String>,
    /// `description`.
    pub description: Option<String>,
    /// `default`, and where it stands.
    pub default: Option<(Value, Place)>,
    /// `examples`.
    pub examples: Vec<Value>,
    /// `deprecated`.
    pub deprecated: bool,
    /// A `format` that is not asserted, such as `int32` or `duration`.
    pub format: Option<String>,
    /// `x-rust-name`, and where it stands.
    pub rust_name: Option<(String, Place)>,
    /// The other annotations: `readOnly`, `contentEncoding`, `x-…`.
    pub other: Vec<(String, Value)>,
}

/// A constraint and where it was written.
#[derive(Clone, Debug)]
pub struct Keyword {
    /// Where the keyword stands.
    pub place: Place,
    /// What it demands.
    pub constraint: Constraint,
}

/// One demand on a value. A demand on one type lets values of the other types pass.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// The schema `false`.
    Never,
    /// `$ref`, and `$dynamicRef` or `$recursiveRef` once its scope is resolved.
    Ref(NodeId),
    /// `type`.
    Type(Types),
    /// `enum`, or `const` as an enum of one value.
    Enum(Vec<Choice>),
    /// `minimum` or `exclusiveMinimum`.
    Minimum(Bound),
    /// `maximum` or `exclusiveMaximum`.
    Maximum(Bound),
    /// `multipleOf`, above zero.
    MultipleOf(Decimal),
    /// `minLength`, in code points.
    MinLength(u64),
    /// `maxLength`, in code points.
    MaxLength(u64),
    /// `pattern`.
    Pattern(Pattern),
    /// An asserted `format`.
    Format(Format),
    /// `prefixItems` and `items`, or the older `items` and `additionalItems`.
    Items {
        /// The schemas of the first items.
        prefix: Vec<NodeId>,
        /// The schema of all later ones.
        rest: Option<NodeId>,
    },
    /// `minItems`.
    MinItems(u64),
    /// `maxItems`.
    MaxItems(u64),
    /// `uniqueItems: true`.
    UniqueItems,
    /// `contains` with its counts.
    Contains {
        /// What the counted items satisfy.
        schema: NodeId,
        /// `minContains`, or 1.
        min: u64,
        /// `maxContains`.
        max: Option<u64>,
        /// Whether those items count as evaluated, as they do from 2020-12.
        evaluates: bool,
    },
    /// `unevaluatedItems`.
    UnevaluatedItems(NodeId),
    /// `properties`, `patternProperties` and `additionalProperties`.
    Members(Box<Members>),
    /// `required`.
    Required(Vec<Name>),
    /// `propertyNames`.
    PropertyNames(NodeId),
    /// `minProperties`.
    MinProperties(u64),
    /// `maxProperties`.
    MaxProperties(u64),
    /// One entry of `dependentRequired`, or a list in `dependencies`.
    DependentRequired {
        /// The member whose presence demands the others.
        trigger: Box<str>,
        /// The others.
        names: Vec<Name>,
    },
    /// One entry of `dependentSchemas`, or a schema in `dependencies`.
    DependentSchema {
        /// The member whose presence applies the schema.
        trigger: Box<str>,
        /// The schema, for the whole object.
        schema: NodeId,
    },
    /// `unevaluatedProperties`.
    UnevaluatedProperties(NodeId),
    /// `allOf`.
    AllOf(Vec<NodeId>),
    /// `anyOf`.
    AnyOf(Vec<NodeId>),
    /// `oneOf`.
    OneOf(Vec<NodeId>),
    /// `not`.
    Not(NodeId),
    /// `if`, with `then` and `else`.
    If {
        /// `if`.
        condition: NodeId,
        /// `then`.
        then: Option<NodeId>,
        /// `else`.
        otherwise: Option<NodeId>,
    },
}

/// One value of an enum.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The value. Compare it with [`equal`](crate::equal), to which `1` and `1.0` are the same.
    pub value: Value,
    /// Where it stands.
    pub place: Place,
}

/// One end of a range of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    /// The end.
    pub limit: Decimal,
    /// Whether the end itself is outside.
    pub exclusive: bool,
}

/// A member's name in a list.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name.
    pub name: String,
    /// Where it stands.
    pub place: Place,
}

/// The schemas of an object's members.
#[derive(Clone, Debug, Default)]
pub struct Members {
    /// `properties`, in the order of the file.
    pub properties: Vec<Property>,
    /// Whether `properties` was written, even empty.
    pub has_properties: bool,
    /// `patternProperties`.
    pub patterns: Vec<(Pattern, NodeId)>,
    /// `additionalProperties`.
    pub additional: Option<NodeId>,
}

/// One entry of `properties`.
#[derive(Clone, Debug)]
pub struct Property {
    /// The member's name.
    pub name: String,
    /// Where the name stands.
    pub place: Place,
    /// The member's schema.
    pub schema: NodeId,
}

impl Members {
    /// The entry of `properties` with this name.
    pub fn property(&self, name: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.name == name)
    }
}

impl Node {
    /// The schema's annotations.
    pub fn notes(&self) -> &Notes {
        static NONE: LazyLock<Notes> = LazyLock::new(Notes::default);
        self.notes.as_deref().unwrap_or_else(|| &NONE)
    }

    /// The constraints without their places.
    pub fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.keywords.iter().map(|keyword| &keyword.constraint)
    }

    /// Whether this is the schema `false`.
    pub fn is_never(&self) -> bool {
        self.constraints().any(|constraint| matches!(constraint, Constraint::Never))
    }
}

impl Constraint {
    /// The keyword that states this constraint in 2020-12, or the one that leads a group of them.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Never => "false",
            Self::Ref(_) => "$ref",
            Self::Type(_) => "type",
            Self::Enum(choices) if choices.len() == 1 => "const",
            Self::Enum(_) => "enum",
            Self::Minimum(Bound { exclusive: true, .. }) => "exclusiveMinimum",
            Self::Minimum(_) => "minimum",
            Self::Maximum(Bound { exclusive: true, .. }) => "exclusiveMaximum",
            Self::Maximum(_) => "maximum",
            Self::MultipleOf(_) => "multipleOf",
            Self::MinLength(_) => "minLength",
            Self::MaxLength(_) => "maxLength",
            Self::Pattern(_) => "pattern",
            Self::Format(_) => "format",
            Self::Items { .. } => "items",
            Self::MinItems(_) => "minItems",
            Self::MaxItems(_) => "maxItems",
            Self::UniqueItems => "uniqueItems",
            Self::Contains { .. } => "contains",
            Self::UnevaluatedItems(_) => "unevaluatedItems",
            Self::Members(_) => "properties",
            Self::Required(_) => "required",
            Self::PropertyNames(_) => "propertyNames",
            Self::MinProperties(_) => "minProperties",
            Self::MaxProperties(_) => "maxProperties",
            Self::DependentRequired { .. } => "dependentRequired",
            Self::DependentSchema { .. } => "dependentSchemas",
            Self::UnevaluatedProperties(_) => "unevaluatedProperties",
            Self::AllOf(_) => "allOf",
            Self::AnyOf(_) => "anyOf",
            Self::OneOf(_) => "oneOf",
            Self::Not(_) => "not",
            Self::If { .. } => "if",
        }
    }

    /// Whether this is a bound, a length or a pattern: what a minor version may relax.
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::Minimum(_)
                | Self::Maximum(_)
                | Self::MultipleOf(_)
                | Self::MinLength(_)
                | Self::MaxLength(_)
                | Self::Pattern(_)
                | Self::MinItems(_)
                | Self::MaxItems(_)
                | Self::MinProperties(_)
                | Self::MaxProperties(_)
        )
    }

    /// The schemas that this constraint applies to the value itself.
    pub fn in_place(&self) -> Vec<NodeId> {
        match self {
            Self::Ref(schema) | Self::Not(schema) | Self::DependentSchema { schema, .. } => vec![*schema],
            Self::AllOf(schemas) | Self::AnyOf(schemas) | Self::OneOf(schemas) => schemas.clone(),
            Self::If { condition, then, otherwise } => {
                [Some(*condition), *then, *otherwise].into_iter().flatten().collect()
            }
            _ => Vec::new(),
        }
    }

    /// Every schema that this constraint applies: to the value, or to its items, members or names.
    pub fn children(&self) -> Vec<NodeId> {
        match self {
            Self::Items { prefix, rest } => prefix.iter().chain(rest).copied().collect(),
            Self::Members(members) => {
                let named = members.properties.iter().map(|property| property.schema);
                let matched = members.patterns.iter().map(|(_, schema)| *schema);
                named.chain(matched).chain(members.additional).collect()
            }
            Self::Contains { schema, .. }
            | Self::UnevaluatedItems(schema)
            | Self::PropertyNames(schema)
            | Self::UnevaluatedProperties(schema) => vec![*schema],
            _ => self.in_place(),
        }
    }
}

impl Index<NodeId> for Model {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}
