//! Writes a payload: an output buffer, with the nesting depth and the validation mode.

use super::check::{Seen, apply};
use super::{Checks, Result, too_deep};
use crate::Reading;
use crate::json::{self, MAX_DEPTH};

/// A buffer of JSON text.
pub struct Writer<'a> {
    /// Taken from `home` until the writer is dropped, which saves following a reference for each write.
    pub(super) out: Vec<u8>,
    home: &'a mut Vec<u8>,
    pub(super) reading: Reading,
    /// Set by a tagged union: the tag value that the next record must write.
    pub(super) tag: Option<&'static str>,
    pub(super) depth: usize,
    /// Whether a value that fails a check is written all the same.
    pub(super) is_unchecked: bool,
}

impl Drop for Writer<'_> {
    #[inline]
    fn drop(&mut self) {
        std::mem::swap(self.home, &mut self.out);
    }
}

impl<'a> Writer<'a> {
    /// Starts on a document that `reading` must accept.
    #[inline]
    pub(super) fn new(out: &'a mut Vec<u8>, reading: Reading) -> Writer<'a> {
        Writer { out: std::mem::take(out), home: out, reading, tag: None, depth: 0, is_unchecked: false }
    }

    /// Starts on a document that need only be JSON.
    pub(super) fn unchecked(out: &'a mut Vec<u8>) -> Writer<'a> {
        let mut writer = Writer::new(out, Reading::Newer);
        writer.is_unchecked = true;
        writer
    }

    #[inline(always)]
    pub(super) fn raw(&mut self, json: &str) {
        self.out.extend_from_slice(json.as_bytes());
    }

    /// Enters an array or an object, and returns its offset. The caller writes a comma after every entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, [first, _]: [u8; 2]) -> Result<usize> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        self.out.push(first);
        Ok(self.out.len() - 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn comma(&mut self) {
        self.out.push(b',');
    }

    /// Leaves an array or an object. The bracket takes the place of the last comma.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(&mut self, [_, last]: [u8; 2]) {
        self.depth -= 1;
        match self.out.last_mut() {
            Some(comma @ b',') => *comma = last,
            _ => self.out.push(last),
        }
    }

    #[inline]
    pub(super) fn string(&mut self, text: &str) {
        json::write_string(&mut self.out, text);
    }

    pub(super) fn key(&mut self, name: &str) {
        json::write_key(&mut self.out, name);
    }

    /// Validates the value that was written since `start`.
    #[inline(always)]
    pub(super) fn check(&self, checks: Checks, seen: Seen<'_>, start: usize) -> Result<()> {
        if checks.is_empty() {
            return Ok(());
        }
        apply(checks, seen, &self.out[start..], self.reading).or_else(|error| self.refuse(error))
    }

    #[cold]
    fn refuse(&self, error: crate::Error) -> Result<()> {
        if self.is_unchecked { Ok(()) } else { Err(error) }
    }
}
