//! A buffer of JSON text.

use super::check::{Seen, apply};
use super::{Checks, MAX_DEPTH, Result, too_deep};
use crate::Reading;

/// A buffer of JSON text.
pub struct Writer<'a> {
    pub(super) out: &'a mut Vec<u8>,
    pub(super) reading: Reading,
    /// The tag's value for the record that comes next, from the union that holds it.
    pub(super) tag: Option<&'static str>,
    pub(super) depth: u32,
}

impl<'a> Writer<'a> {
    /// Starts on a document that `reading` must accept.
    #[inline]
    pub(super) fn new(out: &'a mut Vec<u8>, reading: Reading) -> Writer<'a> {
        Writer { out, reading, tag: None, depth: 0 }
    }

    #[inline(always)]
    pub(super) fn raw(&mut self, json: &str) {
        self.out.extend_from_slice(json.as_bytes());
    }

    /// Enters an array or an object, and gives where it starts. Each entry is to end in a comma.
    #[inline(always)]
    pub(super) fn open(&mut self, [first, _]: [u8; 2]) -> Result<usize> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        self.out.push(first);
        Ok(self.out.len() - 1)
    }

    #[inline(always)]
    pub(super) fn comma(&mut self) {
        self.out.push(b',');
    }

    /// Leaves an array or an object. The bracket takes the place of the last comma.
    #[inline(always)]
    pub(super) fn close(&mut self, [_, last]: [u8; 2]) {
        self.depth -= 1;
        match self.out.last_mut() {
            Some(comma @ b',') => *comma = last,
            _ => self.out.push(last),
        }
    }

    pub(super) fn key(&mut self, name: &str) {
        self.string(name);
        self.out.push(b':');
    }

    /// Holds what was written from `start` on to `checks`.
    #[inline(always)]
    pub(super) fn check(&self, checks: Checks, seen: Seen<'_>, start: usize) -> Result<()> {
        if checks.is_empty() { Ok(()) } else { apply(checks, seen, &self.out[start..], self.reading) }
    }
}
