//! The line around a place, as a terminal shows it.

use unicode_width::UnicodeWidthStr;

use super::printable;

/// Of a longer line, such as that of a minified schema, only the characters around the place are kept.
const MAX_CHARACTERS: usize = 140;
const BEFORE: usize = 50;
const AFTER: usize = 80;
const CUT: &str = "...";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt {
    pub text: String,
    /// The columns before the underline, and those of the underline.
    pub indent: usize,
    pub width: usize,
}

impl Excerpt {
    /// Marks the first `characters` of `rest`.
    pub fn new(before: &str, rest: &str, characters: usize) -> Excerpt {
        let offset = |characters: usize| rest.char_indices().nth(characters).map_or(rest.len(), |(at, _)| at);
        let is_long = before.chars().chain(rest.trim_end().chars()).nth(MAX_CHARACTERS).is_some();
        let before = match before.char_indices().nth_back(BEFORE - 1) {
            Some((at, _)) if is_long && at > 0 => format!("{CUT}{}", shown(&before[at..])),
            _ => shown(before),
        };
        let after = if is_long { AFTER } else { MAX_CHARACTERS };
        let (kept, marked) = (&rest[..offset(after)], &rest[..offset(characters.min(after))]);
        let end = if kept.len() < rest.trim_end().len() { CUT } else { "" };
        Excerpt {
            text: format!("{before}{}{end}", shown(kept.trim_end())),
            indent: before.width(),
            width: shown(marked.trim_end()).width().max(1),
        }
    }
}

fn shown(text: &str) -> String {
    printable(&text.replace('\t', "    "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_underline_counts_the_columns_of_what_is_shown() {
        let excerpt = Excerpt::new("日本\t\u{1b}: ", "é語 x\r", 3);
        assert_eq!(excerpt, Excerpt { text: "日本    \\u{1b}: é語 x".into(), indent: 16, width: 3 });
        let Excerpt { text, indent, width } = Excerpt::new(&"a".repeat(900), &"b".repeat(900), 900);
        assert_eq!((text, indent, width), (format!("...{}{}...", "a".repeat(50), "b".repeat(80)), 53, 80));
    }
}
