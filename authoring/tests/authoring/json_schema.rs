use evolvent_authoring::{Action, ImportKind, ImportOptions, Role, import};
use evolvent_registry::{Level, Status};
use serde_json::json;

use crate::project::{Project, accepts, contracts, messages, types};

const KIND: ImportKind = ImportKind::JsonSchema;
const ANY_OBJECT: &str = r#"{"type": "object"}"#;
const MONEY: &str = r#"{"type": "object", "required": ["amount"], "properties": {"amount": {"type": "integer"}}}"#;
const ORDER: &str = r#"{"title": "Order Placed", "description": "Paid.", "type": "object",
    "properties": {"total": {"$ref": "common/money.json"}}, "examples": [{"total": {"amount": 1}}]}"#;

#[test]
fn paths_give_ids_and_versions() {
    let names = [
        "OrderPlaced.json",
        "user/created.v2.schema.json",
        "cart.emptied/1.2.0.yaml",
        "v3/Café fermé.yml",
        "a.b/v1/schema.json",
    ];
    let project =
        Project::with(&[("in/.DS_Store", "\0"), ("in/README.md", "#"), ("in/package.json", r#"{"type": "module"}"#)]);
    names.iter().for_each(|name| project.write(&format!("in/{name}"), ANY_OBJECT));
    project.write("in/stated.json", r#"{"$id": "https://example.com/stated/v4.json", "type": "string"}"#);
    let summary = project.import(KIND);
    let expected = [
        "a.b 1.0.0",
        "cafe.ferme 3.0.0",
        "cart.emptied 1.2.0",
        "order.placed 1.0.0",
        "stated 4.0.0",
        "user.created 2.0.0",
    ];
    assert_eq!(contracts(&project.checked()), expected);
    assert_eq!(messages(&summary, Level::Warning), ["this file is not a JSON Schema, and was skipped"]);
}

#[test]
fn prose_and_shared_references_are_kept() {
    let project = Project::with(&[("in/order.placed.json", ORDER), ("in/common/money.json", MONEY)]);
    project.import(KIND);
    let expected = "\
# yaml-language-server: $schema=../../.evolvent/contract.schema.json
id: order.placed
version: 1.0.0
name: Order Placed
description: Paid.
payload:
  type: object
  properties:
    total: {$ref: ../../types/common/money.yaml}
examples:
  - total: {amount: 1}
";
    assert_eq!(project.read("contracts/events/order.placed/1.0.0.yaml"), expected);
    assert!(!accepts(&project.checked(), "order.placed", json!({"total": {}})));
}

#[test]
fn one_file_brings_what_it_refers_to() {
    let project =
        Project::with(&[("in/order.placed.json", ORDER), ("in/common/money.json", MONEY), ("in/other.json", MONEY)]);
    let summary = project.import_with(KIND, &project.path("in/order.placed.json"), &ImportOptions::default());
    assert!(
        summary.hints[1].starts_with("also read") && summary.hints[1].ends_with("money.json"),
        "{:?}",
        summary.hints
    );
    let registry = project.checked();
    assert_eq!((contracts(&registry), types(&registry)), (vec!["order.placed 1.0.0".to_owned()], vec!["money"]));
}

#[test]
fn every_form_of_reference_keeps_its_target() {
    let event = json!({"$id": "https://example.com/s/e.json", "x-parts": {"odd": {"$ref": "a b.json#/definitions/a~1b"}}, "properties": {
        "by_id": {"$ref": "https://example.com/s/lib#small"},
        "by_relative_id": {"$ref": "lib#/$defs/small"},
        "by_path": {"$ref": "a%20b.json#/definitions/a~1b"},
        "under_an_unknown_key": {"$ref": "#/x-parts/odd"},
        "by_own_name": {"$ref": "e.sent.json#/properties/by_id"},
        "into_an_event": {"$ref": "f.sent.json#/properties/n"},
        "nested": {"$id": "inner", "$defs": {"n": {"maximum": 1}}, "$ref": "#/$defs/n"},
    }, "default": {"$ref": "data"}});
    let project = Project::with(&[
        ("in/e.sent.json", &event.to_string()),
        ("in/f.sent.json", r#"{"properties": {"n": {"maximum": 1}}}"#),
        (
            "in/deep/library.json",
            r#"{"$id": "https://example.com/s/lib", "$defs": {"small": {"$anchor": "small", "maximum": 1}}}"#,
        ),
        ("in/a b.json", r#"{"definitions": {"a/b": {"maximum": 2, "exclusiveMaximum": true}}}"#),
    ]);
    assert_eq!(project.import(KIND).report.findings, []);
    let registry = project.checked();
    for member in event["properties"].as_object().unwrap().keys() {
        assert!(
            accepts(&registry, "e.sent", json!({member: 1})) && !accepts(&registry, "e.sent", json!({member: 2})),
            "{member}"
        );
    }
    assert_eq!(project.value("contracts/events/e.sent/1.0.0.yaml")["payload"]["default"], json!({"$ref": "data"}));
}

#[test]
fn a_role_and_a_prefix_apply_to_every_file() {
    let project = Project::with(&[("in/order.placed.json", ORDER), ("in/common/money.json", MONEY)]);
    let mut options = ImportOptions::default();
    (options.role, options.prefix) = (Some(Role::Event), Some("old".into()));
    project.import_with(KIND, &project.path("in"), &options);
    assert_eq!(contracts(&project.checked()), ["old.common.money 1.0.0", "old.order.placed 1.0.0"]);
}

#[test]
fn each_of_two_changes_with_one_rule_and_path_gets_a_waiver() {
    let narrow = r#"{"type": "number", "minimum": 5, "maximum": 90}"#;
    let project = Project::with(&[
        ("in/order.placed/1.0.0.json", r#"{"type": "number", "minimum": 0, "maximum": 100}"#),
        ("in/order.placed/1.1.0.json", narrow),
        ("in/order.placed/1.2.0.json", narrow),
    ]);
    project.import(KIND);
    assert_eq!(project.checked().contracts().map(|it| it.waivers.len()).collect::<Vec<_>>(), [0, 2, 0]);
}

#[test]
fn a_broken_history_is_waived_and_named() {
    let project = Project::with(&[
        ("in/order.placed/1.0.0.json", r#"{"type": "object", "properties": {"a": {"type": "string"}}}"#),
        (
            "in/order.placed/1.1.0.json",
            r#"{"type": "object", "required": ["a"], "properties": {"a": {"type": "string"}}}"#,
        ),
        ("in/order.placed/2.0.0.json", ANY_OBJECT),
    ]);
    project.write("in/order.placed/1.2.0.json", project.read("in/order.placed/1.1.0.json"));
    let summary = project.import(KIND);
    let expected = "order.placed 1.1.0 changes more than its number allows, so it has 1 waiver";
    assert_eq!(messages(&summary, Level::Warning), [expected]);
    let registry = project.checked();
    let waived = registry.lookup("order.placed@1.1.0").unwrap();
    assert_eq!((waived.waivers[0].path.as_str(), waived.status), ("/a", Status::Deprecated));

    let before = project.files();
    let again = project.import(KIND);
    assert_eq!((again.count(Action::Unchanged), again.files.len(), project.files()), (4, 4, before.clone()));

    project.write("in/order.placed/3.0.0.json", MONEY);
    assert!(!project.import(KIND).report.has_errors());
    assert!(before.iter().all(|(path, content)| project.files()[path] == *content));
    assert_eq!(project.checked().lookup("order.placed").unwrap().waivers[0].rule, "missing-deprecation");
}

#[test]
fn nothing_that_differs_is_overwritten() {
    let project = Project::with(&[("in/order.placed.json", ORDER), ("in/common/money.json", MONEY)]);
    project.import(KIND);
    let contract = "contracts/events/order.placed/1.0.0.yaml";
    project.write(contract, project.read(contract).replace("Paid.", "Our own words."));
    let reworded = project.import(KIND);
    assert_eq!((reworded.count(Action::Kept), reworded.report.findings.len()), (1, 0));

    project.write("in/common/money.json", MONEY.replace("integer", "string"));
    project.write("in/order.refunded.json", ORDER);
    project.write("in/door.opened.json", ANY_OBJECT);
    let before = project.files();
    let summary = project.import(KIND);
    assert_eq!(
        messages(&summary, Level::Error),
        [
            "the registry has types/common/money.yaml already, with another meaning",
            "the registry has events/order.placed/1.0.0.yaml already, with another meaning",
            "this refers to types/common/money.yaml, which could not be imported",
        ]
    );
    assert!(before.iter().all(|(path, content)| project.files()[path] == *content));
    assert_eq!(contracts(&project.checked()), ["door.opened 1.0.0", "order.placed 1.0.0"]);
}

#[test]
fn a_present_library_with_other_definitions_is_not_used() {
    let project = Project::with(&[
        ("contracts/evolvent.yaml", "format: 1"),
        ("contracts/types/lib.yaml", "$defs: {id: {type: string}}"),
        ("in/lib.json", r#"{"$defs": {"id": {"type": "integer"}}}"#),
        ("in/a.sent.json", r#"{"$ref": "lib.json#/$defs/id"}"#),
    ]);
    assert!(project.import(KIND).report.has_errors());
    assert_eq!(contracts(&project.checked()), [""; 0]);
}

#[test]
fn each_fault_is_named_at_its_source_and_the_rest_is_imported() {
    let project = Project::with(&[
        ("in/a.json", "{\"type\":\n}"),
        ("in/b.json", "{\"type\": \"string\",\n\"pattern\": \"(\"}"),
        ("in/c.json", "{\"type\": \"array\",\n\"items\": {\"$ref\": \"missing.json\"}}"),
        ("in/d.json", "{\"type\": \"array\",\n\"items\": {\"$ref\": \"https://example.com/remote\"}}"),
        ("in/good.sent.json", "{\"type\": \"string\",\n\"examples\": [\"a\", 1]}"),
        ("in/good.sent.v1.json", "\n{\"type\": \"null\"}"),
    ]);
    let summary = project.import(KIND);
    let found: Vec<_> =
        summary.report.findings.iter().map(|it| (it.rule, it.location.as_ref().unwrap().line)).collect();
    let rules = ["syntax", "invalid-pattern", "dangling-ref", "dangling-ref", "not-carried", "left-out"];
    assert_eq!(found, rules.map(|rule| (rule, 2)), "{}", summary.report);
    let registry = project.checked();
    assert_eq!(contracts(&registry), ["good.sent 1.0.0"]);
    assert_eq!(registry.lookup("good.sent").unwrap().examples, [json!("a")]);
}

#[test]
fn no_name_leads_out_of_the_registry() {
    let project = Project::with(&[
        ("in/a.json", r#"{"type": "object", "x-evolvent": {"id": "../../../escaped", "version": "../1"}}"#),
        ("in/b.json", r#"{"type": "object", "self": {"vendor": "/tmp", "name": "..\\..\\x", "version": "1-0-0"}}"#),
        ("in/c.json", r#"{"type": "object", "x-evolvent": {"id": ".."}}"#),
        ("in/d.yaml", "{otc: 0.1.0, id: ../../t, fields: [{name: a, type: string}]}"),
        (
            "in/e.yaml",
            "asyncapi: 2.6.0\ninfo: {title: ../../s}\nchannels: {/../../c: {publish: {message: {payload: {items: {$ref: '#/components/schemas/..'}}}}}}\ncomponents: {schemas: {'..': {}}}",
        ),
    ]);
    for kind in [KIND, ImportKind::Otc, ImportKind::AsyncApi] {
        project.import(kind);
    }
    let written: Vec<String> =
        project.files().into_keys().filter(|path| !path.starts_with("in/") && !path.contains("evolvent")).collect();
    let expected =
        ["events/escaped/1.0.0", "events/event.c/1.0.0", "events/tmp.x/1.0.0", "services/s", "types/s", "types/t"];
    assert_eq!(written, expected.map(|path| format!("contracts/{path}.yaml")));
}

#[test]
fn a_dry_run_and_an_empty_source_write_nothing() {
    let project = Project::with(&[("in/a.sent.json", ANY_OBJECT), ("other/api.yaml", "asyncapi: 3.0.0")]);
    let mut options = ImportOptions::default();
    options.dry_run = true;
    assert!(project.import_with(KIND, &project.path("in"), &options).count(Action::Created) > 0);
    let error =
        import(KIND, &project.path("other"), &project.path("contracts"), &ImportOptions::default(), &mut |_| {});
    assert!(error.unwrap_err().to_string().ends_with("try `evolvent import asyncapi`"));
    assert!(!project.path("contracts").exists());
}

#[test]
fn a_file_as_windows_saves_it_keeps_what_was_typed() {
    let project = Project::with(&[]);
    let text = "\u{feff}---\r\ntype: string\r\nenum: [1.10, NO, 007, true]\r\n";
    project.write("in/a.sent.yml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(project.import(KIND).report.count(Level::Warning), 3);
    assert_eq!(
        project.value("contracts/events/a.sent/1.0.0.yaml")["payload"]["enum"],
        json!(["1.10", "NO", "007", "true"])
    );
}

#[test]
fn ids_with_one_rust_name_get_a_warning() {
    let project = Project::with(&[("in/cart.item_added.json", ANY_OBJECT), ("in/cart_item.added.json", ANY_OBJECT)]);
    let expected = "`cart_item.added` and `cart.item_added` are both `cart_item_added` in Rust";
    assert_eq!(messages(&project.import(KIND), Level::Warning), [expected]);
}
