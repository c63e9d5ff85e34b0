//! The validator. It defines what each [`Reading`] accepts, and other code is tested against it.

mod branches;
mod containers;
mod ranges;
mod scalars;
mod unevaluated;

use std::collections::HashMap;
use std::fmt;

pub use self::ranges::EventValidator;
use crate::{Constraint, Form, Instance, Keyword, Model, NodeId, Pattern, Place, Reading, pointer};

/// How deep evaluation may recurse, well within a 2 MiB stack.
const MAX_DEPTH: u32 = 768;
/// A result is cached only if it took more references and branches than this, so the cache stays small.
const REVISITS_WORTH_MEMO: u64 = 64;
/// The most errors that are reported for one value.
const MAX_FAULTS: usize = 100;

/// A validation error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The JSON pointer to the invalid part of the value.
    pub pointer: String,
    /// The keyword that failed, or `limit` if validation hit a resource limit.
    pub rule: &'static str,
    /// What was expected and what was found.
    pub message: String,
    /// The keyword's position in the schema's file.
    pub place: Place,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.pointer.is_empty() {
            write!(out, "at {}: ", self.pointer)?;
        }
        write!(out, "{} ({})", self.message, self.rule)
    }
}

impl std::error::Error for Fault {}

impl Model {
    /// Whether the schema accepts `value`. A value that is too costly to evaluate is not accepted.
    pub fn accepts<'a>(&self, id: NodeId, value: impl Into<Instance<'a>>, reading: Reading) -> bool {
        self.verdict(id, value, reading) == Some(true)
    }

    /// Whether the schema accepts `value`, or `None` if that is too costly to find out.
    pub fn verdict<'a>(&self, id: NodeId, value: impl Into<Instance<'a>>, reading: Reading) -> Option<bool> {
        let mut evaluator = Evaluator::new(self, 0);
        let is_valid = evaluator.node(id, value.into(), reading);
        evaluator.overrun.is_none().then_some(is_valid)
    }

    /// Validates `value`, and returns its first error.
    pub fn check<'a>(&self, id: NodeId, value: impl Into<Instance<'a>>, reading: Reading) -> Result<(), Fault> {
        self.collect_faults(id, value.into(), reading, 1).pop().map_or(Ok(()), Err)
    }

    /// The errors in `value`, at most a hundred.
    pub fn faults<'a>(&self, id: NodeId, value: impl Into<Instance<'a>>, reading: Reading) -> Vec<Fault> {
        self.collect_faults(id, value.into(), reading, MAX_FAULTS)
    }

    fn collect_faults(&self, id: NodeId, value: Instance<'_>, reading: Reading, wanted: usize) -> Vec<Fault> {
        if self.accepts(id, value, reading) {
            return Vec::new();
        }
        let mut evaluator = Evaluator::new(self, wanted);
        evaluator.node(id, value, reading);
        evaluator.overrun.map_or(evaluator.faults, |fault| vec![fault])
    }
}

struct Evaluator<'m> {
    model: &'m Model,
    /// How many more errors to collect. At 0, validation stops at the first failure.
    wanted: usize,
    faults: Vec<Fault>,
    /// Set when a resource limit is hit. It overrides the result, because a `not` could turn that failure into success.
    overrun: Option<Fault>,
    /// The pointer to the current value. It is updated only while errors are being collected.
    pointer: String,
    place: Place,
    depth: u32,
    revisits: u64,
    memo: HashMap<(NodeId, usize, Reading, bool), bool>,
}

impl<'m> Evaluator<'m> {
    fn new(model: &'m Model, wanted: usize) -> Self {
        let (faults, pointer, place, memo) = Default::default();
        Evaluator { model, wanted, faults, overrun: None, pointer, place, depth: 0, revisits: 0, memo }
    }

    fn node(&mut self, id: NodeId, value: Instance<'_>, reading: Reading) -> bool {
        if self.depth == MAX_DEPTH || self.overrun.is_some() {
            return self.overrun(|| "the value is nested too deeply for this schema".into());
        }
        let (outer, mut is_valid) = (self.place, true);
        self.depth += 1;
        for Keyword { place, constraint } in &self.model[id].keywords {
            self.place = *place;
            is_valid &= self.constraint(id, constraint, value, reading);
            if self.is_settled(is_valid) {
                break;
            }
        }
        self.depth -= 1;
        self.place = outer;
        is_valid
    }

    fn constraint(&mut self, owner: NodeId, constraint: &Constraint, value: Instance<'_>, reading: Reading) -> bool {
        use Constraint as C;
        match (constraint, value.form()) {
            (C::Ref(target), _) => self.remembering(*target, value, reading),
            (C::AllOf(parts), _) => self.all(parts, |this, &part| this.node(part, value, reading)),
            (C::AnyOf(branches), _) => self.union(branches, false, value, reading),
            (C::OneOf(branches), _) => self.union(branches, true, value, reading),
            (C::Not(schema), _) => {
                !self.quietly(*schema, value, Reading::Strict)
                    || self.fail("not", || "the value is one that the schema rules out".into())
            }
            (C::If { condition, then, otherwise }, _) => {
                let branch = if self.quietly(*condition, value, Reading::Strict) { then } else { otherwise };
                branch.is_none_or(|branch| self.node(branch, value, reading))
            }
            (C::DependentSchema { trigger, schema }, Form::Object(_)) => {
                value.get(trigger).is_none() || self.node(*schema, value, reading)
            }
            (C::Members(members), Form::Object(_)) => self.members(members, value, reading),
            (C::Items { prefix, rest }, Form::Array(_)) => self.items(prefix, *rest, value, reading),
            (C::UnevaluatedItems(schema), Form::Array(_)) | (C::UnevaluatedProperties(schema), Form::Object(_)) => {
                self.unevaluated(owner, *schema, value, reading)
            }
            (C::Enum(choices), _) if reading > Reading::Strict => {
                self.model.unknown_value_types(owner, choices).contains(crate::Types::of(value))
                    || self.assertion(constraint, value, reading)
            }
            _ if reading == Reading::Newer && constraint.is_limit() => true,
            _ => self.assertion(constraint, value, reading),
        }
    }

    /// Like `node`, with caching, for a schema that may be reached again for the same value.
    fn remembering(&mut self, target: NodeId, value: Instance<'_>, reading: Reading) -> bool {
        let key = (target, value.address(), reading, self.wanted > 0);
        if let Some(&is_valid) = self.memo.get(&key) {
            return is_valid;
        }
        self.revisits += 1;
        let before = self.revisits;
        let is_valid = self.node(target, value, reading);
        if self.revisits - before > REVISITS_WORTH_MEMO {
            self.memo.insert(key, is_valid);
        }
        is_valid
    }

    /// Validates without collecting errors, as for the condition of an `if`.
    fn quietly(&mut self, id: NodeId, value: Instance<'_>, reading: Reading) -> bool {
        let wanted = std::mem::take(&mut self.wanted);
        let is_valid = self.remembering(id, value, reading);
        self.wanted = wanted;
        is_valid
    }

    /// Runs `check` for the member or item at `step`.
    fn within(&mut self, step: &dyn fmt::Display, check: impl FnOnce(&mut Self) -> bool) -> bool {
        let length = self.pointer.len();
        if self.wanted > 0 {
            self.pointer = pointer::join(&self.pointer, &step.to_string());
        }
        let is_valid = check(self);
        self.pointer.truncate(length);
        is_valid
    }

    /// Like `Iterator::all`, but continues after a failure while errors are being collected.
    fn all<T>(&mut self, parts: impl IntoIterator<Item = T>, mut check: impl FnMut(&mut Self, T) -> bool) -> bool {
        let mut is_valid = true;
        for part in parts {
            is_valid &= check(self, part);
            if self.is_settled(is_valid) {
                break;
            }
        }
        is_valid
    }

    fn is_settled(&self, is_valid: bool) -> bool {
        !is_valid && self.wanted == 0
    }

    fn matches(&mut self, pattern: &Pattern, text: &str) -> bool {
        let message = || format!("matching the pattern `{}` takes too many steps", pattern.source());
        pattern.matches(text).unwrap_or_else(|| self.overrun(message))
    }

    /// Records an error if errors are being collected. Always returns `false`.
    fn fail(&mut self, rule: &'static str, message: impl FnOnce() -> String) -> bool {
        if self.wanted > 0 {
            let fault = Fault { pointer: self.pointer.clone(), rule, message: message(), place: self.place };
            if !self.faults.contains(&fault) {
                self.wanted -= 1;
                self.faults.push(fault);
            }
        }
        false
    }

    fn overrun(&mut self, message: impl FnOnce() -> String) -> bool {
        let (pointer, place) = (&self.pointer, self.place);
        self.overrun.get_or_insert_with(|| Fault {
            pointer: pointer.clone(),
            rule: "limit",
            message: message(),
            place,
        });
        false
    }
}
