//! One diagnostic and its severity.

use semver::Version;
use serde_json::Value;

use super::location::Location;

/// How much a finding weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Fails the check and the build.
    Error,
    /// Is shown, and fails nothing.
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

/// One thing that is wrong, or looks wrong. `Display` shows it as rustc would.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// How much it weighs.
    pub level: Level,
    /// The stable name of its rule, which `evolvent explain` takes.
    pub rule: &'static str,
    /// The headline.
    pub message: String,
    /// Where it is.
    pub location: Option<Location>,
    /// What stands beside the underline.
    pub label: Option<String>,
    /// Further lines: the counterexample, who is affected, a waiver's reason.
    pub notes: Vec<String>,
    /// What to do about it.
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
}

impl Finding {
    /// An error with nothing but a headline.
    pub fn error(rule: &'static str, message: impl Into<String>) -> Finding {
        Finding {
            level: Level::Error,
            rule,
            message: message.into(),
            location: None,
            label: None,
            notes: Vec::new(),
            help: None,
            contract: None,
            against: None,
            pointer: None,
            counterexample: None,
            services: Vec::new(),
        }
    }

    /// A warning with nothing but a headline.
    pub fn warning(rule: &'static str, message: impl Into<String>) -> Finding {
        Finding { level: Level::Warning, ..Finding::error(rule, message) }
    }

    /// Sets where it is; [`Registry::locate`](crate::Registry::locate) gives that for a place.
    pub fn at(self, location: Option<Location>) -> Finding {
        Finding { location, ..self }
    }

    /// Sets what stands beside the underline.
    pub fn label(self, label: impl Into<String>) -> Finding {
        Finding { label: Some(label.into()), ..self }
    }

    /// Adds a line.
    pub fn note(mut self, note: impl Into<String>) -> Finding {
        self.notes.push(note.into());
        self
    }

    /// Sets what to do about it.
    pub fn help(self, help: impl Into<String>) -> Finding {
        Finding { help: Some(help.into()), ..self }
    }

    /// Suggests the one of `known` that is nearest to `name`, or else says `otherwise`.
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
