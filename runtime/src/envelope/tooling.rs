//! What the `evolvent` command needs from inside this crate. It changes with the command, and is no public API.

use std::borrow::Cow;

pub use super::index::{Index, agrees};
use super::members::Section;
pub use super::outline::Outline;
pub use super::report::{quoted, too_large, under};
use super::standards::Unfit;
pub use super::standards::bson::is_likely as is_likely_bson;
pub use super::standards::cdevents::strict::faults as cdevents_faults;
#[cfg(feature = "yaml")]
pub use super::yaml::{Spelling, unreadable as unreadable_yaml};
use super::{Encoded, Encoding, Format, Metadata, RawEvent, Warning};
pub use crate::codec::{parse, parse_exact};
pub use crate::derived::{Plan, proves};
pub use crate::json::{Json, MAX_DEPTH, utf8};
use crate::{Descriptor, Error, Version};

pub fn warning(rule: &str, message: impl Into<String>) -> Warning {
    Warning::new(rule, message)
}

/// The contract's type in `format`, without its version.
pub fn type_name<'a>(format: Format, contract: &Descriptor<'a>) -> &'a str {
    format.type_name(contract)
}

/// Whether `format` carries only payloads that are objects.
pub fn needs_object(format: Format) -> bool {
    format.standard().needs_object()
}

/// The JSON pointer to the payload in a document of `format`.
pub fn data_pointer(format: Format) -> &'static str {
    match format {
        Format::CloudEvents | Format::Oep41 => "/data",
        Format::Oec => "/payload/data",
        Format::CdEvents => "/subject/content",
        Format::Mega => "/event/attributes",
    }
}

/// An extension, as the JSON text that it was read as.
pub fn extension<'a>(metadata: &'a Metadata, name: &str) -> Option<Json<'a>> {
    metadata.members.get(Section::Extensions, name)
}

/// [`Metadata::member`], as the JSON text that it was read as.
pub fn member<'a>(metadata: &'a Metadata, format: Format, pointer: &str) -> Option<Json<'a>> {
    metadata.members.at(format, pointer)
}

/// Fills in the parts of the version that the envelope did not carry, if the others agree with `version`.
pub fn complete_version(metadata: &mut Metadata, version: Version) {
    if let Some(origin) = metadata.origin.as_mut().filter(|origin| agrees(origin.version, version)) {
        origin.version = version.into();
    }
}

/// The type, without its version, and the subject that [`RawEvent::convert`] would write.
pub fn type_and_subject<'a>(event: &'a RawEvent<'_>, to: Encoding) -> (&'a str, Option<Cow<'a, str>>) {
    let draft = event.draft(to, Unfit::Drop);
    (draft.name, draft.subject())
}

/// [`RawEvent::convert`], under another type.
pub fn convert_as(event: &RawEvent<'_>, to: Encoding, type_name: &str) -> Result<Encoded, Error> {
    let mut draft = event.draft(to, Unfit::Drop);
    (draft.name, draft.kept) = (type_name, None);
    draft.write()
}
