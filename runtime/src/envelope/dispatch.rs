//! From a message's type and version to a Rust type, for generated and derived events alike.

use std::sync::OnceLock;

use super::forward::{Payload, Purpose};
use super::index::{Index, agrees};
use super::reader::Tolerance;
use super::report::{quoted, refuse, too_large};
use super::standards::detect;
use super::{Format, Message, MessageRef, RawEvent};
use crate::{Descriptor, Error, Event, Reading, WireVersion};

/// What an [`Envelope`](super::Envelope) can hold: any [`Event`], the generated `AnyEvent` or `Incoming`, or an enum
/// made with [`any_event!`](crate::any_event). Do not implement it by hand.
pub trait EventSet: Sized {
    #[doc(hidden)]
    fn from_received(received: Received<'_>, has_dropped: &mut bool) -> Result<Self, Error>;

    #[doc(hidden)]
    fn contents(&self, purpose: Purpose<'_>) -> Result<Contents<'_>, Error>;
}

/// A message whose envelope was read.
#[derive(Clone, Copy)]
pub struct Received<'a> {
    /// `None` if it is not MEGA.
    pub(super) raw: Option<&'a RawEvent<'a>>,
    pub(super) message: MessageRef<'a>,
    pub(super) tolerance: Tolerance,
}

/// What an event is written from.
pub enum Contents<'a> {
    /// Its contract and its checked payload.
    Known(&'static Descriptor<'static>, Vec<u8>),
    /// Its contract and its payload, checked only as a reader checks it.
    Received(&'static Descriptor<'static>, Payload),
    /// The message that it came in.
    Unknown(&'a UnknownEvent),
}

fn payload<'a>(raw: &'a RawEvent<'_>, max_bytes: usize) -> Result<&'a [u8], Error> {
    let json = raw.json()?;
    if json.len() > max_bytes { Err(too_large(json.len(), max_bytes)) } else { Ok(json.as_bytes()) }
}

/// Checks and writes an event's payload.
///
/// # Errors
///
/// As [`Event::to_json`].
pub fn contents<E: Event>(event: &E, purpose: Purpose<'_>) -> Result<Contents<'static>, Error> {
    match purpose.reading(E::DESCRIPTOR) {
        None => Ok(Contents::Known(E::DESCRIPTOR, event.to_json()?)),
        Some(reading) => Ok(Contents::Received(E::DESCRIPTOR, purpose.payload(event, reading)?)),
    }
}

impl<E: Event> EventSet for E {
    fn from_received(received: Received<'_>, has_dropped: &mut bool) -> Result<E, Error> {
        let (json, reading) =
            received.payload_for(E::DESCRIPTOR, E::MAX_BYTES).map_err(|error| error.of_event(E::DESCRIPTOR))?;
        E::read_received(json, reading, has_dropped).map_err(|error| error.of_event(E::DESCRIPTOR))
    }

    fn contents(&self, purpose: Purpose<'_>) -> Result<Contents<'_>, Error> {
        contents(self, purpose)
    }
}

impl<'a> Received<'a> {
    fn payload_for(self, contract: &Descriptor<'_>, max_bytes: usize) -> Result<(&'a [u8], Reading), Error> {
        let raw = self.raw.ok_or_else(|| refuse("protocol", "", "the message is not a MEGA event"))?;
        if !raw.metadata.is_of(contract) {
            let found = quoted(raw.metadata.wire_type().unwrap_or_default());
            return Err(refuse("event-type", "", format!("the event is of another type, {found}")));
        }
        let reading = self.tolerance.reading(contract, raw.metadata.version())?;
        Ok((payload(raw, max_bytes)?, reading))
    }
}

/// A message of a type or a major that the program does not know, kept whole so that it can be
/// forwarded or dead-lettered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEvent(Box<Unknown>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Unknown {
    message: Message,
    format: Option<Format>,
    wire_type: Option<String>,
    version: WireVersion,
}

impl UnknownEvent {
    #[cold]
    fn new(received: Received<'_>) -> UnknownEvent {
        let metadata = received.raw.map(|raw| &raw.metadata);
        UnknownEvent(Box::new(Unknown {
            message: received.message.to_message(),
            format: metadata.and_then(|metadata| metadata.format()),
            wire_type: metadata.and_then(|metadata| metadata.wire_type()).map(str::to_owned),
            version: metadata.map(|metadata| metadata.version()).unwrap_or_default(),
        }))
    }

    /// The message, byte for byte. An event from a batch is a structured message of its own.
    pub fn message(&self) -> &Message {
        &self.0.message
    }

    /// Takes the message out.
    pub fn into_message(self) -> Message {
        self.0.message
    }

    /// The format. `None` if MEGA was asked for, and the message is something else.
    pub fn format(&self) -> Option<Format> {
        self.0.format
    }

    /// The type as the envelope spells it.
    pub fn wire_type(&self) -> Option<&str> {
        self.0.wire_type.as_deref()
    }

    /// As much of the version as the envelope carried.
    pub fn version(&self) -> WireVersion {
        self.0.version
    }

    /// Reads the envelope again, to reach the payload or to convert the event.
    ///
    /// # Errors
    ///
    /// If the message is not in the format that was asked for: that is, if [`format`](UnknownEvent::format) is `None`.
    pub fn raw(&self) -> Result<RawEvent<'_>, Error> {
        detect::read(self.message().into(), self.format().or(Some(Format::Mega)))?.ok_or_else(detect::unrecognised)
    }
}

/// How to read one variant of the enum `S`. `read` is compiled once for each variant, so it is kept small.
pub struct Route<S> {
    contract: &'static Descriptor<'static>,
    max_bytes: usize,
    read: fn(&[u8], Reading, &mut bool) -> Result<S, Error>,
}

impl<S> Route<S> {
    /// The route to the variant that `read` makes of an `E`.
    pub const fn to<E: Event>(read: fn(&[u8], Reading, &mut bool) -> Result<S, Error>) -> Self {
        Route { contract: E::DESCRIPTOR, max_bytes: E::MAX_BYTES, read }
    }
}

/// The variants of the enum `S`, indexed on first use.
pub struct Table<S: 'static> {
    routes: &'static [Route<S>],
    unknown: fn(UnknownEvent) -> S,
    index: OnceLock<Index>,
}

impl<S> Table<S> {
    /// A table of these routes.
    pub const fn new(routes: &'static [Route<S>], unknown: fn(UnknownEvent) -> S) -> Self {
        Table { routes, unknown, index: OnceLock::new() }
    }

    /// Reads the payload as the variant that the envelope names.
    ///
    /// # Errors
    ///
    /// If the payload is missing or too large, or breaks the contract of that variant.
    pub fn read(&self, received: Received<'_>, has_dropped: &mut bool) -> Result<S, Error> {
        let index = self.index.get_or_init(|| Index::new(self.routes.iter().map(|route| *route.contract)));
        let Some((raw, position)) = choose(index, received) else {
            return Ok((self.unknown)(UnknownEvent::new(received)));
        };
        let route = &self.routes[position];
        let reading = received.tolerance.reading(route.contract, raw.metadata.version())?;
        let event = payload(raw, route.max_bytes).and_then(|json| (route.read)(json, reading, has_dropped));
        event.map_err(|error| error.of_event(route.contract))
    }
}

fn choose<'a>(index: &Index, received: Received<'a>) -> Option<(&'a RawEvent<'a>, usize)> {
    let raw = received.raw?;
    let wire = raw.metadata.version();
    let mut chosen = index.newest(&raw.metadata, |version| version.reading_of(wire).is_some())?;
    // An enum from `any_event!` may have several minors of one major.
    if !agrees(wire, chosen.version) {
        chosen = index.newest(&raw.metadata, |version| agrees(wire, version)).unwrap_or(chosen);
    }
    Some((raw, chosen.position))
}

/// Declares an enum of events that messages are dispatched to, like the generated `AnyEvent`.
///
/// Each variant holds one [`Event`], generated or derived. The macro adds the variant
/// `Unknown(UnknownEvent)`, the functions `decode` and `descriptor`, and [`EventSet`].
///
/// ```
/// # use doc_events::OrderPlaced;
/// evolvent::any_event! {
///     /// What billing listens to.
///     #[derive(Debug)]
///     pub enum Incoming {
///         Placed(OrderPlaced),
///     }
/// }
///
/// let body = r#"{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v2", "data": {}}"#;
/// match Incoming::decode(body)?.event {
///     Incoming::Placed(order) => panic!("{order:?} is of major 1"),
///     Incoming::Unknown(other) => assert_eq!(other.message().body(), body.as_bytes()),
/// }
/// # Ok::<(), evolvent::Error>(())
/// ```
#[macro_export]
macro_rules! any_event {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {
            $($(#[$variant_attribute:meta])* $variant:ident($event:ty)),* $(,)?
        }
    ) => {
        $(#[$attribute])*
        #[allow(clippy::large_enum_variant, clippy::enum_variant_names, deprecated, dead_code)]
        $visibility enum $name {
            $($(#[$variant_attribute])* $variant($event),)*
            /// A type or a major that is not among the others, with its message.
            Unknown($crate::envelope::UnknownEvent),
        }

        #[allow(deprecated, dead_code)]
        impl $name {
            /// Reads a message in whichever format it has. `evolvent::envelope::Reader` offers more control.
            ///
            /// # Errors
            ///
            /// If the envelope cannot be read, or the payload of a known event breaks its contract.
            pub fn decode<'a>(
                message: impl ::core::convert::Into<$crate::envelope::MessageRef<'a>>,
            ) -> ::core::result::Result<$crate::envelope::Envelope<Self>, $crate::Error> {
                $crate::envelope::Envelope::decode(message)
            }

            /// The event's contract, unless it is unknown.
            pub fn descriptor(&self) -> ::core::option::Option<&'static $crate::Descriptor<'static>> {
                match self {
                    $(Self::$variant(_) => ::core::option::Option::Some(<$event as $crate::Event>::DESCRIPTOR),)*
                    Self::Unknown(_) => ::core::option::Option::None,
                }
            }
        }

        #[allow(deprecated)]
        impl $crate::envelope::EventSet for $name {
            fn from_received(
                received: $crate::envelope::support::Received<'_>,
                has_dropped: &mut bool,
            ) -> ::core::result::Result<Self, $crate::Error> {
                static TABLE: $crate::envelope::support::Table<$name> = $crate::envelope::support::Table::new(
                    &[$($crate::envelope::support::Route::to::<$event>(
                        |json, reading, has_dropped| ::core::result::Result::Ok($name::$variant(
                            <$event as $crate::Event>::read_received(json, reading, has_dropped)?,
                        )),
                    )),*],
                    $name::Unknown,
                );
                TABLE.read(received, has_dropped)
            }

            fn contents(
                &self,
                purpose: $crate::envelope::support::Purpose<'_>,
            ) -> ::core::result::Result<$crate::envelope::support::Contents<'_>, $crate::Error> {
                match self {
                    $(Self::$variant(event) => $crate::envelope::support::contents(event, purpose),)*
                    Self::Unknown(event) => {
                        let _ = purpose;
                        ::core::result::Result::Ok($crate::envelope::support::Contents::Unknown(event))
                    }
                }
            }
        }
    };
}
