//! Open Event Contract 0.1.0.

mod read;
mod write;

pub use read::read;
pub use write::write;

use super::values;
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::standards::refusals::{expected, not_settable};
use crate::json::Json;

/// The keys of `metadata` that map to fields of `Metadata`.
const METADATA_SLOTS: &[&str] = &["event_id", "subject", "traceparent", "tracestate"];
const ID_SHAPE: &str = "in a-z, 0-9, `.`, `_` and `-`, from a letter to a letter or a digit";

fn is_id(id: &str) -> bool {
    let is_inner = |byte: &u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'_' | b'-');
    matches!(id.as_bytes(), [b'a'..=b'z', inner @ .., b'a'..=b'z' | b'0'..=b'9'] if inner.iter().all(is_inner))
}

/// Checks a member that has no field in `Metadata`. Those that OEC does not define may be anything.
fn check_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match (section, name) {
        (Section::Oec, "name") => match values::string(value)?.chars().count() {
            2..=100 => Ok(()),
            _ => Err(expected("name", "a name of 2 to 100 characters", value)),
        },
        (Section::Oec, "status") => one_of("status", &["draft", "stable", "deprecated", "removed"], value),
        (Section::Oec, "classification") => values::object(value)?
            .children()
            .try_for_each(|(name, value)| check_class(&name, value).map_err(|error| error.within(name))),
        (Section::OecSource, "instance" | "version") | (Section::OecCausality, "trace_id" | "span_id") => {
            values::string(value).map(drop)
        }
        (Section::OecPayload, "type") => {
            let reference = values::string(value)?;
            match reference.trim_end_matches('/').rsplit_once(['@', '/']) {
                Some((name, version)) if !name.is_empty() && values::version(version).is_some() => Ok(()),
                _ => Err(expected("payload-type", "a type with its version, such as shop.order@1.0.0", value)),
            }
        }
        _ => Ok(()),
    }
}

fn check_class(name: &str, value: Json<'_>) -> Result<(), Error> {
    match name {
        "severity" => one_of("severity", &["debug", "info", "warn", "error", "critical"], value),
        "scope" => one_of("scope", &["public", "internal", "private"], value),
        "domain" | "lifecycle" | "category" => values::string(value).map(drop),
        _ => Ok(()),
    }
}

fn one_of(rule: &'static str, allowed: &[&str], value: Json<'_>) -> Result<(), Error> {
    match value.as_str() {
        Some(text) if allowed.contains(&&*text) => Ok(()),
        _ => Err(expected(rule, &format!("one of {}", allowed.join(", ")), value)),
    }
}

pub fn check_new_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match (section, name) {
        (Section::Oec, "event" | "id" | "version" | "source" | "timestamp" | "causality" | "payload" | "metadata")
        | (Section::OecSource, "capability")
        | (Section::OecCausality, "correlation_id" | "causation_id")
        | (Section::OecPayload, "data")
        | (Section::OecMetadata, _) => Err(not_settable()),
        _ => check_member(section, name, value),
    }
}
