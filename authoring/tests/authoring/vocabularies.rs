//! Iglu and CDEvents.

use evolvent_authoring::{ImportKind, ImportOptions};
use evolvent_registry::{Level, Status};
use serde_json::{Value, json};

use crate::project::{Project, accepts, contracts, messages, types};

fn write_iglu(project: &Project, name: &str, version: &str, properties: Value) {
    let schema = json!({
        "$schema": "http://iglucentral.com/schemas/com.snowplowanalytics.self-desc/schema/jsonschema/1-0-0#",
        "self": {"vendor": "com.acme", "name": name, "format": "jsonschema", "version": version},
        "description": "A link.", "type": "object", "properties": properties, "additionalProperties": false,
    });
    project.write(&format!("in/com.acme/{name}/jsonschema/{version}"), schema.to_string());
}

#[test]
fn schemaver_additions_are_minors() {
    let project = Project::with(&[]);
    write_iglu(&project, "LinkClicked", "1-0-0", json!({}));
    write_iglu(&project, "LinkClicked", "1-0-1", json!({"n": {"type": "integer"}}));
    write_iglu(
        &project,
        "LinkClicked",
        "1-1-0",
        json!({"n": {"type": "integer", "maximum": 5, "exclusiveMaximum": true}}),
    );
    write_iglu(&project, "LinkClicked", "2-0-0", json!({}));
    write_iglu(&project, "page_left", "1-0-0", json!({"link": {"$ref": "iglu:com.acme/LinkClicked/jsonschema/1-1-0"}}));
    write_iglu(&project, "bad", "1-0-1", json!({}));
    let bad = "in/com.acme/bad/jsonschema/1-0-1";
    project.write(bad, project.read(bad).replace("1-0-1", "1.0"));
    let summary = project.import(ImportKind::Iglu);
    assert_eq!(messages(&summary, Level::Error), ["`1.0` is not a SchemaVer"]);
    let registry = project.checked();
    let versions = registry.event("com.acme.link_clicked").unwrap().versions();
    let found: Vec<_> = versions.iter().map(|it| (it.version.to_string(), it.waivers.len(), it.status)).collect();
    let old = Status::Deprecated;
    assert_eq!(
        found,
        [
            ("1.0.0".into(), 0, old),
            ("1.1.0".into(), 0, old),
            ("1.100.0".into(), 1, old),
            ("2.0.0".into(), 0, Status::Stable)
        ]
    );
    assert_eq!(versions[0].description.as_deref(), Some("A link."));
    assert!(accepts(&registry, "com.acme.page_left", json!({"link": {"n": 4}})));
    assert!(!accepts(&registry, "com.acme.page_left", json!({"link": {"n": 5}})));
}

fn cdevent(kind: &str, content: Value) -> String {
    let context = json!({"properties": {"type": {"enum": [kind]}, "links": {"$ref": "links/array"}}});
    let subject = json!({"properties": {"content": content}});
    let properties = json!({"context": context, "subject": subject});
    json!({"$id": format!("https://example.com/schema/{kind}"), "properties": properties, "$defs": {"n": {"type": "integer"}}}).to_string()
}

#[test]
fn a_cdevents_type_becomes_a_contract_for_its_content() {
    let content = json!({"type": "object", "properties": {"n": {"$ref": "#/$defs/n"}, "who": {"$ref": "common/who"}}});
    let project = Project::with(&[
        ("in/a.json", &cdevent("dev.cdevents.taskrun.started.0.3.0", content)),
        ("in/b.json", &cdevent("dev.cdeventsx.tool-job.paused.0.1.0-draft", json!({"type": "object"}))),
        ("in/person.json", r#"{"$id": "https://example.com/schema/common/who", "type": "string"}"#),
        ("in/links/array.json", r#"{"$id": "https://example.com/schema/links/array", "type": "array"}"#),
    ]);
    assert_eq!(project.import(ImportKind::CdEvents).report.findings, []);
    let registry = project.checked();
    assert_eq!(contracts(&registry), ["taskrun.started 0.3.0", "tool-job.paused 0.1.0"]);
    assert_eq!(types(&registry), ["a/n", "person"]);
    let started = registry.lookup("taskrun.started").unwrap();
    assert_eq!(
        (started.wire.cdevents.as_deref(), started.name.as_deref()),
        (Some("dev.cdevents.taskrun.started"), Some("Task Run Started"))
    );
    assert_eq!(registry.lookup("tool-job.paused").unwrap().status, Status::Draft);
    assert!(accepts(&registry, "taskrun.started", json!({"n": 1, "who": "a"})));
    assert!(
        !accepts(&registry, "taskrun.started", json!({"n": "1"}))
            && !accepts(&registry, "taskrun.started", json!({"who": 1}))
    );
}

#[test]
fn a_cdevents_type_does_not_join_a_namesake() {
    let project = Project::with(&[
        ("in/a.json", &cdevent("dev.cdevents.ticket.closed.0.2.0", json!({"type": "object"}))),
        ("contracts/evolvent.yaml", "format: 1"),
        ("contracts/events/ticket.closed/1.0.0.yaml", "{id: ticket.closed, version: 1.0.0, payload: {}}"),
    ]);
    assert!(project.import(ImportKind::CdEvents).report.has_errors());
    let mut options = ImportOptions::default();
    options.prefix = Some("cdevents".into());
    project.import_with(ImportKind::CdEvents, &project.path("in"), &options);
    assert_eq!(contracts(&project.checked()), ["cdevents.ticket.closed 0.2.0", "ticket.closed 1.0.0"]);
}
