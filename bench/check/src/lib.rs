//! A large registry that passes its check, for the benchmarks.
//!
//! Each event has 1.0.0, 1.1.0 and 1.2.0, so a check compares three pairs. The first has 20 members, and
//! each later one adds a member and an enum value or a longer string. Names and bounds vary from event to
//! event, so that no cache can answer for one with another's result.

use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

use fastrand::Rng;

const MEMBERS: usize = 20;
const EVENTS_PER_SERVICE: usize = 20;
const EVENTS_PER_DOMAIN: usize = 25;
const ACTIONS: [&str; 5] = ["created", "approved", "shipped", "cancelled", "archived"];
const NOUNS: [&str; 16] = [
    "account", "batch", "carrier", "channel", "customer", "depot", "invoice", "ledger", "offer", "parcel", "policy",
    "region", "route", "supplier", "ticket", "vendor",
];

const MONEY: &str = "\
title: Money
description: An amount in the currency's smallest unit.
type: object
required: [amount, currency]
properties:
  amount: {type: integer, minimum: 0}
  currency: {type: string, enum: [EUR, GBP, USD]}
";

const ADDRESS: &str = "\
title: Address
type: object
required: [street, city, country]
properties:
  street: {type: string, maxLength: 200}
  city: {type: string, maxLength: 100}
  country: {type: string, pattern: '^[A-Z]{2}$'}
";

/// Writes a registry of `events` events, with shared types and services, into `folder`. The same count
/// always gives the same files.
pub fn write_registry(folder: &Path, events: usize) -> io::Result<()> {
    let write = |path: &str, text: &str| {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, text)
    };
    write("evolvent.yaml", "format: 1\nnamespace: com.example\n")?;
    write("types/money.yaml", MONEY)?;
    write("types/address.yaml", ADDRESS)?;
    for event in 0..events {
        for minor in 0..3 {
            write(&format!("events/{}/1.{minor}.0.yaml", event_id(event)), &contract(event, minor))?;
        }
    }
    for service in 0..events.div_ceil(EVENTS_PER_SERVICE) {
        write(&format!("services/service-{service}.yaml"), &self::service(service, events))?;
    }
    Ok(())
}

/// The id of the event with this number.
pub fn event_id(event: usize) -> String {
    let subject = NOUNS[event / ACTIONS.len() % NOUNS.len()];
    format!("domain{}.{subject}.{}", event / EVENTS_PER_DOMAIN, ACTIONS[event % ACTIONS.len()])
}

/// Each service produces its own share of the events, and consumes twice as many from other services.
fn service(number: usize, events: usize) -> String {
    let own = number * EVENTS_PER_SERVICE..events.min((number + 1) * EVENTS_PER_SERVICE);
    let mut rng = Rng::with_seed(number as u64);
    let read: std::collections::BTreeSet<usize> = (0..2 * EVENTS_PER_SERVICE).map(|_| rng.usize(..events)).collect();
    let line = |event| format!("  {}: ^1.0\n", event_id(event));
    let (produces, consumes): (String, String) = (own.map(line).collect(), read.into_iter().map(line).collect());
    format!("owner: team-{}\nproduces:\n{produces}consumes:\n{consumes}", number / 3)
}

fn contract(event: usize, minor: usize) -> String {
    let mut rng = Rng::with_seed(event as u64);
    let (mut properties, mut required, mut example) = (String::new(), Vec::new(), String::new());
    for index in 0..MEMBERS + minor {
        let noun = NOUNS[rng.usize(..NOUNS.len())];
        let (suffix, schema, value) = member(index, minor, &mut rng);
        let name = format!("{noun}_{suffix}_{index}");
        let _ = writeln!(properties, "    {name}: {{{schema}, description: The {suffix} of the {noun}.}}");
        if index < MEMBERS / 2 {
            let _ = writeln!(example, "    {name}: {value}");
            required.push(name);
        }
    }
    format!(
        "id: {id}\nversion: 1.{minor}.0\ndescription: Something happened, as `{id}` tells.\nowner: team-{team}\n\
         payload:\n  type: object\n  required: [{required}]\n  properties:\n{properties}examples:\n  - {example}",
        id = event_id(event),
        team = event / EVENTS_PER_SERVICE / 3,
        required = required.join(", "),
        example = example.trim_start(),
    )
}

/// The suffix of a member's name, its schema keywords, and an example value.
fn member(index: usize, minor: usize, rng: &mut Rng) -> (&'static str, String, &'static str) {
    let limit = rng.usize(16..1000);
    match index % 10 {
        0 => ("id", "type: string, format: uuid".into(), "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71"),
        1 => ("time", "type: string, format: date-time".into(), "2026-11-03T09:41:07Z"),
        2 => ("count", format!("type: integer, minimum: 0, maximum: {limit}"), "3"),
        3 => {
            let added = if index < 10 && minor >= 1 { ", paused" } else { "" };
            ("state", format!("type: string, enum: [open, closed, stage_{limit}{added}]"), "open")
        }
        4 => (
            "label",
            format!("type: string, maxLength: {}", if index < 10 && minor >= 2 { 2 * limit } else { limit }),
            "north",
        ),
        5 => ("price", "$ref: ../../types/money.yaml".into(), "{amount: 1999, currency: EUR}"),
        6 => ("flag", "type: boolean".into(), "true"),
        7 => ("tags", format!("type: array, maxItems: {limit}, items: {{type: string}}"), "[new]"),
        8 => ("code", format!("type: string, pattern: '^[A-Z]{{3}}-[0-9]{{1,{}}}$'", 4 + limit % 8), "MUG-42"),
        _ if index < 10 => ("weight", "type: number, exclusiveMinimum: 0".into(), "0.85"),
        _ => ("address", "$ref: ../../types/address.yaml".into(), "{}"),
    }
}
