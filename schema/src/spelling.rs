//! Converts a constraint back to 2020-12 keywords.

use evolvent_text::build::{list, object, text};
use serde_json::Value;

use crate::lower::PLAIN_INTEGER;
use crate::{Constraint, Data, Decimal, Located, Members, Model, Name, NodeId, Types};

/// Keywords with their values, in order.
pub(crate) type Spelling = Vec<(&'static str, Located)>;

/// A callback that writes a subschema.
type Child<'a> = &'a mut dyn FnMut(NodeId) -> Located;

fn count(count: u64) -> Located {
    Data::Number(Decimal::from(i128::from(count))).into()
}

fn names(names: &[Name]) -> Located {
    list(names.iter().map(|name| text(&name.name)))
}

/// The keywords for `constraint`. For [`Constraint::Ref`] the value is whatever `child` returns for the target. The
/// `evaluates` flag of `contains` is not written.
pub(crate) fn spell(constraint: &Constraint, child: Child<'_>) -> Spelling {
    use Constraint as C;
    let value = match constraint {
        C::Never | C::Type(Types::NONE) => return vec![("not", Data::Bool(true).into())],
        C::Type(types) => return spell_types(*types),
        C::Members(members) => return spell_members(members, child),
        C::Items { prefix, rest } => {
            let prefix = (!prefix.is_empty()).then(|| ("prefixItems", list(prefix.iter().copied().map(&mut *child))));
            return prefix.into_iter().chain(rest.map(|rest| ("items", child(rest)))).collect();
        }
        C::Contains { schema, min, max, .. } => {
            let counts = [("minContains", Some(*min).filter(|min| *min != 1)), ("maxContains", *max)];
            let counts = counts.into_iter().filter_map(|(keyword, limit)| Some((keyword, count(limit?))));
            return [("contains", child(*schema))].into_iter().chain(counts).collect();
        }
        C::If { condition, then, otherwise } => {
            let parts = [("if", Some(*condition)), ("then", *then), ("else", *otherwise)];
            return parts.into_iter().filter_map(|(keyword, schema)| Some((keyword, child(schema?)))).collect();
        }
        C::Enum(choices) => match choices.as_slice() {
            [only] => (&only.value).into(),
            _ => list(choices.iter().map(|choice| (&choice.value).into())),
        },
        C::Minimum(bound) | C::Maximum(bound) => Data::Number(bound.limit).into(),
        C::MultipleOf(step) => Data::Number(*step).into(),
        C::MinLength(limit)
        | C::MaxLength(limit)
        | C::MinItems(limit)
        | C::MaxItems(limit)
        | C::MinProperties(limit)
        | C::MaxProperties(limit) => count(*limit),
        C::Pattern(pattern) => text(pattern.source()),
        C::Format(format) => text(format.name()),
        C::UniqueItems => (&Value::Bool(true)).into(),
        C::Required(required) => names(required),
        C::DependentRequired { trigger, names: required } => object([(&**trigger, names(required))]),
        C::DependentSchema { trigger, schema } => object([(&**trigger, child(*schema))]),
        C::Ref(schema)
        | C::Not(schema)
        | C::PropertyNames(schema)
        | C::UnevaluatedItems(schema)
        | C::UnevaluatedProperties(schema) => child(*schema),
        C::AllOf(schemas) | C::AnyOf(schemas) | C::OneOf(schemas) => list(schemas.iter().copied().map(child)),
    };
    vec![(constraint.keyword(), value)]
}

impl Model {
    /// A keyword and its value on one line, for a message. The target of a `$ref` in it is left out.
    pub fn keyword_text(&self, constraint: &Constraint) -> String {
        let keywords = self.spell_inline(constraint).into_iter().map(|(keyword, value)| format!("{keyword} {value}"));
        keywords.collect::<Vec<_>>().join(", ")
    }

    fn spell_inline(&self, constraint: &Constraint) -> Spelling {
        spell(constraint, &mut |node| match constraint {
            Constraint::Ref(_) => text("…"),
            _ => object(self[node].constraints().flat_map(|inner| self.spell_inline(inner))),
        })
    }
}

fn spell_types(types: Types) -> Spelling {
    let names = match types.names()[..] {
        [only] => text(only),
        ref several => list(several.iter().copied().map(text)),
    };
    let is_plain = types & Types::NUMBER == Types::PLAIN_INTEGER;
    [("type", names)].into_iter().chain(is_plain.then(|| (PLAIN_INTEGER, Data::Bool(true).into()))).collect()
}

fn spell_members(members: &Members, child: Child<'_>) -> Spelling {
    let mut spelling = Spelling::new();
    let properties = object(members.properties.iter().map(|property| (&property.name, child(property.schema))));
    let patterns = object(members.patterns.iter().map(|(pattern, schema)| (pattern.source(), child(*schema))));
    spelling.extend(members.has_properties.then_some(("properties", properties)));
    spelling.extend((!members.patterns.is_empty()).then_some(("patternProperties", patterns)));
    spelling.extend(members.additional.map(|schema| ("additionalProperties", child(schema))));
    spelling
}
