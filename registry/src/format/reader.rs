//! Reads typed values from a parsed file, and reports each error as a finding.

use std::collections::BTreeMap;

use evolvent_schema::{Data, Located, Place};
use semver::Version;
use serde_json::Value;

use crate::Finding;
use crate::sources::Sources;

/// A type that can be read from a parsed file. `read` reports a finding whenever it returns `None`.
pub(crate) trait Read: Sized {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Self>;
}

pub(crate) struct Reader<'a> {
    sources: &'a Sources,
    findings: &'a mut Vec<Finding>,
    /// The key whose value is being read.
    key: &'static str,
}

impl<'a> Reader<'a> {
    pub fn new(sources: &'a Sources, findings: &'a mut Vec<Finding>) -> Self {
        Reader { sources, findings, key: "" }
    }

    /// Reports `finding` at `place`.
    pub fn refuse<T>(&mut self, place: Place, finding: Finding) -> Option<T> {
        self.findings.push(finding.at(self.sources.locate(place)));
        None
    }

    pub fn finding_count(&self) -> usize {
        self.findings.len()
    }

    pub fn expected<T>(&mut self, value: &Located, wanted: &str) -> Option<T> {
        let message = format!("`{}` needs {wanted} here, not {}", self.key, value.kind());
        self.refuse(value.place, Finding::error("invalid-value", message))
    }

    /// Reports unknown and missing keys. Returns `None` if `value` is not a mapping.
    pub fn check_keys(&mut self, value: &Located, what: &str, required: &[&str], optional: &[&str]) -> Option<()> {
        let known = [required, optional].concat();
        let Data::Object(entries) = &value.data else {
            let found = if value.data == Data::Null { "empty" } else { value.kind() };
            let finding = Finding::error("invalid-value", format!("{what} must be a mapping, but this is {found}"));
            return self.refuse(value.place, finding.help(format!("its keys are {}", listed(&known))));
        };
        let mut misspelt = Vec::new();
        for entry in entries {
            let key = entry.key.as_str();
            if !known.contains(&key) && !key.starts_with("x-") && key != "$schema" {
                misspelt.extend(evolvent_schema::nearest(key, known.iter().copied()));
                let finding = Finding::error("unknown-key", format!("{what} has no key `{key}`"));
                self.refuse::<()>(
                    entry.place,
                    finding.suggest(key, &known, format!("its keys are {}", listed(&known))),
                );
            }
        }
        for key in required.iter().filter(|key| value.get(key).is_none() && !misspelt.contains(key)) {
            self.refuse::<()>(value.place, Finding::error("missing-key", format!("{what} needs the key `{key}`")));
        }
        Some(())
    }

    pub fn member<T: Read>(&mut self, mapping: &Located, key: &'static str) -> Option<T> {
        let value = mapping.get(key)?;
        let outer = std::mem::replace(&mut self.key, key);
        let read = T::read(value, self);
        self.key = outer;
        read
    }

    /// Returns the default for an absent or `null` value, and for an invalid one after reporting it.
    pub fn optional_member<T: Read + Default>(&mut self, mapping: &Located, key: &'static str) -> T {
        match mapping.get(key) {
            None | Some(Located { data: Data::Null, .. }) => T::default(),
            Some(_) => self.member(mapping, key).unwrap_or_default(),
        }
    }

    /// The index of the value in `words`.
    pub fn word(&mut self, value: &Located, words: &[&str]) -> Option<usize> {
        let word = String::read(value, self)?;
        words.iter().position(|known| *known == word).or_else(|| {
            let finding = Finding::error("invalid-value", format!("`{word}` is not a value of `{}`", self.key));
            self.refuse(value.place, finding.suggest(&word, words, format!("use one of {}", listed(words))))
        })
    }
}

fn listed(words: &[&str]) -> String {
    format!("`{}`", words.join("`, `"))
}

impl Read for String {
    /// A number or a boolean is read as its source text, so that `1.10` does not become `1.1`.
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<String> {
        match &value.data {
            Data::String(text) => Some(text.clone()),
            Data::Number(_) | Data::Bool(_) => Some(reader.sources.typed(value.place).to_owned()),
            _ => reader.expected(value, "text"),
        }
    }
}

impl Read for bool {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<bool> {
        match value.data {
            Data::Bool(flag) => Some(flag),
            _ => reader.expected(value, "`true` or `false`"),
        }
    }
}

impl Read for Value {
    fn read(value: &Located, _: &mut Reader<'_>) -> Option<Value> {
        Some(value.to_value())
    }
}

impl Read for Version {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Version> {
        let text = String::read(value, reader)?;
        let (message, help) = match (Version::parse(&text), &value.data) {
            (Ok(version), _) if version.pre.is_empty() && version.build.is_empty() => return Some(version),
            (Ok(_), _) => {
                (format!("the version `{text}` has a suffix"), "mark unfinished work with `status: draft`".into())
            }
            (Err(_), Data::Number(_)) => (format!("`{text}` is a number, not a version"), three_numbers(&text)),
            (Err(_), _) => (format!("`{text}` is not a version"), three_numbers(&text)),
        };
        reader.refuse(value.place, Finding::error("invalid-version", message).help(help))
    }
}

fn three_numbers(text: &str) -> String {
    let bare = text.trim_start_matches(['v', 'V']).trim();
    let completed = ["", ".0", ".0.0"].iter().find_map(|ending| Version::parse(&format!("{bare}{ending}")).ok());
    format!("write three numbers, as in `{}`", completed.unwrap_or(Version::new(1, 0, 0)))
}

impl<T: Read> Read for Option<T> {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Option<T>> {
        T::read(value, reader).map(Some)
    }
}

impl<T: Read> Read for Vec<T> {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Vec<T>> {
        let Data::Array(items) = &value.data else { return reader.expected(value, "a list") };
        // All items are read, to report every error. A partial list is dropped, as its indices would be wrong.
        let read: Vec<T> = items.iter().filter_map(|item| T::read(item, reader)).collect();
        (read.len() == items.len()).then_some(read)
    }
}

impl<T: Read> Read for BTreeMap<String, T> {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Self> {
        let Data::Object(entries) = &value.data else { return reader.expected(value, "a mapping") };
        Some(entries.iter().filter_map(|entry| Some((entry.key.clone(), T::read(&entry.value, reader)?))).collect())
    }
}
