//! Spells a pattern for another language's engine, in syntax that leaves the engine nothing to interpret.
//!
//! Every class, `.`, `\d`, Unicode property and case-insensitive letter becomes a list of code points.

use evolvent_schema::Pattern;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// What engines spell differently.
pub struct Dialect {
    /// The end of the text.
    pub end: &'static str,
    /// A code point that is no printable ASCII.
    pub escape: fn(char) -> String,
    /// A back-reference that matches the empty string if its group took no part.
    pub back_reference: fn(&str) -> String,
}

/// The pattern in printable ASCII, with no bare `/`, `"` or `'`.
pub fn spell(pattern: &Pattern, dialect: &Dialect) -> String {
    let (mut rest, mut out) = (pattern.translated(), String::new());
    // For each open group, whether it ignores case.
    let mut folds: Vec<bool> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let is_folded = folds.last() == Some(&true);
        let through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let length = match first {
            '(' if rest.starts_with("(?(") => {
                out += &(dialect.back_reference)(rest[3..through(")")].trim_end_matches(')'));
                through("|)")
            }
            '(' => {
                let openings = ["(?:", "(?i:", "(?-i:", "(?=", "(?!", "(?<=", "(?<!"];
                let opening = openings.into_iter().find(|it| rest.starts_with(it)).unwrap_or("(");
                folds.push(opening == "(?i:" || (is_folded && opening != "(?-i:"));
                out += if opening.ends_with("i:") { "(?:" } else { opening };
                opening.len()
            }
            '{' => {
                out += &rest[..through("}")];
                through("}")
            }
            '$' => {
                out += dialect.end;
                1
            }
            ')' | '^' | '|' | '*' | '+' | '?' => {
                folds.truncate(folds.len().saturating_sub(usize::from(first == ')')));
                out.push(first);
                1
            }
            _ => {
                let length = match first {
                    '[' => class_length(rest),
                    '\\' => through("}"),
                    _ => first.len_utf8(),
                };
                out += &set(code_points(&rest[..length], is_folded), dialect);
                length
            }
        };
        rest = &rest[length..];
    }
    out
}

/// A translated pattern has no escaped bracket, so counting them is enough.
fn class_length(text: &str) -> usize {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    });
    end.map_or(text.len(), |end| end + 1)
}

fn code_points(atom: &str, is_folded: bool) -> ClassUnicode {
    let parsed = regex_syntax::ParserBuilder::new().case_insensitive(is_folded).build().parse(atom);
    match parsed.map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        Ok(HirKind::Literal(bytes)) => {
            ClassUnicode::new(String::from_utf8_lossy(&bytes.0).chars().map(|it| ClassUnicodeRange::new(it, it)))
        }
        // The parser gives a class of bytes for one that is empty.
        _ => ClassUnicode::empty(),
    }
}

fn set(mut class: ClassUnicode, dialect: &Dialect) -> String {
    let point = |char: char, special: &str| match char {
        '"' | '\'' => format!(r"\x{:02x}", u32::from(char)),
        _ if special.contains(char) => format!(r"\{char}"),
        ' '..='~' => char.to_string(),
        _ => (dialect.escape)(char),
    };
    let is_negated = match class.ranges() {
        [] => return r"[^\s\S]".into(),
        [only] if only.start() == only.end() => return point(only.start(), r"^$\.*+?()[]{}|/"),
        [only] if (only.start(), only.end()) == ('\0', char::MAX) => return r"[\s\S]".into(),
        [.., last] => last.end() == char::MAX,
    };
    if is_negated {
        class.negate();
    }
    let ranges = class.iter().map(|range| {
        let [start, end] = [range.start(), range.end()].map(|char| point(char, r"^\[]-/"));
        if start == end { start } else { format!("{start}-{end}") }
    });
    format!("[{}{}]", if is_negated { "^" } else { "" }, ranges.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_left_to_the_engine() {
        let dialect = Dialect {
            end: r"\Z",
            escape: |char| format!("<{:x}>", u32::from(char)),
            back_reference: |group| format!("<group {group}>"),
        };
        let cases = [
            (r"^[A-Z]{2}\d+?$", r"^[A-Z]{2}[0-9]+?\Z"),
            (r"a.\/é", r"a[^<a><d><2028>-<2029>]\/<e9>"),
            (r"[\w-.]{,2}", r"[\--.0-9A-Z_a-z]\{,2\}"),
            (r"(?i:a(?-i:b)c)d", "(?:[Aa](?:b)[Cc])d"),
            (r#"(?<q>['"])(?!x)\k<q>"#, r"([\x22\x27])(?!x)<group 1>"),
            (r"[^\D][][^]", r"[0-9][^\s\S][\s\S]"),
        ];
        for (source, spelt) in cases {
            assert_eq!(spell(&Pattern::new(source).unwrap(), &dialect), spelt, "{source}");
        }
    }
}
