//! The ways in and out of an event through serde, with the event's type erased.

use std::fmt::Debug;

use evolvent::Event;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// How JSON is read.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// By `from_json`, with no serde.
    Text,
    /// From a deserializer that lends its strings.
    Slice,
    /// From one that does not.
    Stream,
    /// By `from_value`.
    Value,
    /// As a flattened field.
    Flattened,
    /// As the variant of an untagged enum.
    Untagged,
}

/// How JSON is written.
#[derive(Clone, Copy, Debug)]
pub enum Sink {
    /// With a formatter of the user's that changes nothing, so that each value passes through serde.
    Custom,
    /// By `to_string`.
    Compact,
    /// By `to_string_pretty`.
    Pretty,
    /// By `to_value`.
    Value,
    /// As a flattened field.
    Flattened,
    /// As the variant of an untagged enum.
    Untagged,
}

#[derive(Serialize, Deserialize)]
struct Flattened<E> {
    #[serde(flatten)]
    event: E,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged<E> {
    Event(E),
}

struct Custom;

impl serde_json::ser::Formatter for Custom {}

/// An event of any type.
pub trait Held: Debug {
    /// Writes the event.
    ///
    /// # Errors
    ///
    /// If the event or the sink refuses.
    fn write(&self, sink: Sink) -> serde_json::Result<String>;
}

impl<E: Debug + Serialize> Held for E {
    fn write(&self, sink: Sink) -> serde_json::Result<String> {
        match sink {
            Sink::Custom => {
                let mut json = Vec::new();
                self.serialize(&mut serde_json::Serializer::with_formatter(&mut json, Custom))?;
                Ok(String::from_utf8_lossy(&json).into_owned())
            }
            Sink::Compact => serde_json::to_string(self),
            Sink::Pretty => serde_json::to_string_pretty(self),
            Sink::Value => serde_json::to_value(self).map(|value| value.to_string()),
            Sink::Flattened => serde_json::to_string(&Flattened { event: self }),
            Sink::Untagged => serde_json::to_string(&Untagged::Event(self)),
        }
    }
}

/// An event, or the message of its refusal.
pub type Read = Result<Box<dyn Held>, String>;

pub(crate) fn read<E: Event + Held + DeserializeOwned + 'static>(json: &str, source: Source) -> Read {
    let event = match source {
        Source::Text => Ok(E::from_json(json.as_bytes()).map_err(|error| error.to_string())?),
        Source::Slice => serde_json::from_str(json),
        Source::Stream => serde_json::from_reader(json.as_bytes()),
        Source::Value => serde_json::from_str(json).and_then(serde_json::from_value),
        Source::Flattened => serde_json::from_str(json).map(|Flattened { event }| event),
        Source::Untagged => serde_json::from_str(json).map(|Untagged::Event(event)| event),
    };
    event.map(|event| Box::new(event) as _).map_err(|error| error.to_string())
}
