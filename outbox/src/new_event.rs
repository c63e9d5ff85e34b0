//! Building and validating an event before it is enqueued.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use uuid::Uuid;

use crate::{Error, ErrorKind};

/// Kafka's limit for a topic's name.
const LONGEST_TYPE: usize = 249;

/// Well below the size limit of a PostgreSQL index entry.
const LONGEST_KEY: usize = 1024;

/// An event that is ready to be enqueued.
///
/// [`Store::enqueue`](crate::Store::enqueue) rejects an event that a database could not store or a broker could
/// not deliver unchanged, so that the caller sees the error while it can still roll back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "nothing is stored until the event is passed to `Store::enqueue`"]
pub struct NewEvent {
    pub(crate) event_id: Uuid,
    pub(crate) event_type: String,
    pub(crate) payload: Vec<u8>,
    pub(crate) partition_key: Option<String>,
    pub(crate) ordering_key: Option<String>,
    pub(crate) headers: BTreeMap<String, String>,
    pub(crate) metadata: BTreeMap<String, String>,
    /// Overrides `delay`.
    pub(crate) available_at: Option<SystemTime>,
    pub(crate) delay: Duration,
}

impl NewEvent {
    /// An event of opaque bytes, with a fresh id and no keys. No contract is checked.
    ///
    /// `event_type` must be a legal topic and subject: up to 249 ASCII letters, digits, `_` and `-`,
    /// with single dots between them.
    pub fn new(event_type: impl Into<String>, payload: impl Into<Vec<u8>>) -> NewEvent {
        NewEvent::identified(Uuid::now_v7(), event_type.into(), payload.into())
    }

    pub(crate) fn identified(event_id: Uuid, event_type: String, payload: Vec<u8>) -> NewEvent {
        NewEvent {
            event_id,
            event_type,
            payload,
            partition_key: None,
            ordering_key: None,
            headers: BTreeMap::new(),
            metadata: BTreeMap::new(),
            available_at: None,
            delay: Duration::ZERO,
        }
    }

    /// The id that it will have in the store.
    pub fn event_id(&self) -> Uuid {
        self.event_id
    }

    /// Sets the id in the store. An id inside the payload stays as it is.
    pub fn with_event_id(self, event_id: Uuid) -> NewEvent {
        NewEvent { event_id, ..self }
    }

    /// Sets the type in the store, and so the topic or subject. A type inside the payload stays as it is.
    pub fn with_event_type(self, event_type: impl Into<String>) -> NewEvent {
        NewEvent { event_type: event_type.into(), ..self }
    }

    /// Sets the key that the broker partitions by. It may be up to 1,024 bytes.
    pub fn with_partition_key(self, key: impl Into<String>) -> NewEvent {
        NewEvent { partition_key: Some(key.into()), ..self }
    }

    /// Sets the ordering key, of up to 1,024 bytes. The event is published after earlier events with the same key.
    pub fn with_ordering_key(self, key: impl Into<String>) -> NewEvent {
        NewEvent { ordering_key: Some(key.into()), ..self }
    }

    /// Removes the ordering key, so the event neither waits for other events nor delays them.
    pub fn unordered(self) -> NewEvent {
        NewEvent { ordering_key: None, ..self }
    }

    /// Sets a header for the consumer. The name is visible ASCII without `:`; the value has no line break.
    pub fn with_header(mut self, name: impl Into<String>, value: impl Into<String>) -> NewEvent {
        self.headers.insert(name.into(), value.into());
        self
    }

    /// Sets an internal note, which is never delivered.
    pub fn with_metadata(mut self, name: impl Into<String>, value: impl Into<String>) -> NewEvent {
        self.metadata.insert(name.into(), value.into());
        self
    }

    /// Delays the event by `delay`, measured on the database's clock and capped at a hundred years. Later
    /// events with its ordering key wait too.
    pub fn with_delay(self, delay: Duration) -> NewEvent {
        NewEvent { delay, available_at: None, ..self }
    }

    /// Delays the event until `time`. Later events with its ordering key wait too.
    pub fn with_available_at(self, time: SystemTime) -> NewEvent {
        NewEvent { available_at: Some(time), delay: Duration::ZERO, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_fields().map_err(|fault| {
            let message = format!("event {} ({:?}) cannot be enqueued: {fault}", self.event_id, self.event_type);
            Error::new(ErrorKind::Invalid, message)
        })
    }

    fn check_fields(&self) -> Result<(), String> {
        check_type(&self.event_type)?;
        check_key("partition", self.partition_key.as_deref())?;
        check_key("ordering", self.ordering_key.as_deref())?;
        self.headers.iter().try_for_each(|(name, value)| check_header(name, value))?;
        match self.metadata.iter().find(|(name, value)| name.contains('\0') || value.contains('\0')) {
            Some((name, _)) => Err(format!("the metadata entry {name:?} holds a NUL character")),
            None => Ok(()),
        }
    }
}

fn check_type(event_type: &str) -> Result<(), String> {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_alphanumeric() || b"_-".contains(&b));
    if event_type.len() <= LONGEST_TYPE && event_type.split('.').all(is_word) {
        return Ok(());
    }
    Err(format!(
        "its type must be a legal topic: up to {LONGEST_TYPE} ASCII letters, digits, `_` and `-`, \
         with single dots between them"
    ))
}

fn check_key(which: &str, key: Option<&str>) -> Result<(), String> {
    match key {
        Some(key) if key.len() > LONGEST_KEY => {
            Err(format!("its {which} key has {} bytes, and the limit is {LONGEST_KEY}", key.len()))
        }
        Some(key) if key.contains('\0') => Err(format!("its {which} key holds a NUL character")),
        _ => Ok(()),
    }
}

/// In a line-based transport a line break would end the header and start another.
pub(crate) fn check_header(name: &str, value: &str) -> Result<(), String> {
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b':') {
        Err(format!("the header name {name:?} must be visible ASCII without `:`"))
    } else if value.contains(['\r', '\n', '\0']) {
        Err(format!("the value of the header {name:?} holds a line break or a NUL character"))
    } else {
        Ok(())
    }
}
