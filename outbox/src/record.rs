//! A stored event.

use std::collections::BTreeMap;
use std::fmt;
use std::time::SystemTime;

use uuid::Uuid;

/// Where an event stands in its lifecycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// Waits for a relay.
    Pending,
    /// A relay holds it under a lease.
    Claimed,
    /// The broker acknowledged it.
    Published,
    /// Given up on, until it is replayed.
    Dead,
}

impl State {
    /// The reference relay's word for the state, which the `status` column holds.
    pub(crate) fn status(self) -> &'static str {
        match self {
            State::Claimed => "DELIVERING",
            State::Published => "DELIVERED",
            State::Pending => "PENDING",
            State::Dead => "DEAD",
        }
    }
}

/// Writes the specification's name, such as `CLAIMED`.
impl fmt::Display for State {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            State::Claimed => "CLAIMED",
            State::Published => "PUBLISHED",
            State::Pending | State::Dead => self.status(),
        })
    }
}

/// A state with the fields that exist only in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Pending,
    Claimed(Lease),
    Published(SystemTime),
    Dead,
}

/// Who claimed an event and when. Together they tell one claim of it from every other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lease {
    pub at: SystemTime,
    pub by: String,
}

/// A stored event as it stood when it was read.
///
/// Only a [`Store`](crate::Store) makes one, and none of it can be changed:
///
/// ```compile_fail,E0616
/// fn edit(record: &mut evolvent_outbox::Record) {
///     record.payload.clear();
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    pub(crate) sequence: i64,
    pub(crate) event_id: Uuid,
    pub(crate) event_type: String,
    pub(crate) payload: Vec<u8>,
    pub(crate) created_at: SystemTime,
    pub(crate) partition_key: Option<String>,
    pub(crate) ordering_key: Option<String>,
    pub(crate) headers: BTreeMap<String, String>,
    /// False for a row, written by other code, whose headers are not an object of strings.
    pub(crate) has_valid_headers: bool,
    pub(crate) metadata: BTreeMap<String, String>,
    pub(crate) attempts: u32,
    pub(crate) last_error: Option<String>,
    pub(crate) available_at: SystemTime,
    pub(crate) stage: Stage,
}

impl Record {
    /// Unique in the store. Consumers drop duplicates by it.
    pub fn event_id(&self) -> Uuid {
        self.event_id
    }

    /// The event's logical name, which is also its topic or subject unless the publisher routes it.
    pub fn event_type(&self) -> &str {
        &self.event_type
    }

    /// The message's body, exactly as it was stored.
    pub fn payload(&self) -> &[u8] {
        &self.payload
    }

    /// When it was stored, by the database's clock.
    pub fn created_at(&self) -> SystemTime {
        self.created_at
    }

    /// What the broker routes by. It implies no order.
    pub fn partition_key(&self) -> Option<&str> {
        self.partition_key.as_deref()
    }

    /// Events that share this key are published one at a time, in the order of their enqueueing.
    pub fn ordering_key(&self) -> Option<&str> {
        self.ordering_key.as_deref()
    }

    /// Delivered with the payload.
    pub fn headers(&self) -> &BTreeMap<String, String> {
        &self.headers
    }

    /// Internal notes, which a publisher must not send.
    pub fn metadata(&self) -> &BTreeMap<String, String> {
        &self.metadata
    }

    /// How often it was claimed since it was enqueued or last replayed.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// The latest failure. It stays when a later attempt succeeds.
    pub fn last_error(&self) -> Option<&str> {
        self.last_error.as_deref()
    }

    /// It is not claimed before this time.
    pub fn available_at(&self) -> SystemTime {
        self.available_at
    }

    /// Where it stands in its lifecycle.
    pub fn state(&self) -> State {
        match self.stage {
            Stage::Pending => State::Pending,
            Stage::Claimed(_) => State::Claimed,
            Stage::Published(_) => State::Published,
            Stage::Dead => State::Dead,
        }
    }

    /// The start of the lease. It is there exactly in [`State::Claimed`].
    pub fn claimed_at(&self) -> Option<SystemTime> {
        self.lease().map(|lease| lease.at)
    }

    /// The holder of the lease. It is there exactly in [`State::Claimed`].
    pub fn claimed_by(&self) -> Option<&str> {
        self.lease().map(|lease| lease.by.as_str())
    }

    /// When the acknowledgement was recorded. It is there exactly in [`State::Published`].
    pub fn published_at(&self) -> Option<SystemTime> {
        match self.stage {
            Stage::Published(at) => Some(at),
            _ => None,
        }
    }

    pub(crate) fn lease(&self) -> Option<&Lease> {
        match &self.stage {
            Stage::Claimed(lease) => Some(lease),
            _ => None,
        }
    }
}
