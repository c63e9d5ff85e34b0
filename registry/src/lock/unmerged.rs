//! Takes apart a lock that a merge left with conflict markers or repeated lines.

use evolvent_schema::{Data, Entry, FileId, Located};

use super::entries::PORTABLE_PREFIX;
use crate::text::{Syntax, TextError, parse};

/// The fewest characters that git repeats in a conflict marker.
const MARKER_LENGTH: usize = 7;

/// A line of the lock that has a value.
pub(super) struct Line {
    pub entry: Entry,
    /// Whether it stands under one of the sections.
    pub is_indented: bool,
    /// Whether it stands between conflict markers.
    pub is_in_conflict: bool,
}

/// The character and the length of a conflict marker.
fn marker(line: &str) -> Option<(char, usize)> {
    let first = line.chars().next().filter(|first| "<|=>".contains(*first))?;
    let length = line.len() - line.trim_start_matches(first).len();
    (length >= MARKER_LENGTH).then_some((first, length))
}

/// The fault of a line that a merge left under another heading. That is valid YAML, and is mended as a repeated line is.
pub(crate) fn misplaced_line(root: &Located) -> Option<TextError> {
    let heading = |line: &Entry| match line.value.as_str() {
        None if line.key.contains('@') && line.value.get("digest").is_some() => Some("versions"),
        Some(text) if text.starts_with("sha256:") && line.key.contains('/') => Some("types"),
        Some(text) if text.contains(" #") && line.key.starts_with(PORTABLE_PREFIX) => Some("shared_portable_names"),
        Some(text) if text.contains(" #") => Some("shared_rust_names"),
        _ => None,
    };
    root.entries().iter().find_map(|section| {
        let line = section.value.entries().iter().find(|line| heading(line).is_some_and(|it| it != section.key))?;
        Some(TextError::new("duplicate-key", line.place, format!("`{}` is under the wrong heading", line.key)))
    })
}

/// The lines of both sides, without those of their common ancestor. `None` if the text has a fault that no merge
/// explains, or neither a marker nor a repeated key.
pub(super) fn lines(text: &str, file: FileId, has_repeated_key: bool) -> Option<Vec<Line>> {
    if !has_repeated_key && text.lines().all(|line| marker(line).is_none()) {
        return None;
    }
    let (mut lines, mut open_conflicts, mut ancestor_marker) = (Vec::new(), 0_usize, None);
    for (line, number) in text.lines().zip(1..) {
        match (marker(line), ancestor_marker) {
            // The ancestor may hold a conflict of its own, with longer markers.
            (Some(('=', length)), Some(opened)) if length == opened => ancestor_marker = None,
            (_, Some(_)) | (Some(('=', _)), _) => {}
            (Some(('|', length)), _) => ancestor_marker = Some(length),
            (Some(('<', _)), _) => open_conflicts += 1,
            (Some(_), _) => open_conflicts = open_conflicts.saturating_sub(1),
            (None, None) => {
                let mut root = parse(line, Syntax::Yaml, file).ok()?;
                move_to_line(&mut root, number);
                let (is_indented, is_in_conflict) = (line.starts_with(' '), open_conflicts > 0);
                match root.data {
                    Data::Null => {}
                    Data::Object(entries) => {
                        let filled = entries.into_iter().filter(|entry| is_indented || entry.value.data != Data::Null);
                        lines.extend(filled.map(|entry| Line { entry, is_indented, is_in_conflict }));
                    }
                    _ => return None,
                }
            }
        }
    }
    // A conflict with no end may have lost lines.
    (open_conflicts == 0 && ancestor_marker.is_none()).then_some(lines)
}

fn move_to_line(value: &mut Located, line: u32) {
    value.place.line = line;
    match &mut value.data {
        Data::Array(items) => items.iter_mut().for_each(|item| move_to_line(item, line)),
        Data::Object(entries) => entries.iter_mut().for_each(|entry| {
            entry.place.line = line;
            move_to_line(&mut entry.value, line);
        }),
        _ => {}
    }
}
