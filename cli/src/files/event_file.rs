//! A file or a pipe of events, in whichever syntax it has.

use std::io::{self, Read};

use evolvent::envelope::tooling::{Spelling, too_large, unreadable_yaml};
use evolvent_schema::{Data, FileId};
use evolvent_text::{self as text, Syntax};

use super::event_text::{EventText, Visit};
use super::finding::Position;
use super::split::{self, Window};
use super::transcode::Transcoder;

/// A file or a pipe of events: JSON values in any layout, arrays of them, lines of base64, YAML documents,
/// or BSON documents. Memory grows with the largest event, and not with their number.
pub struct EventFile<'a> {
    /// The file's name, whose extension may say what it holds.
    pub name: &'a str,
    /// The bytes.
    pub input: &'a mut dyn Read,
    /// The most bytes in an event.
    pub limit: usize,
}

impl EventFile<'_> {
    /// Visits each event. An array is one value if `keeps_arrays`, and otherwise holds events.
    pub(super) fn each(self, keeps_arrays: bool, visit: Visit<'_>) -> io::Result<()> {
        let input = Transcoder::new(self.input)?;
        let is_binary = input.is_binary;
        let mut window = Window::new(input);
        if is_binary {
            return each_bson(&mut window, self.limit, visit);
        }
        window.skip_marks()?;
        window.skip_while(|byte| byte == b'\n')?;
        let extension = self.name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        let is_yaml = match extension.as_deref() {
            Some("yaml" | "yml") => true,
            Some("json" | "ndjson" | "jsonl") => false,
            _ => looks_like_yaml(window.rest()),
        };
        if is_yaml {
            each_yaml(&mut window, self.limit, keeps_arrays, visit)
        } else {
            split::each_json(&mut window, self.limit, keeps_arrays, visit)
        }
    }
}

fn looks_like_yaml(start: &[u8]) -> bool {
    let mut lines = start.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
    let first = lines.next().unwrap_or_default().trim_ascii();
    let has_key = first.ends_with(b":") || first.windows(2).any(|pair| pair == b": ");
    match first {
        [b'{' | b'[' | b'"', ..] => false,
        [b'-', b'-', b'-', ..] | [b'%', ..] | [b'-', b' ', ..] | [b'-'] => true,
        // A stray first line of a log does not make it YAML.
        _ => (has_key || first.starts_with(b"#")) && !lines.next().is_some_and(|line| line.starts_with(b"{\"")),
    }
}

/// Documents one after another. Each counts as a line.
fn each_bson(window: &mut Window<'_>, limit: usize, visit: Visit<'_>) -> io::Result<()> {
    let mut at = Position::START;
    while window.ensure(1)? {
        window.ensure(4)?;
        let size = window.rest().first_chunk().map_or(0, |length| u32::from_le_bytes(*length) as usize);
        if size > limit {
            visit(&EventText::refused(at, too_large(size, limit)))?;
            let mut left = size;
            while left > 0 && window.ensure(1)? {
                left -= window.consume(left.min(window.rest().len()));
            }
        } else {
            window.ensure(size.max(5))?;
            let size = size.max(5).min(window.rest().len());
            visit(&EventText::new(at, &window.rest()[..size]))?;
            window.consume(size);
        }
        at.line += 1;
    }
    Ok(())
}

fn each_yaml(window: &mut Window<'_>, limit: usize, keeps_arrays: bool, visit: Visit<'_>) -> io::Result<()> {
    let limit = limit.min(text::MAX_FILE_BYTES as usize);
    while window.ensure(1)? {
        let at = window.at;
        match next_document(window, limit)? {
            Ok(document) => visit_yaml(document, at, keeps_arrays, visit)?,
            Err(size) => visit(&EventText::refused(at, too_large(size, limit)))?,
        }
    }
    Ok(())
}

/// The text up to the next document's marker, or its size if that is over the limit.
fn next_document(window: &mut Window<'_>, limit: usize) -> io::Result<Result<Vec<u8>, usize>> {
    let (mut document, mut size, mut has_content) = (Vec::new(), 0, false);
    while window.ensure(1)? {
        if window.at.column == 1 {
            window.ensure(4)?;
            match window.rest() {
                [b'-', b'-', b'-'] | [b'-', b'-', b'-', b' ' | b'\t' | b'\n', ..] | [b'%', ..] if has_content => break,
                start => has_content |= !matches!(start, [b'#' | b'%' | b'\n', ..]),
            }
        }
        let rest = window.rest();
        let line = &rest[..memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1)];
        if size <= limit {
            document.extend_from_slice(line);
        }
        size += window.consume(line.len());
    }
    Ok(if size <= limit { Ok(document) } else { Err(size) })
}

fn visit_yaml(document: Vec<u8>, at: Position, keeps_arrays: bool, visit: Visit<'_>) -> io::Result<()> {
    let parse = |text: String| Ok((text::parse_all(&text, Syntax::Yaml, FileId::default())?, Spelling::of(&text)));
    let (roots, spelling) = match text::decode(document).and_then(parse) {
        Ok(parsed) => parsed,
        Err(error) => {
            let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            let cause = unreadable_yaml(&error, format!("{}{help}", error.message));
            return visit(&EventText::refused(at.offset_by(error.place), cause));
        }
    };
    for root in &roots {
        let events = match &root.data {
            Data::Array(items) if !keeps_arrays => items,
            _ => std::slice::from_ref(root),
        };
        for event in events {
            visit(&EventText { yaml: Some(event), ..EventText::new(at, spelling.to_json(event).as_bytes()) })?;
        }
    }
    Ok(())
}
