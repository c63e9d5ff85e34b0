//! A schema as a function of a value and a reading, which gives the first fault or none.
//!
//! The steps run in order. One that is about objects or arrays passes other values. A subschema runs in the same
//! reading unless its step says otherwise. The words of each refusal are in `evolvent_schema`'s `evaluate`.

use evolvent_schema::{Literal, Pattern, Types};

use super::{Check, Cover};

/// A position in the list that [`Plan::finish`](super::Plan::finish) gives.
pub type SchemaId = usize;

#[derive(Debug, Default)]
pub struct Schema {
    pub steps: Vec<Step>,
    /// Whether to keep its result for each value and reading during one read. Without that, branches that reach it
    /// again could take exponential time.
    pub is_remembered: bool,
    /// What it evaluates, if an `Unevaluated` step or a [`Cover::All`] asks. It leaves out the schema's own such step.
    pub covers: Option<Vec<Cover>>,
}

#[derive(Debug)]
pub enum Step {
    /// A scalar check, or a `$ref` or a part of an `allOf`.
    Check(Check),
    /// `enum` or `const`. Any reading but the strict one also passes values of the types `unknown`.
    Listed {
        values: Vec<Literal>,
        unknown: Types,
        rule: &'static str,
        expected: String,
    },
    Union(Union),
    /// Refuses what the schema accepts strictly.
    Not(SchemaId),
    /// The condition is read strictly.
    If {
        condition: SchemaId,
        then: Option<SchemaId>,
        otherwise: Option<SchemaId>,
    },
    /// If an object has the member `trigger`, the schema applies to the object.
    Dependent {
        trigger: String,
        schema: SchemaId,
    },
    /// Members that an object must have: always, or if it has `trigger`.
    Required {
        trigger: Option<String>,
        names: Vec<String>,
    },
    /// One entry of `properties`.
    Member {
        name: String,
        schema: SchemaId,
    },
    /// For each member: the schema of every pattern that its name matches. Where none does and the name is not among
    /// `declared`, `rest` applies, or with `is_closed` the strict reading refuses it as `additionalProperties`.
    OtherMembers {
        declared: Vec<String>,
        patterns: Vec<(Pattern, SchemaId)>,
        rest: Option<SchemaId>,
        is_closed: bool,
    },
    PropertyNames(SchemaId),
    Items {
        prefix: Vec<SchemaId>,
        rest: Option<SchemaId>,
    },
    /// Items are counted strictly. If too few match, they are counted again in the current reading.
    Contains {
        schema: SchemaId,
        min: u64,
        max: Option<u64>,
    },
    /// Applies to each item that this schema's `covers` leave.
    UnevaluatedItems(SchemaId),
    /// Applies to each member that this schema's `covers` leave. With `None` the strict reading refuses such a member.
    UnevaluatedMembers(Option<SchemaId>),
}

impl Step {
    /// The values that the step looks at. Any other passes it.
    pub fn applies_to(&self) -> Types {
        match self {
            Step::Check(check) => check.applies_to(),
            Step::Listed { .. } | Step::Union(_) | Step::Not(_) | Step::If { .. } => Types::ANY,
            Step::Items { .. } | Step::Contains { .. } | Step::UnevaluatedItems(_) => Types::ARRAY,
            _ => Types::OBJECT,
        }
    }
}

/// `anyOf` or `oneOf`. The first of these that applies decides:
///
/// 1. A branch accepts the value strictly: it passes, unless `is_exclusive` and a second one does too.
/// 2. It is an object with a string under `tag`: the branch with that tag decides. Only the strict reading refuses an
///    unknown tag, at that member.
/// 3. A branch accepts it in the current reading: it passes.
/// 4. Exactly one branch has its type: that branch's fault.
/// 5. `none of the N branches matches …`
#[derive(Debug)]
pub struct Union {
    /// Each with the types that it can accept.
    pub branches: Vec<(SchemaId, Types)>,
    /// Whether the rule is `oneOf`.
    pub is_exclusive: bool,
    /// The member that tells object branches apart, and its values in each branch.
    pub tag: Option<(String, Vec<Vec<String>>)>,
}

impl Step {
    /// The schemas that it runs.
    pub(super) fn calls(&self) -> Vec<SchemaId> {
        match self {
            Step::Check(Check { test: super::Test::Schema(schema), .. })
            | Step::Not(schema)
            | Step::Dependent { schema, .. }
            | Step::Member { schema, .. }
            | Step::PropertyNames(schema)
            | Step::Contains { schema, .. }
            | Step::UnevaluatedItems(schema) => vec![*schema],
            Step::UnevaluatedMembers(schema) => Vec::from_iter(*schema),
            Step::Union(union) => union.branches.iter().map(|(schema, _)| *schema).collect(),
            Step::If { condition, then, otherwise } => {
                [*condition].into_iter().chain(*then).chain(*otherwise).collect()
            }
            Step::OtherMembers { patterns, rest, .. } => patterns.iter().map(|(_, it)| *it).chain(*rest).collect(),
            Step::Items { prefix, rest } => prefix.iter().chain(rest).copied().collect(),
            Step::Check(_) | Step::Listed { .. } | Step::Required { .. } => Vec::new(),
        }
    }
}
