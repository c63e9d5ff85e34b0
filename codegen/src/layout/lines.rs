//! Breaks flat text into lines: each pair of brackets stays on its line if it fits there.

use super::flat::{Bracket, Flat, Kind};

const WIDTH: usize = 100;
const INDENT: &str = "    ";
/// A list of entries up to this long fills its lines. Any other has one entry on each.
const SHORT_ENTRY: usize = 12;

struct Lines<'f> {
    flat: &'f Flat,
    out: String,
    /// How much of the flat text has been written.
    written: usize,
    line_start: usize,
}

pub fn wrap(flat: &Flat) -> String {
    let mut lines = Lines { flat, out: String::with_capacity(flat.text.len() * 2), written: 0, line_start: 0 };
    lines.entries(0, flat.marks.len(), 0, false);
    lines.copy_to(flat.text.len());
    lines.new_line(0);
    lines.out
}

impl Lines<'_> {
    /// Writes up to the last of the marks from `index` to `end`, which are those of one pair of brackets.
    fn entries(&mut self, mut index: usize, end: usize, depth: usize, fills: bool) {
        while index < end {
            let mark = self.flat.marks[index];
            self.copy_to(mark.at);
            match mark.kind {
                Kind::Open(bracket) => {
                    if bracket.is_block || !self.fits(self.next_break(bracket.close + 1)) {
                        self.spread(index, bracket, depth);
                    }
                    index = bracket.close;
                }
                Kind::Break if fills && self.fits(mark.at + SHORT_ENTRY) => {}
                Kind::Break => self.new_line(depth),
                Kind::Gap => {
                    self.new_line(0);
                    self.new_line(depth);
                }
                Kind::Close => {}
            }
            index += 1;
        }
    }

    fn spread(&mut self, opening: usize, bracket: Bracket, depth: usize) {
        self.out.truncate(self.out.trim_end_matches(' ').len());
        self.new_line(depth + 1);
        self.entries(opening + 1, bracket.close, depth + 1, !bracket.is_block && bracket.longest <= SHORT_ENTRY);
        self.copy_to(self.flat.marks[bracket.close].at);
        if bracket.adds_comma {
            self.out.push(',');
        }
        self.new_line(depth);
    }

    /// The first offset, from the mark at `index` on, where a line can end.
    fn next_break(&self, index: usize) -> usize {
        self.flat.marks.get(index).map_or(self.flat.text.len(), |mark| mark.at)
    }

    fn fits(&self, end: usize) -> bool {
        self.out.len() - self.line_start + end.saturating_sub(self.written) <= WIDTH
    }

    fn copy_to(&mut self, end: usize) {
        if self.written < end {
            self.out.push_str(&self.flat.text[self.written..end]);
            self.written = end;
        }
    }

    /// The break takes the place of a space after it.
    fn new_line(&mut self, depth: usize) {
        self.written += usize::from(self.flat.text.as_bytes().get(self.written) == Some(&b' '));
        self.out.push('\n');
        self.line_start = self.out.len();
        (0..depth).for_each(|_| self.out.push_str(INDENT));
    }
}
