//! Streams findings, events and progress to the terminal.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::builder::styling::AnsiColor;
use evolvent_cli::files::{EventFile, Finding, Sink, Tally};
use evolvent_registry::{counted, github};
use evolvent_schema::printable;
use serde_json::{Value, json};

use super::inputs::Inputs;
use crate::context::{Context, Failure, Format, escape_del};

const PROGRESS_EVERY: Duration = Duration::from_millis(200);

pub struct Output<'c> {
    context: &'c Context,
    /// `convert` keeps stdout for its events.
    reports_on_stderr: bool,
    file: String,
    /// Findings that wait for the next flush, and how many there were in all.
    report: String,
    findings: u64,
    events: BufWriter<io::Stdout>,
    /// When progress was last shown, if it may be.
    progress: Option<Instant>,
    is_progress_shown: bool,
}

impl<'c> Output<'c> {
    pub fn new(context: &'c Context, reports_on_stderr: bool) -> RefCell<Output<'c>> {
        RefCell::new(Output {
            context,
            reports_on_stderr,
            file: String::new(),
            report: String::new(),
            findings: 0,
            events: BufWriter::with_capacity(64 << 10, io::stdout()),
            progress: io::stderr().is_terminal().then(Instant::now),
            is_progress_shown: false,
        })
    }

    /// Ends the report: `summary` is what `--format json` adds to the findings, and `text` what people read.
    pub fn finish(&mut self, tally: &Tally, mut summary: Value, text: &str) -> io::Result<()> {
        let repeated = tally.repeated_warnings();
        if self.context.format == Format::Json {
            let entry = |(warning, count): &(&evolvent::envelope::Warning, u64)| json!({"rule": warning.rule(), "message": warning.message(), "count": count});
            summary["repeated_warnings"] = repeated.iter().map(entry).collect();
            summary["warnings"] = tally.warnings.into();
            summary["skipped"] = tally.skipped.into();
            let opening = if self.findings == 0 { "{\"findings\":[" } else { "\n" };
            self.report += &format!("{opening}],{}\n", &escape_del(&summary.to_string())[1..]);
        } else {
            self.report.extend((self.findings > 0).then_some('\n'));
            for (warning, count) in repeated {
                self.report += &format!("warned {count} times: {}\n", printable(warning.message()));
            }
            self.report += text;
        }
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.report.is_empty() || io::stdout().is_terminal() {
            self.clear_progress();
        }
        self.events.flush()?;
        match std::mem::take(&mut self.report) {
            report if report.is_empty() => {}
            report if self.reports_on_stderr => self.context.eprint(report),
            report => self.context.print(report).map_err(|error| io::Error::other(error.to_string()))?,
        }
        Ok(())
    }

    fn show_progress(&mut self, done: u64, size: Option<u64>) {
        if self.progress.is_some_and(|shown| shown.elapsed() >= PROGRESS_EVERY) {
            let share = size.map(|size| format!(" ({}%)", done * 100 / size.max(done).max(1))).unwrap_or_default();
            let _ = write!(io::stderr(), "\r\x1b[K{}: {:.1} MB read{share}", printable(&self.file), done as f64 / 1e6);
            (self.progress, self.is_progress_shown) = (Some(Instant::now()), true);
        }
    }

    fn clear_progress(&mut self) {
        if std::mem::take(&mut self.is_progress_shown) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }

    fn add(&mut self, finding: &Finding) {
        let Finding { line, column, rule, .. } = finding;
        let (level, colour) =
            if finding.is_error { ("error", AnsiColor::BrightRed) } else { ("warning", AnsiColor::Yellow) };
        let (file, style) = (printable(&self.file), colour.on_default().bold());
        self.report += &match self.context.format {
            Format::Json => {
                let opening = if self.findings == 0 { "{\"findings\":[" } else { "," };
                format!("{opening}\n{}", escape_del(&to_json(finding, &self.file, level).to_string()))
            }
            Format::Github => {
                let (file, message) = (github::escape_property(&self.file), github::escape(&sentence(finding)));
                format!("::{level} file={file},line={line},col={column},title={rule}::{message}\n")
            }
            Format::Text | Format::Markdown => {
                format!("{file}:{line}:{column}: {style}{level}[{rule}]{style:#}: {}\n", sentence(finding))
            }
        };
        self.findings += 1;
    }
}

/// Runs `work` on each file in turn.
pub fn each_file(
    inputs: &Inputs,
    output: &RefCell<Output<'_>>,
    mut work: impl FnMut(EventFile<'_>, &mut dyn Sink) -> io::Result<()>,
) -> Result<(), Failure> {
    // A mistyped name stops the run before it has written anything.
    for path in inputs.files.iter().filter(|path| *path != Path::new("-")) {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => {
                return Err(format!("{} is a folder: name the files in it", path.display()).into());
            }
            Ok(_) => {}
            Err(error) => return Err(format!("cannot read {}: {error}", path.display()).into()),
        }
    }
    for path in &inputs.files {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        output.borrow_mut().file.clone_from(&name);
        let done = Watched::open(path, output).and_then(|mut input| {
            work(EventFile { name: &name, input: &mut input, limit: inputs.max_bytes }, &mut Shared(output))
        });
        output.borrow_mut().clear_progress();
        output.borrow_mut().flush()?;
        match done {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Err(error.into()),
            done => done.map_err(|error| format!("stopped in {name}: {error}"))?,
        }
    }
    Ok(())
}

struct Shared<'o, 'c>(&'o RefCell<Output<'c>>);

impl Sink for Shared<'_, '_> {
    fn finding(&mut self, finding: &Finding) -> io::Result<()> {
        let mut output = self.0.borrow_mut();
        output.add(finding);
        if output.report.len() > 64 << 10 { output.flush() } else { Ok(()) }
    }

    fn event(&mut self, line: &[u8]) -> io::Result<()> {
        let events = &mut self.0.borrow_mut().events;
        events.write_all(line).and_then(|()| events.write_all(b"\n"))
    }
}

/// Flushes before each read, which may block, so that results keep up with a live pipe.
struct Watched<'o, 'c> {
    input: Box<dyn Read>,
    done: u64,
    size: Option<u64>,
    output: &'o RefCell<Output<'c>>,
}

impl<'o, 'c> Watched<'o, 'c> {
    fn open(path: &Path, output: &'o RefCell<Output<'c>>) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Watched { input: Box::new(io::stdin()), done: 0, size: None, output });
        }
        let file = File::open(path)?;
        let size = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok(Watched { input: Box::new(file), done: 0, size, output })
    }
}

impl Read for Watched<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut output = self.output.borrow_mut();
        output.flush()?;
        output.show_progress(self.done, self.size);
        let count = self.input.read(buffer)?;
        self.done += count as u64;
        Ok(count)
    }
}

fn sentence(finding: &Finding) -> String {
    let contract = finding.contract.as_ref().map(|(id, version)| format!("{id} {version}: ")).unwrap_or_default();
    let place = if finding.pointer.is_empty() { String::new() } else { format!("at {}: ", finding.pointer) };
    let help = finding.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    printable(&format!("{contract}{place}{}{help}", finding.message))
}

fn to_json(finding: &Finding, file: &str, level: &str) -> Value {
    let Finding { line, column, pointer, rule, message, .. } = finding;
    let mut entry = json!({
        "level": level, "rule": rule, "message": message, "file": file, "line": line, "column": column, "pointer": pointer,
    });
    if let Some((id, version)) = &finding.contract {
        (entry["event"], entry["version"]) = (id.as_str().into(), version.as_str().into());
    }
    if let Some(help) = &finding.help {
        entry["help"] = help.as_str().into();
    }
    entry
}

/// The counts in words, such as "3 events: 2 valid, 1 invalid".
pub fn totals(tally: &Tally, [passed, failed]: [&str; 2]) -> String {
    let (valid, invalid) = (tally.total.valid, tally.total.invalid);
    let skipped =
        if tally.skipped > 0 { format!("; {} not MEGA", counted(tally.skipped, "message")) } else { String::new() };
    let warnings = if tally.warnings > 0 { format!("; {}", counted(tally.warnings, "warning")) } else { String::new() };
    format!("{}: {valid} {passed}, {invalid} {failed}{skipped}{warnings}\n", counted(valid + invalid, "event"))
}
