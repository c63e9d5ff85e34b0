//! Patterns for Python's `re`.
//!
//! The plan spells out every class. What is left is where `re` takes less than ECMA-262 does: it refuses a reference to
//! a group that has not ended, and a look-behind that has no fixed width. And it backtracks where Rust does not.

use evolvent_schema::Pattern;
use regex_syntax::hir::{Hir, HirKind};

use super::literal;
use crate::plan::{Dialect, spell};

/// What `rt.padded_pattern` puts before the text.
const PAD: &str = r"\ud800";
const LONGEST_RUN: u32 = 256;
/// The most repetitions of a choice that are left to `re`, such as those in an IPv4 address.
const FEW_REPEATS: u32 = 4;

/// An expression that compiles the pattern.
pub fn compiled(pattern: &Pattern) -> String {
    if let Some(runs) = fixed_runs(pattern) {
        let runs = runs.iter().map(|(class, count)| format!("({}, {count})", literal::string(class)));
        return format!("rt.fixed_pattern({})", literal::list(runs));
    }
    let dialect = Dialect { end: r"\Z", escape: literal::escape, back_reference: |group| format!(r"\k{group};") };
    let spelt = spell(pattern, &dialect);
    if let Some(hir) = pattern.regular() {
        let is_for_automaton = repeats_a_choice(hir) && !hir.properties().look_set().contains_word();
        return format!("rt.{}pattern(r\"{spelt}\")", if is_for_automaton { "linear_" } else { "" });
    }
    let rewrite = |is_padded| {
        let mut rewriter = Rewriter { rest: &spelt, is_padded, groups: 0, ended: Vec::new(), loose_looks: 0 };
        (rewriter.alternatives().text, rewriter.loose_looks)
    };
    match rewrite(false) {
        (text, 0) => format!("rt.pattern(r\"{text}\")"),
        _ => format!("rt.padded_pattern(r\"{}\")", rewrite(true).0),
    }
}

/// Whether `re` could take exponential time, as it does for `^([a-z]+-?)*$`.
fn repeats_a_choice(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Repetition(it) if it.max.is_none_or(|max| max > FEW_REPEATS) => has_choice(&it.sub),
        kind => kind.subs().iter().any(repeats_a_choice),
    }
}

fn has_choice(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Alternation(_) => true,
        HirKind::Repetition(it) if it.max != Some(it.min) => true,
        kind => kind.subs().iter().any(has_choice),
    }
}

/// For a short pattern such as `^[A-Z]{3}-[0-9]{4}$`, in which no two classes overlap: each class and its count.
fn fixed_runs(pattern: &Pattern) -> Option<Vec<(String, u32)>> {
    let mut runs: Vec<(String, u32)> = Vec::new();
    for run in pattern.runs()? {
        let class: String = run.ranges.iter().flat_map(|&(first, last)| first..=last).map(char::from).collect();
        let overlaps = runs.iter().any(|(other, _)| *other != class && other.contains(|char| class.contains(char)));
        if overlaps || class.is_empty() || !class.is_ascii() || run.max != Some(run.min) || run.min > LONGEST_RUN {
            return None;
        }
        runs.push((class, run.min));
    }
    Some(runs)
}

/// A part of a pattern, and how many characters it matches if that is fixed.
struct Part {
    text: String,
    width: Option<u64>,
}

struct Rewriter<'a> {
    rest: &'a str,
    is_padded: bool,
    groups: usize,
    ended: Vec<usize>,
    /// How many look-behinds with no fixed width it has met.
    loose_looks: usize,
}

impl<'a> Rewriter<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn through(&mut self, end: char) -> &'a str {
        self.take(self.rest.find(end).map_or(self.rest.len(), |at| at + 1))
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn alternatives(&mut self) -> Part {
        let mut all = self.sequence();
        while self.eat("|") {
            let next = self.sequence();
            all.text += &format!("|{}", next.text);
            all.width = all.width.filter(|_| all.width == next.width);
        }
        all
    }

    fn sequence(&mut self) -> Part {
        let mut all = Part { text: String::new(), width: Some(0) };
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            let atom = self.atom();
            let (quantifier, count) = match self.rest.as_bytes().first() {
                Some(b'*' | b'+' | b'?') => (self.take(1), None),
                Some(b'{') => {
                    let quantifier = self.through('}');
                    (quantifier, quantifier.trim_matches(['{', '}']).parse().ok())
                }
                _ => ("", Some(1)),
            };
            all.text.extend([&*atom.text, quantifier, if self.eat("?") { "?" } else { "" }]);
            let width = atom.width.zip(count).and_then(|(width, count)| width.checked_mul(count));
            all.width = all.width.zip(width).and_then(|(before, width)| before.checked_add(width));
        }
        all
    }

    fn atom(&mut self) -> Part {
        let part = |text: &str, width| Part { text: text.into(), width: Some(width) };
        match self.rest.as_bytes() {
            [b'(', ..] => self.group(),
            [b'^', ..] if self.is_padded => part(&self.take(1).replace('^', &format!("(?<={PAD})")), 0),
            [b'^', ..] => part(self.take(1), 0),
            [b'\\', b'Z', ..] => part(self.take(2), 0),
            [b'\\', b'k', ..] => {
                let group = self.through(';').trim_matches(['\\', 'k', ';']).parse().unwrap_or(0);
                // A group that has not ended has captured nothing, and the reference matches the empty string.
                let text =
                    if self.ended.contains(&group) { format!("(?(g{group})(?P=g{group}))") } else { "(?:)".into() };
                Part { text, width: None }
            }
            [b'\\', b'x', ..] => part(self.take(4), 1),
            [b'\\', b'u', ..] => part(self.take(6), 1),
            [b'\\', b'U', ..] => part(self.take(10), 1),
            [b'\\', ..] => part(self.take(2), 1),
            bytes @ [b'[', ..] => {
                let mut end = 1;
                while bytes.get(end).is_some_and(|&byte| byte != b']') {
                    end += 1 + usize::from(bytes[end] == b'\\');
                }
                part(self.take(end + 1), 1)
            }
            _ => part(self.take(1), 1),
        }
    }

    fn group(&mut self) -> Part {
        let opening = ["(?:", "(?=", "(?!", "(?<=", "(?<!", "("].into_iter().find(|it| self.eat(it)).unwrap_or("(");
        self.groups += usize::from(opening == "(");
        let number = self.groups;
        let Part { text: inside, width } = self.alternatives();
        self.eat(")");
        let text = match (opening, width) {
            ("(", _) => {
                self.ended.push(number);
                return Part { text: format!("(?P<g{number}>{inside})"), width };
            }
            ("(?:", _) => return Part { text: format!("(?:{inside})"), width },
            ("(?<=" | "(?<!", None) => {
                // Notes the rest of the text, steps back into the padding, and looks for a match that ends at that rest.
                self.loose_looks += 1;
                let rest = format!("r{}", self.loose_looks);
                let ahead = format!(r"(?={PAD}*(?!{PAD}).*?(?:{inside})(?P={rest})\Z)");
                format!("(?:(?=(?P<{rest}>.*)){opening}{ahead}.{{width}}))")
            }
            ("(?<=" | "(?<!", _) if self.is_padded => format!("{opening}(?!{PAD})(?:{inside}))"),
            _ => format!("{opening}{inside})"),
        };
        Part { text, width: Some(0) }
    }
}
