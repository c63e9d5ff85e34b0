//! What CDEvents allows: the standard vocabulary, and the shape of custom types.

use crate::{Version, parse_version};

/// The prefix of the types in the vocabulary.
pub const STANDARD: &str = "dev.cdevents.";
/// The prefix of all other types.
pub const CUSTOM: &str = "dev.cdeventsx.";

/// A version of the CDEvents specification that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CdEventsSpec {
    /// 0.4.1.
    V0_4_1,
    /// 0.5.1.
    V0_5_1,
}

/// The member of `context` that states the specification, and its value.
pub fn spec_member(spec: CdEventsSpec) -> (&'static str, &'static str) {
    match spec {
        CdEventsSpec::V0_4_1 => ("version", "0.4.1"),
        CdEventsSpec::V0_5_1 => ("specversion", "0.5.1"),
    }
}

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
    /// Its `subject.type` in 0.4.1.
    pub subject: &'a str,
    /// The one specification that defines it, unless it is custom.
    pub spec: Option<CdEventsSpec>,
}

/// Why a type cannot be written.
pub enum Illegal {
    /// It has the vocabulary's prefix, but is not in it.
    NotInVocabulary,
    /// It is neither standard nor custom.
    Malformed,
    /// It is custom, and a part of its version is over 9.
    LongVersion,
    /// It is in the vocabulary, but at other versions.
    UndefinedVersion {
        /// Its version in 0.4.1.
        older: Version,
        /// Its version in 0.5.1.
        newer: Version,
        /// Whether the version is one of 0.3.0, which is read but not written.
        is_read_only: bool,
    },
}

impl Illegal {
    /// What a type must be instead, to follow the words "a type".
    pub fn wanted(&self) -> String {
        match self {
            Illegal::NotInVocabulary => "of its vocabulary under dev.cdevents".into(),
            Illegal::Malformed => {
                "of its vocabulary, or like dev.cdeventsx.<tool>-<subject>.<predicate> in letters".into()
            }
            Illegal::LongVersion => "with one digit in each part of its version".into(),
            Illegal::UndefinedVersion { older, newer, .. } => {
                format!("at {newer} (0.5.1) or {older} (0.4.1) for this event")
            }
        }
    }
}

/// Whether the type `name` may be written at `version`.
pub fn check(name: &str, version: Version) -> Result<Legal<'_>, Illegal> {
    if let Some(rest) = name.strip_prefix(STANDARD) {
        return standard(rest, version);
    }
    let subject = custom_subject(name).ok_or(Illegal::Malformed)?;
    if version.major.max(version.minor).max(version.patch) > 9 {
        return Err(Illegal::LongVersion);
    }
    Ok(Legal { subject, spec: None })
}

/// The `<tool>-<subject>` of `name`, if it is `dev.cdeventsx.<tool>-<subject>.<predicate>`.
pub fn custom_subject(name: &str) -> Option<&str> {
    let is_word = |word: &str, allowed: fn(&u8) -> bool| !word.is_empty() && word.as_bytes().iter().all(allowed);
    let (subject, predicate) = name.strip_prefix(CUSTOM)?.split_once('.')?;
    let (tool, thing) = subject.split_once('-')?;
    let is_legal = is_word(tool, u8::is_ascii_alphanumeric)
        && is_word(thing, u8::is_ascii_alphabetic)
        && is_word(predicate, u8::is_ascii_alphabetic);
    is_legal.then_some(subject)
}

fn standard(name: &str, version: Version) -> Result<Legal<'static>, Illegal> {
    let (subject, predicate) = name.split_once('.').unwrap_or_default();
    let (spelled, _) = (SUBJECTS.iter())
        .find(|(known, predicates)| known.to_ascii_lowercase() == subject && predicates.contains(&predicate))
        .ok_or(Illegal::NotInVocabulary)?;
    let minor = match (subject, predicate) {
        // These were added in 0.4.
        ("ticket", _) | ("artifact", "deleted" | "downloaded") | ("testcaserun", "skipped") => 1,
        ("change", "created") => 3,
        _ => 2,
    };
    let (older, newer) = (Version::new(0, minor, 0), Version::new(0, minor + 1, 0));
    let spec =
        [(older, CdEventsSpec::V0_4_1), (newer, CdEventsSpec::V0_5_1)].into_iter().find(|pair| pair.0 == version);
    let is_read_only = minor > 1 && (version.major, version.minor) == (0, 1);
    let (_, spec) = spec.ok_or(Illegal::UndefinedVersion { older, newer, is_read_only })?;
    Ok(Legal { subject: spelled, spec: Some(spec) })
}

/// The length of a type without its version, and that version.
#[inline]
pub fn split_version(wire_type: &str) -> (usize, Option<Version>) {
    let released = wire_type.strip_suffix("-draft").unwrap_or(wire_type);
    let dot = released.bytes().enumerate().rev().filter(|&(_, byte)| byte == b'.').nth(2).map(|(dot, _)| dot);
    match dot.and_then(|dot| Some((dot, parse_version(&released[dot + 1..])?))) {
        Some((dot, version)) => (dot, Some(version)),
        None => (wire_type.len(), None),
    }
}
