//! `sample`.

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use evolvent::envelope::{Encoded, tooling};
use evolvent::{Format, Timestamp, Uuid};
use evolvent_schema::inclusion::Checker;
use evolvent_site::WireContract;

use crate::context::{Context, Outcome, envelope_parser};

pub const EXAMPLES: &str = "\
Examples:
  evolvent sample order.placed
  evolvent sample order.placed@1 --count 100 --seed 7 > orders.ndjson
  evolvent sample order.placed --envelope cloudevents | evolvent validate -

The same seed gives the same events.";

/// 2026-01-05T09:00:00Z, the start of the envelopes' times.
const FIRST_TIME: i64 = 1_767_603_600;
/// How many seeds are tried for one event. The search can miss with one, or find a value that the envelope refuses.
const ATTEMPTS: u64 = 8;

#[derive(clap::Args)]
pub struct Arguments {
    /// The event; without a version, the newest that is not a draft
    #[arg(value_name = "ID[@VERSION]")]
    event: String,
    /// How many events to print
    #[arg(long, short = 'n', default_value_t = 1)]
    count: u64,
    /// Which events to print
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The envelope around each payload [default: none]
    #[arg(long, value_parser = envelope_parser())]
    envelope: Option<Format>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let registry = context.load()?;
    let contract = registry.lookup(&arguments.event)?;
    let wire = WireContract::new(&registry, contract);
    let mut checker = Checker::new(registry.model());
    let needs_object = arguments.envelope.is_some_and(tooling::needs_object);
    let mut random = fastrand::Rng::with_seed(arguments.seed);
    let mut seconds = FIRST_TIME;
    let mut out = BufWriter::new(std::io::stdout().lock());
    for _ in 0..arguments.count {
        // These are drawn with or without an envelope, so that one seed gives the same payloads in all.
        let (seed, id) = (random.u64(..), random.u128(..));
        seconds += random.i64(1..90);
        let time = Timestamp::from_unix(seconds, 0).ok_or("the events' times have passed the year 9999")?;
        let mut outcome = None;
        for attempt in 0..ATTEMPTS {
            let Some(mut payload) = checker.sample(contract.payload, seed ^ attempt) else { continue };
            if needs_object && !payload.is_object() {
                payload = checker.sample_object(contract.payload, seed ^ attempt).unwrap_or(payload);
            }
            let json = payload.to_string().into_bytes();
            let line = match arguments.envelope {
                Some(format) => {
                    wire.example(&json, format, &uuid(id, format).to_string(), time).map(Encoded::into_body)
                }
                None => Ok(json),
            };
            if outcome.insert(line).is_ok() {
                break;
            }
        }
        let Some(line) = outcome.transpose()? else {
            return Err(match checker.is_satisfiable(contract.payload) {
                Some(false) => format!("no value fits the payload of {contract}").into(),
                _ => format!("found no value that fits the payload of {contract}; give its members `examples`").into(),
            });
        };
        out.write_all(&line)?;
        out.write_all(b"\n")?;
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// A UUID of the version that the format asks for.
fn uuid(bits: u128, format: Format) -> Uuid {
    let mut bytes = bits.to_be_bytes();
    bytes[6] = bytes[6] & 0x0F | if format == Format::Oep41 { 0x10 } else { 0x40 };
    bytes[8] = bytes[8] & 0x3F | 0x80;
    Uuid::from_bytes(bytes)
}
