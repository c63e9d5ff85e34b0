//! Open Event Contract 0.1.0.

mod read;
mod write;

use evolvent_standards::oec::{SCOPES, SEVERITIES, is_id, is_payload_type, is_title};
pub use read::read;
pub use write::write;

use super::values;
use crate::envelope::members::Section;
use crate::envelope::standards::refusals::{expected, not_settable};
use crate::json::Json;
use crate::{Error, Status};

/// The keys of `metadata` that map to fields of `Metadata`.
const METADATA_SLOTS: &[&str] = &["event_id", "subject", "traceparent", "tracestate"];
const ID_SHAPE: &str = "in a-z, 0-9, `.`, `_` and `-`, from a letter to a letter or a digit";

/// Checks a member that has no field in `Metadata`. Those that OEC does not define may be anything.
fn check_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match (section, name) {
        (Section::Oec, "name") => match is_title(&values::string(value)?) {
            true => Ok(()),
            false => Err(expected("name", "a name of 2 to 100 characters", value)),
        },
        (Section::Oec, "status") => one_of("status", &Status::ALL.map(Status::name), value),
        (Section::Oec, "classification") => values::object(value)?
            .children()
            .try_for_each(|(name, value)| check_class(&name, value).map_err(|error| error.within(name))),
        (Section::OecSource, "instance" | "version") | (Section::OecCausality, "trace_id" | "span_id") => {
            values::string(value).map(drop)
        }
        (Section::OecPayload, "type") => match is_payload_type(&values::string(value)?) {
            true => Ok(()),
            false => Err(expected("payload-type", "a type with its version, such as shop.order@1.0.0", value)),
        },
        _ => Ok(()),
    }
}

fn check_class(name: &str, value: Json<'_>) -> Result<(), Error> {
    match name {
        "severity" => one_of("severity", &SEVERITIES, value),
        "scope" => one_of("scope", &SCOPES, value),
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
