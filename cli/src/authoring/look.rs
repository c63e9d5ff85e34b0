//! `list` and `show`.

use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Style};
use evolvent_authoring::{describe, overview, to_yaml};
use serde_json::{Value, json};

use super::summary::one_line;
use crate::context::{Context, Format, Outcome};

pub const LIST_EXAMPLES: &str = "\
Examples:
  evolvent list
  evolvent list payment
  evolvent list --format json";

pub const SHOW_EXAMPLES: &str = "\
Examples:
  evolvent show order.placed
  evolvent show order.placed@1.1.0
  evolvent show order.placed@1 --format json";

const HEADINGS: [&str; 7] = ["EVENT", "LATEST", "STATUS", "VERSIONS", "PRODUCERS", "CONSUMERS", "CHANNELS"];
const KEYS: [&str; 7] = ["id", "version", "status", "versions", "producers", "consumers", "channels"];

#[derive(clap::Args)]
pub struct List {
    /// Only the events whose id contains this
    #[arg(value_name = "TEXT", default_value = "", hide_default_value = true)]
    part: String,
}

#[derive(clap::Args)]
pub struct Show {
    /// The event; without a version, the newest that is not a draft
    #[arg(value_name = "ID[@VERSION]")]
    event: String,
}

pub fn list(arguments: &List, context: &Context) -> Outcome {
    let registry = context.load()?;
    let events = registry.events().iter().filter(|event| event.id().contains(&arguments.part));
    let events: Vec<Value> = events.map(|event| overview(&registry, event).to_value()).collect();
    match (context.format, registry.events()) {
        (Format::Json, _) => context.print_json(&json!({"events": events}))?,
        (_, []) => context.eprint("the registry has no events yet; `evolvent new` and `evolvent import` add some\n"),
        _ if events.is_empty() => {
            context.eprint(format_args!("no event's id contains `{}`\n", one_line(&arguments.part)))
        }
        _ => context.print(table(&events))?,
    }
    Ok(ExitCode::SUCCESS)
}

fn table(events: &[Value]) -> String {
    let rows: Vec<_> = events.iter().map(|event| KEYS.map(|key| cell(&event[key]))).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(HEADINGS[column].len(), usize::max);
    let widths: [usize; HEADINGS.len()] = std::array::from_fn(width);
    let has_channels = events.iter().any(|event| event["channels"] != json!([]));
    let columns = HEADINGS.len() - usize::from(!has_channels);
    let line = |cells: &[String]| {
        let padded = cells[..columns].iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        padded.collect::<String>().trim_end().to_owned()
    };
    let bold = Style::new().bold();
    let heading = format!("{bold}{}{bold:#}\n", line(&HEADINGS.map(str::to_owned)));
    rows.iter().fold(heading, |table, row| table + &line(row) + "\n")
}

fn cell(value: &Value) -> String {
    match value {
        Value::Array(items) if items.is_empty() => "-".to_owned(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(", "),
        Value::Object(version) if version.contains_key("yanked") => format!("{} (yanked)", cell(&value["version"])),
        _ => one_line(value.as_str().or(value["version"].as_str()).unwrap_or_default()),
    }
}

pub fn show(arguments: &Show, context: &Context) -> Outcome {
    let registry = context.load()?;
    let description = describe(&registry, registry.lookup(&arguments.event)?);
    if context.format == Format::Json {
        context.print_json(&description.to_value())?;
    } else {
        context.print(to_yaml(&description).lines().map(highlight).collect::<String>())?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Colours a top-level key.
fn highlight(line: &str) -> String {
    let style = AnsiColor::Cyan.on_default().bold();
    match line.split_once(':').filter(|_| !line.starts_with(' ')) {
        Some((key, rest)) => format!("{style}{key}{style:#}:{rest}\n"),
        None => format!("{line}\n"),
    }
}
