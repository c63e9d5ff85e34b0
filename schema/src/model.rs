//! The internal representation of a schema, which is the same for every draft.

use std::ops::Index;
use std::sync::LazyLock;

use serde_json::Value;

use crate::shape::Branches;
use crate::{Decimal, Format, Literal, Pattern, Place, Types};

/// A set of lowered schemas, as a graph. A schema that several others refer to is stored once.
///
/// References may form cycles, but each cycle passes through an object's member or an array's item.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) nodes: Vec<Node>,
    /// Whether an object with `properties` and `additionalProperties: true` still counts as
    /// [ordinary](Model::is_ordinary), so that writers are assumed to add no undeclared members.
    pub open_objects_are_ordinary: bool,
    /// Whether any schema has `x-sensitive`.
    pub(crate) has_sensitive: bool,
    /// Which [shapes](Model::shape) the branches of unions have.
    pub branches: Branches,
}

impl Model {
    /// Each entry of a `$defs` or a `definitions`, with its key.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.nodes.iter().zip(0..).filter_map(|(node, index)| match &node.origin {
            Origin::Definition(key) => Some((&**key, NodeId(index))),
            _ => None,
        })
    }
}

/// A schema in a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

/// One schema: a value must satisfy all of its keywords.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Where the schema starts.
    pub place: Place,
    /// Whether the schema is a document's root, a definition, or inline.
    pub origin: Origin,
    /// The constraints. `true` and `{}` have none.
    pub keywords: Vec<Keyword>,
    pub(crate) notes: Option<Box<Notes>>,
}

/// Where a schema is defined in its document. Generated types are named after this.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Nested in another schema, with no name.
    #[default]
    Inline,
    /// The root of the document at this path.
    Document(Box<str>),
    /// The entry of `$defs` or `definitions` with this key.
    Definition(Box<str>),
}

/// A schema's annotations: the keywords that do not affect validation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    /// `title`.
    pub title: Option<String>,
    /// `description`.
    pub description: Option<String>,
    /// `default`, and its position.
    pub default: Option<(Literal, Place)>,
    /// `examples`.
    pub examples: Vec<Value>,
    /// `deprecated`.
    pub deprecated: bool,
    /// A `format` that is not validated, such as `int32` or `duration`.
    pub format: Option<String>,
    /// `x-rust-name`, and its position.
    pub rust_name: Option<(String, Place)>,
    /// The position of `x-newtype: true`. The key is among `other` too.
    pub newtype: Option<Place>,
    /// The other annotations: `readOnly`, `contentEncoding`, `x-…`.
    pub other: Vec<(String, Value)>,
}

/// A constraint and where it was written.
#[derive(Clone, Debug)]
pub struct Keyword {
    /// The keyword's position in its file.
    pub place: Place,
    /// The constraint.
    pub constraint: Constraint,
}

/// One constraint on a value. As in JSON Schema, a constraint for one type accepts all values of other types.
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
    /// A `format` that is validated.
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
        /// The member whose presence makes `names` required.
        trigger: Box<str>,
        /// The members that are then required.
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
    /// The value.
    pub value: Literal,
    /// Its position in the file.
    pub place: Place,
}

/// One end of a range of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    /// The limit.
    pub limit: Decimal,
    /// Whether the limit itself is excluded.
    pub exclusive: bool,
}

/// A member's name, as listed in `required` or a dependency.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name.
    pub name: String,
    /// Its position in the file.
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
    /// The position of the name.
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
    /// The 2020-12 keyword for this constraint. For a constraint made of several keywords, the main one.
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

    /// Whether this is a bound, a length or a pattern. A minor version may relax these.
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

    /// The subschemas that apply to the value itself, not to a member or an item (JSON Schema's in-place applicators).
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

    /// All subschemas, whether they apply to the value or to its items, members or member names.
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
