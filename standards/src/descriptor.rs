//! What a contract says about an event, apart from its payload.

use evolvent_schema::Reading;

use crate::{Error, ErrorKind, Status, Version, WireVersion};

/// What a contract says about an event, apart from its payload.
///
/// Every event type has one in `Event::DESCRIPTOR`. To make one for a
/// `RawEvent`, start from [`Descriptor::new`] and set the fields that apply.
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::{Event, Status};
///
/// let contract = OrderPlaced::DESCRIPTOR;
/// assert_eq!((contract.id, contract.status), ("order.placed", Status::Stable));
/// assert_eq!(contract.subject, Some("/order_id"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Descriptor<'a> {
    /// The contract's id, such as `order.placed`.
    pub id: &'a str,
    /// The contract's version.
    pub version: Version,
    /// The human-readable title.
    pub name: Option<&'a str>,
    /// The version's lifecycle status.
    pub status: Status,
    /// The yanked versions before this one in its major.
    #[doc(hidden)]
    pub yanked: &'a [Version],
    /// The event's type in each standard, where that is not its id.
    pub wire: WireNames<'a>,
    /// The payload's OTC type, as `id@version`.
    pub payload_type: Option<&'a str>,
    /// OEC's classification.
    pub classification: Classification<'a>,
    /// A JSON pointer to the member that gives the subject.
    pub subject: Option<&'a str>,
    /// A JSON pointer to the member that gives the partition key.
    pub partition_key: Option<&'a str>,
    /// A JSON pointer to the member that gives the ordering key.
    pub ordering_key: Option<&'a str>,
    /// The topics or subjects that carry the event. The first is the default.
    pub channels: &'a [&'a str],
}

/// An event's type in each standard, without its version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WireNames<'a> {
    /// CloudEvents' `type`.
    pub cloudevents: Option<&'a str>,
    /// OEP-41's `type`.
    pub oep41: Option<&'a str>,
    /// OEC's `id`.
    pub oec: Option<&'a str>,
    /// CDEvents' `context.type`.
    pub cdevents: Option<&'a str>,
    /// MEGA's `event.name`.
    pub mega: Option<&'a str>,
}

/// OEC's classification of an event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification<'a> {
    /// The business area.
    pub domain: Option<&'a str>,
    /// The stage in the subject's lifecycle.
    pub lifecycle: Option<&'a str>,
    /// A free-form category.
    pub category: Option<&'a str>,
    /// `debug`, `info`, `warn`, `error` or `critical`.
    pub severity: Option<&'a str>,
    /// `public`, `internal` or `private`.
    pub scope: Option<&'a str>,
}

impl<'a> Descriptor<'a> {
    /// A stable event of which only the id and the version are known.
    pub const fn new(id: &'a str, version: Version) -> Self {
        Descriptor {
            id,
            version,
            name: None,
            status: Status::Stable,
            yanked: &[],
            wire: WireNames { cloudevents: None, oep41: None, oec: None, cdevents: None, mega: None },
            payload_type: None,
            classification: Classification {
                domain: None,
                lifecycle: None,
                category: None,
                severity: None,
                scope: None,
            },
            subject: None,
            partition_key: None,
            ordering_key: None,
            channels: &[],
        }
    }

    /// How to read an event of the version `wire`. This version need not accept all that a yanked one wrote, so that is
    /// read as an unknown minor is.
    #[doc(hidden)]
    #[inline]
    pub fn require_reading(&self, wire: WireVersion) -> Result<Reading, Error> {
        let reading = self.version.require_reading(wire)?;
        let is_on_wire =
            |yanked: &Version| wire.minor == Some(yanked.minor) && wire.patch.is_none_or(|patch| patch == yanked.patch);
        Ok(if self.yanked.iter().any(is_on_wire) { Reading::Newer } else { reading })
    }

    #[doc(hidden)]
    #[inline]
    pub fn check_writable(&self) -> Result<(), Error> {
        if self.status != Status::Removed {
            return Ok(());
        }
        let message = "this version is removed: it can be read, but not written";
        Err(Error::new(ErrorKind::Version, "status", message).of_event(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_yanked_version_is_read_as_an_unknown_minor() {
        let yanked = [Version::new(1, 1, 0)];
        let ours = Descriptor { yanked: &yanked, ..Descriptor::new("a.made", Version::new(1, 2, 0)) };
        let reading = |wire: &str| ours.require_reading(wire.parse().unwrap()).ok();
        assert_eq!(["1.1.0", "1.1", "1.3.0"].map(reading), [Some(Reading::Newer); 3]);
        assert_eq!(["1.0.0", "1.1.1", "1.2.0"].map(reading), [Some(Reading::Tolerant); 3]);
        assert_eq!(reading("2.1.0"), None);
    }
}
