//! What can be said of patterns with look-around or back-references, by rewriting their source.

use crate::Pattern;

const LOOKS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];

/// `^(?=A)(?!B)C` as the patterns `^A`, `^B` and `^C`, each with whether it has to match.
pub fn split(pattern: &Pattern) -> Option<Vec<(Pattern, bool)>> {
    if pattern.regular().is_some() {
        return None;
    }
    let tokens = tokens(pattern.source());
    let (&"^", mut rest) = tokens.split_first()? else { return None };
    if rest.iter().any(|token| is_reference(token)) || outside_groups(rest).any(|index| rest[index] == "|") {
        return None;
    }
    let anchored = |tokens: &[&str]| Pattern::new(&format!("^(?:{})", tokens.concat())).ok();
    let mut pieces = Vec::new();
    while let [look @ ("(?=" | "(?!"), ..] = rest {
        let end = outside_groups(rest).next()?;
        pieces.push((anchored(&rest[1..end])?, *look == "(?="));
        rest = &rest[end + 1..];
    }
    // A quantifier after the last look-ahead has nothing to repeat now, which gives `None` here.
    pieces.push((anchored(rest)?, true));
    (pieces.len() > 1).then_some(pieces)
}

/// A regular pattern that matches all that `pattern` does.
pub fn widened(pattern: &Pattern) -> Option<Pattern> {
    match pattern.regular() {
        Some(_) => Some(pattern.clone()),
        None => rewrite(pattern, false),
    }
}

/// A regular pattern that may spell out what the look-around looks for: a source of strings to try.
pub fn spelt_out(pattern: &Pattern) -> Option<Pattern> {
    rewrite(pattern, true)
}

fn rewrite(pattern: &Pattern, keep_looks: bool) -> Option<Pattern> {
    let tokens = tokens(pattern.source());
    let (mut source, mut rest) = (String::new(), &tokens[..]);
    let mut closings = Vec::new();
    while let Some(&token) = rest.first() {
        let mut taken = 1;
        source += match token {
            _ if LOOKS.contains(&token) && keep_looks => {
                closings.push("|)");
                "(?:"
            }
            _ if LOOKS.contains(&token) => {
                taken += outside_groups(rest).next()?;
                "(?:)"
            }
            _ if is_reference(token) => "(?:[^]*)",
            _ if token.starts_with('(') => {
                closings.push(")");
                token
            }
            ")" => closings.pop()?,
            _ => token,
        };
        rest = &rest[taken..];
    }
    Pattern::new(&source).ok()
}

/// Also true of an octal escape, which does no harm to a widening.
fn is_reference(token: &str) -> bool {
    matches!(token.as_bytes(), [b'\\', b'1'..=b'9' | b'k', ..])
}

/// The indexes of the tokens after which no group is open.
fn outside_groups<'a>(tokens: &'a [&str]) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&index| {
        depth += i32::from(tokens[index].starts_with('(')) - i32::from(tokens[index] == ")");
        depth == 0
    })
}

/// Splits a source into classes, escapes, openings of look-around and single characters.
fn tokens(source: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), source);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\\' => escape_length(rest),
            '[' => class_length(rest),
            _ => LOOKS.iter().find(|look| rest.starts_with(**look)).map_or(first.len_utf8(), |look| look.len()),
        };
        let (token, later) = rest.split_at(length);
        tokens.push(token);
        rest = later;
    }
    tokens
}

fn escape_length(text: &str) -> usize {
    let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
    let is_in_name = |char: char| char.is_alphanumeric() || "_$".contains(char);
    let name = text.strip_prefix(r"\k<").and_then(|rest| rest.split_once('>')).map(|(name, _)| name);
    match name.filter(|name| name.chars().all(is_in_name)) {
        Some(name) => name.len() + r"\k<>".len(),
        None => 1 + text[1..].chars().next().map_or(0, char::len_utf8).max(digits),
    }
}

fn class_length(text: &str) -> usize {
    let mut escaped = false;
    let is_end = |char: char| {
        let is_end = char == ']' && !escaped;
        escaped = char == '\\' && !escaped;
        is_end
    };
    text.find(is_end).map_or(text.len(), |end| end + 1)
}
