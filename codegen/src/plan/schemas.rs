//! Compiles schemas to steps.

use evolvent_schema::{Constraint, Measure, Members, Name, NodeId};

use super::checks::{measure_words, without_spelling};
use super::{Check, Plan, Schema, SchemaId, Step, Test, Union};

/// A schema is remembered only if one run of it can make more calls than this.
const CALLS_WORTH_REMEMBERING: usize = 64;

impl Plan<'_> {
    /// The body of every schema that was asked for, and of those that they call.
    pub fn finish(mut self) -> Vec<Schema> {
        let mut schemas = Vec::new();
        while let Some(&node) = self.nodes.get(schemas.len()) {
            let constraints = self.model[node].constraints();
            let steps = constraints.flat_map(|constraint| self.steps(node, constraint)).collect();
            schemas.push(Schema { steps, ..Schema::default() });
            if schemas.len() == self.nodes.len() {
                self.add_covers(&mut schemas);
            }
        }
        mark_remembered(&mut schemas);
        schemas
    }

    fn steps(&mut self, owner: NodeId, constraint: &Constraint) -> Vec<Step> {
        use Constraint as C;
        let texts = |names: &[Name]| names.iter().map(|name| name.name.clone()).collect();
        let step = match constraint {
            C::Ref(_) | C::AllOf(_) => {
                let call = |id| Check { test: Test::Schema(id), rule: "", expected: String::new(), is_limit: false };
                let parts = constraint.in_place().into_iter().filter_map(|part| self.unless_true(part));
                return parts.map(|id| Step::Check(call(id))).collect();
            }
            C::Members(members) => return self.members(members),
            C::Enum(choices) => Step::Listed {
                values: choices.iter().map(|choice| choice.value.clone()).collect(),
                unknown: without_spelling(self.model.unknown_value_types(owner, choices)),
                rule: constraint.keyword(),
                expected: measure_words(constraint, Measure::Other),
            },
            C::AnyOf(branches) | C::OneOf(branches) => Step::Union(Union {
                branches: branches
                    .iter()
                    .map(|&it| (self.schema(it), without_spelling(self.model.types(it))))
                    .collect(),
                is_exclusive: matches!(constraint, C::OneOf(_)),
                tag: self.model.discriminator(branches).map(|found| (found.tag, found.values)),
            }),
            C::Not(schema) => Step::Not(self.schema(*schema)),
            C::If { condition, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|branch| branch.and_then(|it| self.unless_true(it)));
                if then.or(otherwise).is_none() {
                    return Vec::new();
                }
                Step::If { condition: self.schema(*condition), then, otherwise }
            }
            C::DependentSchema { trigger, schema } => {
                Step::Dependent { trigger: trigger.to_string(), schema: self.schema(*schema) }
            }
            C::Required(names) if !names.is_empty() => Step::Required { trigger: None, names: texts(names) },
            C::DependentRequired { trigger, names } if !names.is_empty() => {
                Step::Required { trigger: Some(trigger.to_string()), names: texts(names) }
            }
            C::PropertyNames(schema) => Step::PropertyNames(self.schema(*schema)),
            C::Items { prefix, rest } => Step::Items {
                prefix: prefix.iter().map(|&item| self.schema(item)).collect(),
                rest: rest.and_then(|rest| self.unless_true(rest)),
            },
            C::Contains { schema, min, max, .. } => {
                Step::Contains { schema: self.schema(*schema), min: *min, max: *max }
            }
            C::UnevaluatedItems(schema) => Step::UnevaluatedItems(self.schema(*schema)),
            C::UnevaluatedProperties(schema) => {
                Step::UnevaluatedMembers((!self.model.is_false(*schema)).then(|| self.schema(*schema)))
            }
            _ => return Vec::from_iter(Check::of(constraint).map(Step::Check)),
        };
        vec![step]
    }

    fn members(&mut self, members: &Members) -> Vec<Step> {
        let declared = members.properties.iter();
        let mut steps: Vec<Step> = declared
            .clone()
            .filter_map(|it| Some(Step::Member { name: it.name.clone(), schema: self.unless_true(it.schema)? }))
            .collect();
        let is_closed = members.additional.is_some_and(|schema| self.model.is_false(schema));
        let rest = members.additional.filter(|_| !is_closed).and_then(|schema| self.unless_true(schema));
        if is_closed || rest.is_some() || !members.patterns.is_empty() {
            let patterns = members.patterns.iter().map(|(pattern, it)| (pattern.clone(), self.schema(*it))).collect();
            let declared = declared.map(|property| property.name.clone()).collect();
            steps.push(Step::OtherMembers { declared, patterns, rest, is_closed });
        }
        steps
    }

    /// `None` for a schema that has no keywords.
    fn unless_true(&mut self, node: NodeId) -> Option<SchemaId> {
        (!self.model[self.model.resolve(node)].keywords.is_empty()).then(|| self.schema(node))
    }
}

/// Marks the costly schemas that can run more than once for a value: those with several callers, and the branches and
/// conditions that are tried in more than one reading.
fn mark_remembered(schemas: &mut [Schema]) {
    let calls: Vec<Vec<SchemaId>> = schemas.iter().map(|it| it.steps.iter().flat_map(Step::calls).collect()).collect();
    let mut runs = vec![0_usize; schemas.len()];
    for schema in &*schemas {
        for step in &schema.steps {
            let is_retried = schema.covers.is_some() || matches!(step, Step::Union(_) | Step::Contains { .. });
            step.calls().into_iter().for_each(|callee| runs[callee] += 1 + usize::from(is_retried));
        }
    }
    for (id, schema) in schemas.iter_mut().enumerate().filter(|(id, _)| runs[*id] > 1) {
        let (mut pending, mut count) = (vec![id], 0);
        while let Some(next) = pending.pop().filter(|_| count <= CALLS_WORTH_REMEMBERING) {
            count += calls[next].len();
            pending.extend(&calls[next]);
        }
        schema.is_remembered = count > CALLS_WORTH_REMEMBERING;
    }
}
