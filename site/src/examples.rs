//! A contract's examples, bare and in each envelope.

use std::collections::HashMap;

use evolvent::{Format, Timestamp};
use evolvent_registry::Contract;
use evolvent_schema::inclusion::Checker;
use evolvent_schema::pointer;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::catalog::Catalog;
use crate::fields::Tree;
use crate::{WireContract, html};

/// Every example envelope has this id and time, so that the output is deterministic. It is a version 1 UUID,
/// which OEP-41 requires and the other formats accept.
const ID: &str = "8f14e45f-ceea-11ef-9b7c-5b2a6d1c3e90";
const TIME: &str = "2026-01-15T09:30:00Z";

#[derive(Serialize)]
pub(crate) struct Example {
    number: usize,
    /// Whether it was generated from the schema, because the contract has no example.
    generated: bool,
    tabs: Vec<Tab>,
}

#[derive(Serialize)]
struct Tab {
    name: &'static str,
    title: &'static str,
    /// Highlighted JSON, or else why the event cannot be sent in this envelope.
    code: Option<String>,
    refusal: Option<String>,
}

/// The order of a schema's fields. Examples show their members in this order.
pub(crate) struct Order<'t>(HashMap<&'t str, usize>);

impl<'t> Order<'t> {
    pub fn of(tree: &'t Tree) -> Order<'t> {
        let mut ranks = HashMap::with_capacity(tree.rows.len());
        for (rank, row) in tree.fields().enumerate() {
            ranks.entry(row.place.pointer.as_str()).or_insert(rank);
        }
        Order(ranks)
    }

    pub fn text(&self, value: &Value) -> String {
        compact(value, &|pointer| self.0.get(pointer).copied())
    }
}

pub(crate) fn of(catalog: &Catalog<'_>, contract: &Contract, tree: &Tree, checker: &mut Checker<'_>) -> Vec<Example> {
    let generated = contract.examples.is_empty();
    let sample = generated.then(|| checker.sample(contract.payload, 0)).flatten();
    let (order, wire) = (Order::of(tree), WireContract::new(catalog.registry, contract));
    let example = |(value, number): (&Value, usize)| {
        let payload = order.text(value);
        let bare = Tab { name: "payload", title: "Payload", code: Some(html::json(&payload)), refusal: None };
        let wrapped = Format::ALL.iter().map(|&format| {
            let time = TIME.parse::<Timestamp>().map_err(|error| error.to_string());
            let sent = time
                .and_then(|time| wire.example(payload.as_bytes(), format, ID, time).map_err(|error| error.to_string()));
            let code = sent.as_ref().ok().map(|sent| html::json(&String::from_utf8_lossy(sent.body())));
            Tab { name: format.name(), title: format.title(), code, refusal: sent.err().map(|it| html::sentence(&it)) }
        });
        Example { number, generated, tabs: [bare].into_iter().chain(wrapped).collect() }
    };
    contract.examples.iter().chain(&sample).zip(1..).map(example).collect()
}

/// JSON on one line. Members are sorted by the `rank` of their pointers. Those without a rank come last, by name.
pub(crate) fn compact(value: &Value, rank: &dyn Fn(&str) -> Option<usize>) -> String {
    // A `Value` always serializes.
    serde_json::to_string(&Ranked { value, at: "", rank }).unwrap_or_default()
}

/// The value at the pointer `at`, which serializes with its members sorted.
struct Ranked<'a> {
    value: &'a Value,
    at: &'a str,
    rank: &'a dyn Fn(&str) -> Option<usize>,
}

impl Serialize for Ranked<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Ranked { value, at, rank } = *self;
        match value {
            Value::Array(items) => {
                let at = &pointer::join(at, "*");
                out.collect_seq(items.iter().map(|value| Ranked { value, at, rank }))
            }
            Value::Object(members) => {
                let mut members: Vec<_> =
                    members.iter().map(|(name, part)| (pointer::join(at, name), name, part)).collect();
                members.sort_by_cached_key(|(at, name, _)| (rank(at).unwrap_or(usize::MAX), *name));
                out.collect_map(members.iter().map(|(at, name, value)| (name, Ranked { value, at, rank })))
            }
            scalar => scalar.serialize(out),
        }
    }
}
