//! The text of every loaded file, kept to show source lines in findings.

use std::sync::OnceLock;

use evolvent_schema::{FileId, Located, Place};
use evolvent_text::{Syntax, parse};

use crate::Location;

/// The files loaded so far. Ids start at 1, because `Place::default()` has `FileId(0)`.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

#[derive(Debug)]
struct SourceFile {
    path: String,
    text: String,
    lines: OnceLock<Vec<Line>>,
}

#[derive(Debug)]
struct Line {
    bytes: std::ops::Range<u32>,
    /// The byte offset of every [`STRIDE`]th character, so that finding a column in a minified file is fast.
    marks: Box<[u32]>,
}

const STRIDE: usize = 256;

impl Sources {
    /// Stores a file and returns its id.
    pub fn add(&mut self, path: String, text: String) -> FileId {
        self.files.push(SourceFile { path, text, lines: OnceLock::new() });
        FileId(self.files.len() as u32)
    }

    /// The id that the next file will get.
    pub fn next_id(&self) -> FileId {
        FileId(self.files.len() as u32 + 1)
    }

    fn get(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get((file.0 as usize).checked_sub(1)?)
    }

    /// The path of a file.
    pub fn path(&self, file: FileId) -> &str {
        self.get(file).map_or("", |source| &source.path)
    }

    /// The text of a file.
    pub fn text(&self, file: FileId) -> &str {
        self.get(file).map_or("", |source| &source.text)
    }

    pub(crate) fn reparse(&self, file: FileId) -> Option<Located> {
        let text = self.text(file);
        parse(text, Syntax::detect(self.path(file), text), FileId::default()).ok()
    }

    /// The source text that `place` covers, cut off at the end of the line.
    pub fn typed(&self, place: Place) -> &str {
        let (_, rest) = self.split(place).unwrap_or_default();
        rest.char_indices().nth(place.width as usize).map_or(rest, |(end, _)| &rest[..end])
    }

    /// Turns a place into a [`Location`], with its path and its source line.
    pub fn locate(&self, place: Place) -> Option<Location> {
        let location = Location::new(&self.get(place.file)?.path, place.line, place.column);
        Some(match self.split(place) {
            Some((before, rest)) => location.with_source(before, rest, place.width as usize),
            None => location,
        })
    }

    /// The line of `place`, split at its column.
    fn split(&self, place: Place) -> Option<(&str, &str)> {
        let source = self.get(place.file)?;
        let line = source.lines.get_or_init(|| index(&source.text)).get((place.line as usize).checked_sub(1)?)?;
        let text = &source.text[line.bytes.start as usize..line.bytes.end as usize];
        let column = (place.column as usize).saturating_sub(1);
        let strides = (column / STRIDE).min(line.marks.len());
        let mark = strides.checked_sub(1).map_or(0, |index| line.marks[index] as usize);
        let offset = text[mark..].char_indices().nth(column - strides * STRIDE).map(|(at, _)| mark + at);
        Some(text.split_at(offset.unwrap_or(text.len())))
    }
}

fn index(text: &str) -> Vec<Line> {
    let mut start = 0;
    let line = |line: &str| {
        let bytes = start..start + line.len() as u32;
        start = bytes.end + 1;
        Line { bytes, marks: line.char_indices().step_by(STRIDE).skip(1).map(|(at, _)| at as u32).collect() }
    };
    text.split('\n').take_while(|_| !text.is_empty()).map(line).collect()
}
