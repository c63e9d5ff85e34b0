//! Cuts a stream of JSON into events.

use std::io;

use evolvent::envelope::tooling::{Outline, too_large, utf8};
use evolvent::{Error, ErrorKind};

use super::event_text::{EventText, Visit};
use super::extent::Extent;
use super::finding::Position;
use super::transcode::Transcoder;

/// The part of a stream that is read and not yet consumed.
pub struct Window<'a> {
    input: Transcoder<'a>,
    buffer: Vec<u8>,
    start: usize,
    pub at: Position,
    /// The blanks at the start of the current line.
    margin: usize,
}

impl<'a> Window<'a> {
    pub fn new(input: Transcoder<'a>) -> Window<'a> {
        Window { input, buffer: Vec::new(), start: 0, at: Position::START, margin: 0 }
    }

    pub fn rest(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads until `count` bytes are buffered, and says whether they are.
    pub fn ensure(&mut self, count: usize) -> io::Result<bool> {
        while self.rest().len() < count {
            self.buffer.drain(..std::mem::take(&mut self.start));
            if !self.input.fill(&mut self.buffer)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn consume(&mut self, count: usize) -> usize {
        let passed = &self.buffer[self.start..][..count];
        let blanks = |line: &[u8]| line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        match memchr::memrchr(b'\n', passed) {
            Some(end) => self.margin = blanks(&passed[end + 1..]),
            None if self.at.column == self.margin as u64 + 1 => self.margin += blanks(passed),
            None => {}
        }
        self.at = self.at.after(passed);
        self.start += count;
        count
    }

    pub fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) -> io::Result<()> {
        while self.ensure(1)? && is_skipped(self.rest()[0]) {
            self.consume(self.rest().iter().take_while(|&&byte| is_skipped(byte)).count());
        }
        Ok(())
    }

    /// Steps over byte-order marks, which take no column. Concatenated files have one at the start of each part.
    pub fn skip_marks(&mut self) -> io::Result<bool> {
        let mut has_skipped = false;
        while self.ensure(1)?
            && self.rest()[0] == 0xEF
            && self.ensure(3)?
            && self.rest().starts_with("\u{FEFF}".as_bytes())
        {
            self.start += 3;
            has_skipped = true;
        }
        Ok(has_skipped)
    }

    /// The first byte of the next token.
    fn peek(&mut self) -> io::Result<Option<u8>> {
        loop {
            // RFC 7464 puts 0x1E before each value, and old Windows tools put 0x1A after the last.
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | 0x1E | 0x1A))?;
            if !self.skip_marks()? {
                return Ok(self.rest().first().copied());
            }
        }
    }

    /// The length of the line, if it can only be one whole event: in JSON no `{` follows a `}`.
    fn whole_line(&self) -> Option<usize> {
        let rest = self.rest();
        let end = memchr::memchr(b'\n', rest)?;
        (rest[0] == b'{' && rest[end - 1] == b'}' && rest.get(end + 1) == Some(&b'{')).then_some(end)
    }
}

pub fn each_json(window: &mut Window<'_>, limit: usize, keeps_arrays: bool, visit: Visit<'_>) -> io::Result<()> {
    while let Some(first) = window.peek()? {
        if first == b'[' && !keeps_arrays {
            each_item(window, limit, visit)?;
        } else if let Some(length) = window.whole_line().filter(|&length| length <= limit && window.at.column == 1) {
            visit_line(window, length, limit, visit)?;
        } else {
            visit_value(window, limit, false, visit)?;
        }
    }
    Ok(())
}

fn visit_line(window: &mut Window<'_>, length: usize, limit: usize, visit: Visit<'_>) -> io::Result<()> {
    let line = &window.rest()[..length];
    // `}{` is either two events on one line or part of a string. Both are rare, so both take the slow path.
    if memchr::memchr_iter(b'{', &line[1..]).any(|before| line[..=before].trim_ascii_end().ends_with(b"}")) {
        let number = window.at.line;
        while window.peek()?.is_some() && window.at.line == number {
            visit_value(window, limit, false, visit)?;
        }
        return Ok(());
    }
    visit(&EventText::new(window.at, line))?;
    window.consume(length + 1);
    Ok(())
}

fn each_item(window: &mut Window<'_>, limit: usize, visit: Visit<'_>) -> io::Result<()> {
    let misplaced = |at, message: &str| EventText::refused(at, Error::new(ErrorKind::Syntax, "json", message));
    let opening = window.at;
    window.consume(1);
    let (mut has_item, mut has_comma, mut was_broken) = (false, false, false);
    loop {
        let end_of_last = window.at;
        match window.peek()? {
            Some(b']') => {
                if has_comma {
                    visit(&misplaced(window.at, "not JSON: expected an event after the comma, found ']'"))?;
                }
                window.consume(1);
                return Ok(());
            }
            Some(b',') if has_item && !has_comma => has_comma = window.consume(1) == 1,
            // A batch on a line of its own was cut short, and the next line starts afresh.
            next if next.is_none()
                || (!has_comma && has_item && end_of_last.line == opening.line && window.at.column == 1) =>
            {
                let fault = misplaced(end_of_last, "the JSON is cut short: expected the array's `]`");
                return if was_broken { Ok(()) } else { visit(&fault) };
            }
            _ => {
                if has_item && !has_comma && !was_broken {
                    visit(&misplaced(window.at, "not JSON: expected `,` or `]` before this event"))?;
                }
                let line = window.at.line;
                was_broken = visit_value(window, limit, true, visit)?;
                if was_broken && line == opening.line && window.at.column == 1 {
                    return Ok(());
                }
                (has_item, has_comma) = (true, false);
            }
        }
    }
}

/// Visits the value that starts here, and says whether it was seen to be broken.
fn visit_value(window: &mut Window<'_>, limit: usize, in_array: bool, visit: Visit<'_>) -> io::Result<bool> {
    let at = window.at;
    let mut extent = Extent::new(window.margin, in_array);
    let mut length = loop {
        if let Some(length) = extent.feed(&window.rest()[extent.length..]) {
            break length;
        }
        if extent.length > limit {
            match extent.suspect {
                Some(length) if !starts_well(&window.rest()[..extent.length]) => break length,
                _ => return skip_oversized(window, extent, limit, visit),
            }
        }
        if !window.ensure(extent.length + 1)? {
            break extent.finish();
        }
    };
    if let Some(suspect) = extent.suspect.filter(|_| !is_well_formed(&window.rest()[..length])) {
        (length, extent.is_broken) = (suspect, true);
    }
    match window.rest()[..length].trim_ascii_end() {
        text if text.len() > limit => visit(&EventText::refused(at, too_large(text.len(), limit)))?,
        text => visit(&EventText::new(at, text))?,
    }
    window.consume(length);
    Ok(extent.is_broken)
}

fn is_well_formed(bytes: &[u8]) -> bool {
    utf8(bytes).is_ok_and(|text| Outline::scan(text).is_ok())
}

/// Whether the bytes are the start of a well-formed value.
fn starts_well(bytes: &[u8]) -> bool {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    Outline::scan(text).err().is_none_or(|broken| broken.at == text.len())
}

/// Finds the end of a value without buffering it.
fn skip_oversized(window: &mut Window<'_>, mut extent: Extent, limit: usize, visit: Visit<'_>) -> io::Result<bool> {
    let at = window.at;
    let mut consumed = 0;
    let size = loop {
        consumed += window.consume(extent.length - consumed);
        extent.suspect = None;
        if !window.ensure(1)? {
            break extent.finish();
        }
        if let Some(size) = extent.feed(window.rest()) {
            window.consume(size - consumed);
            break size;
        }
    };
    visit(&EventText::refused(at, too_large(size, limit))).map(|()| extent.is_broken)
}
