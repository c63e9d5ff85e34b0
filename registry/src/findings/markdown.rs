//! Findings as a comment on a pull request.

use evolvent_schema::printable;

use super::finding::Finding;
use super::report::Report;

impl Report {
    /// A heading with the counts, and a section per finding.
    pub fn to_markdown(&self) -> String {
        let mut page = format!("## Evolvent: {}\n", self.summary());
        page.extend(self.findings.iter().map(section));
        page
    }
}

fn section(finding: &Finding) -> String {
    let mut section = format!("\n**{}** `{}`: {}\n\n", finding.level.name(), finding.rule, prose(&finding.message));
    let place = finding.location.as_ref().map(|location| code(&location.to_string()));
    let opening: Vec<String> = place.into_iter().chain(finding.label.as_deref().map(prose)).collect();
    let opening = Some(opening.join(": ")).filter(|line| !line.is_empty());
    for line in opening.into_iter().chain(finding.details().map(|line| detail(&line))) {
        section += &format!("- {line}\n");
    }
    section
}

/// Formats a note. JSON after the colon becomes a code span.
fn detail(line: &str) -> String {
    match line.split_once(": ") {
        Some((lead, event)) if event.starts_with(['{', '[']) => format!("{}: {}", prose(lead), code(event)),
        _ => prose(line),
    }
}

/// Escapes text for Markdown, but keeps paired backticks as code spans.
pub(crate) fn prose(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2) || pieces[1..].iter().rev().skip(1).any(|piece| piece.is_empty()) {
        return escape(text);
    }
    pieces.iter().enumerate().map(|(index, piece)| if index % 2 == 1 { code(piece) } else { escape(piece) }).collect()
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            // A backslash does not stop GitHub from making a mention; a word joiner does.
            '@' => escaped.push_str("@&#8288;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '#' | '$' => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A code span whose fence is longer than any run of backticks in `text`.
pub(crate) fn code(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}
