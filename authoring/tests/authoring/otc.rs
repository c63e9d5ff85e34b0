use evolvent_authoring::{ExportKind, ExportOptions, ImportKind};
use evolvent_registry::Level;
use serde_json::json;

use crate::project::{Project, messages, shop, types};

const CATALOGUE: &str = "
{otc: 0.2.0, id: acme.entity, abstract: true, fields: [{name: id, type: string, required: true}, {name: note, type: string}]}
---
{otc: 0.2.0, id: acme.stamped, fields: [{name: at, type: string, constraints: {format: date-time, required: true}}]}
---
{otc: 0.2.0, id: acme.money, fields: [{name: amount, type: number}]}
---
{otc: 0.2.0, id: acme.money, version: 2.0.0, fields: [{name: cents, type: integer, required: true}]}
---
otc: 0.1.0
id: acme.order
name: Order
description: An order.
status: deprecated
tags: [sales]
extends: acme.entity
mixins: [acme.stamped]
fields:
  - {name: note, type: string, constraints: {nullable: true, enum: [a, b]}, meaning: order.note, hints: {privacy: {mask: true}}}
  - {name: total, type: '$ref:acme.money', description: With tax., constraints: {nullable: true}}
  - {name: tip, type: acme.money}
  - {name: link, type: string, default: 'https://example.com', constraints: {format: url, maxLength: 90}}
  - {name: codes, type: array, constraints: {minItems: 1}}
schema:
  properties: {codes: {items: {$ref: '#/$defs/code'}, minItems: 7}, link: {type: integer}}
  $defs: {code: {type: string}, unused: {}}
";

#[test]
fn a_type_is_its_inherited_and_own_fields() {
    let project = Project::with(&[("in/all.yaml", CATALOGUE)]);
    assert_eq!(project.import(ImportKind::Otc).report.findings, []);
    assert_eq!(
        types(&project.checked()),
        ["acme.entity", "acme.money-v2.0.0", "acme.money", "acme.order", "acme.stamped"]
    );
    let money = json!({"$ref": "acme.money-v2.0.0.yaml"});
    let properties = json!({
        "id": {"type": "string"},
        "note": {"type": ["string", "null"], "enum": ["a", "b", null], "x-otc-meaning": "order.note", "x-otc-hints": {"privacy": {"mask": true}}},
        "at": {"type": "string", "format": "date-time"},
        "total": {"description": "With tax.", "anyOf": [money, {"type": "null"}]},
        "tip": money,
        "link": {"type": "string", "format": "uri", "maxLength": 90, "default": "https://example.com"},
        "codes": {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/code"}},
    });
    let kept = json!({"id": "acme.order", "status": "deprecated", "tags": ["sales"], "extends": "acme.entity", "mixins": ["acme.stamped"]});
    let expected = json!({"title": "Order", "description": "An order.", "type": "object", "deprecated": true, "x-otc": kept,
        "required": ["id", "at"], "properties": properties, "$defs": {"code": {"type": "string"}}});
    assert_eq!(project.value("contracts/types/acme.order.yaml"), expected);
}

#[test]
fn faulty_types_are_left_out_with_those_that_use_them() {
    let faulty = "
{otc: 0.1.0, id: a.loop, extends: a.loop, fields: [{name: a, type: string}]}
---
{otc: 0.1.0, id: a.typo, fields: [{name: a, type: strng}]}
---
{otc: 0.1.0, id: a.base, colour: red, fields: [{name: a, type: string}]}
---
{otc: 0.1.0, id: a.retyped, extends: a.base, fields: [{name: a, type: integer}]}
---
{otc: 0.1.0, id: a.user, fields: [{name: a, type: a.typo}]}
---
{otc: 0.1.0, id: a.yes, fields: [{name: a, type: string, required: yes}]}
";
    let project = Project::with(&[("in/all.yaml", faulty)]);
    let summary = project.import(ImportKind::Otc);
    let expected = [
        "a.loop inherits from itself, or through more than 64 types",
        "there is no type `strng`",
        "the field `a` has the type string, and cannot change it to integer",
        "this refers to types/a.typo.yaml, which could not be imported",
        "`required` must be a boolean, but this is a string",
    ];
    assert_eq!(messages(&summary, Level::Error), expected);
    assert_eq!(messages(&summary, Level::Warning), ["OTC has no key `colour`, so it was dropped"]);
    assert_eq!(types(&project.checked()), ["a.base"]);
}

#[test]
fn imported_types_come_back_with_the_same_meaning() {
    let (first, second) = (Project::with(&[("in/all.yaml", CATALOGUE)]), Project::with(&[]));
    first.import(ImportKind::Otc);
    let before = first.checked();
    let summary = second.export(ExportKind::Otc, &before, &ExportOptions::default());
    assert_eq!(summary.report.findings.iter().flat_map(|it| &it.notes).collect::<Vec<_>>(), ["the `items` of `codes`"]);
    second.import(ImportKind::Otc);
    let after = second.checked();
    assert_eq!(types(&before), types(&after));
    for (old, new) in before.types().iter().zip(after.types()) {
        assert_eq!(before.model().canonical(old.schema), after.model().canonical(new.schema), "{}", old.path);
    }
    assert_eq!(second.value("in/acme.order-1.0.0.yaml")["fields"][1]["meaning"], "order.note");
}

#[test]
fn a_name_that_otc_cannot_hold_is_an_error_unless_asked_for() {
    let (project, mut options) = (Project::with(&[]), ExportOptions::default());
    options.events = vec!["order.placed@1.0.0".into()];
    let summary = project.export(ExportKind::Otc, &shop(), &options);
    assert_eq!(
        messages(&summary, Level::Error),
        ["order.placed 1.0.0 was left out: OTC's field names are camelCase, unlike `order_id`"]
    );
    assert!(!project.path("in/order.placed-1.0.0.yaml").exists());
    options.keep_names = true;
    assert!(!project.export(ExportKind::Otc, &shop(), &options).report.has_errors());
    let fields = &project.value("in/order.placed-1.0.0.yaml")["fields"];
    assert_eq!((&fields[0]["name"], &fields[1]["type"]), (&json!("order_id"), &json!("$ref:com.example.shop.money")));
}
