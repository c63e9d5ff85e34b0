//! Findings for a terminal and for a failed build.

use std::fmt;

use annotate_snippets::renderer::Style;
use annotate_snippets::{AnnotationKind, Group, Level as Severity, Origin, Padding, Renderer, Snippet};
use evolvent_schema::printable;

use super::finding::{Finding, Level};
use super::report::Report;

impl Finding {
    /// Renders the finding in rustc's style, with or without ANSI colours. There is no trailing newline.
    pub fn render(&self, coloured: bool) -> String {
        let (renderer, bold) =
            if coloured { (Renderer::styled(), Style::new().bold()) } else { (Renderer::plain(), Style::new()) };
        let severity = match self.level {
            Level::Error => Severity::ERROR,
            Level::Warning => Severity::WARNING,
            Level::Waived => Severity::NOTE.with_name(self.level.name()),
        };
        let group = || Group::with_level(severity.clone());
        // A snippet would count its column in the escaped and shortened line, so the position gets its own group.
        // A secondary title lets that group follow with no separator line in between.
        let title = severity.clone().secondary_title(format!("{bold}{}{bold:#}", printable(&self.message)));
        let position = self.location.as_ref().map(|location| Origin::path(printable(&location.to_string())));
        let mut label = self.label.as_deref().map(printable);
        // The renderer leaves a margin for the line number only if there is a snippet.
        let mut margin = self.location.as_ref().map_or(0, |location| location.line).to_string().len();
        let mut body = group();
        if let Some(location) = &self.location
            && let Some((line, underlined)) = &location.source
        {
            let underline = AnnotationKind::Primary.span(underlined.clone()).label(label.take());
            body = body.element(Snippet::source(line).line_start(location.line as usize).annotation(underline));
            body = body.elements(self.details().next().map(|_| Padding));
            margin = 0;
        }
        let notes = label.into_iter().chain(self.details().map(|detail| printable(&detail)));
        let body = body.elements(notes.map(|note| Severity::NOTE.no_name().message(note)));
        let mut groups = vec![Group::with_title(title.id(self.rule)), group().elements(position), body];
        groups.retain(|group| !group.is_empty());
        renderer.render(&groups).replace('\n', &format!("\n{:margin$}", ""))
    }

    /// The level, the rule, the place and the headline on one line, as `cargo::warning` needs it.
    pub fn to_line(&self) -> String {
        let place = self.location.as_ref().map(|location| format!("{location}: ")).unwrap_or_default();
        printable(&format!("{place}{}[{}]: {}", self.level.name(), self.rule, self.message))
    }
}

impl Report {
    /// Renders each finding in rustc's style, followed by an empty line.
    pub fn render(&self, coloured: bool) -> String {
        self.findings.iter().map(|finding| finding.render(coloured) + "\n\n").collect()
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
