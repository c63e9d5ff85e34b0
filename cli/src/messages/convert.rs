//! `evolvent convert`.

use evolvent::envelope::{CdEventsSpec, Encoding, Mode};
use evolvent::{Format, Timestamp, Version};
use evolvent_cli::files::{Catalog, Converter, Count, Supplied, Tally};
use serde_json::json;

use super::inputs::Inputs;
use super::output::{self, Output};
use crate::context::{Context, Failure, Outcome, envelope_parser, exit_code};

pub const EXAMPLES: &str = "\
Examples:
  evolvent convert --to oec events.ndjson > oec.ndjson
  evolvent convert --to cloudevents --new-ids --source /legacy mega.ndjson
  evolvent convert --to cdevents --mode structured deploy.json";

const LACKING: &str = "For events that lack what the target requires";

#[derive(clap::Args)]
pub struct Arguments {
    /// The envelope to write
    #[arg(long, value_name = "ENVELOPE", value_parser = envelope_parser())]
    to: Format,
    #[command(flatten)]
    inputs: Inputs,
    /// How to write each line
    #[arg(long, value_enum, default_value_t = Line::Json)]
    mode: Line,
    /// The CDEvents specification to write [default: the one that defines the type, else 0.5.1]
    #[arg(long, value_name = "VERSION", value_parser = ["0.5.1", "0.4.1"])]
    cdevents_spec: Option<String>,
    /// Give each event without an id a new UUID
    #[arg(long, help_heading = LACKING)]
    new_ids: bool,
    /// The source; it also replaces one that the target refuses
    #[arg(long, help_heading = LACKING)]
    source: Option<String>,
    /// OEP-41's sourcehost; it also replaces one that OEP-41 refuses
    #[arg(long, value_name = "HOST", help_heading = LACKING)]
    source_host: Option<String>,
    /// The time, in RFC 3339
    #[arg(long, help_heading = LACKING)]
    time: Option<Timestamp>,
    /// The subject
    #[arg(long, help_heading = LACKING)]
    subject: Option<String>,
    /// The type, without a version, in place of one that the target refuses
    #[arg(long = "type", value_name = "TYPE", help_heading = LACKING)]
    type_name: Option<String>,
    /// The version, where the envelope carries only a part of it
    #[arg(long, value_name = "VERSION", help_heading = LACKING)]
    event_version: Option<Version>,
    /// OEC's status, for events with no contract
    #[arg(long, value_parser = ["draft", "stable", "deprecated"], help_heading = LACKING)]
    status: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Line {
    /// The envelope's JSON
    Json,
    /// A structured CloudEvent; with `--to cdevents`, one that carries the whole CDEvent
    Structured,
    /// BSON in base64, with `--to mega`
    Base64Bson,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    let to = encoding(&arguments)?;
    // Events can be converted without their contracts.
    let registry = context.root().is_ok().then(|| context.load()).transpose()?;
    let catalog = registry.as_ref().map(Catalog::new);
    let Arguments { inputs, new_ids, source, source_host, time, subject, type_name, event_version, status, .. } =
        arguments;
    let supplied = Supplied { new_ids, source, source_host, time, subject, type_name, version: event_version, status };
    let mut converter =
        Converter { catalog: catalog.as_ref(), from: inputs.from, to, supplied, tally: Tally::default() };
    let output = Output::new(context, true);
    output::each_file(&inputs, &output, |source, sink| converter.run(source, sink))?;

    let tally = &converter.tally;
    let Count { valid, invalid } = tally.total;
    let summary = json!({"events": valid + invalid, "converted": valid, "refused": invalid});
    let is_quiet = invalid == 0 && tally.warnings == 0;
    let text = if is_quiet { String::new() } else { output::totals(tally, ["converted", "refused"]) };
    output.borrow_mut().finish(tally, summary, &text)?;
    Ok(exit_code(invalid > 0))
}

fn encoding(arguments: &Arguments) -> Result<Encoding, Failure> {
    let to = arguments.to;
    let encoding = to.mode(match (arguments.mode, to) {
        (Line::Json, _) => Mode::Json,
        (Line::Structured, Format::CloudEvents | Format::Oep41 | Format::CdEvents) => Mode::Structured,
        (Line::Base64Bson, Format::Mega) => Mode::Base64Bson,
        _ => return Err(format!("{} cannot be written in that --mode", to.title()).into()),
    });
    let encoding = encoding.limit(arguments.inputs.max_bytes.max(16 << 20));
    match arguments.cdevents_spec.as_deref() {
        None => Ok(encoding),
        Some(_) if to != Format::CdEvents => Err("--cdevents-spec goes with --to cdevents".into()),
        Some("0.4.1") => Ok(encoding.cdevents_spec(CdEventsSpec::V0_4_1)),
        Some(_) => Ok(encoding.cdevents_spec(CdEventsSpec::V0_5_1)),
    }
}
