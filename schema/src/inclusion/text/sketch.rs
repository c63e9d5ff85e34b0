//! Generates random strings that are likely to match a pattern.

use std::ops::Range;

use fastrand::Rng;
use regex_syntax::hir::{Capture, Hir, HirKind};

use super::nfa::{contains, ranges};
use super::syntax::{Role, role};
use crate::inclusion::logic::Map;

/// All printable ASCII characters, in order of preference for an example.
pub const READABLE: &str =
    r##"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/@+=,;!?#$%&*()[]{}<>|~^`'" \"##;
/// How many of those are letters or digits.
const ALPHANUMERIC: usize = 62;
const MAX_LENGTH: usize = 4096;

/// A random string for `hir`. Each repetition runs up to `stretch` times more than its minimum. With `wild`,
/// punctuation is as likely as letters. Assertions are ignored, so the string may not match.
pub fn sketch(hir: &Hir, stretch: u32, wild: bool, rng: &mut Rng) -> String {
    let mut sketch = Sketch { text: String::new(), stretch, wild, rng, visits: 0, groups: Map::default() };
    sketch.draw(hir);
    sketch.text
}

struct Sketch<'a> {
    text: String,
    stretch: u32,
    wild: bool,
    rng: &'a mut Rng,
    visits: usize,
    /// What each group last held, for back-references.
    groups: Map<usize, Range<usize>>,
}

impl Sketch<'_> {
    fn draw(&mut self, hir: &Hir) {
        self.visits += 1;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.push_str(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(class) => {
                let char = self.character(&ranges(class));
                self.text.extend(char);
            }
            HirKind::Repetition(repetition) => {
                let extra = self.rng.u32(self.stretch / 2..=self.stretch);
                for _ in 0..repetition.min.saturating_add(extra).min(repetition.max.unwrap_or(u32::MAX)) {
                    if self.visits > MAX_LENGTH {
                        break;
                    }
                    self.draw(&repetition.sub);
                }
            }
            HirKind::Capture(group) => self.group(group),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.draw(part)),
            HirKind::Alternation(parts) => {
                let index = self.rng.u32(..parts.len() as u32);
                self.draw(&parts[index as usize]);
            }
        }
    }

    fn group(&mut self, group: &Capture) {
        let start = self.text.len();
        match role(group) {
            Role::Group(number) => {
                self.draw(&group.sub);
                self.groups.extend(number.map(|number| (number, start..self.text.len())));
            }
            Role::Reference(number) if start < MAX_LENGTH => {
                self.text.extend_from_within(self.groups.get(&number).cloned().unwrap_or(0..0))
            }
            // Sometimes include the text that a look-around looks for.
            Role::Look(_) | Role::Ignored if self.wild && self.rng.bool() => self.draw(&group.sub),
            _ => {}
        }
    }

    fn character(&mut self, class: &[(char, char)]) -> Option<char> {
        let among = |pool: &str| pool.chars().filter(|&char| contains(class, char)).collect::<Vec<char>>();
        let pools = [&READABLE[..36], &READABLE[..ALPHANUMERIC], READABLE];
        let skipped = if self.wild { 2 } else { usize::from(contains(class, 'A') && !contains(class, 'a')) };
        match pools.into_iter().skip(skipped).map(among).find(|chars| !chars.is_empty()) {
            Some(chars) => Some(chars[self.rng.u32(..chars.len() as u32) as usize]),
            None => class.first().map(|&(start, _)| start),
        }
    }
}
