//! Findings for a terminal and for a failed build.

use std::fmt;

use super::{Finding, Level, Location, Report, printable};

/// ANSI styles, as rustc has them.
const BOLD: &str = "1";
const MARGIN: &str = "1;94";

impl Finding {
    /// The finding as rustc would show it, with ANSI colours or without, and with no line end after it.
    pub fn render(&self, coloured: bool) -> String {
        let paint =
            |style: &str, text: &str| if coloured { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() };
        let colour = match self.level {
            Level::Error => "1;91",
            Level::Warning => "1;33",
            Level::Waived => "1;92",
        };
        let title = paint(colour, &format!("{}[{}]", self.level.name(), self.rule));
        let mut lines = vec![title + &paint(BOLD, &format!(": {}", printable(&self.message)))];
        let number = self.location.as_ref().map_or(0, |location| location.line).to_string();
        let margin = |sign: &str| format!("{}{}", " ".repeat(number.len()), paint(MARGIN, sign));
        let mut details: Vec<String> = self.details().collect();
        let mut label = self.label.as_deref();
        if let Some(location) = &self.location {
            lines.push(format!("{} {}", margin("-->"), printable(&location.to_string())));
            if let Some(excerpt) = &location.excerpt {
                let underline =
                    format!("{} {}", "^".repeat(excerpt.width), printable(label.take().unwrap_or_default()));
                lines.push(margin(" |"));
                lines.push(format!("{} {}", paint(MARGIN, &format!("{number} |")), excerpt.text).trim_end().to_owned());
                lines.push(format!(
                    "{} {}{}",
                    margin(" |"),
                    " ".repeat(excerpt.indent),
                    paint(colour, underline.trim_end())
                ));
                if !details.is_empty() {
                    lines.push(margin(" |"));
                }
            }
        }
        if let Some(label) = label {
            details.insert(0, label.to_owned());
        }
        for detail in &details {
            lines.push(format!("{} {}", margin(" ="), printable(detail)));
        }
        lines.join("\n")
    }

    /// The level, the rule, the place and the headline on one line, as `cargo::warning` needs it.
    pub fn to_line(&self) -> String {
        let place = self.location.as_ref().map(|location| format!("{location}: ")).unwrap_or_default();
        printable(&format!("{place}{}[{}]: {}", self.level.name(), self.rule, self.message))
    }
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
