//! Contracts written from Rust types.
//!
//! A type that derives `schemars::JsonSchema` can be the source of its contract. One call in a test keeps
//! the two together:
//!
//! ```no_run
//! use evolvent::code_first::{self, Source};
//!
//! /// A door was opened.
//! #[derive(schemars::JsonSchema)]
//! struct DoorOpened {
//!     door: String,
//! }
//!
//! fn the_contract_is_current() -> Result<(), code_first::Error> {
//!     Source::of::<DoorOpened>("door.opened", "1.0.0").sync()
//! }
//! ```
//!
//! `EVOLVENT_UPDATE=1 cargo test` writes `contracts/events/door.opened/1.0.0.yaml`, and a plain
//! `cargo test` fails once the type and the file differ. With the `derive` feature,
//! `#[event(id = "…", version = "…", code_first)]` also makes the type an [`Event`].

mod document;
mod drift;
mod fallback;
mod probes;

use std::fmt;
use std::path::{Path, PathBuf};

use evolvent_registry::{Level, Registry, Report, SETTINGS_FILE, Version, text};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::Event;
use document::Document;
use fallback::{RoundTrip, without_fallbacks};

/// The environment variable that makes [`Source::sync`] write the contract.
const UPDATE: &str = "EVOLVENT_UPDATE";

/// A Rust type as the source of one version of a contract.
#[derive(Clone, Debug)]
#[must_use = "nothing is compared or written before `sync`"]
pub struct Source {
    id: String,
    version: String,
    type_name: String,
    schema: Value,
    round_trip: Option<RoundTrip>,
    registry: PathBuf,
    update: bool,
}

impl Source {
    /// `T` as the source of this version of this event.
    ///
    /// A `#[serde(other)]` variant shows only to `Deserialize`, so here it needs `#[schemars(skip)]` to stay out of
    /// the contract. [`of_event`](Source::of_event) finds it without that.
    pub fn of<T: JsonSchema>(id: &str, version: &str) -> Source {
        Source {
            id: id.to_owned(),
            version: version.to_owned(),
            type_name: T::schema_name().into_owned(),
            schema: schema::<T>(),
            round_trip: None,
            registry: "contracts".into(),
            update: std::env::var_os(UPDATE).is_some_and(|value| !value.is_empty() && value != "0"),
        }
    }

    /// `E` as the source of the version that its `#[event(…, code_first)]` names.
    pub fn of_event<E: Event + JsonSchema>() -> Source {
        let source = Source::of::<E>(E::DESCRIPTOR.id, &E::DESCRIPTOR.version.to_string());
        Source { round_trip: E::SERDE_ROUND_TRIP, ..source }
    }

    /// The registry's folder, in place of `contracts`. Cargo runs a test in its crate's root.
    pub fn registry(self, folder: impl AsRef<Path>) -> Source {
        Source { registry: folder.as_ref().to_owned(), ..self }
    }

    /// Whether to write the contract, whatever `EVOLVENT_UPDATE` says.
    pub fn update(self, update: bool) -> Source {
        Source { update, ..self }
    }

    /// Checks that the contract's file matches the type or, if an update was asked for, rewrites the file.
    ///
    /// Only the file's `payload` follows the type. Its other keys are yours, and a new version starts with
    /// those of the one before it.
    ///
    /// # Errors
    ///
    /// - The file is missing or differs, and no update was asked for.
    /// - With the type's schema in that file, `evolvent check` would fail for the event: the version is
    ///   locked, say, or is a minor that breaks an earlier one. Nothing is written then.
    pub fn sync(&self) -> Result<(), Error> {
        let version = Version::parse(&self.version)
            .map_err(|_| Error(format!("expected a version such as 1.0.0, found {:?}", self.version)))?;
        let settings = self.missing_settings();
        let before = Registry::load_with(&self.registry, settings);
        let document = Document::new(self, &version, &before)?;
        let file = (document.path.as_str(), document.text.as_str());
        let after = Registry::load_with(&self.registry, settings.into_iter().chain([file]));
        let mut findings = after.check_event(&document.id).findings;
        findings.retain(|finding| finding.level == Level::Error);

        let is_valid = findings.is_empty();
        if is_valid && (document.is_current || self.update) {
            let mut files = settings.into_iter().chain([file]).filter(|_| !document.is_current);
            return files.try_for_each(|(path, text)| self.write(path, text));
        }
        let mut message = drift::describe(self, &version, &before, &document);
        if is_valid {
            message += &format!("\nhelp: run the test with {UPDATE}=1 to write it");
        } else {
            let would = if document.is_current { "fails" } else { "would fail with it, so nothing was written" };
            message += &format!("\n`evolvent check` {would}:\n\n{}", Report::new(findings).to_string().trim_end());
        }
        Err(Error(message))
    }

    /// The settings file to create, if the folder is not a registry yet.
    fn missing_settings(&self) -> Option<(&'static str, &'static str)> {
        let exists = [SETTINGS_FILE, "evolvent.yml"].iter().any(|name| self.registry.join(name).exists());
        (!exists).then_some((SETTINGS_FILE, "format: 1\n"))
    }

    fn write(&self, path: &str, text: &str) -> Result<(), Error> {
        text::write_if_changed(&self.registry.join(path), text.as_bytes()).map(drop).map_err(Error::from_cause)
    }
}

/// The schema for deserializing, so that a new `Option` or `default` field is an optional member.
fn schema<T: JsonSchema>() -> Value {
    SchemaSettings::draft2020_12().for_deserialize().into_generator().into_root_schema_for::<T>().to_value()
}

/// The schema that `#[event(code_first)]` checks a type against, given its contract's payload if that is written.
#[doc(hidden)]
pub fn event_schema<E: Event + JsonSchema>(written: Option<&str>) -> String {
    let written = written.and_then(|json| serde_json::from_str(json).ok());
    without_fallbacks(schema::<E>(), E::SERDE_ROUND_TRIP, written.as_ref()).to_string()
}

/// Takes a value through `T`.
#[doc(hidden)]
pub fn round_trip<T: Serialize + DeserializeOwned>(value: &Value) -> Option<Value> {
    serde_json::to_value(T::deserialize(value).ok()?).ok()
}

/// How a type and its contract differ, or why the contract cannot be written.
///
/// `Debug` shows the same text as `Display`, so a test can return it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    fn from_cause(cause: impl fmt::Display) -> Error {
        Error(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
