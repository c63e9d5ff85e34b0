//! What a command that writes files prints.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use evolvent_authoring::{Action, Bumped, Summary};
use serde_json::{Value, json};

use crate::context::{Context, Format, Outcome, exit_code};

/// If more files than this share an action, they are counted and not listed.
const LISTED: usize = 12;

pub const DRY_RUN: &str = "this was a dry run: nothing was written";

pub fn print(summary: &Summary, context: &Context) -> Outcome {
    if context.format == Format::Json {
        let file =
            |(path, action): &(std::path::PathBuf, Action)| json!({"path": shown(path), "action": action.name()});
        let mut json = summary.report.to_json();
        json["files"] = summary.files.iter().map(file).collect::<Value>();
        json["hints"] = summary.hints.clone().into();
        if let Some(versions) = &summary.versions {
            let version = |Bumped { kind, name, from, to, reason, .. }: &Bumped| json!({"kind": kind, "name": name, "from": from.to_string(), "to": to.to_string(), "reason": reason});
            json["versions"] = versions.iter().map(version).collect();
        }
        context.print_json(&json)?;
        return Ok(exit_code(summary.report.has_errors()));
    }
    let code = context.report(&summary.report)?;
    let mut text = versions(summary.versions.as_deref().unwrap_or_default())?;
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

/// A line for each new version. If many have the same reason, they are counted.
fn versions(versions: &[Bumped]) -> Result<String, std::fmt::Error> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    versions.iter().for_each(|version| *counts.entry(&version.reason).or_default() += 1);
    let (style, mut text) = (AnsiColor::Green.on_default().bold(), String::new());
    for Bumped { name, from, to, reason, .. } in versions {
        let line = match counts.get(reason.as_str()).copied() {
            None => continue,
            Some(count) if count > LISTED => {
                counts.remove(reason.as_str());
                format!("{count} versions, each because {reason}")
            }
            Some(_) if from == to => format!("{name} {to}, which is not published yet: {reason}"),
            Some(_) => format!("{name} {from} -> {to}: {reason}"),
        };
        writeln!(text, "{style}{:>9}{style:#} {}", "bumped", one_line(&line))?;
    }
    Ok(text)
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
