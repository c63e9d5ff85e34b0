//! Reading and writing as ratios to plain serde. It fails if a target is missed.
//!
//! An argument selects the tables whose titles contain it.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Duration;

use bench_codec::{events, plain, samples};
use bench_harness::{Contender, race};
use evolvent::Event;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The most that a row may take, as a multiple of plain serde's time.
const TARGETS: [(&str, f64); 4] = [
    ("evolvent from_json", 0.8),
    ("evolvent to_json", 1.0),
    ("evolvent through Deserialize", 1.4),
    ("evolvent through Serialize", 1.4),
];
const DURATION: Duration = Duration::from_secs(2);

type Row<'a> = (&'static str, Box<dyn FnMut() + 'a>);

fn row<'a, T, E: std::fmt::Debug>(name: &'static str, mut work: impl FnMut() -> Result<T, E> + 'a) -> Row<'a> {
    (name, Box::new(move || drop(black_box(work().expect(name)))))
}

/// Prints each row's time as a ratio to the first row's, and returns whether those with a target meet it.
fn table(title: &str, mut rows: Vec<Row<'_>>, targets: &[(&str, f64)]) -> bool {
    if std::env::args().skip(1).any(|wanted| !wanted.starts_with("--") && !title.contains(&wanted)) {
        return true;
    }
    let mut contenders: Vec<Contender<'_>> = rows.iter_mut().map(|(name, work)| (*name, &mut **work as _)).collect();
    let (times, mut are_met) = (race(&mut contenders, DURATION), true);
    println!("{title}");
    for ((name, _), time) in contenders.iter().zip(&times) {
        let ratio = time / times[0];
        let missed = targets.iter().find(|(row, target)| row == name && ratio > *target);
        let remark = missed.map(|(_, target)| format!("  over the target of {target}")).unwrap_or_default();
        println!("  {name:<36} {time:>10.0} ns {ratio:>6.2}x{remark}");
        are_met &= missed.is_none();
    }
    are_met
}

fn reading<'a, Plain: DeserializeOwned, Checked: Event>(json: &'a [u8]) -> Vec<Row<'a>> {
    vec![
        row("plain serde", move || serde_json::from_slice::<Plain>(black_box(json))),
        row("evolvent from_json", move || Checked::from_json(black_box(json))),
    ]
}

/// Whether the targets are met. `Peer` is typify's type.
fn compare<Plain, Checked, Peer>(name: &str, json: &[u8], schema: Option<&str>) -> bool
where
    Plain: Serialize + DeserializeOwned,
    Checked: Event + Serialize + DeserializeOwned,
    Peer: Serialize + DeserializeOwned,
{
    let (plain, checked) = (serde_json::from_slice::<Plain>(json).unwrap(), Checked::from_json(json).unwrap());
    let peer = serde_json::from_slice::<Peer>(json).unwrap();
    let mut value: Value = serde_json::from_slice(json).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&checked.to_json().unwrap()).unwrap(), value);

    let mut reads = reading::<Plain, Checked>(json);
    reads.push(row("evolvent through Deserialize", || serde_json::from_slice::<Checked>(black_box(json))));
    let mut writes = vec![
        row("plain serde", || serde_json::to_vec(black_box(&plain))),
        row("evolvent to_json", || black_box(&checked).to_json()),
        row("evolvent through Serialize", || serde_json::to_vec(black_box(&checked))),
    ];
    #[cfg(feature = "sonic")]
    {
        reads.push(row("sonic-rs, unchecked", || sonic_rs::from_slice::<Plain>(black_box(json))));
        writes.push(row("sonic-rs, unchecked", || sonic_rs::to_vec(black_box(&plain))));
    }
    if let Some(_schema) = schema {
        reads.push(row("typify", || serde_json::from_slice::<Peer>(black_box(json))));
        writes.push(row("typify", || serde_json::to_vec(black_box(&peer))));
        #[cfg(feature = "peers")]
        reads.push(validating::<Plain>(json, _schema));
    }
    value.sort_all_objects();
    let reordered = serde_json::to_vec_pretty(&value).unwrap();

    let indented = vec![
        row("plain serde", || serde_json::to_vec_pretty(black_box(&plain))),
        row("evolvent through Serialize", || serde_json::to_vec_pretty(black_box(&checked))),
    ];

    table(&format!("read {name}, {} bytes", json.len()), reads, &TARGETS)
        & table(&format!("read {name}, indented and with sorted keys"), reading::<Plain, Checked>(&reordered), &[])
        & table(&format!("write {name}, compact"), writes, &TARGETS)
        & table(&format!("write {name}, indented"), indented, &[])
}

#[cfg(feature = "peers")]
fn validating<'a, Plain: DeserializeOwned>(json: &'a [u8], schema: &str) -> Row<'a> {
    let schema = serde_json::from_str(schema).unwrap();
    let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
    row("jsonschema, then from_value", move || {
        let value = serde_json::from_slice(black_box(json))?;
        assert!(validator.is_valid(&value));
        serde_json::from_value::<Plain>(value)
    })
}

macro_rules! compare {
    ($name:ident, $plain:ty, $checked:ty) => {{
        #[cfg(feature = "peers")]
        let met = {
            use bench_codec::peers::$name::{Root, SCHEMA};
            compare::<$plain, $checked, Root>(stringify!($name), &samples::$name(), Some(SCHEMA))
        };
        #[cfg(not(feature = "peers"))]
        let met = compare::<$plain, $checked, $plain>(stringify!($name), &samples::$name(), None);
        met
    }};
}

fn main() -> ExitCode {
    let met = [
        compare!(order, plain::Order, events::order_placed::v1::OrderPlaced),
        compare!(shipment, plain::Shipment, events::shipment_dispatched::v1::ShipmentDispatched),
        compare!(batch, plain::Batch, events::stock_counted::v1::StockCounted),
    ];
    if met.contains(&false) {
        eprintln!("a target is missed");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
