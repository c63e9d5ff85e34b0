//! The standards, and the ways to put each on the wire.

use std::fmt;
use std::str::FromStr;

use evolvent_standards::Standard;

use super::report::{quoted, refuse};
use super::{CdEventsSpec, DEFAULT_LIMIT};
use crate::{Descriptor, Error};

/// An envelope standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CloudEvents 1.0.
    CloudEvents,
    /// Open edX's profile of CloudEvents.
    Oep41,
    /// Open Event Contract 0.1.0.
    Oec,
    /// CDEvents 0.5.1 and 0.4.1, and 0.3.0 for reading.
    CdEvents,
    /// MEGA v1.
    Mega,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] =
        &[Format::CloudEvents, Format::Oep41, Format::Oec, Format::CdEvents, Format::Mega];

    /// The name in settings and on the command line, such as `oep41`.
    pub const fn name(self) -> &'static str {
        self.standard().name()
    }

    /// The human-readable name, such as `OEP-41`.
    pub const fn title(self) -> &'static str {
        self.standard().title()
    }

    /// The format in a mode other than plain JSON.
    pub const fn mode(self, mode: Mode) -> Encoding {
        Encoding::new(self).mode(mode)
    }

    /// The contract's type in this format, without its version.
    pub(super) fn type_name<'a>(self, contract: &Descriptor<'a>) -> &'a str {
        self.standard().type_name(contract)
    }

    pub(super) const fn standard(self) -> Standard {
        match self {
            Format::CloudEvents => Standard::CloudEvents,
            Format::Oep41 => Standard::Oep41,
            Format::Oec => Standard::Oec,
            Format::CdEvents => Standard::CdEvents,
            Format::Mega => Standard::Mega,
        }
    }

    /// The format that this one is a profile of, or else itself.
    pub(super) fn family(self) -> Format {
        if self == Format::Oep41 { Format::CloudEvents } else { self }
    }
}

/// Shows [`Format::name`].
impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// Reads [`Format::name`].
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Format, Error> {
        Format::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            refuse("format", "", format!("expected cloudevents, oep41, oec, cdevents or mega, found {}", quoted(name)))
        })
    }
}

/// How a format's document is laid out in a message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// The format's JSON document is the body. For CloudEvents and OEP-41 that is the structured mode.
    #[default]
    Json,
    /// A structured CloudEvent, for HTTP and Kafka alike. A CDEvent becomes the data of one.
    Structured,
    /// A CloudEvent with its attributes in percent-encoded `ce-` headers.
    HttpBinary,
    /// A CloudEvent with its attributes in `ce_` headers.
    KafkaBinary,
    /// MEGA in BSON.
    Bson,
    /// MEGA in BSON, as base64 for transports that carry only text.
    Base64Bson,
}

/// A format with the choices for writing it. A [`Format`] converts into its default encoding.
///
/// ```
/// use evolvent::envelope::{Format, Mode};
///
/// let kafka = Format::CloudEvents.mode(Mode::KafkaBinary).keyed();
/// assert_eq!(kafka.format(), Format::CloudEvents);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Encoding {
    pub(super) format: Format,
    pub(super) mode: Mode,
    pub(super) spec: Option<CdEventsSpec>,
    pub(super) keyed: bool,
    pub(super) limit: usize,
}

impl Encoding {
    /// The format as plain JSON.
    pub const fn new(format: Format) -> Encoding {
        Encoding { format, mode: Mode::Json, spec: None, keyed: false, limit: DEFAULT_LIMIT }
    }

    /// Chooses the mode. One that the format lacks is an error when an event is encoded.
    pub const fn mode(self, mode: Mode) -> Encoding {
        Encoding { mode, ..self }
    }

    /// Chooses the CDEvents specification. By default a standard type uses the version that defines it, an event
    /// that was read keeps its version, and any other event uses 0.5.1.
    pub const fn cdevents_spec(self, spec: CdEventsSpec) -> Encoding {
        Encoding { spec: Some(spec), ..self }
    }

    /// Copies the event's partition key into the message's key.
    pub const fn keyed(self) -> Encoding {
        Encoding { keyed: true, ..self }
    }

    /// Sets the most bytes in a message, 16 MiB by default. OEP-41 never writes more than 65,536.
    pub const fn limit(self, bytes: usize) -> Encoding {
        Encoding { limit: bytes, ..self }
    }

    /// The standard.
    pub const fn format(self) -> Format {
        self.format
    }
}

impl From<Format> for Encoding {
    fn from(format: Format) -> Encoding {
        Encoding::new(format)
    }
}
