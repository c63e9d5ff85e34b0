//! The `pattern` keyword. A simple pattern is matched by a loop; any other is compiled to a regex on first use.

use std::sync::OnceLock;

use crate::{Error, ErrorKind};

/// A `pattern`.
pub struct Pattern {
    pub(super) source: &'static str,
    runs: Option<&'static [Run]>,
    compiled: OnceLock<Option<evolvent_schema::Pattern>>,
}

/// A repeated character class, such as `[a-z]{2,5}`.
pub struct Run {
    /// A bit for each byte.
    set: [u64; 4],
    min: usize,
    max: usize,
}

impl Run {
    /// From `min` to `max` bytes. `ranges` holds pairs of bytes: the first and the last of each range.
    pub const fn new(mut ranges: &[u8], min: usize, max: usize) -> Run {
        let mut set = [0; 4];
        while let [first, last, rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                set[byte / 64] |= 1 << (byte % 64);
                byte += 1;
            }
            ranges = rest;
        }
        Run { set, min, max }
    }

    fn has(&self, byte: u8) -> bool {
        self.set[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }
}

impl Pattern {
    /// Any pattern.
    pub const fn new(source: &'static str) -> Pattern {
        Pattern { source, runs: None, compiled: OnceLock::new() }
    }

    /// An anchored pattern that is equivalent to these runs in sequence, each greedy and without backtracking.
    pub const fn simple(source: &'static str, runs: &'static [Run]) -> Pattern {
        Pattern { source, runs: Some(runs), compiled: OnceLock::new() }
    }

    /// Whether `text` matches. `None` if matching exceeds the backtracking limit.
    pub fn matches(&self, text: &str) -> Option<bool> {
        let Some(runs) = self.runs else {
            return self
                .compiled
                .get_or_init(|| evolvent_schema::Pattern::new(self.source).ok())
                .as_ref()?
                .matches(text);
        };
        let mut rest = text.as_bytes();
        for run in runs {
            let taken = rest[..rest.len().min(run.max)].iter().take_while(|&&byte| run.has(byte)).count();
            if taken < run.min {
                return Some(false);
            }
            rest = &rest[taken..];
        }
        Some(rest.is_empty())
    }

    #[cold]
    pub(super) fn overrun(&self) -> Error {
        Error::new(ErrorKind::Limit, "pattern", format!("matching the pattern `{}` takes too many steps", self.source))
    }
}
