//! The mismatches that a comparison found, as text for a compile-time panic.

use super::same_bytes;

/// Further mismatches are reported once these are fixed.
const MAX_FINDINGS: usize = 32;
const CAPACITY: usize = 8192;

/// A string that can be built in a constant.
pub struct Text {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Text {
    const EMPTY: Text = Text { bytes: [0; CAPACITY], length: 0 };

    /// A piece that exceeds the capacity is dropped.
    const fn push(&mut self, piece: &[u8]) {
        if let Some((room, _)) = self.bytes.split_at_mut(self.length).1.split_at_mut_checked(piece.len()) {
            room.copy_from_slice(piece);
            self.length += piece.len();
        }
    }

    const fn between(&self, start: usize, end: usize) -> &[u8] {
        self.bytes.split_at(end).0.split_at(start).1
    }

    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.between(0, self.length)) {
            Ok(text) => text,
            Err(_) => "the type does not fit its contract",
        }
    }
}

#[derive(Clone, Copy)]
struct Finding {
    site: usize,
    start: usize,
    end: usize,
}

/// The mismatches, each with the index of the source span that it is reported at.
pub struct Report {
    text: Text,
    findings: [Finding; MAX_FINDINGS],
    count: usize,
}

impl Report {
    pub(super) const EMPTY: Report =
        Report { text: Text::EMPTY, findings: [Finding { site: 0, start: 0, end: 0 }; MAX_FINDINGS], count: 0 };

    pub(super) const fn add(&mut self, site: usize, pieces: &[&[&str]]) {
        let start = self.text.length;
        each!(group in pieces => each!(piece in *group => self.text.push(piece.as_bytes())));
        let finding = Finding { site, start, end: self.text.length };
        if self.count == MAX_FINDINGS || self.repeats(finding) {
            self.text.length = start;
        } else {
            self.findings[self.count] = finding;
            self.count += 1;
        }
    }

    /// A field that all cases of a union share is compared once for each.
    const fn repeats(&self, new: Finding) -> bool {
        each!(old in self.findings() => {
            if same_bytes(self.text.between(old.start, old.end), self.text.between(new.start, new.end)) {
                return true;
            }
        });
        false
    }

    const fn findings(&self) -> &[Finding] {
        self.findings.split_at(self.count).0
    }

    /// The mismatches at one source span, one on each line.
    pub const fn at(&self, site: usize) -> Option<Text> {
        let mut found: Option<Text> = None;
        each!(finding in self.findings() => if finding.site == site {
            match &mut found {
                Some(text) => text.push(b"\n"),
                None => found = Some(Text::EMPTY),
            }
            if let Some(text) = &mut found {
                text.push(self.text.between(finding.start, finding.end));
            }
        });
        found
    }
}
