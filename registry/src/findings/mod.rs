//! What a check finds, and the forms in which it is shown.

mod excerpt;
mod github;
mod json;
pub(crate) mod markdown;
mod text;

use evolvent_schema::printable;
use semver::Version;
use serde_json::Value;

use self::excerpt::Excerpt;
use crate::Contract;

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

/// A place in a named file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, relative to the registry and with `/`.
    pub path: String,
    /// The line, from 1; 0 stands for the file as a whole.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    excerpt: Option<Excerpt>,
}

impl Location {
    /// A place whose text is not at hand.
    pub fn new(path: &str, line: u32, column: u32) -> Location {
        Location { path: path.to_owned(), line, column, excerpt: None }
    }

    /// Adds the line's text, cut at the column, and how many characters to underline.
    pub fn showing(self, before: &str, rest: &str, width: u32) -> Location {
        Location { excerpt: Some(Excerpt::new(before, rest, width as usize)), ..self }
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

    /// Sets the contract that it is about.
    pub fn about(self, contract: &Contract) -> Finding {
        Finding { contract: Some((contract.id.clone(), contract.version.clone())), ..self }
    }

    /// Suggests the one of `known` that is nearest to `name`, or else says `otherwise`.
    pub fn suggest(self, name: &str, known: &[&str], otherwise: impl Into<String>) -> Finding {
        match evolvent_schema::nearest(name, known.iter().copied()) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self.help(otherwise),
        }
    }

    /// The notes, and then the help.
    fn details(&self) -> impl Iterator<Item = String> {
        self.notes.iter().cloned().chain(self.help.iter().map(|help| format!("help: {help}")))
    }
}

/// All that one run found. `Display` shows each finding as rustc would.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The findings.
    pub findings: Vec<Finding>,
}

impl Report {
    /// Orders findings by file and line, and drops exact repeats.
    pub fn new(mut findings: Vec<Finding>) -> Report {
        fn key(finding: &Finding) -> (Option<(&str, u32, u32)>, &str) {
            (finding.location.as_ref().map(|at| (at.path.as_str(), at.line, at.column)), finding.rule)
        }
        findings.sort_by(|left, right| key(left).cmp(&key(right)));
        findings.dedup();
        Report { findings }
    }

    /// How many findings have this level.
    pub fn count(&self, level: Level) -> usize {
        self.findings.iter().filter(|finding| finding.level == level).count()
    }

    /// Whether the check fails.
    pub fn has_errors(&self) -> bool {
        self.count(Level::Error) > 0
    }

    /// The counts in words: "2 errors, 1 warning", or "no findings".
    pub fn summary(&self) -> String {
        let counts = [(Level::Error, "error"), (Level::Warning, "warning"), (Level::Waived, "waived finding")];
        let present = counts.iter().map(|(level, noun)| (self.count(*level), noun)).filter(|(count, _)| *count > 0);
        let parts: Vec<String> = present.map(|(count, noun)| counted(count, noun)).collect();
        if parts.is_empty() { "no findings".to_owned() } else { parts.join(", ") }
    }
}

/// "1 event", "2 events".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An event on one line. One that only a long string or list can break is cut; the JSON output has all of it.
pub(crate) fn shown_event(event: &Value) -> String {
    const MAX_CHARACTERS: usize = 2000;
    let text = evolvent_schema::Located::from(event).to_string();
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}… ({} bytes in all)", &text[..end], text.len()),
        None => text,
    }
}
