//! `evolvent convert`.

use evolvent::Format;
use evolvent::envelope::{CdEventsSpec, Encoding, Mode};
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
    #[command(flatten)]
    supplied: Supplied,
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
    let Arguments { inputs, supplied, .. } = arguments;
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
