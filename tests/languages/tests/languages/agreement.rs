//! The three languages give the same verdict, pointer and rule in all three readings, and write the same values.

use evolvent_registry::{Contract, Language, Registry};
use evolvent_schema::inclusion::Checker;
use fastrand::Rng;
use oracle_tests::{Draft, Generator};
use serde_json::{Value, json};

use crate::damage::{NUMBERS, damage, text};
use crate::programs::{LANGUAGES, Programs, Request, Side};
use crate::{SETTINGS, assert_no_faults, in_repository, random, setting};

/// The third is a later minor of every contract in major 1.
const READINGS: [&str; 3] = ["strict", "tolerant", "1.99.0"];
const VALUES_EACH: usize = 80;

/// Characters that some language's patterns, lengths or formats treat in a way of its own.
const CHARACTERS: &str = "019:-+.@%[]/ ZzTaé\n\r\t\u{0}\u{1c}\u{85}\u{a0}\u{2028}\u{feff}٣１K😀";

/// Texts for a member of any type, on which JSON parsers differ.
const ODD_VALUES: [&str; 14] = [
    "NaN",
    "Infinity",
    "-Infinity",
    "01",
    "1.",
    "+1",
    "1_0",
    "[1,]",
    "'a'",
    r#""\ud800""#,
    r#""\udc00\ud800""#,
    r#""\ud83d\ude00""#,
    "\"\t\"",
    r#"{"__proto__":{"a":1}}"#,
];

/// Draft 4 is left out, since only Rust tells `1.0` from `1` in it.
fn seeded_schema(seed: u64) -> Value {
    let mut generator = Generator::new(seed, Draft::ALL[1 + seed as usize / 5 % 3]);
    let mut schema = match seed % 5 {
        0 => generator.event(),
        1 => generator.tangle(),
        2 => generator.overlapping_event(),
        3 => return random::schema(seed),
        _ => return random::schema_for_edition_2(seed),
    };
    if generator.chance(50) {
        generator.enrich(&mut schema);
    }
    schema
}

fn seeded_registry() -> Registry {
    let contracts = (setting("EVOLVENT_SEED", 0)..).take(setting("EVOLVENT_CASES", 100) as usize).map(|seed| {
        let contract = json!({"id": format!("seed{seed}.drawn"), "version": "1.0.0", "payload": seeded_schema(seed)});
        (format!("events/seed{seed}.drawn/1.0.0.json"), contract.to_string())
    });
    let registry = Registry::from_files(contracts.chain([("evolvent.yaml".into(), SETTINGS.into())]));
    assert!(!registry.problems().has_errors(), "{}", registry.problems());
    registry
}

/// The registry in a folder, with the settings of these tests.
fn stored(folder: &str) -> Registry {
    Registry::load_with(&in_repository(folder), [("evolvent.yaml", SETTINGS)])
}

fn schema_of(registry: &Registry, contract: &Contract) -> Value {
    serde_json::from_str(&registry.model().bundle_ordered(contract.payload).to_string()).unwrap()
}

/// Valid events, events in the schema's shape, and damaged ones.
fn events(registry: &Registry, contract: &Contract, checker: &mut Checker<'_>) -> Vec<String> {
    let (mut random, mut generator) = (Rng::with_seed(7), Generator::new(7, Draft::Draft2020));
    let schema = schema_of(registry, contract);
    let mut seeds: Vec<Value> = (0..6).filter_map(|seed| checker.sample(contract.payload, seed)).collect();
    seeds.extend((0..4).map(|_| generator.value(&schema)));
    let damaged = (0..VALUES_EACH).map(|_| {
        let mut value = random.choice(&seeds).unwrap().clone();
        (0..random.u8(..3)).for_each(|_| damage(&mut value, &mut random));
        text(&value)
    });
    let mut events: Vec<String> = damaged.collect();
    events.extend(match contract.id.as_str() {
        "meter.counted" => odd_members(&schema),
        "text.checked" => edited_strings(&schema, &mut random),
        _ => Vec::new(),
    });
    events.sort();
    events.dedup();
    events
}

/// Each member, and an unknown one, with each awkward number, each odd text and each depth near the limit.
fn odd_members(schema: &Value) -> Vec<String> {
    let nested = [126, 127, 128, 5_000].map(|depth| "[".repeat(depth) + &"]".repeat(depth));
    let values = || NUMBERS.split_whitespace().chain(ODD_VALUES).chain(nested.iter().map(String::as_str));
    let names = schema["properties"].as_object().unwrap().keys().map(String::as_str).chain(["x"]);
    let events = names.flat_map(|name| values().map(move |value| format!(r#"{{"{name}":{value}}}"#)));
    events.chain(["", "\u{feff}{}", "{} {}", " {} "].map(str::to_owned)).collect()
}

/// Each member's examples, with a character added, replaced or dropped.
fn edited_strings(schema: &Value, random: &mut Rng) -> Vec<String> {
    let (characters, mut events) = (Vec::from_iter(CHARACTERS.chars()), Vec::new());
    for (name, member) in schema["properties"].as_object().unwrap() {
        for example in member["examples"].as_array().unwrap().iter().filter_map(Value::as_str) {
            events.push(json!({name: example}).to_string());
            events.extend(characters.iter().map(|last| json!({name: format!("{example}{last}")}).to_string()));
            for _ in 0..VALUES_EACH {
                let mut chars = Vec::from_iter(example.chars());
                let start = random.usize(..chars.len());
                let new = random.choice(&characters).copied().filter(|_| random.u8(..4) > 0);
                chars.splice(start..start + random.usize(..2), new);
                events.push(json!({name: String::from_iter(chars)}).to_string());
            }
        }
    }
    events
}

#[test]
#[ignore = "needs Node and Python"]
fn on_seeded_schemas_and_awkward_contracts() {
    let mut registries = vec![("seeded", seeded_registry()), ("traps", stored("tests/languages/contracts"))];
    registries.extend(
        ["contracts", "versioned", "branches", "edition2"]
            .map(|name| (name, stored(&format!("tests/generated/{name}")))),
    );
    let mut sides = Vec::from_iter(registries.iter().map(|(name, registry)| Side::new(name, registry)));
    let mut bigint = Side::new("bigint", sides[2].registry);
    bigint.builder.bigint(true);
    sides.push(bigint);
    let programs = Programs::new("agreement", &sides);
    programs.build(&sides);

    let mut requests = Vec::new();
    for side in &sides {
        let mut checker = Checker::new(side.registry.model());
        for contract in side.contracts() {
            let path = side.path(contract);
            for json in events(side.registry, contract, &mut checker) {
                requests.extend(READINGS.map(|reading| Request { path: path.clone(), reading, json: json.clone() }));
            }
        }
    }
    let (mut faults, mut read) = (Vec::new(), 0);
    for (Request { path, reading, json }, answers) in requests.iter().zip(programs.ask(&requests)) {
        let rust = &answers[0];
        read += usize::from(rust.view().is_some());
        for (language, answer) in LANGUAGES.into_iter().zip(&answers).skip(1) {
            let is_documented = matches!(language, Language::TypeScript)
                && !path.starts_with("bigint/")
                && answer.is_past_a_number(json);
            if !rust.agrees_with(answer) && !is_documented {
                let fault = format!("{reading} {json:.400}\n    rust {rust}\n    {language} {answer}");
                faults.push((format!("{language} {path}"), fault));
            }
        }
    }
    assert_no_faults(faults, &programs.folder);
    println!("{} readings agree in three languages, and {read} of them accept", requests.len());
    assert!([read, requests.len() - read].iter().all(|count| count * 5 > requests.len()), "too few of one verdict");
}
