//! Lines of TypeScript, and the spelling of the contract's text and values in them.

use std::collections::HashSet;
use std::fmt::Write;

use evolvent_schema::Decimal;

use crate::rust::docs;

/// A line is broken where it can be, if it is longer than this before it is indented.
const WIDTH: usize = 100;
/// The greatest integer up to which a `number` holds them all.
pub const MAX_SAFE: i128 = (1 << 53) - 1;

pub type Lines = Vec<String>;

pub fn indented(lines: Lines) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| if line.is_empty() { line } else { format!("  {line}") })
}

pub fn between(first: &str, body: Lines, last: &str) -> Lines {
    [first.to_owned()].into_iter().chain(indented(body)).chain([last.to_owned()]).collect()
}

pub fn block(head: &str, body: Lines) -> Lines {
    between(&format!("{head} {{"), body, "}")
}

/// An `if`, on one line where that is short.
pub fn when(condition: &str, body: Lines) -> Lines {
    match &body[..] {
        [] => body,
        [only] if condition.len() + only.len() < WIDTH && !only.starts_with("if ") => {
            vec![format!("if ({condition}) {only}")]
        }
        _ => block(&format!("if ({condition})"), body),
    }
}

/// An `if` for each arm, and then the `else`.
pub fn choice(arms: Vec<(String, Lines)>, otherwise: Lines) -> Lines {
    let mut lines = Lines::new();
    for (condition, body) in arms {
        lines.push(format!("{}if ({condition}) {{", if lines.is_empty() { "" } else { "} else " }));
        lines.extend(indented(body));
    }
    match (lines.is_empty(), otherwise.is_empty()) {
        (true, _) => return otherwise,
        (_, true) => lines.push("}".into()),
        _ => lines.extend(between("} else {", otherwise, "}")),
    }
    lines
}

/// A `switch` whose cases do not fall through.
pub fn switch(subject: &str, cases: Vec<(String, Lines)>, default: Lines) -> Lines {
    if cases.is_empty() {
        return default;
    }
    let cases = cases.into_iter().map(|(value, body)| (format!("case {value}:"), body, true));
    let all = cases.chain((!default.is_empty()).then(|| ("default:".to_owned(), default, false)));
    let body = all.flat_map(|(label, mut body, needs_end)| {
        if needs_end && !body.last().is_some_and(|last| last.starts_with("return ")) {
            body.push("break;".into());
        }
        match body.iter().any(|line| line.starts_with("const ")) {
            true => block(&label, body),
            false => [label].into_iter().chain(indented(body)).collect(),
        }
    });
    block(&format!("switch ({subject})"), body.collect())
}

/// Items with commas between `first` and `last`: on one line, or each on its own.
pub fn list(first: &str, items: Vec<String>, last: &str) -> Lines {
    let (joined, space) = (items.join(", "), if first.ends_with('{') { " " } else { "" });
    match first.len() + joined.len() + last.len() <= WIDTH {
        true => vec![format!("{first}{space}{joined}{space}{last}")],
        false => between(first, items.into_iter().map(|item| item + ",").collect(), last),
    }
}

/// Operands with `operator` between them: on one line after `first`, or each on its own.
pub fn chain(first: &str, operands: Vec<String>, operator: &str) -> Lines {
    let joined = operands.join(&format!(" {operator} "));
    if first.len() + joined.len() <= WIDTH || operands.len() == 1 {
        return vec![format!("{first} {joined};")];
    }
    let count = operands.len();
    let rows = operands.into_iter().enumerate().map(|(index, operand)| match (operator, index + 1 == count) {
        ("|", is_last) => format!("| {operand}{}", if is_last { ";" } else { "" }),
        (_, true) => operand + if first == "return" { "" } else { ";" },
        (_, false) => format!("{operand} {operator}"),
    });
    match first {
        "return" => between("return (", rows.collect(), ");"),
        _ => [first.to_owned()].into_iter().chain(indented(rows.collect())).collect(),
    }
}

/// A function. A parameter that the body does not use is marked, as `noUnusedParameters` asks.
pub fn function(head: &str, parameters: &[(&str, &str)], returns: &str, body: Lines) -> Lines {
    let used = names_in(&body);
    let spelt =
        parameters.iter().map(|(name, ty)| format!("{}{name}: {ty}", if used.contains(name) { "" } else { "_" }));
    let parameters = spelt.collect::<Vec<_>>().join(", ");
    block(&format!("{head}({parameters}): {returns}"), body)
}

/// The variables and functions that the lines refer to. Strings, comments and properties do not count.
pub fn names_in(lines: &[String]) -> HashSet<&str> {
    let is_part = |char: char| char.is_ascii_alphanumeric() || matches!(char, '_' | '$' | '.');
    let mut names = HashSet::new();
    for line in lines.iter().filter(|line| !line.trim_start().starts_with(['*', '/'])) {
        // A string has its quotes as `\"`, and a pattern has none.
        let (mut is_quoted, mut is_escaped) = (false, false);
        let words = line.split(|char| {
            is_quoted ^= char == '"' && !is_escaped;
            is_escaped = char == '\\' && !is_escaped;
            is_quoted || !is_part(char)
        });
        names.extend(words.filter_map(|word| word.trim_start_matches("...").split('.').next()));
    }
    names
}

pub fn string(text: &str) -> String {
    let mut out = String::from('"');
    for char in text.chars() {
        match char {
            '"' | '\\' => out.extend(['\\', char]),
            '\n' => out.push_str("\\n"),
            _ if docs::is_unprintable(char) || char == '\u{feff}' => drop(write!(out, "\\u{:04x}", u32::from(char))),
            _ => out.push(char),
        }
    }
    out + "\""
}

pub fn strings<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    format!("[{}]", texts.into_iter().map(|text| string(text.as_ref())).collect::<Vec<_>>().join(", "))
}

/// A member's name in a type or an object literal.
pub fn key(name: &str) -> String {
    let is_part = |char: char| char.is_ascii_alphanumeric() || matches!(char, '_' | '$');
    let is_plain = name.chars().all(is_part) && name.starts_with(|first: char| !first.is_ascii_digit());
    match name {
        // Any other spelling would set the prototype.
        "__proto__" => format!("[{}]", string(name)),
        _ if is_plain => name.to_owned(),
        _ => string(name),
    }
}

/// Whether a `number` stands for exactly this value.
pub fn is_plain_number(number: Decimal) -> bool {
    number.to_f64().abs() <= MAX_SAFE as f64 && Decimal::from_f64(number.to_f64()) == Some(number)
}

/// A number as the support code compares it.
pub fn number(number: Decimal) -> String {
    if is_plain_number(number) { number.to_string() } else { format!("new rt.Exact(\"{number}\")") }
}

/// The contract's prose as lines of a doc comment, in which it can neither end the comment nor start a tag.
pub fn prose(text: &str) -> Lines {
    docs::sanitize(text).iter().map(|line| inert(line)).collect()
}

/// Any text as a code span in a doc comment.
pub fn quoted(text: &str) -> String {
    inert(&docs::code(text))
}

fn inert(line: &str) -> String {
    let mut out = String::new();
    for char in line.chars() {
        let last = out.chars().next_back();
        if (char == '/' && last == Some('*')) || (char == '@' && !last.is_some_and(char::is_alphanumeric)) {
            out.push('\\');
        }
        out.push(char);
    }
    out
}

/// A doc comment of these paragraphs, or nothing if all are empty.
pub fn doc(paragraphs: impl IntoIterator<Item = Lines>) -> Lines {
    let paragraphs: Vec<Lines> = paragraphs.into_iter().filter(|lines| !lines.is_empty()).collect();
    match &paragraphs.join(&String::new())[..] {
        [] => Lines::new(),
        [only] => vec![format!("/** {only} */")],
        lines => {
            let starred = lines.iter().map(|line| format!(" * {line}").trim_end().to_owned());
            ["/**".to_owned()].into_iter().chain(starred).chain([" */".to_owned()]).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contracts_text_stays_text() {
        assert_eq!(
            doc([prose("a */ b() /* @ts-nocheck a@b.example")]),
            [r"/** a *\/ b() /* \@ts-nocheck a@b.example */"]
        );
        assert_eq!(string("\"\\\n\u{2028}${a}"), r#""\"\\\n\u2028${a}""#);
        assert_eq!(["a_1", "1a", "", "__proto__"].map(key), ["a_1", "\"1a\"", "\"\"", "[\"__proto__\"]"]);
    }

    #[test]
    fn only_code_refers_to_names() {
        let lines = [r#"f(at.reading, "a \" key \\", ...rest);"#.to_owned(), "/** value */".to_owned()];
        let names = names_in(&lines);
        let found = ["f", "at", "reading", "key", "rest", "value"].map(|name| names.contains(name));
        assert_eq!(found, [true, true, false, false, true, false]);
    }
}
