//! Findings as GitHub Actions workflow commands, which become annotations on a pull request.

use evolvent_schema::printable;

use super::finding::{Finding, Level};
use super::report::Report;

impl Report {
    /// One workflow command per finding. `folder` is the registry's path within the repository.
    pub fn to_github(&self, folder: &str) -> String {
        self.findings.iter().map(|finding| command(finding, folder)).collect()
    }
}

fn command(finding: &Finding, folder: &str) -> String {
    let kind = match finding.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Waived => "notice",
    };
    let mut properties = Vec::new();
    if let Some(location) = &finding.location {
        let path = if folder.is_empty() { location.path.clone() } else { format!("{folder}/{}", location.path) };
        properties.push(format!("file={}", escape_property(&path)));
        if location.line > 0 {
            properties.push(format!("line={},col={}", location.line, location.column));
        }
    }
    properties.push(format!("title={}", finding.rule));
    let lines = [finding.message.clone()].into_iter().chain(finding.label.clone()).chain(finding.details());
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
