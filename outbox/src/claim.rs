//! A claimed event, and the three ways to end the claim.

use std::fmt::Display;
use std::ops::Deref;
use std::time::Duration;

use uuid::Uuid;

use crate::Record;
use crate::record::Lease;

/// `last_error` is cut to this many bytes.
const LONGEST_ERROR: usize = 4096;

/// An event that [`Store::claim`](crate::Store::claim) leased to the caller.
///
/// An [`Outcome`] can only be made from a claim, and making one consumes the claim:
///
/// ```compile_fail,E0382
/// fn both(claim: evolvent_outbox::Claim) {
///     claim.published();
///     claim.dead("too late");
/// }
/// ```
#[derive(Debug)]
#[must_use = "a dropped claim holds its event, and its ordering key, until the lease runs out"]
pub struct Claim {
    record: Record,
    lease: Lease,
}

/// How a claim ends. Nothing changes until [`Store::settle`](crate::Store::settle) records it.
#[derive(Debug)]
#[must_use = "an outcome does nothing until it is passed to `Store::settle`"]
pub struct Outcome {
    pub(crate) event_id: Uuid,
    pub(crate) lease: Lease,
    pub(crate) ending: Ending,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    Published,
    Retry { error: String, delay: Duration },
    Dead { error: String },
}

impl Claim {
    pub(crate) fn of(record: Record) -> Option<Claim> {
        Some(Claim { lease: record.lease()?.clone(), record })
    }

    /// The broker acknowledged the event.
    pub fn published(self) -> Outcome {
        self.end(Ending::Published)
    }

    /// The attempt failed. The event is pending again, and can be claimed after `delay`.
    pub fn retry(self, error: impl Display, delay: Duration) -> Outcome {
        self.end(Ending::Retry { error: storable(error), delay })
    }

    /// The event failed for good, and becomes dead.
    pub fn dead(self, error: impl Display) -> Outcome {
        self.end(Ending::Dead { error: storable(error) })
    }

    fn end(self, ending: Ending) -> Outcome {
        Outcome { event_id: self.record.event_id, lease: self.lease, ending }
    }
}

impl Deref for Claim {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}

/// PostgreSQL rejects a NUL in text, and an error message that could not be stored would fail the whole batch.
pub(crate) fn storable(error: impl Display) -> String {
    let mut text = error.to_string().replace('\0', "\\0");
    if text.len() > LONGEST_ERROR {
        text.truncate(text.floor_char_boundary(LONGEST_ERROR - '…'.len_utf8()));
        text.push('…');
    }
    text
}
