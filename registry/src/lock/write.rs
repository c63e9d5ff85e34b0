//! Writes `evolvent.lock`: YAML with one sorted line for each version and each definition, so that git branches merge.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use super::definition::Definition;
use super::digest::sha256;
use super::entries::{Lock, PORTABLE_PREFIX, Published};
use crate::Edition;

const HEADING: &str = "\
# The published versions, written by `evolvent lock`. Commit this file.
format: 2
";

/// How many hex digits of a definition's digest name it.
const ID_DIGITS: usize = 16;

impl Lock {
    pub fn to_text(&self) -> String {
        let mut text = HEADING.to_owned();
        text.extend(self.namespace.iter().map(|name| format!("namespace: {}\n", quoted(name))));
        if !self.standards.is_empty() {
            text += &format!("standards: {}\n", list(self.standards.iter().map(|standard| standard.name())));
        }
        if !self.unversioned_types.is_empty() {
            text += &format!("unversioned_types: {}\n", list(self.unversioned_types.iter().map(String::as_str)));
        }
        text += "versions:\n";
        let mut definitions = BTreeMap::new();
        for ((id, version), published) in &self.versions {
            text += &format!("  {}: {}\n", quoted(&format!("{id}@{version}")), entry(published, &mut definitions));
        }
        let quote_values =
            |map: &BTreeMap<String, String>| map.iter().map(|(key, it)| (key.clone(), quoted(it))).collect();
        let portable_names =
            self.shared_portable_names.iter().map(|(name, it)| (format!("{PORTABLE_PREFIX}{name}"), quoted(it)));
        let sections = [
            ("types", quote_values(&self.types)),
            ("shared_rust_names", quote_values(&self.shared_rust_names)),
            ("shared_portable_names", portable_names.collect()),
            ("definitions", definitions),
        ];
        for (name, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
            text += &format!("{name}:\n");
            text.extend(lines.iter().map(|(key, line)| format!("  {}: {line}\n", quoted(key))));
        }
        text
    }
}

/// A version's line. Its types are added to `definitions` under their digests, so that equal ones stand once.
fn entry(published: &Published, definitions: &mut BTreeMap<String, String>) -> String {
    let mut line = format!("{{status: {}, digest: {}", published.status, quoted(&published.digest));
    for (name, map) in [("names", &published.names), ("keys", &published.keys)] {
        let pairs: Vec<String> = map.iter().map(|(key, value)| format!("{key}: {}", quoted(value))).collect();
        if !pairs.is_empty() {
            line += &format!(", {name}: {{{}}}", pairs.join(", "));
        }
    }
    if !published.channels.is_empty() {
        line += &format!(", channels: {}", list(published.channels.iter().map(String::as_str)));
    }
    if !published.skips.is_empty() {
        let versions: Vec<String> = published.skips.iter().map(ToString::to_string).collect();
        line += &format!(", skips: {}", list(versions.iter().map(String::as_str)));
    }
    if published.edition != Edition::default() {
        line += &format!(", edition: {}", published.edition);
    }
    if published.is_from_format_1 {
        line += ", from_format_1: true";
    }
    if !published.predates.is_empty() {
        line += &format!(", predates: {}", list(published.predates.iter().map(|language| language.name())));
    }
    line += &format!(", interface: {}", ids(&published.definitions, definitions));
    if !published.portable.is_empty() {
        line += &format!(", portable: {}", ids(&published.portable, definitions));
    }
    line + "}"
}

fn ids(types: &[Arc<Definition>], definitions: &mut BTreeMap<String, String>) -> String {
    let ids = types.iter().map(|it| definition(it)).map(|text| {
        let id = sha256(&text)["sha256:".len()..][..ID_DIGITS].to_owned();
        definitions.insert(id.clone(), text);
        id
    });
    quoted(&ids.collect::<Vec<_>>().join(" "))
}

fn definition(Definition { label, kind, sections }: &Definition) -> String {
    let sections = sections.iter().map(|(name, facts)| format!(", {name}: {}", list(facts.iter().map(String::as_str))));
    format!("{{label: {}, kind: {}{}}}", quoted(label), quoted(kind), sections.collect::<String>())
}

fn list<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    format!("[{}]", texts.map(quoted).collect::<Vec<_>>().join(", "))
}

/// A double-quoted YAML string. Unlike JSON, YAML also refuses or folds some characters past ASCII.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for char in text.chars() {
        match char {
            '"' | '\\' => quoted.extend(['\\', char]),
            _ if char.is_control()
                || matches!(char, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}') =>
            {
                let _ = write!(quoted, "\\u{:04x}", u32::from(char));
            }
            _ => quoted.push(char),
        }
    }
    quoted + "\""
}
