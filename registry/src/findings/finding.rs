//! One diagnostic and its severity.

use semver::Version;
use serde_json::Value;

use super::location::Location;

/// The severity of a finding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Fails the check and the build.
    #[default]
    Error,
    /// Is shown, but does not fail the check.
    Warning,
    /// Would be an error or a warning, but a waiver accepts it.
    Waived,
}

impl Level {
    /// `error`, `warning` or `waived`.
    pub fn name(self) -> &'static str {
        match self {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Waived => "waived",
        }
    }
}

/// A diagnostic about a registry. `Display` renders it in rustc's style.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Finding {
    /// The severity.
    pub level: Level,
    /// The stable name of its rule, which `evolvent explain` takes.
    pub rule: &'static str,
    /// The headline.
    pub message: String,
    /// The position in a file.
    pub location: Option<Location>,
    /// The text beside the underline.
    pub label: Option<String>,
    /// Further lines: the counterexample, who is affected, a waiver's reason.
    pub notes: Vec<String>,
    /// How to fix it.
    pub help: Option<String>,
    /// The id and the version of the contract that it is about.
    pub contract: Option<(String, Version)>,
    /// The earlier version that the contract was compared with.
    pub against: Option<Version>,
    /// The part of the payload that changed, as a JSON pointer.
    pub pointer: Option<String>,
    /// An event that one version writes and the other refuses.
    pub counterexample: Option<Value>,
    /// The services that read or write the event.
    pub services: Vec<String>,
    /// The channels of the contract that it is about.
    pub channels: Vec<String>,
    /// Whether it is only a warning for a version that a format 1 lock published.
    pub spares_format_1: bool,
}

impl Finding {
    /// An error with nothing but a headline.
    pub fn error(rule: &'static str, message: impl Into<String>) -> Finding {
        Finding { level: Level::Error, rule, message: message.into(), ..Finding::default() }
    }

    /// A warning with nothing but a headline.
    pub fn warning(rule: &'static str, message: impl Into<String>) -> Finding {
        Finding { level: Level::Warning, ..Finding::error(rule, message) }
    }

    /// Sets the position, which usually comes from [`Registry::locate`](crate::Registry::locate).
    pub fn at(self, location: Option<Location>) -> Finding {
        Finding { location, ..self }
    }

    /// Sets the text beside the underline.
    pub fn label(self, label: impl Into<String>) -> Finding {
        Finding { label: Some(label.into()), ..self }
    }

    /// Marks an error that the first release did not report. A version that it published cannot be edited any more,
    /// so for such a version the error becomes a warning.
    pub fn sparing_format_1(self) -> Finding {
        Finding { spares_format_1: true, ..self }
    }

    /// Adds a note.
    pub fn note(mut self, note: impl Into<String>) -> Finding {
        self.notes.push(note.into());
        self
    }

    /// Sets the help text.
    pub fn help(self, help: impl Into<String>) -> Finding {
        Finding { help: Some(help.into()), ..self }
    }

    /// Sets the help to "did you mean" with the closest of `known`, or to `otherwise` if none is close to `name`.
    pub fn suggest(self, name: &str, known: &[&str], otherwise: impl Into<String>) -> Finding {
        match evolvent_schema::nearest(name, known.iter().copied()) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self.help(otherwise),
        }
    }

    /// The notes, and then the help.
    pub(super) fn details(&self) -> impl Iterator<Item = String> {
        self.notes.iter().cloned().chain(self.help.iter().map(|help| format!("help: {help}")))
    }
}
