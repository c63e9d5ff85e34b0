//! An event in its envelope, with no Rust type for the payload.

use std::borrow::Cow;

use super::report::{quoted, refuse};
use super::{Metadata, media};
use crate::json::{self, Json};
use crate::{Descriptor, Error};

/// A payload that was not parsed. Only CloudEvents and OEP-41 allow anything other than a JSON object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data<'a> {
    /// The event has no payload, which is not the same as `null`.
    #[default]
    Absent,
    /// The text of a JSON value.
    Json(Cow<'a, str>),
    /// Text of another content type, such as XML.
    Text(Cow<'a, str>),
    /// Bytes, which JSON carries as `data_base64`.
    Binary(Cow<'a, [u8]>),
}

impl Data<'_> {
    fn into_owned(self) -> Data<'static> {
        match self {
            Data::Absent => Data::Absent,
            Data::Json(text) => Data::Json(text.into_owned().into()),
            Data::Text(text) => Data::Text(text.into_owned().into()),
            Data::Binary(bytes) => Data::Binary(bytes.into_owned().into()),
        }
    }

    /// The payload, if it is JSON. Text and bytes count, unless their content type is something else.
    #[inline]
    pub(super) fn json(&self, content_type: Option<&str>) -> Result<&str, Error> {
        match (self, content_type) {
            (Data::Json(text), _) => Ok(text),
            (Data::Absent, _) => Err(refuse("data", "", "the event has no data")),
            (_, Some(other)) if !media::is_json(other) => {
                Err(refuse("datacontenttype", "", format!("expected JSON data, found {}", quoted(other))))
            }
            (Data::Text(text), _) => Ok(Json::parse(text)?.text),
            (Data::Binary(bytes), _) => Ok(Json::parse(json::utf8(bytes)?)?.text),
        }
    }
}

/// An event in its envelope, with no Rust type for the payload. The payload is not checked against a schema.
///
/// ```
/// use evolvent::envelope::{Format, Metadata, RawEvent};
/// use evolvent::{Descriptor, Version};
///
/// let contract = Descriptor::new("order.placed", Version::new(1, 1, 0));
/// let metadata = Metadata::new("e1", "/shop", "2026-03-01T09:30:00Z".parse()?);
/// let sent = RawEvent::new(&contract, metadata, br#"{"total":5}"#)?.encode(Format::Oec)?;
///
/// let received = RawEvent::decode(&sent)?;
/// assert_eq!(received.metadata.wire_type(), Some("order.placed"));
/// assert_eq!(received.json()?, r#"{"total":5}"#);
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RawEvent<'a> {
    /// The envelope's attributes.
    pub metadata: Metadata,
    pub(super) data: Data<'a>,
    pub(super) contract: Option<&'a Descriptor<'a>>,
}

impl<'a> RawEvent<'a> {
    /// An event of `contract` with a JSON payload.
    ///
    /// # Errors
    ///
    /// If `json` is not well-formed JSON in UTF-8, or is nested too deeply.
    pub fn new(contract: &'a Descriptor<'a>, metadata: Metadata, json: &'a [u8]) -> Result<RawEvent<'a>, Error> {
        RawEvent::with_data(contract, metadata, Data::Json(json::utf8(json)?.into()))
    }

    /// An event of `contract` with any payload. Give its media type with [`Metadata::set_content_type`].
    ///
    /// # Errors
    ///
    /// If `data` is [`Data::Json`], and is not well-formed or is nested too deeply.
    pub fn with_data(contract: &'a Descriptor<'a>, metadata: Metadata, data: Data<'a>) -> Result<RawEvent<'a>, Error> {
        let data = match data {
            Data::Json(Cow::Borrowed(text)) => Data::Json(Json::parse(text)?.text.into()),
            Data::Json(text) => Data::Json(Json::parse(&text)?.text.to_owned().into()),
            other => other,
        };
        Ok(RawEvent { metadata, data, contract: Some(contract) })
    }

    pub(super) fn received(metadata: Metadata, data: Data<'a>) -> RawEvent<'a> {
        RawEvent { metadata, data, contract: None }
    }

    /// Names the contract of an event that was read, which supplies its type in other formats and the
    /// parts of the version that the envelope did not carry.
    #[must_use]
    pub fn with_contract(self, contract: &'a Descriptor<'a>) -> RawEvent<'a> {
        RawEvent { contract: Some(contract), ..self }
    }

    /// The same event, no longer borrowing from its message. It forgets its contract.
    pub(super) fn into_owned(self) -> RawEvent<'static> {
        RawEvent::received(self.metadata, self.data.into_owned())
    }

    /// The payload.
    pub fn data(&self) -> &Data<'a> {
        &self.data
    }

    /// The payload's JSON text.
    ///
    /// # Errors
    ///
    /// If there is no payload, if its content type is not JSON, or if it came as text or bytes that are not JSON.
    pub fn json(&self) -> Result<&str, Error> {
        self.data.json(self.metadata.content_type())
    }
}

impl AsRef<Metadata> for RawEvent<'_> {
    fn as_ref(&self) -> &Metadata {
        &self.metadata
    }
}
