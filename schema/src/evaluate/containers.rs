//! The constraints on arrays and objects.

use serde_json::Value;

use super::Evaluator;
use crate::{Constraint, Form, Instance, Members, NodeId, Reading};

impl Evaluator<'_> {
    pub(super) fn items(
        &mut self,
        prefix: &[NodeId],
        rest: Option<NodeId>,
        array: Instance<'_>,
        reading: Reading,
    ) -> bool {
        self.all(array.items().enumerate(), |this, (index, item)| {
            let schema = prefix.get(index).copied().or(rest);
            schema.is_none_or(|schema| this.within(&index, |this| this.node(schema, item, reading)))
        })
    }

    pub(super) fn members(&mut self, members: &Members, object: Instance<'_>, reading: Reading) -> bool {
        let mut declared = 0;
        let declared_are_valid = self.all(&members.properties, |this, property| {
            let Some(member) = object.get(&property.name) else { return true };
            declared += 1;
            this.within(&property.name, |this| this.node(property.schema, member, reading))
        });
        let has_no_others = matches!(object.form(), Form::Object(count) if count == declared);
        let others_are_free = members.patterns.is_empty() && (members.additional.is_none() || has_no_others);
        if others_are_free || self.is_settled(declared_are_valid) {
            return declared_are_valid;
        }
        let others_are_valid = self.all(object.members(), |this, (name, member)| {
            let mut is_matched = false;
            let matched_are_valid = this.all(&members.patterns, |this, (pattern, schema)| {
                let matches = this.matches(pattern, name);
                is_matched |= matches;
                !matches || this.within(&name, |this| this.node(*schema, member, reading))
            });
            match members.additional {
                Some(schema) if !is_matched && members.property(name).is_none() => {
                    this.undeclared("additionalProperties", schema, (name, member), reading)
                }
                _ => matched_are_valid,
            }
        });
        declared_are_valid && others_are_valid
    }

    /// Validates a member that only `additionalProperties` or `unevaluatedProperties` applies to.
    pub(super) fn undeclared(
        &mut self,
        rule: &'static str,
        schema: NodeId,
        (name, member): (&str, Instance<'_>),
        reading: Reading,
    ) -> bool {
        self.within(&name, |this| {
            if this.model.is_false(schema) {
                return reading > Reading::Strict
                    || this.fail(rule, || format!("the member {name:?} is not allowed here"));
            }
            this.node(schema, member, reading)
        })
    }

    pub(super) fn contains(&mut self, constraint: &Constraint, array: Instance<'_>, reading: Reading) -> bool {
        let Constraint::Contains { schema, min, max, .. } = *constraint else { return true };
        let mut count =
            |reading: Reading| array.items().filter(|&item| self.quietly(schema, item, reading)).count() as u64;
        let found = count(Reading::Strict);
        if found < min && (reading == Reading::Strict || count(reading) < min) {
            return self.fail("contains", || format!("expected at least {min} of the items to match, found {found}"));
        }
        let exceeded = max.filter(|max| found > *max);
        exceeded.is_none_or(|max| {
            self.fail("maxContains", || format!("expected at most {max} of the items to match, found {found}"))
        })
    }

    pub(super) fn object_assertion(&mut self, constraint: &Constraint, object: Instance<'_>, reading: Reading) -> bool {
        match constraint {
            Constraint::Required(names) => self.all(names, |this, name| {
                object.get(&name.name).is_some()
                    || this.fail("required", || format!("the member {:?} is missing", name.name))
            }),
            Constraint::DependentRequired { trigger, names } if object.get(trigger).is_some() => {
                self.all(names, |this, name| {
                    let message = || format!("the member {:?} is missing, which {trigger:?} requires", name.name);
                    object.get(&name.name).is_some() || this.fail("dependentRequired", message)
                })
            }
            Constraint::PropertyNames(schema) => self.all(object.members(), |this, (name, _)| {
                // The cache is keyed by address, and this temporary value's address may be reused. So use an empty
                // cache.
                let memo = std::mem::take(&mut this.memo);
                let is_valid = this.quietly(*schema, (&Value::from(name)).into(), reading);
                this.memo = memo;
                is_valid
                    || this.within(&name, |this| {
                        this.fail("propertyNames", || format!("the name {name:?} is not allowed here"))
                    })
            }),
            _ => true,
        }
    }
}
