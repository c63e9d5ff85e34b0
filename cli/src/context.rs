//! What every command shares: the global options, the registry, output, and how a run ends.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use evolvent_registry::{Registry, Report};
use serde_json::Value;

#[derive(clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Context {
    /// The registry's folder [default: found from the working directory]
    #[arg(long, global = true, value_name = "DIR")]
    pub registry: Option<PathBuf>,
    /// How to print results; `github` and `markdown` apply to findings
    #[arg(long, global = true, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t = clap::ColorChoice::Auto)]
    color: clap::ColorChoice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Github,
    Markdown,
}

/// Why a command stopped.
pub type Failure = Box<dyn std::error::Error>;

/// `Ok` holds the exit code of a command that ran; `Err` says why it could not.
pub type Outcome = Result<ExitCode, Failure>;

/// The command ran, but findings stopped it. `finish` prints them and exits with 1, where other failures give 2.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.summary())]
pub struct Refused(pub Report);

/// 1 if there are findings that fail the command, else 0.
pub fn exit_code(failed: bool) -> ExitCode {
    ExitCode::from(u8::from(failed))
}

/// JSON may hold a raw DEL character, but the stream that strips colours would drop it.
pub fn escape_del(json: &str) -> String {
    json.replace('\u{7f}', "\\u007f")
}

/// Parses the name of an envelope, and lists the names in `--help`.
pub fn envelope_parser() -> impl TypedValueParser<Value = evolvent::Format> {
    PossibleValuesParser::new(evolvent::Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse())
}

impl Context {
    /// The registry's folder: `--registry`, or else found from the working directory.
    pub fn root(&self) -> Result<PathBuf, Failure> {
        Ok(self.registry.clone().map_or_else(|| evolvent_authoring::find_registry(Path::new(".")), Ok)?)
    }

    /// The registry, with whatever faults it has.
    pub fn open(&self) -> Result<Registry, Failure> {
        Ok(Registry::load(self.root()?)?)
    }

    /// The registry, if all of its files load. For commands that only look things up.
    pub fn load(&self) -> Result<Registry, Failure> {
        let registry = self.open()?;
        let problems = registry.problems();
        if problems.has_errors() { Err(Refused(problems).into()) } else { Ok(registry) }
    }

    /// The registry, if it passes every check. Its warnings go to stderr.
    pub fn load_checked(&self) -> Result<Registry, Failure> {
        let registry = self.open()?;
        self.accept(registry.check())?;
        Ok(registry)
    }

    /// Stops the command if `report` has errors, and otherwise shows it on stderr.
    pub fn accept(&self, report: Report) -> Result<(), Failure> {
        if report.has_errors() {
            return Err(Refused(report).into());
        }
        self.eprint(report.render(true));
        Ok(())
    }

    /// Prints findings in the chosen format: text on stderr, as a compiler does, and the others on stdout.
    pub fn report(&self, report: &Report) -> Outcome {
        match self.format {
            Format::Text => self.eprint(report.render(true)),
            Format::Json => self.print_json(&report.to_json())?,
            Format::Github => self.print(report.to_github(&self.folder_in_repository()))?,
            Format::Markdown => self.print(report.to_markdown())?,
        }
        Ok(exit_code(report.has_errors()))
    }

    /// Writes to stdout, without colours where they are not wanted. A closed pipe is ignored, so that
    /// the exit code still reflects the findings.
    pub fn print(&self, text: impl Display) -> Result<(), Failure> {
        let mut stdout = anstream::AutoStream::new(io::stdout().lock(), self.colour());
        match stdout.write_all(text.to_string().as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("cannot write the output: {error}").into())
            }
            _ => Ok(()),
        }
    }

    /// Writes indented JSON and a line end to stdout.
    pub fn print_json(&self, value: &Value) -> Result<(), Failure> {
        self.print(escape_del(&format!("{value:#}\n")))
    }

    /// Writes to stderr, without colours where they are not wanted.
    pub fn eprint(&self, text: impl Display) {
        let _ = anstream::AutoStream::new(io::stderr().lock(), self.colour()).write_all(text.to_string().as_bytes());
    }

    /// Ends the run. A command that streams may pass on its `io::Error`: a closed pipe ends it quietly.
    pub fn finish(&self, outcome: Outcome) -> ExitCode {
        let failure = match outcome {
            Ok(code) => return code,
            Err(failure) => failure,
        };
        if failure.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        let code = match failure.downcast_ref::<Refused>().map(|Refused(report)| self.report(report)) {
            Some(Ok(_)) => 1,
            Some(Err(unwritten)) => return self.finish(Err(unwritten)),
            None => 2,
        };
        let style = clap::builder::styling::AnsiColor::BrightRed.on_default().bold();
        let lead = if code == 1 { "stopped by " } else { "" };
        self.eprint(format_args!("{style}error{style:#}: {lead}{failure}\n"));
        ExitCode::from(code)
    }

    fn colour(&self) -> anstream::ColorChoice {
        match self.color {
            clap::ColorChoice::Auto => anstream::ColorChoice::Auto,
            clap::ColorChoice::Always => anstream::ColorChoice::Always,
            clap::ColorChoice::Never => anstream::ColorChoice::Never,
        }
    }

    /// GitHub wants paths from the root of the repository, wherever the command runs.
    pub fn folder_in_repository(&self) -> String {
        let Some(root) = self.root().ok().and_then(|root| root.canonicalize().ok()) else { return String::new() };
        let repository = root.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned);
        let base = repository.or_else(|| Path::new(".").canonicalize().ok()).unwrap_or_default();
        root.strip_prefix(base).unwrap_or(&root).to_string_lossy().replace('\\', "/")
    }
}
