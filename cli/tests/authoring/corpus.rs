//! Public vocabularies, from import to compiled types that read real events.

use std::fs;
use std::process::Command;

use evolvent_registry::Registry;
use serde_json::{Value, json};

use crate::{Folder, Run, corpus, lines, repository};

/// Reads each message strictly into its generated type, and writes it again in the same envelope.
const ECHO: &str = r#"
#![deny(warnings)]
pub mod events { evolvent::include_events!(); }

fn main() {
    for line in std::fs::read_to_string("messages.ndjson").unwrap().lines() {
        let read = evolvent::envelope::Reader::new().strict().read::<events::AnyEvent>(line);
        let envelope = read.unwrap_or_else(|error| panic!("{error}: {line}"));
        assert!(envelope.event.descriptor().is_some(), "no type for {line}");
        let written = envelope.encode(envelope.metadata.format().unwrap()).unwrap();
        println!("{}", std::str::from_utf8(written.body()).unwrap());
    }
}
"#;

/// Runs the chain on a folder that holds an imported registry, and gives the messages as they came back.
fn through_generated_types(folder: &Folder, name: &str, messages: &[Value]) -> Vec<Value> {
    folder.write(
        "Cargo.toml",
        format!("[package]\nname = \"imported-{name}\"\nedition = \"2024\"\n[profile.dev]\ndebug = false\n"),
    );
    folder.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
    folder.write("src/main.rs", ECHO);
    folder.write("messages.ndjson", messages.iter().map(|message| format!("{message}\n")).collect::<String>());
    folder.run(&["init", "--path", repository().to_str().unwrap()]).output();
    for arguments in [&["check"][..], &["generate", "--out=events.rs"], &["docs", "--out=site"]] {
        folder.run(arguments).output();
    }
    assert!(folder.path("site/index.html").is_file());
    let validated = folder.run(&["validate", "messages.ndjson"]).output();
    assert!(validated.contains(&format!("{} valid, 0 invalid", messages.len())), "{validated}");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet"]).current_dir(folder.path("")).env("CARGO_TARGET_DIR", repository().join("target"));
    lines(&Run::of(&mut cargo).output())
}

fn cloud_event(id: &str, major: u64, data: &Value) -> Value {
    json!({"specversion": "1.0", "id": "1", "source": "/test", "type": format!("{id}.v{major}"), "data": data})
}

fn cases(set: &str) -> Vec<Value> {
    lines(&fs::read_to_string(corpus(&format!("sets/{set}.jsonl"))).unwrap())
}

/// An Iglu repository in `schemas/`, with every schema of the two Iglu sets.
pub fn iglu() -> Folder {
    let folder = Folder::new();
    for case in cases("decode-iglu").into_iter().chain(cases("compat-iglu")) {
        for schema in ["schema", "old", "new"].iter().filter_map(|key| case.get(key)) {
            let steps = ["vendor", "name", "format", "version"].map(|key| schema["self"][key].as_str().unwrap());
            folder.write(&format!("schemas/{}", steps.join("/")), schema.to_string());
        }
    }
    folder.run(&["import", "iglu", "schemas"]).output();
    folder
}

#[test]
#[ignore = "needs ../shared"]
fn cdevents_types_read_every_conformance_event() {
    let folder = Folder::new();
    folder.run(&["import", "cdevents", &corpus("cdevents/0.5.1/schemas")]).output();
    let files = fs::read_dir(corpus("cdevents/0.5.1/conformance"))
        .unwrap()
        .map(|entry| fs::read(entry.unwrap().path()).unwrap());
    let events: Vec<Value> = files.map(|bytes| serde_json::from_slice(&bytes).unwrap()).collect();
    let echoed = through_generated_types(&folder, "cdevents", &events);
    assert_eq!((events.len(), echoed.len()), (45, 45));
    for (event, echo) in events.iter().zip(&echoed) {
        assert_eq!(
            (&event["context"]["type"], &event["subject"]["content"]),
            (&echo["context"]["type"], &echo["subject"]["content"])
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_otc_type_generates_and_reads() {
    let folder = Folder::new();
    folder.run(&["import", "otc", &corpus("okham/examples/otc/0.1.0")]).output();
    let registry = Registry::load(folder.path("contracts")).unwrap();
    assert_eq!(registry.types().len(), 65);
    // Code is generated for the types that events use, so one event uses them all.
    let names: Vec<&str> = registry.types().iter().map(|shared| shared.name()).collect();
    let properties: Value =
        names.iter().map(|name| (*name, json!({"$ref": format!("../../types/{name}.yaml")}))).collect();
    let payload = json!({"type": "object", "required": names, "properties": properties});
    folder.write(
        "contracts/events/all.used/1.0.0.json",
        json!({"id": "all.used", "version": "1.0.0", "payload": payload}).to_string(),
    );
    let events = lines(&folder.run(&["sample", "all.used", "-n5", "--envelope=cloudevents"]).output());
    let echoed = through_generated_types(&folder, "otc", &events);
    assert_eq!(echoed.len(), 5);
    assert!(events.iter().zip(&echoed).all(|(event, echo)| evolvent_schema::equal(&event["data"], &echo["data"])));
    assert!(fs::read_to_string(folder.path("events.rs")).unwrap().matches("pub struct ").count() > 65);
}

#[test]
#[ignore = "needs ../shared"]
fn iglu_types_read_the_valid_values_of_each_major() {
    let folder = iglu();
    let registry = Registry::load(folder.path("contracts")).unwrap();
    let cases = cases("decode-iglu");
    assert_eq!(registry.contracts().count(), cases.len());
    let mut events = Vec::new();
    for newest in registry.events().iter().flat_map(|event| event.majors()).filter_map(<[_]>::last) {
        let own = &registry.model().bundle(newest.payload)["self"];
        let case = cases.iter().find(|case| case["schema"]["self"] == *own).unwrap();
        events.extend(
            case["valid"].as_array().unwrap().iter().map(|data| cloud_event(&newest.id, newest.version.major, data)),
        );
    }
    assert!(events.len() > registry.events().len());
    assert_eq!(through_generated_types(&folder, "iglu", &events).len(), events.len());
}

/// The schemas of the decode sets other than Iglu's, imported from plain files.
pub fn plain_schemas() -> (Folder, Vec<Value>) {
    let folder = Folder::new();
    let cases: Vec<Value> = ["decode-suite", "decode-reports", "decode-cdevents"].into_iter().flat_map(cases).collect();
    for (index, case) in cases.iter().enumerate() {
        folder.write(&format!("schemas/case{index}.checked.json"), case["schema"].to_string());
    }
    folder.run(&["import", "json-schema", "schemas", "--as=events"]).output();
    (folder, cases)
}

#[test]
#[ignore = "needs ../shared"]
fn an_imported_schema_judges_values_as_its_source_does() {
    let (folder, cases) = plain_schemas();
    let registry = Registry::load(folder.path("contracts")).unwrap();
    for (index, case) in cases.iter().enumerate() {
        let payload = registry.lookup(&format!("case{index}.checked")).unwrap().payload;
        for (key, expected) in [("valid", true), ("invalid", false)] {
            for value in case[key].as_array().unwrap() {
                assert_eq!(
                    registry.model().accepts(payload, value, evolvent_schema::Reading::Strict),
                    expected,
                    "{}: {value}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_corpus_schema_comes_back_from_an_export_as_a_patch() {
    for source in [iglu(), plain_schemas().0] {
        let before = Registry::load(source.path("contracts")).unwrap();
        for kind in ["json-schema", "asyncapi"] {
            source.run(&["export", kind, "--out", kind]).output();
            source.run(&["import", kind, kind, &format!("--registry=from-{kind}")]).output();
            let after = Registry::load(source.path(&format!("from-{kind}"))).unwrap();
            assert_eq!(before.contracts().count(), after.contracts().count());
            for (old, new) in before.contracts().zip(after.contracts()) {
                let mut model = evolvent_schema::Model::default();
                let [old_side, new_side] = [(&before, old), (&after, new)].map(|(registry, contract)| {
                    let root = registry.model().bundle_ordered(contract.payload);
                    let schema = model.lower(&[evolvent_schema::Document { path: "schema".into(), root }]).roots[0];
                    evolvent_schema::changes::Side::of(schema)
                });
                let diff = evolvent_schema::changes::Differ::new(&model).diff(old_side, new_side);
                assert_eq!(diff.required_bump(), evolvent_schema::changes::Bump::Patch, "{old} as {kind}");
                assert_eq!(**old, **new, "{kind}");
            }
        }
    }
}
