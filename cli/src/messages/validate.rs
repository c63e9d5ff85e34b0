//! `evolvent validate`.

use evolvent_cli::files::{Catalog, Count, Validator};
use serde_json::{Value, json};

use super::inputs::Inputs;
use super::output::{self, Output};
use crate::context::{Context, Outcome, exit_code};

pub const EXAMPLES: &str = "\
Examples:
  evolvent validate events.ndjson
  evolvent validate --event order.placed@1.1.0 payload.json
  gunzip < archive.ndjson.gz | evolvent validate --format json -";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The contract of payloads that have no envelope
    #[arg(long, value_name = "ID@VERSION", conflicts_with = "from")]
    event: Option<String>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let registry = context.load()?;
    let catalog = Catalog::new(&registry);
    let mut validator = match &arguments.event {
        Some(name) => Validator::of_payloads(&catalog, registry.lookup(name)?),
        None => Validator::of_envelopes(&catalog, arguments.inputs.from),
    };
    let output = Output::new(context, false);
    output::each_file(&arguments.inputs, &output, |source, sink| validator.run(source, sink))?;

    let Count { valid, invalid } = validator.tally.total;
    let counts = validator.counts().map(|(contract, Count { valid, invalid })| {
        json!({"event": contract.id, "version": contract.version.to_string(), "valid": valid, "invalid": invalid})
    });
    let summary =
        json!({"events": valid + invalid, "valid": valid, "invalid": invalid, "counts": counts.collect::<Value>()});
    let text = table(&validator) + &output::totals(&validator.tally, ["valid", "invalid"]);
    output.borrow_mut().finish(&validator.tally, summary, &text)?;
    Ok(exit_code(invalid > 0))
}

fn table(validator: &Validator<'_>) -> String {
    let mut rows: Vec<_> = validator.counts().map(|(contract, count)| (contract.to_string(), count)).collect();
    let unmatched = validator.tally.total.invalid - rows.iter().map(|(_, count)| count.invalid).sum::<u64>();
    rows.extend((unmatched > 0).then(|| ("(no contract)".to_owned(), Count { valid: 0, invalid: unmatched })));
    let Some(width) = rows.iter().map(|(name, _)| name.len()).max() else { return String::new() };
    let lines = rows.iter().map(|(name, Count { valid, invalid })| format!("{name:width$} {valid:>9} {invalid:>9}\n"));
    format!("{:width$} {:>9} {:>9}\n{}", "event", "valid", "invalid", lines.collect::<String>())
}
