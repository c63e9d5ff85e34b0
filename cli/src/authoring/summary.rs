//! What a command that writes files prints.

use std::fmt::Write;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use evolvent_authoring::{Action, Summary};
use serde_json::{Value, json};

use crate::context::{Context, Format, Outcome, exit_code};

/// If more files than this share an action, they are counted and not listed.
const LISTED: usize = 12;

pub fn print(summary: &Summary, context: &Context) -> Outcome {
    if context.format == Format::Json {
        let file =
            |(path, action): &(std::path::PathBuf, Action)| json!({"path": shown(path), "action": action.name()});
        let mut json = summary.report.to_json();
        json["files"] = summary.files.iter().map(file).collect::<Value>();
        json["hints"] = summary.hints.clone().into();
        context.print_json(&json)?;
        return Ok(exit_code(summary.report.has_errors()));
    }
    let code = context.report(&summary.report)?;
    let mut text = String::new();
    for action in [Action::Created, Action::Updated, Action::Kept, Action::Unchanged] {
        let colour =
            if matches!(action, Action::Created | Action::Updated) { AnsiColor::Green } else { AnsiColor::Cyan };
        let (style, count) = (colour.on_default().bold(), summary.count(action));
        let lines: Vec<String> = match count > LISTED {
            true => vec![format!("{count} files")],
            false => summary.files.iter().filter(|(_, done)| *done == action).map(|(path, _)| shown(path)).collect(),
        };
        lines.iter().try_for_each(|line| writeln!(text, "{style}{:>9}{style:#} {}", action.name(), one_line(line)))?;
    }
    let style = Style::new().bold();
    summary.hints.iter().try_for_each(|hint| writeln!(text, "{style}{:>9}{style:#} {}", "note", one_line(hint)))?;
    context.print(text)?;
    Ok(code)
}

/// A path from the working directory, if it lies under that.
fn shown(path: impl AsRef<Path>) -> String {
    let (path, here) = (path.as_ref(), std::env::current_dir().unwrap_or_default());
    path.strip_prefix(here).or_else(|_| path.strip_prefix(".")).unwrap_or(path).display().to_string()
}

/// The text on one line, without control characters that a terminal would act on.
pub fn one_line(text: &str) -> String {
    text.trim().replace(char::is_control, " ")
}
