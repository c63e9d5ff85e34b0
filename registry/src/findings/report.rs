//! The findings of one run.

use serde_json::Value;

use super::finding::{Finding, Level};
use crate::News;

/// The findings of one run. `Display` renders them in rustc's style.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The findings.
    pub findings: Vec<Finding>,
    /// What is new, if the registry was compared with a commit. `Display` leaves it out.
    pub news: Option<News>,
}

impl Report {
    /// Orders findings by file and line, and drops exact repeats.
    pub fn new(mut findings: Vec<Finding>) -> Report {
        fn key(finding: &Finding) -> (Option<(&str, u32, u32)>, &str) {
            (finding.location.as_ref().map(|at| (at.path.as_str(), at.line, at.column)), finding.rule)
        }
        findings.sort_by(|left, right| key(left).cmp(&key(right)));
        findings.dedup();
        Report { findings, news: None }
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
        let parts = counts_by_level(&self.findings.iter().collect::<Vec<_>>());
        if parts.is_empty() { "no findings".to_owned() } else { parts.join(", ") }
    }
}

fn counts_by_level(findings: &[&Finding]) -> Vec<String> {
    let nouns = [(Level::Error, "error"), (Level::Warning, "warning"), (Level::Waived, "waived finding")];
    let counts = nouns.map(|(level, noun)| (findings.iter().filter(|it| it.level == level).count(), noun));
    counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect()
}

/// The sentence that counts the findings and the news that a format has no room for, if there are any.
pub(super) fn not_shown(findings: &[&Finding], news: usize) -> Option<String> {
    let mut parts = counts_by_level(findings);
    parts.extend((news > 0).then(|| counted(news, "update")));
    (!parts.is_empty())
        .then(|| format!("Not shown: {}. The formats `text` and `json` have them all.", parts.join(", ")))
}

/// "1 event", "2 events".
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The words of a user's text, with single spaces between them.
pub(crate) fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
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
