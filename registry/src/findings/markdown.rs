//! Findings as a comment on a pull request.

use evolvent_schema::printable;

use super::finding::Finding;
use super::report::{Report, not_shown};
use crate::news::Item;

/// The bytes that the sections may take. GitHub drops a step's summary of more than 1 MiB, and the rest of that is left
/// for the headings.
const MAX_BYTES: usize = 1_000_000;

impl Report {
    /// A heading with the counts, and a section per finding, and then the news. What GitHub has no room for is counted,
    /// and the gravest findings get room first.
    pub fn to_markdown(&self) -> String {
        let mut page = format!("## Evolvent: {}\n", self.summary());
        let mut room = MAX_BYTES;
        let mut if_it_fits = |text: String| {
            room = room.checked_sub(text.len())?;
            Some(text)
        };
        let mut by_level: Vec<_> = self.findings.iter().enumerate().collect();
        by_level.sort_by_key(|(_, finding)| finding.level);
        let (mut sections, mut left_out) = (vec![None; by_level.len()], Vec::new());
        for (index, finding) in by_level {
            sections[index] = if_it_fits(section(finding));
            left_out.extend(sections[index].is_none().then_some(finding));
        }
        page.extend(sections.into_iter().flatten());
        let mut news_left_out = 0;
        if let Some(news) = &self.news {
            let sections: Vec<String> = news.items.iter().map(news_section).filter_map(if_it_fits).collect();
            news_left_out = news.items.len() - sections.len();
            page += &format!("\n### {}\n{}", prose(&news.heading()), sections.concat());
        }
        page.extend(not_shown(&left_out, news_left_out).map(|line| format!("\n{line}\n")));
        page
    }
}

fn news_section(item: &Item) -> String {
    let details: String = item.details().iter().map(|line| format!("- {}\n", prose(line))).collect();
    format!("\n{}\n{}{details}", prose(&item.headline()), if details.is_empty() { "" } else { "\n" })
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
