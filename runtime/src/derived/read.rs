//! Validates JSON, then deserializes it into the user's type.

use evolvent_schema::shape::Openness;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::plan::{self, Node, Object, Plan};
use super::rules::UNKNOWN;
use super::{Prepared, proves, too_deep};
use crate::codec::parse;
use crate::json::{self, Json};
use crate::{Error, ErrorKind, Reading};

/// Up to this size, a whole float identifies one integer exactly.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A rewrite of a valid event that lets serde deserialize it. Each level includes the earlier ones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Repair {
    /// Drops the undeclared members of a closed object, so that a flattened map does not collect them.
    Closed,
    /// Writes `1.0` as `1`.
    Integers,
    /// Drops the unknown members of ordinary objects, for `deny_unknown_fields` and externally tagged enums.
    Undeclared,
}

impl Prepared {
    pub(super) fn read<T: DeserializeOwned>(&self, json: &[u8], reading: Reading) -> Result<T, Error> {
        let text = json::utf8(json)?;
        let closed = if proves(&self.plan, text) { None } else { self.check(text, reading)? };
        let text = closed.as_deref().unwrap_or(text);
        serde_json::from_str(text).or_else(|cause| self.read_repaired(text, cause))
    }

    /// Validates `text` with the evaluator. Returns new text if a member had to be dropped from a closed object.
    fn check(&self, text: &str, reading: Reading) -> Result<Option<String>, Error> {
        let mut value = self.evaluate(text, reading)?;
        Ok(self.plan.repair(self.plan.root, &mut value, Repair::Closed).then(|| value.to_string()))
    }

    #[cold]
    fn read_repaired<T: DeserializeOwned>(&self, text: &str, mut cause: serde_json::Error) -> Result<T, Error> {
        let mut text = text.to_owned();
        for repair in [Repair::Integers, Repair::Undeclared] {
            if let Some(repaired) = self.repaired(&text, repair) {
                match serde_json::from_str(&repaired) {
                    Ok(event) => return Ok(event),
                    Err(next) => (text, cause) = (repaired, next),
                }
            }
        }
        Err(refusal(&text, &cause))
    }

    fn repaired(&self, text: &str, repair: Repair) -> Option<String> {
        let mut value = parse(text.as_bytes()).ok()?;
        // Parsing alone turns `-0`, which is a float to `serde_json`, into `0`.
        (self.plan.repair(self.plan.root, &mut value, repair) || text.contains("-0")).then(|| value.to_string())
    }
}

impl Plan {
    /// Returns whether anything changed.
    fn repair(&self, node: usize, value: &mut Value, repair: Repair) -> bool {
        let node = &self.nodes[node];
        match value {
            Value::Number(number) if repair >= Repair::Integers && number.is_f64() => {
                let whole = number.as_f64().filter(|float| float.fract() == 0.0 && float.abs() <= EXACT);
                whole.map(|whole| *number = (whole as i64).into()).is_some()
            }
            Value::Array(items) => {
                let mut is_changed = false;
                for (index, item) in items.iter_mut().enumerate() {
                    is_changed |= self.repair(node.array.item(index), item, repair);
                }
                is_changed
            }
            Value::Object(members) => self.repair_object(node, members, repair),
            _ => false,
        }
    }

    fn repair_object(&self, node: &Node, members: &mut Map<String, Value>, repair: Repair) -> bool {
        let record = match &node.object {
            Object::Record(record) => record,
            Object::Tagged(tag, cases) => {
                let case = members.get(tag).and_then(Value::as_str).map_or(UNKNOWN, |tag| plan::case(cases, tag));
                return self.repair_object(&self.nodes[case], members, repair);
            }
        };
        let is_closed = record.openness == Some(Openness::Closed);
        let drops_others = is_closed || (repair == Repair::Undeclared && record.openness == Some(Openness::Ordinary));
        let may_declare_more = !is_closed && !record.declares_all;
        let mut is_changed = false;
        members.retain(|name, value| {
            let declared = record.member(name).map(|member| member.node);
            let is_dropped = declared.is_none()
                && ((drops_others && !(may_declare_more && self.declared.contains(name))) || !record.allows_name(name));
            is_changed |= is_dropped || self.repair(declared.unwrap_or_else(|| record.other(name)), value, repair);
            !is_dropped
        });
        is_changed
    }
}

/// The error for an event that the contract accepts, and the type does not.
fn refusal(text: &str, cause: &serde_json::Error) -> Error {
    let whole = cause.to_string();
    let message = whole.rsplit_once(" at line ").map_or(&*whole, |(message, _)| message);
    if message.starts_with("recursion limit") {
        return too_deep();
    }
    let is_number =
        ["invalid value: integer", "invalid type: floating point"].iter().any(|start| message.starts_with(start));
    let rule = if is_number { "range" } else { "rust-type" };
    let error = Error::new(ErrorKind::Limit, rule, format!("the Rust type cannot hold this: {message}"));
    let earlier_lines: usize = text.split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
    let last_read = text.as_ptr().addr() + (earlier_lines + cause.column()).saturating_sub(1);
    located(error, Json::known(text.trim()), last_read)
}

/// Adds to `error` the JSON pointer of the innermost value whose text contains the memory `address`.
fn located(error: Error, json: Json<'_>, address: usize) -> Error {
    let covers =
        |child: &Json<'_>| address.checked_sub(child.text.as_ptr().addr()).is_some_and(|at| at < child.text.len());
    match json.children().enumerate().find(|(_, (_, child))| covers(child)) {
        Some((index, (_, item))) if json.is_array() => located(error, item, address).within(index),
        Some((_, (name, member))) => located(error, member, address).within(name),
        None => error,
    }
}
