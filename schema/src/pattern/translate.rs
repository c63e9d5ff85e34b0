//! Translates ECMA-262 regex syntax to that of the Rust regex crates.
//!
//! It follows the grammar of the `u` flag, and falls back to the lenient rules of Annex B, because real schemas escape
//! `-` and `_` and leave `{` unescaped.

use super::dialect::Foreign;

const DIGIT: &str = "0-9";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";
const EVERYTHING: &str = r"\x{0}-\x{10ffff}";
const PROPERTY_KEYS: [&str; 6] = ["General_Category", "gc", "Script", "sc", "Script_Extensions", "scx"];
const SURROGATES: std::ops::RangeInclusive<u32> = 0xd800..=0xdfff;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Engine {
    Automaton,
    Backtracking,
}

pub(super) struct Translation {
    pub text: String,
    pub is_regular: bool,
    /// The first part that means something else in other dialects.
    pub foreign: Option<Foreign>,
}

/// What an escape or a character stands for.
enum Atom {
    Point(u32),
    /// A set of characters, in syntax that is valid inside `[...]`.
    Set(String),
}

struct Translator<'a> {
    rest: &'a str,
    engine: Engine,
    /// The name of each capturing group, empty where it has none.
    groups: &'a [&'a str],
    out: Translation,
}

pub(super) fn translate(source: &str, engine: Engine) -> Result<Translation, String> {
    let out = Translation { text: String::new(), is_regular: true, foreign: None };
    let mut translator = Translator { rest: source, engine, groups: &group_names(source), out };
    let mut can_repeat = false;
    while !translator.rest.is_empty() {
        can_repeat = match translator.quantifier() {
            Some(quantifier) if can_repeat => {
                translator.out.text.push_str(quantifier);
                false
            }
            Some(quantifier) => return Err(format!("`{quantifier}` has nothing to repeat")),
            None => translator.term()?,
        };
    }
    Ok(translator.out)
}

/// The names of the capturing groups. They are collected first, because a back-reference may precede its group.
fn group_names(source: &str) -> Vec<&str> {
    let (mut names, mut in_class) = (Vec::new(), false);
    let mut chars = source.char_indices();
    while let Some((index, char)) = chars.next() {
        match char {
            '\\' => drop(chars.next()),
            '[' | ']' => in_class = char == '[',
            '(' if !in_class => match source[index + 1..].strip_prefix('?') {
                None => names.push(""),
                Some(rest) => names.extend(group_name(rest)),
            },
            _ => {}
        }
    }
    names
}

/// The name in a leading `<name>`.
fn group_name(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('<')?.split_once('>')?;
    (!name.is_empty() && !name.starts_with(['=', '!'])).then_some(name)
}

fn range(low: u32, high: u32) -> String {
    // No Rust string holds a lone surrogate.
    let low = if SURROGATES.contains(&low) { SURROGATES.end() + 1 } else { low };
    let high = if SURROGATES.contains(&high) { SURROGATES.start() - 1 } else { high };
    if low > high { String::new() } else { format!(r"\x{{{low:x}}}-\x{{{high:x}}}") }
}

fn class(items: &str, negated: bool) -> String {
    let (items, negated) = if items.is_empty() { (EVERYTHING, !negated) } else { (items, negated) };
    format!("[{}{items}]", if negated { "^" } else { "" })
}

impl Atom {
    fn in_class(self) -> String {
        match self {
            Atom::Point(point) => range(point, point),
            Atom::Set(items) => items,
        }
    }

    fn alone(self) -> String {
        match self {
            Atom::Point(point) if !SURROGATES.contains(&point) => format!(r"\x{{{point:x}}}"),
            atom => class(&atom.in_class(), false),
        }
    }
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Option<char> {
        let char = self.rest.chars().next()?;
        self.take(char.len_utf8());
        Some(char)
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    fn note(&mut self, foreign: Option<Foreign>) {
        self.out.foreign = self.out.foreign.take().or(foreign);
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn quantifier(&mut self) -> Option<&'a str> {
        let length = if self.rest.starts_with(['*', '+', '?']) {
            1
        } else {
            let (counts, _) = self.rest.strip_prefix('{')?.split_once('}')?;
            let (min, max) = counts.split_once(',').unwrap_or((counts, ""));
            let all_digits = min.bytes().chain(max.bytes()).all(|byte| byte.is_ascii_digit());
            (!min.is_empty() && all_digits).then_some(counts.len() + 2)?
        };
        Some(self.take(length + usize::from(self.rest[length..].starts_with('?'))))
    }

    /// Translates one term, and says whether a quantifier may follow it.
    fn term(&mut self) -> Result<bool, String> {
        self.note(Foreign::term(self.rest));
        let (text, can_repeat) = match self.next() {
            Some(char @ ('^' | '$' | '|')) => (char.to_string(), false),
            Some(')') => (")".into(), true),
            Some('(') => (self.group_opening()?, false),
            Some('[') => (self.class()?, true),
            Some('.') => (class(r"\n\r\x{2028}\x{2029}", true), true),
            Some('\\') if self.eat("b") => (self.word_boundary(true), false),
            Some('\\') if self.eat("B") => (self.word_boundary(false), false),
            Some('\\') => match self.back_reference() {
                // A group that did not take part matches the empty string.
                Some(group) => (format!(r"(?({group})\k<{group}>|)"), true),
                None => (self.escape()?.alone(), true),
            },
            Some(char) if char.is_ascii_alphanumeric() => (char.to_string(), true),
            Some(char) => (Atom::Point(char.into()).alone(), true),
            None => (String::new(), false),
        };
        self.out.text.push_str(&text);
        Ok(can_repeat)
    }

    fn word_boundary(&self, is_boundary: bool) -> String {
        match (self.engine, is_boundary) {
            (Engine::Automaton, true) => r"(?-u:\b)".into(),
            (Engine::Automaton, false) => r"(?-u:\B)".into(),
            (Engine::Backtracking, true) => format!("(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))"),
            (Engine::Backtracking, false) => format!("(?:(?<=[{WORD}])(?=[{WORD}])|(?<![{WORD}])(?![{WORD}]))"),
        }
    }

    fn group_opening(&mut self) -> Result<String, String> {
        if !self.eat("?") {
            return Ok("(".into());
        }
        if let Some(name) = group_name(self.rest) {
            self.take(name.len() + 2);
            return Ok("(".into());
        }
        if let Some(look) = ["=", "!", "<=", "<!"].into_iter().find(|look| self.eat(look)) {
            self.out.is_regular = false;
            return Ok(format!("(?{look}"));
        }
        match [":", "i:", "-i:"].into_iter().find(|flags| self.eat(flags)) {
            Some(flags) => Ok(format!("(?{flags}")),
            None => {
                let shown: String = self.rest.chars().take(2).collect();
                Err(format!("`(?{shown}` is not a group that can be read; to ignore case, write `(?i:…)`"))
            }
        }
    }

    fn back_reference(&mut self) -> Option<usize> {
        let (group, length) = match self.rest.strip_prefix('k').and_then(group_name) {
            Some(name) => (self.groups.iter().position(|group| *group == name)? + 1, name.len() + 3),
            None => {
                let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
                let group = self.rest[..digits].parse().ok().filter(|_| !self.rest.starts_with('0'));
                (group.filter(|group| *group <= self.groups.len())?, digits)
            }
        };
        self.take(length);
        self.out.is_regular = false;
        Some(group)
    }

    fn class(&mut self) -> Result<String, String> {
        let negated = self.eat("^");
        let mut items = String::new();
        while !self.eat("]") {
            let first = self.class_atom()?;
            if self.rest.starts_with("-]") || !self.eat("-") {
                items += &first.in_class();
                continue;
            }
            items += &match (first, self.class_atom()?) {
                (Atom::Point(low), Atom::Point(high)) if low > high => {
                    return Err("a range in a class is out of order".into());
                }
                (Atom::Point(low), Atom::Point(high)) => range(low, high),
                (first, last) => [first, Atom::Point('-'.into()), last].map(Atom::in_class).concat(),
            };
        }
        Ok(class(&items, negated))
    }

    fn class_atom(&mut self) -> Result<Atom, String> {
        self.note(Foreign::in_class(self.rest));
        match self.next().ok_or("a `[` is never closed")? {
            '\\' => self.escape(),
            char => Ok(Atom::Point(char.into())),
        }
    }

    /// What follows a backslash, inside a class or outside.
    fn escape(&mut self) -> Result<Atom, String> {
        let letter = self.next().ok_or("it ends in a backslash")?;
        let set = |items: &str| Ok(Atom::Set(class(items, letter.is_ascii_uppercase())));
        let point = match letter {
            'd' | 'D' => return set(DIGIT),
            'w' | 'W' => return set(WORD),
            's' | 'S' => return set(SPACE),
            'p' | 'P' if self.rest.starts_with('{') => {
                let end = self.rest.find('}').ok_or("a `\\p{` is never closed")?;
                let property = self.take(end + 1);
                // The regex crates support more keys, but only with features that another crate in the build may turn
                // on.
                if let Some((key, _)) = property[1..].split_once(['=', ':'])
                    && !PROPERTY_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key))
                {
                    return Err(format!("`{key}` is not a Unicode property of ECMA-262"));
                }
                return set(&format!(r"\p{property}"));
            }
            'b' => Some(0x08),
            't' => Some(0x09),
            'n' => Some(0x0a),
            'v' => Some(0x0b),
            'f' => Some(0x0c),
            'r' => Some(0x0d),
            'c' if self.rest.starts_with(|char: char| char.is_ascii_alphabetic()) => {
                self.next().map(|char| u32::from(char) % 32)
            }
            'x' => self.hex(2),
            'u' => self.unicode_escape(),
            '0'..='7' => Some(self.octal(u32::from(letter) - u32::from('0'))),
            _ => None,
        };
        self.note(point.is_none().then(|| Foreign::escape(letter)).flatten());
        Ok(Atom::Point(point.unwrap_or(letter.into())))
    }

    fn octal(&mut self, mut point: u32) -> u32 {
        for _ in 0..2 {
            match self.rest.chars().next().and_then(|char| char.to_digit(8)) {
                Some(digit) if point < 0o40 => point = point * 8 + digit,
                _ => break,
            }
            self.take(1);
        }
        point
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let point = hex_number(self.rest.get(..digits)?)?;
        self.take(digits);
        Some(point)
    }

    fn unicode_escape(&mut self) -> Option<u32> {
        if let Some((digits, rest)) = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            let point = hex_number(digits).filter(|point| *point <= char::MAX.into())?;
            self.rest = rest;
            return Some(point);
        }
        let unit = self.hex(4)?;
        match (unit, self.rest.strip_prefix(r"\u").and_then(|rest| hex_number(rest.get(..4)?))) {
            (0xd800..=0xdbff, Some(low @ 0xdc00..=0xdfff)) => {
                self.take(6);
                Some(0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00))
            }
            _ => Some(unit),
        }
    }
}

fn hex_number(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
