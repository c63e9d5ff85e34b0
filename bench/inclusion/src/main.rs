//! `cargo run --profile bench -p bench-inclusion --features peers [hard | common | sets]`, from the repository's root.

#[cfg(feature = "peers")]
mod sets;

use std::hint::black_box;
use std::time::{Duration, Instant};

use evolvent_schema::changes::{Differ, Side};
use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, NodeId, Reading};
use serde_json::{Map, Value, json};

fn main() {
    let only = std::env::args().nth(1);
    let wanted = |table: &str| only.as_deref().is_none_or(|only| only == table);
    if wanted("hard") {
        hard();
    }
    if wanted("common") {
        common();
    }
    #[cfg(feature = "peers")]
    if wanted("sets") {
        sets::run();
    }
}

fn lower(schemas: [&Value; 2]) -> Option<(Model, [NodeId; 2])> {
    let mut model = Model::default();
    let [old, new] = schemas.map(|schema| model.add_json(schema).ok());
    Some((model, [old?, new?]))
}

fn word(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Compatible => "compatible",
        Verdict::Breaking(_) => "breaking",
        Verdict::Undecided(_) => "undecided",
    }
}

/// The result, and the best of three times in milliseconds.
fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let mut run = || {
        let started = Instant::now();
        (work(), started.elapsed().as_secs_f64() * 1e3)
    };
    let (result, first) = run();
    (result, first.min(run().1).min(run().1))
}

fn hard() {
    println!("{:<50} {:<11} {:<11} {:>9} {:>9}", "hard pairs", "backward", "forward", "both ms", "diff ms");
    for pair in oracle_tests::hard::pairs() {
        let (model, [old, new]) = lower([&pair.old, &pair.new]).expect("the pairs are valid");
        let ([backward, forward], both) = timed(|| {
            let mut checker = Checker::new(&model);
            [(old, new), (new, old)]
                .map(|(writer, reader)| word(&checker.includes(writer, reader, Reading::Strict, &[])))
        });
        let side = Side::of;
        let (_, diff) = timed(|| Differ::new(&model).diff(side(old), side(new)));
        println!("{:<50} {backward:<11} {forward:<11} {both:>9.1} {diff:>9.1}", pair.name);
    }
}

/// An object schema with `count` members of common types, half of them required.
fn record(count: usize, limit: u32) -> Value {
    let kinds = [
        json!({"type": "string", "maxLength": 64}),
        json!({"type": "integer", "minimum": 0}),
        json!({"type": "string", "format": "date-time"}),
        json!({"type": "string", "enum": ["new", "paid", "sent"]}),
        json!({"type": "array", "items": {"type": "string"}}),
    ];
    let mut members: Map<String, Value> =
        (0..count).map(|index| (format!("member_{index}"), kinds[index % 5].clone())).collect();
    members["member_0"]["maxLength"] = limit.into();
    json!({"type": "object", "properties": members, "required": Vec::from_iter((0..10).map(|index| format!("member_{index}")))})
}

/// Times the most common comparisons, both with and without the schemas in the checker's cache.
fn common() {
    let mut model = Model::default();
    let [old, added, relaxed] =
        [record(20, 64), record(21, 64), record(20, 80)].map(|schema| model.add_json(&schema).expect("it is valid"));
    let ask = |writer, reader, reading| {
        let mut checker = Checker::new(&model);
        move || drop(black_box(checker.includes(writer, reader, reading, &[])))
    };
    bench_harness::report(
        "one direction, 20 members",
        &mut [
            ("a new member", &mut ask(old, added, Reading::Strict)),
            ("a new member, with translation", &mut || ask(old, added, Reading::Strict)()),
            ("the same schema", &mut ask(old, old, Reading::Strict)),
            ("a relaxed length, for a newer reader", &mut ask(relaxed, old, Reading::Newer)),
            ("a relaxed length, with counterexample", &mut ask(relaxed, old, Reading::Strict)),
        ],
        Duration::from_secs(2),
    );
}
