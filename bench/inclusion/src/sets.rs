//! Each direction of each pair in the compatibility sets, by this checker and by its peers.
//!
//! Every contender starts from two parsed JSON values and keeps nothing from one direction to the next.

use std::fs;
use std::hint::black_box;
use std::time::Duration;

use evolvent_schema::Reading;
use evolvent_schema::inclusion::{Checker, Verdict};
use jsoncompat::{CompatibilityResult, Role, SchemaDocument};
use jsonschema::canonical::{self, Containment};
use serde_json::Value;

const SETS: [&str; 3] = ["cdevents", "iglu", "reports"];
const TIME_PER_DIRECTION: Duration = Duration::from_millis(60);

/// Whether the reader's schema accepts everything that the writer's allows, or `None` for no answer.
type Contender = fn(&Value, &Value) -> Option<bool>;

const CONTENDERS: [(&str, Contender); 4] = [
    ("evolvent", evolvent),
    ("jsoncompat check_compat", jsoncompat_proof),
    ("jsoncompat analyze_compat", jsoncompat_analysis),
    ("jsonschema covers", covers),
];

fn evolvent(writer: &Value, reader: &Value) -> Option<bool> {
    let (model, [writer, reader]) = crate::lower([writer, reader])?;
    match Checker::new(&model).includes(writer, reader, Reading::Strict, &[]) {
        Verdict::Undecided(_) => None,
        verdict => Some(verdict == Verdict::Compatible),
    }
}

fn documents(writer: &Value, reader: &Value) -> Option<[SchemaDocument; 2]> {
    Some([SchemaDocument::from_json(writer).ok()?, SchemaDocument::from_json(reader).ok()?])
}

/// jsoncompat's fastest call. `false` only means that it found no proof.
fn jsoncompat_proof(writer: &Value, reader: &Value) -> Option<bool> {
    let [writer, reader] = documents(writer, reader)?;
    jsoncompat::check_compat(&writer, &reader, Role::Deserializer).ok()
}

/// jsoncompat's call that also looks for a counterexample, as ours always does.
fn jsoncompat_analysis(writer: &Value, reader: &Value) -> Option<bool> {
    let [writer, reader] = documents(writer, reader)?;
    match jsoncompat::analyze_compat(&writer, &reader, Role::Deserializer).ok()? {
        CompatibilityResult::Compatible => Some(true),
        CompatibilityResult::Incompatible { .. } => Some(false),
        CompatibilityResult::Unknown { .. } => None,
    }
}

fn covers(writer: &Value, reader: &Value) -> Option<bool> {
    let [writer, reader] =
        [writer, reader].map(|schema| canonical::options().should_validate_formats(true).canonicalize(schema).ok());
    match reader?.covers(&writer?).ok()? {
        Containment::Yes => Some(true),
        Containment::No => Some(false),
        _ => None,
    }
}

/// jsoncompat reads only 2020-12. The sets' draft 4 schemas mean the same there, except for whether `1.0` is an
/// integer.
fn as_2020(schema: &Value) -> Value {
    let mut schema = schema.clone();
    if let Some(root) = schema.as_object_mut() {
        root.remove("self");
        root.insert("$schema".into(), "https://json-schema.org/draft/2020-12/schema".into());
    }
    schema
}

fn directions() -> Vec<[Value; 2]> {
    let mut directions = Vec::new();
    for set in SETS {
        let path = format!("../shared/corpus/sets/compat-{set}.jsonl");
        for line in fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}")).lines() {
            let case: Value = serde_json::from_str(line).unwrap_or_else(|error| panic!("{path}: {error}"));
            let [old, new] = ["old", "new"].map(|side| as_2020(&case[side]));
            directions.extend([[old.clone(), new.clone()], [new, old]]);
        }
    }
    directions
}

pub fn run() {
    let directions = directions();
    let mut times: [Vec<f64>; 4] = Default::default();
    let mut unanswered = [0; 4];
    for [writer, reader] in &directions {
        let [mut first, mut second, mut third, mut fourth] =
            CONTENDERS.map(|(_, contender)| move || _ = black_box(contender(writer, reader)));
        let best = bench_harness::race(
            &mut [("", &mut first), ("", &mut second), ("", &mut third), ("", &mut fourth)],
            TIME_PER_DIRECTION,
        );
        for (index, (_, contender)) in CONTENDERS.iter().enumerate() {
            times[index].push(best[index] / 1e3);
            unanswered[index] += usize::from(contender(writer, reader).is_none());
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    let at = |index: usize, percent: usize| times[index][(directions.len() - 1) * percent / 100];
    println!(
        "{:<28} {:>10} {:>7} {:>10} {:>10} {:>10}",
        format!("{} directions", directions.len()),
        "median µs",
        "ratio",
        "90% µs",
        "worst µs",
        "no answer"
    );
    for (index, (name, _)) in CONTENDERS.iter().enumerate() {
        let (median, ratio) = (at(index, 50), at(index, 50) / at(0, 50));
        println!(
            "{name:<28} {median:>10.0} {ratio:>6.1}x {:>10.0} {:>10.0} {:>10}",
            at(index, 90),
            at(index, 100),
            unanswered[index]
        );
    }
}
