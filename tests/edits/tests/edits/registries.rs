//! Small seeded registries with every kind of file, and with shared types that compete for names.

use std::collections::BTreeMap;

use fastrand::Rng;
use oracle_tests::{Draft, Generator};
use serde_json::{Value, json};

use crate::tree::Tree;

pub type Files = BTreeMap<String, Tree>;

/// What a contract can refer to, below `types/`.
pub const TARGETS: [&str; 8] = [
    "sku.json",
    "either.json",
    "money.json",
    "tax/address.json",
    "shipping/address.json",
    "parts.json#/$defs/box",
    "parts.json#/$defs/tube",
    "parts.json#/$defs/size",
];

fn shared_type(path: &str) -> Value {
    let with_kind = |kinds: [&str; 2]| json!({"type": "object", "properties": {"kind": {"enum": kinds}}});
    match path {
        "money.json" => json!({"type": "object", "required": ["cents", "currency"], "properties": {
            "cents": {"type": "integer", "minimum": 0}, "currency": {"enum": ["EUR", "USD"]}}}),
        "sku.json" => json!({"type": "string", "maxLength": 8, "x-newtype": true}),
        "either.json" => json!({"anyOf": [{"$ref": "#/$defs/box"}, {"type": "object", "required": ["a", "b"],
            "properties": {"a": {"$ref": "#/$defs/box"}, "b": {"const": "b"}}}], "$defs": {"box": with_kind(["a", "b"])}}),
        "tax/address.json" => json!({"type": "object", "properties": {"country": {"type": "string"}}}),
        "shipping/address.json" => json!({"type": "object", "properties": {"street": {"type": "string"}}}),
        _ => json!({"$defs": {
            "box": with_kind(["flat", "tall"]), "tube": with_kind(["short", "long"]), "size": {"enum": [1, 2]}}}),
    }
}

/// A reference to one of [`TARGETS`], whose file is added unless it is there.
pub fn refer(files: &mut Files, rng: &mut Rng) -> Value {
    let target = TARGETS[rng.usize(..TARGETS.len())];
    let path = target.split('#').next().unwrap();
    files.entry(format!("types/{path}")).or_insert_with(|| shared_type(path).into());
    json!({"$ref": format!("../../types/{target}")})
}

pub fn add_contract(files: &mut Files, contract: Value) {
    let [id, version] = ["id", "version"].map(|key| contract[key].as_str().unwrap().to_owned());
    files.entry(format!("events/{id}/{version}.json")).or_insert(contract.into());
}

pub fn files(rng: &mut Rng) -> Files {
    let mut files = Files::new();
    let standards: Vec<_> = ["oec", "mega", "cdevents", "oep41"].into_iter().filter(|_| rng.u8(..4) == 0).collect();
    let mut settings = json!({"format": 1, "standards": standards, "edition": rng.u8(1..=2)});
    let is_enriched = settings["edition"] == 2 || rng.u8(..4) == 0;
    if rng.u8(..4) > 0 {
        settings["namespace"] = "com.example.shop".into();
    }
    files.insert("evolvent.yaml".into(), settings.into());
    files.insert("services/till.json".into(), json!({"owner": "shop", "produces": {"order.placed": "^1.0"}}).into());

    let mut schemas = Generator::new(rng.u64(..), Draft::ALL[rng.usize(..Draft::ALL.len())]);
    let mut payload = match rng.u8(..6) {
        0 => json!({"type": "object", "properties": {}}),
        1 => schemas.tangle(),
        2 | 3 => schemas.overlapping_event(),
        _ => schemas.event(),
    };
    if is_enriched {
        schemas.enrich(&mut payload);
    }
    let mut contract = json!({"id": "order.placed", "version": "1.1.0"});
    if payload["properties"].is_object() {
        for member in ["to", "via"].into_iter().take(rng.usize(..3)) {
            payload["properties"][member] = refer(&mut files, rng);
        }
        let mut required = payload["required"].as_array().cloned().unwrap_or_default();
        for member in ["key", "shop"] {
            payload["properties"][member] = json!({"type": "string", "minLength": 1});
            required.push(member.into());
        }
        payload["required"] = required.into();
        for key in ["subject", "partition_key", "ordering_key"] {
            if rng.u8(..3) == 0 {
                contract[key] = if rng.bool() { "/key" } else { "/shop" }.into();
            }
        }
    }
    for (key, value) in [
        ("wire", json!({"cloudevents": "com.example.placed"})),
        ("rust_name", json!("Placed")),
        ("payload_type", json!("shop.order@1.0.0")),
    ] {
        if rng.u8(..5) == 0 {
            contract[key] = value;
        }
    }
    contract["payload"] = payload.clone();
    add_contract(&mut files, contract.clone());
    if rng.u8(..3) == 0 {
        contract["payload"] = if rng.bool() { schemas.relax(&payload) } else { schemas.respell(&payload) };
        contract["version"] = "1.3.0".into();
        add_contract(&mut files, contract);
    }
    if rng.u8(..3) == 0 {
        let payload = json!({"type": "object", "properties": {"part": refer(&mut files, rng)}});
        add_contract(&mut files, json!({"id": "parcel.sent", "version": "1.0.0", "payload": payload}));
    }
    files
}
