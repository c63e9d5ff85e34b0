//! The editors' schemas agree with the loader.

use evolvent_registry::text::{self, Syntax};
use evolvent_registry::{Registry, editor_schemas};
use evolvent_schema::{FileId, Model, Reading};

use crate::support::{files, in_repository};

fn editor_accepts(path: &str, content: &str) -> bool {
    let kind = match path.split('/').next() {
        Some("events") => "contract",
        Some("services") => "service",
        Some("channels") => "channel",
        _ => "settings",
    };
    let (_, schema) = editor_schemas().into_iter().find(|(name, _)| *name == kind).unwrap();
    let mut model = Model::default();
    let root = model.add_json(&schema).unwrap();
    model.accepts(root, &text::parse(content, Syntax::Yaml, FileId(1)).unwrap().to_value(), Reading::Strict)
}

#[test]
fn the_shops_files_are_accepted() {
    let shop = Registry::load(in_repository("examples/shop/contracts")).unwrap();
    for path in shop.files().filter(|path| !path.starts_with("types/") && path.ends_with(".yaml")) {
        assert!(editor_accepts(path, &text::read(&shop.root().join(path)).unwrap()), "{path}");
    }
}

#[test]
fn the_editor_knows_x_newtype_at_any_depth() {
    for (value, is_accepted) in [("true", true), ("Sku", false)] {
        let payload = format!("{{properties: {{a: {{$defs: {{sku: {{x-newtype: {value}}}}}}}}}}}");
        let contract = format!("id: a.done\nversion: 1.0.0\npayload: {payload}");
        assert_eq!(editor_accepts("events/a.done/1.0.0.yaml", &contract), is_accepted);
    }
}

#[test]
fn the_editor_and_the_loader_give_the_same_verdicts() {
    let contract = |more: &str| ("events/a.done/1.0.0.yaml", format!("id: a.done\nversion: 1.0.0\n{more}"));
    let settings = |more: &str| ("evolvent.yaml", format!("format: 1\n{more}"));
    let cases = [
        contract("payload: true\nx-team: [1]\npolicy: cdevents\nstatus: draft"),
        contract("name: A"),
        contract("payload: {}\nchannels: [a, b.c]"),
        contract("payload: {}\nchannels: [a, a]"),
        contract("payload: {}\nchannels: ['a b']"),
        contract("payload: {}\nchannels: a"),
        ("channels/a.yaml", "{protocol: kafka, envelope: oec, description: All.}".to_owned()),
        ("channels/a.yaml", "envelope: soap".to_owned()),
        ("channels/a.yaml", "protocl: kafka".to_owned()),
        ("services/a.yaml", "reads: strict".to_owned()),
        ("services/a.yaml", "reads: loosely".to_owned()),
        contract("payload: {}\nstauts: draft"),
        contract("payload: {}\nstatus: live"),
        contract("payload: {}\nwire: {kafka: a}"),
        contract("payload: {}\nwaivers: [{rule: past-tense}]"),
        settings(
            "standards: [cloudevents, oep41, oec, cdevents, mega]\nlints: {past-tense: off}\nopen_objects: ordinary",
        ),
        settings("lints: {past-tens: off}"),
        settings("policy: strict"),
        settings("edition: 2"),
        settings("edition: 3"),
        ("evolvent.yaml", "format: 2".to_owned()),
        ("services/a.yaml", "owner: b\nconsumes: []\nproduces: {}".to_owned()),
        ("services/a.yaml", "consumes: a.done".to_owned()),
    ];
    for (path, content) in cases {
        let base = if path.starts_with("channels/") { files().order("1.0.0", "{}", "channels: [a]") } else { files() };
        assert_eq!(editor_accepts(path, &content), !base.file(path, &content).check().has_errors(), "{content}");
    }
}

#[test]
fn the_editor_knows_x_sensitive_at_any_depth() {
    let accepts = |mark: &str| {
        let payload = format!("{{properties: {{a: {{items: {{oneOf: [{{x-sensitive: {mark}}}]}}}}}}}}");
        editor_accepts("events/a.done/1.0.0.yaml", &format!("{{id: a.done, version: 1.0.0, payload: {payload}}}"))
    };
    assert!(accepts("true") && !accepts("yes"));
}
