//! The checker's verdicts on pairs whose answer is known by reasoning.

mod counterexamples;
mod keywords;
mod readings;
mod writers;

use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, NodeId, Reading};
use serde_json::Value;

/// How the values of the second schema of a pair compare with those of the first.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Relation {
    Same,
    Wider,
    Narrower,
    Apart,
}

fn lower<const N: usize>(schemas: [&str; N]) -> (Model, [NodeId; N]) {
    let mut model = Model::default();
    let ids = schemas.map(|text| {
        let schema: Value = serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"));
        model.add_json(&schema).unwrap_or_else(|problem| panic!("{}: {text}", problem.message))
    });
    (model, ids)
}

fn verdict(writer: &str, reader: &str, reading: Reading) -> Verdict {
    let (model, [writer, reader]) = lower([writer, reader]);
    Checker::new(&model).includes(writer, reader, reading, &[])
}

/// Asserts that both directions of each pair are decided, and how.
fn assert_relations(pairs: &[(&str, Relation, &str)]) {
    let wrong = pairs.iter().filter_map(|&(old, expected, new)| {
        let verdicts = [verdict(old, new, Reading::Strict), verdict(new, old, Reading::Strict)];
        let found = match verdicts {
            [Verdict::Compatible, Verdict::Compatible] => Some(Relation::Same),
            [Verdict::Compatible, Verdict::Breaking(_)] => Some(Relation::Wider),
            [Verdict::Breaking(_), Verdict::Compatible] => Some(Relation::Narrower),
            [Verdict::Breaking(_), Verdict::Breaking(_)] => Some(Relation::Apart),
            _ => None,
        };
        (found != Some(expected)).then(|| format!("{old} to {new}: expected {expected:?}, found {verdicts:?}"))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
