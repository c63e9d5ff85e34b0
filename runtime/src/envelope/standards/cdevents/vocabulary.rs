//! CDEvents' types: the standard vocabulary, and the shape of custom ones.

use crate::Version;
use crate::envelope::CdEventsSpec;
use crate::envelope::standards::values;

pub const STANDARD: &str = "dev.cdevents.";
pub const CUSTOM: &str = "dev.cdeventsx.";

/// Each subject as 0.4.1 spells it in `subject.type`, with its predicates.
const SUBJECTS: [(&str, &[&str]); 14] = [
    ("artifact", &["packaged", "published", "signed", "deleted", "downloaded"]),
    ("branch", &["created", "deleted"]),
    ("build", &["queued", "started", "finished"]),
    ("change", &["created", "updated", "reviewed", "merged", "abandoned"]),
    ("environment", &["created", "modified", "deleted"]),
    ("incident", &["detected", "reported", "resolved"]),
    ("pipelineRun", &["queued", "started", "finished"]),
    ("repository", &["created", "modified", "deleted"]),
    ("service", &["deployed", "upgraded", "rolledback", "removed", "published"]),
    ("taskRun", &["started", "finished"]),
    ("testCaseRun", &["queued", "started", "finished", "skipped"]),
    ("testOutput", &["published"]),
    ("testSuiteRun", &["queued", "started", "finished"]),
    ("ticket", &["created", "updated", "closed"]),
];

/// A type that may be written.
pub struct Legal<'a> {
    pub subject: &'a str,
    /// The one specification that defines it, unless it is custom.
    pub spec: Option<CdEventsSpec>,
}

/// `Err` says what a type must be instead.
pub fn check(name: &str, version: Version) -> Result<Legal<'_>, String> {
    if let Some(rest) = name.strip_prefix(STANDARD) {
        return standard(rest, version);
    }
    let is_word = |word: &str, allowed: fn(&u8) -> bool| !word.is_empty() && word.as_bytes().iter().all(allowed);
    let custom = name.strip_prefix(CUSTOM).and_then(|rest| rest.split_once('.')).filter(|(subject, predicate)| {
        let (tool, thing) = subject.split_once('-').unwrap_or_default();
        is_word(tool, u8::is_ascii_alphanumeric)
            && is_word(thing, u8::is_ascii_alphabetic)
            && is_word(predicate, u8::is_ascii_alphabetic)
    });
    match custom {
        Some(_) if version.major.max(version.minor).max(version.patch) > 9 => {
            Err("with one digit in each part of its version".into())
        }
        Some((subject, _)) => Ok(Legal { subject, spec: None }),
        None => Err("of its vocabulary, or like dev.cdeventsx.<tool>-<subject>.<predicate> in letters".into()),
    }
}

fn standard(name: &str, version: Version) -> Result<Legal<'static>, String> {
    let (subject, predicate) = name.split_once('.').unwrap_or_default();
    let (spelled, _) = (SUBJECTS.iter())
        .find(|(known, predicates)| known.to_ascii_lowercase() == subject && predicates.contains(&predicate))
        .ok_or("of its vocabulary under dev.cdevents")?;
    let minor = match (subject, predicate) {
        ("ticket", _) | ("artifact", "deleted" | "downloaded") | ("testcaserun", "skipped") => 1,
        ("change", "created") => 3,
        _ => 2,
    };
    let (older, newer) = (Version::new(0, minor, 0), Version::new(0, minor + 1, 0));
    let spec =
        [(older, CdEventsSpec::V0_4_1), (newer, CdEventsSpec::V0_5_1)].into_iter().find(|pair| pair.0 == version);
    let (_, spec) = spec.ok_or_else(|| format!("at {newer} (0.5.1) or {older} (0.4.1) for this event"))?;
    Ok(Legal { subject: spelled, spec: Some(spec) })
}

/// The length of a type without its version, and that version.
pub fn split_version(wire_type: &str) -> (usize, Option<Version>) {
    let released = wire_type.strip_suffix("-draft").unwrap_or(wire_type);
    let dot = released.bytes().enumerate().rev().filter(|&(_, byte)| byte == b'.').nth(2).map(|(dot, _)| dot);
    match dot.and_then(|dot| Some((dot, values::version(&released[dot + 1..])?))) {
        Some((dot, version)) => (dot, Some(version)),
        None => (wire_type.len(), None),
    }
}
