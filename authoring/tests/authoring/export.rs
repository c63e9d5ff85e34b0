use evolvent_authoring::{ExportKind, ExportOptions, ImportKind, export};
use evolvent_registry::{Level, Registry};
use evolvent_schema::Model;
use serde_json::json;

use crate::project::{Project, contracts, messages, shop};

const ROUND_TRIPS: [(ExportKind, ImportKind); 2] =
    [(ExportKind::JsonSchema, ImportKind::JsonSchema), (ExportKind::AsyncApi, ImportKind::AsyncApi)];

fn round_trip(before: &Registry, (out, back): (ExportKind, ImportKind)) -> Registry {
    let project = Project::with(&[]);
    project.export(out, before, &ExportOptions::default());
    assert_eq!(project.import(back).report.findings, []);
    let after = project.checked();
    assert_eq!(contracts(before), contracts(&after));
    for (old, new) in before.contracts().zip(after.contracts()) {
        assert_eq!(**old, **new, "{out:?}");
        assert_eq!(before.model().canonical(old.payload), after.model().canonical(new.payload), "{old} as {out:?}");
    }
    after
}

fn registry_of(payloads: &[&str]) -> Registry {
    let contract = |(index, payload)| {
        (
            format!("events/e{index}.sent/1.0.0.yaml"),
            format!("{{id: e{index}.sent, version: 1.0.0, payload: {payload}}}"),
        )
    };
    Registry::from_files(
        payloads.iter().enumerate().map(contract).chain([("evolvent.yaml".into(), "format: 1".into())]),
    )
}

#[test]
fn the_shop_comes_back_as_it_was() {
    let before = shop();
    let [_, after] = ROUND_TRIPS.map(|kinds| round_trip(&before, kinds));
    let users = |registry: &Registry| {
        let uses = |usages: &[evolvent_registry::Usage]| -> Vec<String> {
            registry
                .contracts()
                .filter(|it| usages.iter().any(|usage| usage.matches(it)))
                .map(ToString::to_string)
                .collect()
        };
        registry
            .services()
            .iter()
            .map(|it| (it.id.clone(), it.owner.clone(), uses(&it.produces), uses(&it.consumes)))
            .collect::<Vec<_>>()
    };
    assert_eq!(users(&before), users(&after));
}

#[test]
fn what_draft_7_spells_otherwise_comes_back() {
    let registry = registry_of(&[
        "true",
        "{prefixItems: [{type: string}], items: false}",
        "{dependentRequired: {a: [b]}, dependentSchemas: {c: {required: [d]}}}",
        "{properties: {next: {$ref: '#'}, n: {$ref: '#/$defs/n', maximum: 3}}, $defs: {n: {type: integer}}}",
        "{properties: {n: {$ref: '#/$defs/n'}}, $defs: {n: {type: string}}}",
        "{properties: {a: {}}, unevaluatedProperties: false}",
        "{$schema: 'http://json-schema.org/draft-04/schema#', type: integer, minimum: 0, exclusiveMinimum: true}",
        "{properties: {$ref: {const: {$ref: data}}}}",
        "{items: {$ref: '#/$defs/no'}, $defs: {no: false}}",
    ]);
    for kinds in ROUND_TRIPS {
        round_trip(&registry, kinds);
    }
    let summary = Project::with(&[]).export(ExportKind::AsyncApi, &registry, &ExportOptions::default());
    assert_eq!(
        messages(&summary, Level::Warning),
        [
            "AsyncAPI's schemas cannot have `unevaluatedProperties`, which e5.sent 1.0.0 uses",
            "AsyncAPI's schemas cannot have a member named `$ref`, which e7.sent 1.0.0 uses"
        ]
    );
}

#[test]
fn a_json_schema_stands_alone_and_imports_alone() {
    let (project, mut options) = (Project::with(&[]), ExportOptions::default());
    options.events = vec!["order.placed@1.1.0".into()];
    assert_eq!(project.export(ExportKind::JsonSchema, &shop(), &options).files.len(), 1);
    let schema = project.value("in/order.placed/1.1.0.json");
    assert_eq!(
        (&schema["title"], &schema["properties"]["total"]["$ref"]),
        (&json!("Order Placed"), &json!("#/$defs/money"))
    );
    Model::default().add_json(&schema).unwrap();
    assert!(!project.import(ImportKind::JsonSchema).report.has_errors());
    assert_eq!(project.checked().lookup("order.placed").unwrap().deprecation.as_ref().unwrap().successor, None);
}

#[test]
fn a_service_s_document_has_only_its_operations() {
    let (project, mut options) = (Project::with(&[]), ExportOptions::default());
    options.service = Some("billing".into());
    project.export(ExportKind::AsyncApi, &shop(), &options);
    let document = project.value("in/asyncapi.yaml");
    assert_eq!(document["info"]["title"], "Billing");
    let received = json!([{"$ref": "#/channels/order.placed/messages/order.placed-2.0.0"}]);
    assert_eq!(document["operations"]["billing.receive.order.placed"]["messages"], received);
    assert!(document["operations"].as_object().unwrap().keys().all(|key| key.starts_with("billing.")));
}

#[test]
fn the_registry_s_own_files_are_no_destination() {
    let project = Project::with(&[("contracts/evolvent.yaml", "format: 1")]);
    for out in ["contracts", "contracts/evolvent.yaml", "contracts/types/api.yaml"] {
        let error = export(ExportKind::AsyncApi, &project.checked(), &project.path(out), &ExportOptions::default())
            .unwrap_err();
        assert!(error.to_string().contains("own files"), "{error}");
    }
}
