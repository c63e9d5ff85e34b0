//! Text and code as HTML.
//!
//! Highlighting uses the shortest tags, because code is most of a page: `<b>` for a key or a keyword, `<i>` for a
//! string, `<var>` for another value or a type, and `<small>` for a comment or an attribute.

/// Escapes `text` for use between tags and inside a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_escaped(&mut out, text, true);
    out
}

fn push_escaped(out: &mut String, text: &str, quotes: bool) {
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate() {
        let entity = match byte {
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'&' => "&amp;",
            b'"' if quotes => "&quot;",
            b'\'' if quotes => "&#39;",
            0 => "\u{fffd}",
            _ => continue,
        };
        out.push_str(&text[copied..at]);
        out.push_str(entity);
        copied = at + 1;
    }
    out.push_str(&text[copied..]);
}

fn push_tagged(out: &mut String, tag: &str, text: &str) {
    out.extend(["<", tag, ">"]);
    push_escaped(out, text, false);
    out.extend(["</", tag, ">"]);
}

/// `text` in a `<code>` element.
pub(crate) fn code(text: &str) -> String {
    let mut out = String::new();
    push_tagged(&mut out, "code", text);
    out
}

/// Renders one of the checker's messages, in which backticks mark code.
pub(crate) fn sentence(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    text.split('`').enumerate().map(|(index, part)| if index % 2 == 1 { code(part) } else { escape(part) }).collect()
}

/// Indents and highlights a JSON text, keeping the order of its members.
pub(crate) fn json(text: &str) -> String {
    let mut out = String::with_capacity(text.len() * 2);
    let (mut rest, mut depth) = (text.trim(), 0usize);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            '{' | '[' | '}' | ']' | ',' | ':' => 1,
            _ => rest.find([',', '}', ']']).unwrap_or(rest.len()),
        };
        let token = &rest[..length];
        rest = rest[length..].trim_start();
        match first {
            '{' | '[' if rest.starts_with(['}', ']']) => {
                out.extend([token, &rest[..1]]);
                rest = rest[1..].trim_start();
            }
            '{' | '[' | ',' => {
                depth += usize::from(first != ',');
                out.push(first);
                new_line(&mut out, depth);
            }
            '}' | ']' => {
                depth = depth.saturating_sub(1);
                new_line(&mut out, depth);
                out.push(first);
            }
            ':' => out.push_str(": "),
            '"' => push_tagged(&mut out, if rest.starts_with(':') { "b" } else { "i" }, token),
            _ => push_tagged(&mut out, "var", token.trim_end()),
        }
    }
    out
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", depth));
}

/// The length of the quoted string that `text` starts with.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map_or(text.len(), |end| end + 2)
}

/// Formatted Rust declarations, highlighted.
pub(crate) fn rust(text: &str) -> String {
    let mut out = String::with_capacity(text.len() * 2);
    for line in text.trim_end().split_inclusive('\n') {
        if line.trim_start().starts_with(['/', '#']) {
            push_tagged(&mut out, "small", line);
        } else {
            push_rust_line(&mut out, line);
        }
    }
    out
}

fn push_rust_line(out: &mut String, mut rest: &str) {
    let in_word = |it: char| it.is_alphanumeric() || it == '_';
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            _ => rest.find(|it| it == '"' || in_word(it) != in_word(first)).unwrap_or(rest.len()),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match token {
            "pub" | "struct" | "enum" | "type" | "use" | "mod" | "impl" | "fn" => push_tagged(out, "b", token),
            "bool" | "f32" | "f64" | "str" => push_tagged(out, "var", token),
            _ if first == '"' => push_tagged(out, "i", token),
            _ if first.is_uppercase() || is_integer_type(token) => push_tagged(out, "var", token),
            _ => push_escaped(out, token, false),
        }
    }
}

fn is_integer_type(word: &str) -> bool {
    matches!(word.strip_prefix(['i', 'u']), Some("8" | "16" | "32" | "64" | "128"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_is_indented_and_stays_text() {
        let expected =
            "{\n  <b>\"a\\\"\"</b>: [\n    <var>1.5</var>,\n    <i>\"&lt;/b&gt;\\\\\"</i>\n  ],\n  <b>\"é\"</b>: {}\n}";
        assert_eq!(json(r#"{"a\"" : [1.5 ,"</b>\\"],"é":{ }}"#), expected);
    }

    #[test]
    fn rust_is_highlighted_and_stays_text() {
        let expected = "<small>/// &lt;p&gt;\n</small><b>pub</b> a: <var>Vec</var>&lt;<var>u8</var>&gt;,";
        assert_eq!(rust("/// <p>\npub a: Vec<u8>,\n"), expected);
    }

    #[test]
    fn backticks_mark_code_only_in_pairs() {
        assert_eq!(sentence("`<a>` is new"), "<code>&lt;a&gt;</code> is new");
        assert_eq!(sentence("`a`b` <"), "`a`b` &lt;");
    }
}
