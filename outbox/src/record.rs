//! A stored event.

use std::collections::BTreeMap;
use std::fmt;
use std::time::SystemTime;

use uuid::Uuid;

/// The state of an event in the outbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// Waiting for a relay to claim it.
    Pending,
    /// Claimed by a relay, until it records the outcome or its lease expires.
    Claimed,
    /// The broker acknowledged it.
    Published,
    /// Failed for good. It is not retried unless it is replayed.
    Dead,
}

impl State {
    /// The value of the `status` column, as the Open Outbox reference relay spells it.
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

/// Who claimed an event and when. Together these identify one claim of that event.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lease {
    pub at: SystemTime,
    pub by: String,
}

/// A snapshot of a stored event.
///
/// Only a [`Store`](crate::Store) can create one, and it is read-only:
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
    /// False if other code wrote the row with headers that are not an object of strings.
    pub(crate) has_valid_headers: bool,
    pub(crate) metadata: BTreeMap<String, String>,
    pub(crate) attempts: u32,
    pub(crate) last_error: Option<String>,
    pub(crate) available_at: SystemTime,
    pub(crate) stage: Stage,
}

impl Record {
    /// The event's id, which is unique in the store. Consumers use it to drop duplicates.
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

    /// The key that the broker partitions by. It does not affect the order of publishing.
    pub fn partition_key(&self) -> Option<&str> {
        self.partition_key.as_deref()
    }

    /// Events that share this key are published one at a time, in the order in which they were enqueued.
    pub fn ordering_key(&self) -> Option<&str> {
        self.ordering_key.as_deref()
    }

    /// The headers that are delivered with the payload.
    pub fn headers(&self) -> &BTreeMap<String, String> {
        &self.headers
    }

    /// Internal notes, which a publisher must not send.
    pub fn metadata(&self) -> &BTreeMap<String, String> {
        &self.metadata
    }

    /// How many times it was claimed since it was enqueued or last replayed.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// The error of the last failed attempt. It is kept even if a later attempt succeeds.
    pub fn last_error(&self) -> Option<&str> {
        self.last_error.as_deref()
    }

    /// The earliest time at which it can be claimed.
    pub fn available_at(&self) -> SystemTime {
        self.available_at
    }

    /// The event's state.
    pub fn state(&self) -> State {
        match self.stage {
            Stage::Pending => State::Pending,
            Stage::Claimed(_) => State::Claimed,
            Stage::Published(_) => State::Published,
            Stage::Dead => State::Dead,
        }
    }

    /// When the lease started. It is `Some` only in [`State::Claimed`].
    pub fn claimed_at(&self) -> Option<SystemTime> {
        self.lease().map(|lease| lease.at)
    }

    /// Who holds the lease. It is `Some` only in [`State::Claimed`].
    pub fn claimed_by(&self) -> Option<&str> {
        self.lease().map(|lease| lease.by.as_str())
    }

    /// When the acknowledgement was recorded. It is `Some` only in [`State::Published`].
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
