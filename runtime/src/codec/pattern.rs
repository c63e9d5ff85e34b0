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
    /// Whether each byte is in the class.
    set: [bool; 256],
    min: usize,
    max: usize,
}

impl Run {
    /// From `min` to `max` bytes. `ranges` holds pairs of bytes: the first and the last of each range.
    pub const fn new(mut ranges: &[u8], min: usize, max: usize) -> Run {
        let mut set = [false; 256];
        while let [first, last, rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                set[byte] = true;
                byte += 1;
            }
            ranges = rest;
        }
        Run { set, min, max }
    }

    /// Whether these runs in sequence cover the whole of `text`.
    #[inline]
    pub(crate) fn cover(runs: &[Run], text: &str) -> bool {
        let (bytes, mut at) = (text.as_bytes(), 0_usize);
        for run in runs {
            let (start, allowed) = (at, &bytes[..bytes.len().min(at.saturating_add(run.max))]);
            while allowed.get(at).is_some_and(|&byte| run.set[usize::from(byte)]) {
                at += 1;
            }
            if at - start < run.min {
                return false;
            }
        }
        at == bytes.len()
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
        match self.runs {
            Some(runs) => Some(Run::cover(runs, text)),
            None => self.search(text),
        }
    }

    #[inline(never)]
    fn search(&self, text: &str) -> Option<bool> {
        self.compiled.get_or_init(|| evolvent_schema::Pattern::new(self.source).ok()).as_ref()?.matches(text)
    }

    #[cold]
    pub(super) fn overrun(&self) -> Error {
        Error::new(ErrorKind::Limit, "pattern", format!("matching the pattern `{}` takes too many steps", self.source))
    }
}
