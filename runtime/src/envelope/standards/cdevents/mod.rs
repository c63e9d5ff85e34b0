//! CDEvents 0.3.0 to 0.5.1, bare or as the data of a CloudEvent.

pub mod links;
mod read;
pub mod strict;
mod write;

pub use read::{is_carried_by, read, unwrap};
pub use write::write;

use super::values;
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::report::refuse;
use crate::envelope::standards::refusals::not_settable;
use crate::envelope::{Metadata, media};
use crate::json::{self, Json};

pub fn check_new_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match (section, name) {
        (Section::CdContext, "schemaUri") => values::uri(value).map(drop),
        (Section::CdContext, "links") => links::check_closed(value),
        (Section::CdSubject, "source") => values::uri_reference(value).map(drop),
        (Section::CdEvent, "customDataContentType") => values::string(value).map(drop),
        (Section::CdEvent, "customData") | (Section::CdCustomData, _) => {
            Err(refuse("member", "", "the members of `customData` are the extensions; bytes go in `set_custom_data`"))
        }
        _ => Err(not_settable()),
    }
}

impl Metadata {
    /// CDEvents' `customData`, if it is not an object: the decoded bytes under a content type other than
    /// JSON, and otherwise the JSON text. The members of an object are the extensions.
    pub fn custom_data(&self) -> Option<Vec<u8>> {
        let data = self.members.get(Section::CdEvent, "customData").filter(|data| !data.is_object())?;
        match encoded_custom_data(self) {
            Some(text) => media::from_base64(&*text).ok(),
            None => Some(data.text.into()),
        }
    }

    /// Sets CDEvents' `customData` to bytes that are not JSON. That leaves no place for extensions or the
    /// trace, which are then dropped with a warning.
    ///
    /// # Errors
    ///
    /// If `content_type` is JSON. Use extensions for JSON data.
    pub fn set_custom_data(&mut self, content_type: &str, bytes: &[u8]) -> Result<(), Error> {
        if media::is_json(content_type) {
            return Err(refuse("member", "/customData", "JSON goes into `customData` as extensions"));
        }
        for (name, text) in [("customDataContentType", content_type), ("customData", &media::to_base64(bytes))] {
            self.members.set(Section::CdEvent, name, Json::known(&json::string(text)));
        }
        Ok(())
    }
}

/// `customData`, if it is a string that stands for bytes.
fn encoded_custom_data(metadata: &Metadata) -> Option<std::borrow::Cow<'_, str>> {
    let content_type = metadata.members.get(Section::CdEvent, "customDataContentType")?.as_str()?;
    metadata.members.get(Section::CdEvent, "customData")?.as_str().filter(|_| !media::is_json(&content_type))
}
