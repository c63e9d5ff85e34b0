//! `generate`.

use std::path::PathBuf;
use std::process::ExitCode;

use evolvent_codegen::Builder;
use evolvent_registry::text::write_if_changed;
use evolvent_registry::{Finding, Report};
use serde_json::json;

use crate::context::{Context, Failure, Format, Outcome, Refused};

pub const EXAMPLES: &str = "\
Examples:
  evolvent generate --out src/events.rs
  evolvent generate --out src/events.rs --check
  evolvent generate --out - --only 'order.*' --pin order.placed@1.0.0";

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to write, or `-` for standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Write nothing, and exit with 1 if the file is out of date
    #[arg(long)]
    check: bool,
    /// Only this event, or with a final `*` those whose id starts so
    #[arg(long, value_name = "ID")]
    only: Vec<String>,
    /// Generate a major from this version, not from its newest
    #[arg(long, value_name = "ID@VERSION", value_parser = |text: &str| pair(text, '@'))]
    pin: Vec<(String, String)>,
    /// Let a draft count as a major's newest version
    #[arg(long)]
    drafts: bool,
    /// Generate removed majors too, to read old events
    #[arg(long)]
    removed: bool,
    /// Add a derive to every type of a payload
    #[arg(long, value_name = "PATH")]
    derive: Vec<String>,
    /// Use your own type for a format
    #[arg(long, value_name = "FORMAT=TYPE", value_parser = |text: &str| pair(text, '='))]
    replace_format: Vec<(String, String)>,
    /// Use your own type for a shared type
    #[arg(long, value_name = "NAME=TYPE", value_parser = |text: &str| pair(text, '='))]
    replace_type: Vec<(String, String)>,
    /// The largest payload that the events read or write [default: 16 MiB]
    #[arg(long, value_name = "BYTES")]
    max_event_bytes: Option<usize>,
}

fn pair(text: &str, separator: char) -> Result<(String, String), String> {
    let (left, right) = text.split_once(separator).ok_or_else(|| format!("expected a `{separator}`"))?;
    Ok((left.to_owned(), right.to_owned()))
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let registry = context.load_checked()?;
    let builder = builder(arguments);
    let source = builder.render(&registry).map_err(|error| match error.into_report() {
        Ok(report) => Failure::from(Refused(report)),
        Err(error) => error.into(),
    })?;
    context.accept(builder.unused_options(&registry)?)?;
    let out = &arguments.out;
    if out.as_os_str() == "-" && !arguments.check {
        context.print(source)?;
        return Ok(ExitCode::SUCCESS);
    }
    // Git may have changed the line ends of a committed file.
    let is_current = std::fs::read_to_string(out).is_ok_and(|old| old.replace("\r\n", "\n") == source);
    if arguments.check && !is_current {
        let finding = Finding::error("stale-code", format!("{} is not what the contracts generate", out.display()));
        return context.report(&Report::new(vec![finding.help("run the same command without --check")]));
    }
    let has_changed = !is_current && write_if_changed(out, source.as_bytes())?;
    if context.format == Format::Json {
        context.print_json(&json!({"out": out.to_string_lossy(), "changed": has_changed}))?;
    } else {
        context.eprint(format_args!("{} {}\n", if has_changed { "wrote" } else { "up to date:" }, out.display()));
    }
    Ok(ExitCode::SUCCESS)
}

fn builder(arguments: &Arguments) -> Builder {
    let mut builder = Builder::new("");
    builder.drafts(arguments.drafts).removed(arguments.removed);
    for id in &arguments.only {
        builder.only(id);
    }
    for (id, version) in &arguments.pin {
        builder.pin(id, version);
    }
    for path in &arguments.derive {
        builder.derive(path);
    }
    for (format, rust_type) in &arguments.replace_format {
        builder.replace_format(format, rust_type);
    }
    for (name, rust_type) in &arguments.replace_type {
        builder.replace_type(name, rust_type);
    }
    if let Some(bytes) = arguments.max_event_bytes {
        builder.max_event_bytes(bytes);
    }
    builder
}
