//! The checks of CDEvents' published schemas that the reader skips, and `evolvent validate` applies.

use super::links;
use crate::Error;
use crate::envelope::Metadata;
use crate::envelope::members::Section;
use crate::envelope::report::{quoted, refuse, under};
use crate::envelope::standards::refusals::{absent, expected};

/// The members of a CDEvent that its published schemas refuse.
pub fn faults(metadata: &Metadata) -> Vec<Error> {
    let members = &metadata.members;
    let check = |(section, name, value): (Section, &str, crate::json::Json<'_>)| {
        let fault = match (section, name) {
            (Section::CdContext, "links") => links::check_closed(value).err()?,
            (Section::CdEvent, "customData") if !value.is_object() && !value.is_string() => {
                expected("type", "an object or a string", value)
            }
            (Section::CdEvent, "customData" | "customDataContentType")
            | (Section::CdContext, "specversion" | "version" | "schemaUri")
            | (Section::CdSubject, "source" | "type") => return None,
            (Section::CdEvent | Section::CdContext | Section::CdSubject, _) => {
                refuse("additionalProperties", "", format!("CDEvents has no member {} here", quoted(name)))
            }
            _ => return None,
        };
        Some(under(fault.within(name), section.place()?.1))
    };
    let mut faults: Vec<Error> = members.all().filter_map(check).collect();
    let older_spec = members.get(Section::CdContext, "version").and_then(|spec| spec.as_str());
    if older_spec.is_some_and(|spec| spec.starts_with("0.3.") || spec.starts_with("0.4."))
        && members.get(Section::CdSubject, "type").is_none()
    {
        faults.push(absent(crate::Format::CdEvents, "/subject/type"));
    }
    faults
}
