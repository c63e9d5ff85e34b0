//! `generate`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use evolvent_codegen::{Builder, Error};
use evolvent_registry::text::write_if_changed;
use evolvent_registry::{Finding, Language, Registry, Report, counted};
use serde_json::json;

use crate::context::{Context, Failure, Format, Outcome, Refused};

pub const EXAMPLES: &str = "\
Examples:
  evolvent generate --out src/events.rs
  evolvent generate --out src/events.rs --check
  evolvent generate --out src/events.rs --service billing
  evolvent generate --out - --only 'order.*' --pin order.placed@1.0.0
  evolvent generate --lang typescript --out src/events
  evolvent generate --lang python --out events";

/// How many files a finding about a stale folder names.
const MAX_NAMED: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// The language to write
    #[arg(long, value_enum, default_value_t = Lang::Rust)]
    lang: Lang,
    /// For Rust the file to write, or `-` for standard output; for the other languages a folder
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Write nothing, and exit with 1 if the code is out of date
    #[arg(long)]
    check: bool,
    /// Only this event, or with a final `*` those whose id starts so
    #[arg(long, value_name = "ID")]
    only: Vec<String>,
    /// Only what this service produces and consumes, with `Incoming` for what it consumes
    #[arg(long, value_name = "NAME", conflicts_with = "only")]
    service: Option<String>,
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
    /// Use this crate's types for dates and times
    #[arg(long, value_name = "CRATE", value_parser = ["jiff", "chrono", "time"])]
    time_crate: Option<String>,
    /// The largest payload that the events read or write [default: 16 MiB]
    #[arg(long, value_name = "BYTES")]
    max_event_bytes: Option<usize>,
    /// In TypeScript, make every integer a `bigint`
    #[arg(long)]
    bigint: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Lang {
    Rust,
    Typescript,
    Python,
}

impl Arguments {
    fn language(&self) -> Language {
        match self.lang {
            Lang::Rust => Language::Rust,
            Lang::Typescript => Language::TypeScript,
            Lang::Python => Language::Python,
        }
    }

    /// Refuses an option that does not suit the language.
    fn validate(&self) -> Result<(), Failure> {
        let options = [
            ("--derive", !self.derive.is_empty(), Language::Rust),
            ("--replace-format", !self.replace_format.is_empty(), Language::Rust),
            ("--replace-type", !self.replace_type.is_empty(), Language::Rust),
            ("--time-crate", self.time_crate.is_some(), Language::Rust),
            ("--out -", self.out.as_os_str() == "-", Language::Rust),
            ("--bigint", self.bigint, Language::TypeScript),
        ];
        match options.into_iter().find(|(_, is_given, language)| *is_given && *language != self.language()) {
            Some((option, _, language)) => Err(format!("`{option}` applies only to `--lang {language}`").into()),
            None if self.lang == Lang::Rust && !self.check && self.out.is_dir() => {
                let out = self.out.display();
                Err(format!("{out} is a folder; name a file for Rust, or another language with `--lang`").into())
            }
            None => Ok(()),
        }
    }
}

fn pair(text: &str, separator: char) -> Result<(String, String), String> {
    let (left, right) = text.split_once(separator).ok_or_else(|| format!("expected a `{separator}`"))?;
    Ok((left.to_owned(), right.to_owned()))
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    arguments.validate()?;
    let registry = context.open()?;
    let (builder, language) = (builder(arguments), arguments.language());
    context.accept(builder.check(&registry)?)?;
    if !registry.settings().lists(language) {
        let message = format!("`languages` does not list `{language}`, so a minor version could break this code");
        let finding = Finding::warning("language-unlisted", message);
        context.accept(Report::new(vec![finding.help("list it in evolvent.yaml, and run `evolvent lock`")]))?;
    }
    match language {
        Language::Rust => file(arguments, context, &builder, &registry),
        _ => folder(arguments, context, &builder, &registry),
    }
}

fn refused(error: Error) -> Failure {
    match error.into_report() {
        Ok(report) => Refused(report).into(),
        Err(error) => error.into(),
    }
}

fn stale(out: &Path) -> Finding {
    Finding::error("stale-code", format!("{} is not what the contracts generate", out.display()))
        .help("run the same command without --check")
}

fn folder(arguments: &Arguments, context: &Context, builder: &Builder, registry: &Registry) -> Outcome {
    let out = &arguments.out;
    let folder = builder.render_folder(registry, arguments.language()).map_err(refused)?;
    let changes = folder.changes(out)?;
    let (written, removed) = (&changes.written, &changes.removed);
    if arguments.check && !changes.is_empty() {
        let notes = written.iter().map(|path| format!("{path} is missing or out of date"));
        let notes = notes.chain(removed.iter().map(|path| format!("{path} is left over")));
        let mut finding = notes.take(MAX_NAMED).fold(stale(out), Finding::note);
        let more = (written.len() + removed.len()).saturating_sub(MAX_NAMED);
        finding.notes.extend((more > 0).then(|| format!("and {more} more")));
        return context.report(&Report::new(vec![finding]));
    }
    changes.apply()?;
    if context.format == Format::Json {
        let (out, changed) = (out.to_string_lossy(), !changes.is_empty());
        context.print_json(&json!({"out": out, "changed": changed, "written": written, "removed": removed}))?;
    } else if changes.is_empty() {
        context.eprint(format_args!("up to date: {}\n", out.display()));
    } else {
        let removed = if removed.is_empty() { String::new() } else { format!(", and removed {}", removed.len()) };
        context.eprint(format_args!("wrote {} in {}{removed}\n", counted(written.len(), "file"), out.display()));
    }
    Ok(ExitCode::SUCCESS)
}

fn file(arguments: &Arguments, context: &Context, builder: &Builder, registry: &Registry) -> Outcome {
    let source = builder.render(registry).map_err(refused)?;
    context.accept(builder.unused_options(registry)?)?;
    let out = &arguments.out;
    if out.as_os_str() == "-" && !arguments.check {
        context.print(source)?;
        return Ok(ExitCode::SUCCESS);
    }
    // Git may have changed the line ends of a committed file.
    let is_current = std::fs::read_to_string(out).is_ok_and(|old| old.replace("\r\n", "\n") == source);
    if arguments.check && !is_current {
        return context.report(&Report::new(vec![stale(out)]));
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
    builder.drafts(arguments.drafts).removed(arguments.removed).bigint(arguments.bigint);
    if let Some(name) = &arguments.service {
        builder.service(name);
    }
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
    if let Some(name) = &arguments.time_crate {
        builder.time_crate(name);
    }
    if let Some(bytes) = arguments.max_event_bytes {
        builder.max_event_bytes(bytes);
    }
    builder
}
