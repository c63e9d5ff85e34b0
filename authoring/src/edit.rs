//! Edits the top-level keys and the references in a file's text, preserving its comments and layout.

use std::collections::BTreeMap;
use std::ops::Range;

use evolvent_registry::Error;
use evolvent_schema::{Data, Entry, FileId, Located, Place};
use evolvent_text::{self as text, Syntax};

use crate::render::{flow, to_json, to_yaml};
use crate::scalar::is_printable;
use crate::tree::{Tree, each_schema, object};

/// The text of the contract at `path` with one top-level key set, and every other line as it was.
///
/// The value is formatted as by [`contract_yaml`](crate::contract_yaml). It is an error if anchors or merge keys would
/// make the edit affect other keys.
pub fn with_key(path: &str, text: &str, key: &str, value: &Located) -> Result<String, Error> {
    let (mut file, mut value) = (Editable::new(path, text)?, value.clone());
    if key == "payload" {
        super::layout::arrange_schema(&mut value);
    }
    file.set(key, value, &["id", "version", "name", "status"])?;
    Ok(file.text)
}

/// A contract's text. The text is parsed again after each edit, and an edit that changed anything else is an error.
pub(super) struct Editable {
    path: String,
    syntax: Syntax,
    pub text: String,
    root: Located,
}

impl Editable {
    pub fn new(path: &str, text: &str) -> Result<Editable, Error> {
        let syntax = Syntax::detect(path, text);
        let root = text::parse(text, syntax, FileId(0)).map_err(|cause| Error::new(format!("{path}: {cause}")))?;
        Ok(Editable { path: path.to_owned(), syntax, text: text.to_owned(), root })
    }

    pub fn root(&self) -> &Located {
        &self.root
    }

    /// The references in a type's schema.
    pub fn references(&mut self) -> Vec<String> {
        let mut found = Vec::new();
        self.each_reference(false, &mut |reference, _| found.push(reference.clone()));
        found
    }

    /// Changes the file name in each reference for which `rename` gives the old name and a new one.
    pub fn rename_references(
        &mut self,
        is_contract: bool,
        mut rename: impl FnMut(&str) -> Option<(String, String)>,
    ) -> Result<(), Error> {
        let mut edits = Vec::new();
        self.each_reference(is_contract, &mut |reference, place| {
            let Some((old, new)) = rename(reference) else { return };
            let end = reference.find('#').unwrap_or(reference.len());
            // A folder on the way may have the file's name.
            let skipped = reference[..end - old.len()].matches(&old).count();
            reference.replace_range(end - old.len()..end, &new);
            edits.push((place, skipped, old, new));
        });
        let mut spans = BTreeMap::new();
        for (place, skipped, old, new) in &edits {
            let start = self.offset(*place);
            let (at, _) = self.text[start..].match_indices(old).nth(*skipped).ok_or_else(|| self.refusal("$ref"))?;
            spans.insert(start + at, (old.len(), new));
        }
        let mut text = self.text.clone();
        for (start, (length, new)) in spans.into_iter().rev() {
            text.get(start..start + length).ok_or_else(|| self.refusal("$ref"))?;
            text.replace_range(start..start + length, new);
        }
        if edits.is_empty() { Ok(()) } else { self.splice(0..self.text.len(), &text, "$ref") }
    }

    fn each_reference(&mut self, is_contract: bool, visit: &mut dyn FnMut(&mut String, Place)) {
        let Some(schema) = (if is_contract { self.root.get_mut("payload") } else { Some(&mut self.root) }) else {
            return;
        };
        each_schema(schema, "", &mut |schema, _| {
            for key in ["$ref", "$dynamicRef"] {
                if let Some(Located { data: Data::String(reference), place }) = schema.get_mut(key) {
                    visit(reference, *place);
                }
            }
        });
    }

    /// Sets `key`. A new key is inserted after the last key of `after` that the file has.
    pub fn set(&mut self, key: &str, value: Located, after: &[&str]) -> Result<(), Error> {
        let is_scalar = value.as_str().is_some();
        let (range, replacement) = match self.root.entry(key) {
            Some(entry) if is_scalar && entry.value.as_str().is_some_and(|old| !old.contains(' ')) => {
                self.respell(&entry.value, &value)
            }
            Some(entry) if !self.is_flow() => (self.block_extent(entry), block(entry, key, &value)),
            Some(_) => return self.remove(key).and_then(|()| self.set(key, value, after)),
            None => {
                let anchor = after.iter().rev().find_map(|key| self.root.entry(key));
                self.insertion(anchor.ok_or_else(|| self.refusal(key))?, key, &value)
            }
        };
        self.root.set(key, value);
        self.splice(range, &replacement, key)
    }

    pub fn remove(&mut self, key: &str) -> Result<(), Error> {
        let Some(entry) = self.root.entry(key) else { return Ok(()) };
        let range = if self.is_flow() { self.flow_extent(entry) } else { self.block_extent(entry) };
        self.root.remove(key);
        self.splice(range, "", key)
    }

    /// Replaces `range`, and checks that the new text parses to `self.root`, which the caller has already updated.
    fn splice(&mut self, range: Range<usize>, replacement: &str, key: &str) -> Result<(), Error> {
        let (before, after) =
            self.text.get(..range.start).zip(self.text.get(range.end..)).ok_or_else(|| self.refusal(key))?;
        let edited = Editable::new(&self.path, &[before, replacement, after].concat()).ok();
        *self =
            edited.filter(|edited| edited.root.to_value() == self.root.to_value()).ok_or_else(|| self.refusal(key))?;
        Ok(())
    }

    fn refusal(&self, key: &str) -> Error {
        let path = &self.path;
        Error::new(format!(
            "cannot change `{key}` in {path} and nothing else; write that key with no anchor, alias or merge"
        ))
    }

    fn respell(&self, old: &Located, new: &Located) -> (Range<usize>, String) {
        let start = self.offset(old.place);
        let end = self.offset(Place { column: old.place.column + old.place.width, ..old.place });
        let needs_escape = |it: char| !is_printable(it) || "\"'\\".contains(it);
        match (self.text[start..].chars().next(), new.as_str().filter(|text| !text.contains(needs_escape))) {
            (Some(quote @ ('"' | '\'')), Some(text)) => (start..end, format!("{quote}{text}{quote}")),
            _ if self.syntax == Syntax::Json => (start..end, to_json(new).trim_end().to_owned()),
            _ => (start..end, flow(new, true)),
        }
    }

    fn insertion(&self, anchor: &Entry, key: &str, value: &Located) -> (Range<usize>, String) {
        let indent = " ".repeat(anchor.place.column as usize - 1);
        if !self.is_flow() {
            let at = self.block_extent(anchor).end;
            let lines = block(anchor, key, value);
            return (at..at, if self.text[..at].ends_with('\n') { lines } else { format!("\n{lines}") });
        }
        let at =
            self.offset(Place { column: anchor.value.place.column + anchor.value.place.width, ..anchor.value.place });
        let starts_line = self.text[..self.offset(anchor.place)].trim_end_matches([' ', '\t']).ends_with('\n');
        let gap = if starts_line { format!("\n{indent}") } else { " ".to_owned() };
        let spelt = match self.syntax {
            Syntax::Json => format!("\"{key}\": {}", to_json(value).trim_end().replace('\n', &gap)),
            Syntax::Yaml => format!("{key}: {}", flow(value, true)),
        };
        (at..at, format!(",{gap}{spelt}"))
    }

    fn is_flow(&self) -> bool {
        self.text[self.offset(self.root.place)..].starts_with('{')
    }

    /// The byte range of the entry's lines, without trailing blank lines and the next entry's comments.
    fn block_extent(&self, entry: &Entry) -> Range<usize> {
        let start = self.offset(Place { column: 1, ..entry.place });
        let (mut end, mut passed) = (start, start);
        for line in self.text[start..].split_inclusive('\n') {
            let content = line.trim_start_matches(' ');
            let is_deeper = line.len() - content.len() >= entry.place.column as usize;
            let is_item = content.starts_with("- ") || content.starts_with("-\n");
            let is_filler = content.trim().is_empty() || (!is_deeper && content.starts_with('#'));
            if passed > start && !is_deeper && !is_item && !is_filler {
                break;
            }
            passed += line.len();
            if !is_filler {
                end = passed;
            }
        }
        start..end
    }

    /// The byte range from the key to the next key. For the last entry, from the preceding comma to the end of the
    /// value.
    fn flow_extent(&self, entry: &Entry) -> Range<usize> {
        let start = self.offset(entry.place);
        match self.root.entries().iter().skip_while(|other| other.key != entry.key).nth(1) {
            Some(next) => start..self.offset(next.place),
            None => {
                let closer = self.text.rfind('}').unwrap_or(self.text.len());
                self.text[..start].rfind(',').unwrap_or(start)..self.text[..closer].trim_end().len()
            }
        }
    }

    fn offset(&self, place: Place) -> usize {
        let line: usize =
            self.text.split_inclusive('\n').take((place.line as usize).saturating_sub(1)).map(str::len).sum();
        let columns = self.text[line..].chars().take((place.column as usize).saturating_sub(1));
        line + columns.map(char::len_utf8).sum::<usize>()
    }
}

/// Formats a key and its value as block YAML, with the indentation of `sibling`.
fn block(sibling: &Entry, key: &str, value: &Located) -> String {
    let indent = " ".repeat(sibling.place.column as usize - 1);
    to_yaml(&object([(key, value.clone())])).lines().map(|line| format!("{indent}{line}\n")).collect()
}
