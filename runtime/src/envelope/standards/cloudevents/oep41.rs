//! What OEP-41 adds to CloudEvents.

use evolvent_standards::oep41::{VERSIONS, carries, is_name};

use super::extension_fault;
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::report::{quoted, refuse};
use crate::envelope::standards::Draft;
use crate::envelope::{Metadata, Warning};
use crate::{Error, Uuid, WireVersion};

const TYPE_SHAPE: &str = "like org.example.subdomain.subject.action.v1, in a-z, 0-9 and _, from v1 on";
const SOURCE_SHAPE: &str = "/{namespace}/{service}/web or /{namespace}/{service}/worker";

pub fn is_open_edx(wire_type: &str) -> bool {
    wire_type.starts_with("org.openedx.") || wire_type.starts_with("org.edx.")
}

fn is_source(source: &str) -> bool {
    matches!(source.split('/').collect::<Vec<_>>()[..], ["", namespace, service, "web" | "worker"] if !namespace.is_empty() && !service.is_empty())
}

fn id_warning(id: &str) -> Option<Warning> {
    let is_canonical = id.len() == 36 && !id.bytes().any(|byte| byte.is_ascii_uppercase());
    let is_fit = is_canonical && id.parse::<Uuid>().is_ok_and(|uuid| uuid.get_version_num() == 1);
    (!is_fit).then(|| Warning::new("oep41-id", "OEP-41 expects a version 1 UUID in lower case as the id"))
}

fn has_source_host(metadata: &Metadata) -> bool {
    let host = metadata.members.get(Section::Extensions, "sourcehost").and_then(|host| host.as_str());
    host.is_some_and(|host| !host.is_empty())
}

/// Fills in the defaults, and warns of each convention that a valid CloudEvent breaks.
pub fn read(origin: &mut Origin, metadata: &mut Metadata) {
    let is_typed =
        is_name(origin.name()) && origin.name_len < origin.wire_type.len() && origin.version.major != Some(0);
    let conventions = [
        (is_typed, "oep41-type", "a type", TYPE_SHAPE),
        (metadata.source.as_deref().is_some_and(is_source), "oep41-source", "a source like", SOURCE_SHAPE),
        (origin.version.minor.is_some(), "oep41-minorversion", "the attribute", "`minorversion`"),
        (has_source_host(metadata), "oep41-sourcehost", "the attribute", "`sourcehost`"),
        (metadata.content_type.is_some(), "oep41-datacontenttype", "the attribute", "`datacontenttype`"),
        (metadata.time.is_some_and(|time| time.offset_minutes() == 0), "oep41-time", "a `time`", "in UTC"),
    ];
    for (_, rule, what, shape) in conventions.into_iter().filter(|(holds, ..)| !holds) {
        metadata.warnings.push(Warning::new(rule, format!("OEP-41 expects {what} {shape}")));
    }
    metadata.warnings.extend(metadata.id.as_deref().and_then(id_warning));
    origin.version.major.get_or_insert(1);
    origin.version.minor.get_or_insert(0);
}

/// Checks an event against the profile, and gives its `type` and `minorversion`.
pub fn check(draft: &mut Draft<'_>) -> Result<(String, u64), Error> {
    let WireVersion { major: Some(major), minor: Some(minor), .. } = draft.completed_version() else {
        return Err(draft.version_unknown("a major and a minor version"));
    };
    let wire_type = format!("{}.v{major}", draft.name);
    if !is_name(draft.name) {
        return Err(draft.illegal_type(&wire_type, TYPE_SHAPE));
    }
    if !carries(major, minor) {
        return Err(refuse(
            "oep41-version",
            "",
            format!("OEP-41 cannot carry the version {major}.{minor}: {VERSIONS}"),
        ));
    }
    let source = draft.source()?;
    if !is_source(source) {
        return Err(refuse(
            "source",
            "",
            format!("OEP-41 requires a source like {SOURCE_SHAPE}, not {}", quoted(source)),
        ));
    }
    if !has_source_host(draft.metadata) {
        return Err(draft.missing("sourcehost", "a `sourcehost`"));
    }
    // Any other extension may be dropped by a conversion.
    let host = draft.member(Section::Extensions, "sourcehost");
    if let Some(why) = host.and_then(|host| extension_fault("sourcehost", host)) {
        return Err(refuse("sourcehost", "", format!("OEP-41 requires a `sourcehost`, and {why}")));
    }
    draft.time()?;
    draft.warnings.extend(id_warning(draft.id()?));
    if draft.member(Section::CloudEvent, "dataversion").is_none() {
        draft.dropped_version_part(draft.version.patch, "the version's patch number");
    }
    Ok((wire_type, minor))
}
