//! Recognises the syntax of other dialects, such as PCRE, Java and POSIX, that ECMA-262 reads as plain characters.

/// A part of a pattern that does not mean what its author probably thinks.
pub(crate) struct Foreign {
    /// What ECMA-262 makes of it.
    pub meaning: String,
    /// What to write instead.
    pub help: &'static str,
}

impl Foreign {
    /// For an escape that stands for the character after the backslash.
    pub(super) fn escape(letter: char) -> Option<Foreign> {
        let help = match letter {
            'A' => "write `^` for the start",
            'z' | 'Z' => "write `$` for the end",
            'p' | 'P' => r"put the property in braces, as in `\p{L}`",
            'h' | 'H' => r"list the characters, as in `[ \t]` or `[0-9a-fA-F]`",
            'Q' | 'E' => "escape each special character with a backslash",
            'x' | 'u' | 'U' => r"write a code point as `\u{1F389}`",
            _ if letter.is_ascii_alphabetic() => "list the characters that it stands for, or drop the backslash",
            _ => return None,
        };
        Some(Foreign { meaning: format!(r"`\{letter}` matches the letter `{letter}`"), help })
    }

    /// For the text from the start of a term.
    pub(super) fn term(rest: &str) -> Option<Foreign> {
        let digits =
            rest.strip_prefix("{,").map(|rest| (rest, rest.trim_start_matches(|it: char| it.is_ascii_digit())));
        if digits.is_some_and(|(all, after)| after.len() < all.len() && after.starts_with('}')) {
            return Some(Foreign { meaning: "`{,n}` is plain text".into(), help: "write `{0,n}`" });
        }
        let after_empty_class = rest.strip_prefix("[]").or_else(|| rest.strip_prefix("[^]"));
        if after_empty_class.is_some_and(|rest| rest.chars().find(|it| "[]".contains(*it)) == Some(']')) {
            return Some(Foreign { meaning: "a `]` at the start of a class ends it".into(), help: r"write `\]`" });
        }
        posix_class(rest)
    }

    /// For the text from the start of an item in a class.
    pub(super) fn in_class(rest: &str) -> Option<Foreign> {
        let help = "list the characters that remain";
        posix_class(rest).or_else(|| {
            rest.starts_with("&&[").then(|| Foreign { meaning: "`&&` in a class matches `&`".into(), help })
        })
    }
}

fn posix_class(rest: &str) -> Option<Foreign> {
    let inside = rest.strip_prefix("[:")?;
    let after = inside.trim_start_matches(|it: char| it.is_ascii_lowercase() || it == '^');
    let name = &inside[..inside.len() - after.len()];
    (!name.is_empty() && after.starts_with(":]")).then(|| Foreign {
        meaning: format!("`[:{name}:]` is a list of single characters"),
        help: r"list the characters, as in `[A-Za-z]`, or name a property, as in `\p{L}`",
    })
}
