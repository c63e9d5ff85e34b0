//! Turns a contract's descriptions into doc comments that contain no doctest, no HTML and no intra-doc link.

use proc_macro2::TokenStream;
use quote::quote;

/// A doc comment of one line. `text` is trusted Markdown, and is not escaped.
pub fn line(text: &str) -> TokenStream {
    let text = if text.is_empty() { String::new() } else { format!(" {text}") };
    quote!(#[doc = #text])
}

/// A doc comment from a description. `fact` follows it if `always` is set, and replaces it if it is missing.
pub fn prose(prose: Option<&str>, fact: &str, always: bool) -> TokenStream {
    let mut lines = prose.map(sanitize).unwrap_or_default();
    if lines.is_empty() {
        lines.push(fact.to_owned());
    } else if always {
        lines.extend([String::new(), fact.to_owned()]);
    }
    lines.iter().map(|text| line(text)).collect()
}

/// A further paragraph of a doc comment, with a line for each sentence of trusted Markdown.
pub fn paragraph(sentences: &[String]) -> TokenStream {
    let gap = (!sentences.is_empty()).then(|| line(""));
    gap.into_iter().chain(sentences.iter().map(|sentence| line(sentence))).collect()
}

/// Writes any text as a Markdown code span on one line.
pub fn code(text: &str) -> String {
    let is_plain = !text.is_empty() && text.trim() == text && !text.contains(is_unprintable) && !text.contains('`');
    if is_plain { format!("`{text}`") } else { format!("`{}`", format!("{text:?}").replace('`', "\\u{60}")) }
}

/// Whether this is a control character or a bidirectional override, which rustc refuses in a comment.
pub fn is_unprintable(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Splits a description into lines that are safe in a doc comment. Code blocks are marked as `text`.
pub fn sanitize(prose: &str) -> Vec<String> {
    let text: String =
        prose.replace('\t', "    ").chars().filter(|&char| char == '\n' || !is_unprintable(char)).collect();
    let (mut input, mut output) = (text.trim().lines().peekable(), Vec::<String>::new());
    while let Some(line) = input.next() {
        if let Some(fence) = fence(line) {
            let inside = input.by_ref().take_while(|line| !line.trim_start().starts_with(fence));
            output.extend(fenced(&inside.collect::<Vec<_>>()));
        } else if is_indented(line) && output.last().is_some_and(String::is_empty) {
            let block = std::iter::once(line).chain(std::iter::from_fn(|| input.next_if(|line| is_indented(line))));
            output.extend(fenced(&block.map(|line| &line[4..]).collect::<Vec<_>>()));
        } else {
            // Collapse spaces, so that no line of a list or a quote can become an indented code block.
            output.push(inline(&line.split_whitespace().collect::<Vec<_>>().join(" ")));
        }
    }
    output
}

fn is_indented(line: &str) -> bool {
    line.starts_with("    ") && !line.trim().is_empty()
}

/// The fence (three or more backticks or tildes), if the line opens a code block.
fn fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

fn fenced(lines: &[&str]) -> Vec<String> {
    let longest = lines.iter().flat_map(|line| line.split(|char| char != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let inside = lines.iter().map(|line| line.trim_end().to_owned());
    [format!("{fence}text")].into_iter().chain(inside).chain([fence]).collect()
}

/// Escapes all Markdown except emphasis, code spans and web links.
fn inline(mut text: &str) -> String {
    let mut output = String::new();
    while let Some(first) = text.chars().next() {
        let length = if let Some(length) = code_span(text).or_else(|| link(text)) {
            output += &text[..length];
            length
        } else if let Some(length) = url(text) {
            output += &format!("<{}>", &text[..length]);
            length
        } else {
            if "`~<[]\\|".contains(first) {
                output.push('\\');
            }
            output.push(first);
            first.len_utf8()
        };
        text = &text[length..];
    }
    output
}

/// The length of a span in single backticks at the start of `text`.
fn code_span(text: &str) -> Option<usize> {
    let length = text.strip_prefix('`')?.find('`').filter(|&inside| inside > 0)? + 2;
    (!text[length..].starts_with('`')).then_some(length)
}

/// The length of `[words](https://…)` at the start of `text`.
fn link(text: &str) -> Option<usize> {
    let (words, rest) = text.strip_prefix('[')?.split_once("](")?;
    let address =
        url(rest).filter(|&length| rest[length..].starts_with(')') && !words.contains(['<', '[', ']', '`', '\\']))?;
    (!words.contains("://")).then_some(words.len() + address + 4)
}

/// The length of a web address at the start of `text`.
fn url(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"))?;
    let end = rest.find(|char: char| char.is_whitespace() || "<>()[]\"`\\".contains(char)).unwrap_or(rest.len());
    let address = rest[..end].trim_end_matches(['.', ',', ';', ':', '!', '?']);
    (!address.is_empty()).then_some(text.len() - rest.len() + address.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_blocks_are_never_rust() {
        assert_eq!(
            sanitize("a\n\n    b()\n\n~~~rust\n```\n~~~\n```\nopen"),
            ["a", "", "```text", "b()", "```", "", "````text", "```", "````", "```text", "open", "```"]
        );
        assert_eq!(sanitize("> ```\n-      x()"), ["> \\`\\`\\`", "- x()"]);
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(
            inline("`Vec<T>` <script> [T] [x](javascript:y)"),
            "`Vec<T>` \\<script> \\[T\\] \\[x\\](javascript:y)"
        );
        assert_eq!(
            inline("[a](https://a.example), https://b.example."),
            "[a](https://a.example), <https://b.example>."
        );
        assert_eq!(sanitize("a\u{202e}\r\nb"), ["a", "b"]);
    }
}
