//! The position of a finding in a file.

use std::fmt;
use std::ops::Range;

use evolvent_schema::printable;

/// How many characters are kept on each side of the column, so that a finding does not copy a whole minified file.
/// It is more than the renderer shows, so the renderer marks every cut with `...`.
const CONTEXT_CHARACTERS: usize = 256;
const MAX_UNDERLINED_CHARACTERS: usize = 80;

/// A position in a file, with the source line if it is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, relative to the registry and with `/`.
    pub path: String,
    /// The line, from 1; 0 stands for the file as a whole.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    /// The source line with control characters escaped, and the bytes of it to underline.
    pub(super) source: Option<(String, Range<usize>)>,
}

impl Location {
    /// A position without its source line.
    pub fn new(path: &str, line: u32, column: u32) -> Location {
        Location { path: path.to_owned(), line, column, source: None }
    }

    /// Adds the source line, split at the column, and the number of characters to underline.
    pub(crate) fn with_source(self, before: &str, rest: &str, width: usize) -> Location {
        let escaped = |text: &str| printable(&text.replace('\t', "    "));
        let leading = |count: usize| escaped(rest.chars().take(count).collect::<String>().trim_end());
        let start = before.char_indices().nth_back(CONTEXT_CHARACTERS).map_or(0, |(at, _)| at);
        let before = escaped(&before[start..]);
        let underlined = before.len()..before.len() + leading(width.min(MAX_UNDERLINED_CHARACTERS)).len();
        Location { source: Some((before + &leading(CONTEXT_CHARACTERS), underlined)), ..self }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => f.write_str(&self.path),
            line => write!(f, "{}:{line}:{}", self.path, self.column),
        }
    }
}
