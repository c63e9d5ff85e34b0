//! Findings for a terminal and for a failed build.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Origin, Renderer, Snippet};

use super::{Finding, Level, Location, Report, printable};

impl Finding {
    /// The finding as rustc would show it, with ANSI colours or without, and with no line end after it.
    pub fn render(&self, coloured: bool) -> String {
        let level = match self.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Waived => annotate_snippets::Level::NOTE.with_name("waived"),
        };
        let mut group = Group::with_title(level.primary_title(printable(&self.message)).id(self.rule));
        let mut label = self.label.as_deref().map(printable);
        match &self.location {
            Some(Location { path, line, column, excerpt: Some(excerpt) }) => {
                let marked = AnnotationKind::Primary.span(excerpt.marked.clone()).label(label.take());
                let snippet = Snippet::source(&excerpt.text).line_start(*line as usize).annotation(marked);
                // The renderer counts the column itself, which is wrong where the line's start was cut off.
                if excerpt.text[..excerpt.marked.start].chars().count() + 1 == *column as usize {
                    group = group.element(snippet.path(printable(path)));
                } else {
                    group = group.element(origin(path, *line, *column)).element(snippet);
                }
            }
            Some(Location { path, line, column, excerpt: None }) => group = group.element(origin(path, *line, *column)),
            None => {}
        }
        for line in label.into_iter().chain(self.details()) {
            group = group.element(annotate_snippets::Level::NOTE.no_name().message(printable(&line)));
        }
        if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// The level, the rule, the place and the headline on one line, as `cargo::warning` needs it.
    pub fn to_line(&self) -> String {
        let place = self.location.as_ref().map(|location| format!("{location}: ")).unwrap_or_default();
        printable(&format!("{place}{}[{}]: {}", self.level.name(), self.rule, self.message))
    }
}

fn origin(path: &str, line: u32, column: u32) -> Origin<'static> {
    let file = Origin::path(printable(path));
    if line == 0 { file } else { file.line(line as usize).char_column(column as usize) }
}

impl Report {
    /// Each finding as rustc would show it, with an empty line after it.
    pub fn render(&self, coloured: bool) -> String {
        self.findings.iter().map(|finding| finding.render(coloured) + "\n\n").collect()
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => f.write_str(&self.path),
            line => write!(f, "{}:{line}:{}", self.path, self.column),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}
