//! The findings of one run.

use serde_json::Value;

use super::finding::{Finding, Level};

/// The findings of one run. `Display` renders them in rustc's style.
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
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Formats a counterexample on one line. A very long one is truncated; the JSON output has all of it.
pub(crate) fn shown_event(event: &Value) -> String {
    const MAX_CHARACTERS: usize = 2000;
    let text = evolvent_schema::Located::from(event).to_string();
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}… ({} bytes in all)", &text[..end], text.len()),
        None => text,
    }
}
