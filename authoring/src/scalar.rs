//! Formats scalars so that YAML 1.1 and 1.2 parsers read the same value.

use evolvent_schema::Decimal;

/// Words, in lower case, that some YAML parser reads as something other than a string.
const RESERVED: [&str; 14] =
    ["null", "~", "true", "false", "yes", "no", "y", "n", "on", "off", "<<", "=", ".inf", ".nan"];

pub(super) fn number(number: Decimal) -> String {
    let spelt = number.to_string();
    match spelt.split_once('e') {
        // YAML 1.1 requires a decimal point and a signed exponent.
        Some((digits, _)) => format!("{digits}.0e{:+}", number.exponent()),
        // Many parsers reject an integer wider than 64 bits, but accept the same number as a float.
        None if number.is_integer() && spelt.parse::<i64>().is_err() && spelt.parse::<u64>().is_err() => spelt + ".0",
        None => spelt,
    }
}

/// Formats `text` on one line with minimal quoting. `in_flow` is true inside `[]` or `{}`.
pub(super) fn string(text: &str, in_flow: bool) -> String {
    if !text.chars().all(is_printable) {
        double_quoted(text)
    } else if is_plain(text, in_flow) {
        text.to_owned()
    } else if text.contains('\'') && !text.contains(['"', '\\']) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', "''"))
    }
}

/// Whether a character can be written without an escape: it is neither a control character nor invisible.
pub(super) fn is_printable(character: char) -> bool {
    let is_invisible =
        matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    !character.is_control() && !is_invisible
}

fn is_plain(text: &str, in_flow: bool) -> bool {
    let Some(first) = text.chars().next() else { return false };
    let is_syntax = "-?:,[]{}#&*!|>'\"%@`".contains(first)
        || text.trim() != text
        || text.ends_with(':')
        || text.contains(": ")
        || text.contains(" #")
        || text.starts_with("...")
        || (in_flow && text.contains([',', '[', ']', '{', '}', '?', ':']));
    let is_reserved = RESERVED.iter().any(|word| text.trim_start_matches('+').eq_ignore_ascii_case(word));
    !is_syntax && !is_reserved && !looks_like_a_number_or_time(text)
}

fn looks_like_a_number_or_time(text: &str) -> bool {
    let is_version = text.split('.').count() == 3 && text.split('.').all(|part| part.parse::<u64>().is_ok());
    let is_uuid = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
    text.starts_with(|first: char| first.is_ascii_digit() || "+.".contains(first))
        && text.chars().all(|character| character.is_ascii_hexdigit() || "xXoOtTzZ_.,:+- ".contains(character))
        && !is_version
        && !is_uuid
}

fn double_quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if is_printable(character) => quoted.push(character),
            _ => quoted += &format!("\\u{:04X}", u32::from(character)),
        }
    }
    quoted + "\""
}
