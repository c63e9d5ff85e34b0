//! Makes identifiers from any text. They are ASCII, because rustc's lints on other characters can only be allowed
//! for a whole crate.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Keywords that have no raw form.
const PATH_KEYWORDS: [&str; 4] = ["self", "Self", "super", "crate"];

const SYMBOLS: [(char, &str); 24] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('<', "less"),
    ('>', "greater"),
    ('=', "equal"),
    ('!', "not"),
    ('?', "question"),
    ('$', "dollar"),
    ('%', "percent"),
    ('#', "hash"),
    ('@', "at"),
    ('&', "and"),
    ('|', "or"),
    ('^', "caret"),
    ('~', "tilde"),
    ('.', "dot"),
    (',', "comma"),
    (':', "colon"),
    ('_', "underscore"),
    (' ', "space"),
    ('€', "euro"),
];

const LATIN: [(&str, &str); 19] = [
    ("àáâãäåāăą", "a"),
    ("æ", "ae"),
    ("çćč", "c"),
    ("ďđð", "d"),
    ("èéêëēėęě", "e"),
    ("ğ", "g"),
    ("ìíîïīı", "i"),
    ("ł", "l"),
    ("ñńň", "n"),
    ("òóôõöøōő", "o"),
    ("œ", "oe"),
    ("ř", "r"),
    ("śşš", "s"),
    ("ß", "ss"),
    ("ť", "t"),
    ("þ", "th"),
    ("ùúûüūůű", "u"),
    ("ýÿ", "y"),
    ("źżž", "z"),
];

/// The case convention of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// A field or a module.
    Snake,
    /// A type or a variant.
    Pascal,
}

impl Case {
    /// The name that `text` gets if nothing else has that name.
    pub fn natural(self, text: &str) -> String {
        let is_signed = matches!(text.as_bytes(), [b'+' | b'-', b'0'..=b'9', ..]);
        let (sign, rest) = text.split_at(usize::from(is_signed));
        match words(rest, false) {
            words if words.is_empty() => self.spelt_out(text),
            rest if is_signed => self.join(&format!("{}_{rest}", words(sign, true))),
            words => self.join(&words),
        }
    }

    /// The name with its symbols written as words, so that `C++` and `C#` differ.
    pub fn spelt_out(self, text: &str) -> String {
        let words = words(text, true);
        self.join(if words.is_empty() { "empty" } else { &words })
    }

    /// The name of an event's module or type: its id converted to this case, if that gives a valid name.
    pub fn of_id(self, id: &str) -> String {
        let name = if self == Case::Snake { id.to_snake_case() } else { id.to_upper_camel_case() };
        if self.is_valid(&name) { name } else { self.natural(id) }
    }

    fn join(self, words: &str) -> String {
        let mut name = String::new();
        for word in words.split('_') {
            let is_digit = |char: char| char.is_ascii_digit();
            match (self, name.is_empty(), word.starts_with(is_digit)) {
                (Case::Snake, true, false) => {}
                (Case::Snake, ..) => name.push('_'),
                (Case::Pascal, true, true) => name.push('V'),
                (Case::Pascal, false, true) if name.ends_with(is_digit) => name.push('_'),
                (Case::Pascal, ..) => {}
            }
            let (first, rest) = word.split_at(usize::from(self == Case::Pascal));
            name += &first.to_ascii_uppercase();
            name += rest;
        }
        if PATH_KEYWORDS.contains(&name.as_str()) { name + "_" } else { name }
    }

    /// Whether a contract may ask for this name with `rust_name` or `x-rust-name`.
    pub fn is_valid(self, name: &str) -> bool {
        let mut bytes = name.bytes();
        let is_spelt = match self {
            Case::Snake => {
                bytes.next().is_some_and(|first| first.is_ascii_lowercase())
                    && bytes.all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
                    && !name.contains("__")
            }
            Case::Pascal => {
                bytes.next().is_some_and(|first| first.is_ascii_uppercase())
                    && bytes.all(|byte| byte.is_ascii_alphanumeric())
            }
        };
        is_spelt && !PATH_KEYWORDS.contains(&name)
    }

    /// Reserves the first of `candidates` that is not `taken`. If all are, it appends a number to the last.
    pub fn claim(self, taken: &mut HashSet<String>, candidates: &[String]) -> String {
        let base = candidates.last().map_or("", |last| last.trim_end_matches('_'));
        let gap = if self == Case::Snake || base.ends_with(|char: char| char.is_ascii_digit()) { "_" } else { "" };
        let mut names = candidates.iter().cloned().chain((2..).map(|number| format!("{base}{gap}{number}")));
        names.find(|name| taken.insert(name.clone())).unwrap_or_default()
    }
}

/// The words of `text` in lower case, with `_` between them.
fn words(text: &str, with_symbols: bool) -> String {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'));
    if !with_symbols && text.split('_').all(is_word) {
        return text.to_owned();
    }
    let mut ascii = String::new();
    for char in text.chars() {
        let lower = char.to_lowercase().next().unwrap_or(char);
        if char.is_ascii_alphanumeric() {
            ascii.push(char);
        } else if let Some((_, plain)) = LATIN.iter().find(|(accented, _)| accented.contains(lower)) {
            ascii += &if lower == char { (*plain).to_owned() } else { plain.to_ascii_uppercase() };
        } else if let Some((_, word)) = SYMBOLS.iter().find(|(symbol, _)| with_symbols && *symbol == char) {
            ascii += &format!("_{word}_");
        } else if with_symbols || char.is_alphanumeric() {
            ascii += &format!("_u{:04x}_", u32::from(char));
        } else {
            ascii.push('_');
        }
    }
    ascii.to_snake_case()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gets_a_readable_name() {
        for (text, snake, pascal) in [
            ("orderID", "order_id", "OrderId"),
            ("Größe", "grosse", "Grosse"),
            ("@id", "id", "Id"),
            ("2fa", "_2fa", "V2fa"),
            ("3.5", "_3_5", "V3_5"),
            ("-1", "minus_1", "Minus1"),
            ("<=", "less_equal", "LessEqual"),
            ("", "empty", "Empty"),
            ("self", "self_", "Self_"),
            ("温", "u6e29", "U6e29"),
        ] {
            assert_eq!((Case::Snake.natural(text).as_str(), Case::Pascal.natural(text).as_str()), (snake, pascal));
        }
    }
}
