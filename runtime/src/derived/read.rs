//! Validates JSON, then deserializes it into the user's type.

use evolvent_schema::shape::Openness;
use evolvent_schema::{Form, Instance, Types};
use serde::de::DeserializeOwned;

use super::plan::{self, Node, Object, Plan};
use super::rules::UNKNOWN;
use super::{Prepared, proves};
use crate::codec::{parse, parse_exact};
use crate::json::{self, Json};
use crate::{Error, ErrorKind, Reading};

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
        deserialize(text).or_else(|cause| self.read_repaired(text, cause))
    }

    /// Validates `text` with the evaluator. Returns new text if a member had to be dropped from a closed object.
    fn check(&self, text: &str, reading: Reading) -> Result<Option<String>, Error> {
        Ok(self.plan.repaired(self.evaluate(text.as_bytes(), reading)?.root(), Repair::Closed))
    }

    #[cold]
    fn read_repaired<T: DeserializeOwned>(&self, text: &str, mut cause: serde_json::Error) -> Result<T, Error> {
        let mut text = text.to_owned();
        for repair in [Repair::Integers, Repair::Undeclared] {
            if let Some(repaired) = self.plan.repaired(parse_exact(text.as_bytes())?.root(), repair) {
                match deserialize(&repaired) {
                    Ok(event) => return Ok(event),
                    Err(next) => (text, cause) = (repaired, next),
                }
            }
        }
        Err(refusal(&text, &cause))
    }
}

fn deserialize<T: DeserializeOwned>(text: &str) -> Result<T, serde_json::Error> {
    serde_json::from_str(text).or_else(|cause| {
        // `serde_json`'s parser stops one level short of our limit. Its `Value` has no limit of its own.
        let is_deep = cause.to_string().starts_with("recursion limit");
        is_deep.then(|| parse(text.as_bytes()).ok()).flatten().map_or(Err(cause), serde_json::from_value)
    })
}

impl Plan {
    /// The event's new text, if the repair changes anything.
    fn repaired(&self, event: Instance<'_>, repair: Repair) -> Option<String> {
        let mut out = String::new();
        self.repair(self.root, event, repair, &mut out).then_some(out)
    }

    /// Writes `value` to `out`, and returns whether anything changed.
    fn repair(&self, node: usize, value: Instance<'_>, repair: Repair, out: &mut String) -> bool {
        let node = &self.nodes[node];
        match value.form() {
            Form::Array(_) => {
                let mut is_changed = false;
                out.push('[');
                for (index, item) in value.items().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    is_changed |= self.repair(node.array.item(index), item, repair, out);
                }
                out.push(']');
                is_changed
            }
            Form::Object(_) => self.repair_object(node, value, repair, out),
            _ => {
                let written = value.to_string();
                let plain = plain_integer(value).filter(|plain| repair >= Repair::Integers && *plain != written);
                out.push_str(plain.as_ref().unwrap_or(&written));
                plain.is_some()
            }
        }
    }

    fn repair_object(&self, node: &Node, object: Instance<'_>, repair: Repair, out: &mut String) -> bool {
        let record = match &node.object {
            Object::Record(record) => record,
            Object::Tagged(tag, cases) => {
                let case = object.get(tag).and_then(Instance::as_str).map_or(UNKNOWN, |tag| plan::case(cases, tag));
                return self.repair_object(&self.nodes[case], object, repair, out);
            }
        };
        let is_closed = record.openness == Some(Openness::Closed);
        let drops_others = is_closed || (repair == Repair::Undeclared && record.openness == Some(Openness::Ordinary));
        let may_declare_more = !is_closed && !record.declares_all;
        let (mut is_changed, mut comma) = (false, "");
        out.push('{');
        for (name, value) in object.members() {
            let declared = record.member(name).map(|member| member.node);
            let is_dropped = declared.is_none()
                && ((drops_others && !(may_declare_more && self.declared.contains(name))) || !record.allows_name(name));
            if !is_dropped {
                out.push_str(std::mem::replace(&mut comma, ","));
                json::push_string(out, name);
                out.push(':');
            }
            is_changed |= is_dropped || self.repair(declared.unwrap_or_else(|| record.other(name)), value, repair, out);
        }
        out.push('}');
        is_changed
    }
}

/// A whole number of up to 128 bits, with no fraction or exponent. To `serde_json`, `1.0` and `-0` are floats.
fn plain_integer(value: Instance<'_>) -> Option<String> {
    let number = value.number().filter(|_| Types::INTEGER.contains(Types::of(value)))?;
    number.to_i128().map(|whole| whole.to_string()).or_else(|| number.to_u128().map(|whole| whole.to_string()))
}

/// The error for an event that the contract accepts, and the type does not.
fn refusal(text: &str, cause: &serde_json::Error) -> Error {
    let whole = cause.to_string();
    let message = whole.rsplit_once(" at line ").map_or(&*whole, |(message, _)| message);
    let is_number = ["invalid value: integer", "invalid type: floating point", "number out of range"]
        .iter()
        .any(|start| message.starts_with(start));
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
