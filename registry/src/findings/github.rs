//! Findings as GitHub Actions workflow commands, which become annotations on a pull request.

use evolvent_schema::printable;

use super::finding::Level;
use super::location::Location;
use super::report::{Report, not_shown};

/// How many annotations of each level GitHub keeps from one step.
const MAX_ANNOTATIONS: usize = 10;

impl Report {
    /// A workflow command for each finding and each piece of news that GitHub would show, and a line that counts the
    /// rest. `folder` is the registry's path within the repository.
    pub fn to_github(&self, folder: &str) -> String {
        let (mut text, mut left_out) = (String::new(), Vec::new());
        let [mut errors, mut warnings, mut notices] = [MAX_ANNOTATIONS; 3];
        for finding in &self.findings {
            let (kind, room) = match finding.level {
                Level::Error => ("error", &mut errors),
                Level::Warning => ("warning", &mut warnings),
                Level::Waived => ("notice", &mut notices),
            };
            if *room == 0 {
                left_out.push(finding);
                continue;
            }
            *room -= 1;
            let lines = [finding.message.clone()].into_iter().chain(finding.label.clone()).chain(finding.details());
            text += &command(kind, finding.rule, finding.location.as_ref(), folder, lines);
        }
        let news = self.news.as_ref().map_or(&[][..], |news| &news.items);
        for item in news.iter().take(notices) {
            let lines = [item.headline()].into_iter().chain(item.details());
            text += &command("notice", "news", Some(&Location::new(&item.file, 0, 0)), folder, lines);
        }
        text.extend(not_shown(&left_out, news.len().saturating_sub(notices)).map(|line| line + "\n"));
        text
    }
}

fn command(
    kind: &str,
    title: &str,
    at: Option<&Location>,
    folder: &str,
    lines: impl Iterator<Item = String>,
) -> String {
    let mut properties = Vec::new();
    if let Some(location) = at {
        let path = if folder.is_empty() { location.path.clone() } else { format!("{folder}/{}", location.path) };
        properties.push(format!("file={}", escape_property(&path)));
        if location.line > 0 {
            properties.push(format!("line={},col={}", location.line, location.column));
        }
    }
    properties.push(format!("title={title}"));
    let body: Vec<String> = lines.map(|line| escape(&line)).collect();
    format!("::{kind} {}::{}\n", properties.join(","), body.join("%0A"))
}

/// Escapes the message of a workflow command.
pub fn escape(text: &str) -> String {
    printable(text).replace('%', "%25")
}

/// Escapes the value of a property, such as `file`.
pub fn escape_property(text: &str) -> String {
    escape(text).replace(':', "%3A").replace(',', "%2C")
}
