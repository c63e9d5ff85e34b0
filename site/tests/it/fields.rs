//! The field tree.

use serde_json::{Value, json};

use crate::support::{Built, assert_has, contract, file, registry};

const PAGE: &str = "events/a.made/latest.html";

fn page_of(payload: Value) -> Built {
    Built::of(&registry([contract("a.made", "1.0.0", json!({"payload": payload}))]))
}

#[test]
fn constraints_read_as_plain_words() {
    let cases = [
        (json!({"type": "integer", "minimum": 1, "maximum": 5}), "integer from 1 to 5"),
        (json!({"type": "number", "exclusiveMinimum": 0, "maximum": 1}), "number more than 0 and at most 1"),
        (
            json!({"allOf": [{"type": "number", "minimum": 1}, {"minimum": 3, "multipleOf": 0.5}]}),
            "number at least 3 a multiple of 0.5",
        ),
        (json!({"type": "string", "minLength": 1, "maxLength": 1}), "string exactly 1 character"),
        (json!({"type": "string", "pattern": "^<a>$", "default": "<a>"}), "string matches ^<a>$ defaults to \"<a>\""),
        (json!({"anyOf": [{"type": "string", "format": "uuid"}, {"type": "null"}]}), "uuid or null"),
        (json!({"enum": ["a", 1]}), "string or integer One of \"a\" 1"),
        (json!({"const": true, "deprecated": true}), "boolean deprecated always true"),
        (
            json!({"type": "array", "minItems": 1, "maxItems": 3, "uniqueItems": true, "items": {"type": "string", "maxLength": 2}}),
            "array of string 1 to 3 items no two items alike each item: at most 2 characters",
        ),
        (
            json!({"type": "object", "required": ["p", "q"], "dependentRequired": {"p": ["r"]}}),
            "object p requires r has p and q",
        ),
        (json!({"type": "object", "additionalProperties": false}), "object no other fields"),
        (json!({"oneOf": [{"const": "a"}, {"type": "null"}]}), "string or null One of \"a\" null"),
        (json!(false), "not allowed"),
        (json!({"description": "Some *words*."}), "any Some words ."),
    ];
    let mut properties: serde_json::Map<_, _> =
        cases.iter().enumerate().map(|(at, case)| (format!("f{at:02}"), case.0.clone())).collect();
    properties.insert("last".into(), json!({}));
    let site = page_of(json!({"type": "object", "properties": properties}));
    for (at, (_, expected)) in cases.iter().enumerate() {
        assert_eq!(site.at(PAGE, &format!("field.f{at:02}")), format!("f{at:02} {expected}"));
    }
}

#[test]
fn variants_maps_tuples_and_conditions_have_rows() {
    let variant = |tag: &str| json!({"type": "object", "required": ["kind"], "properties": {"kind": {"const": tag}, "n": {"type": "integer"}}});
    let site = page_of(json!({
        "type": "object",
        "properties": {
            "pay": {"oneOf": [variant("card"), variant("cash")]},
            "map": {"type": "object", "patternProperties": {"^x": {"type": "string"}}, "additionalProperties": {"type": "integer"}},
            "pair": {"type": "array", "prefixItems": [{"type": "string"}], "items": {"type": "boolean"}},
        },
        "if": {"required": ["pay"]}, "then": {"required": ["map"]}, "not": {"required": ["gone"]},
    }));
    for (anchor, expected) in [
        ("field.pay", "pay object kind tells the variants apart 2 variants"),
        ("field.pay:cash", "one of cash object 2 fields"),
        ("field.pay:cash.kind", "kind string required always \"cash\""),
        ("field.map:~5ex", "fields matching ^x string"),
        ("field.map:any-other-field", "Any other field integer"),
        ("field.pair:item-1", "Item 1 string"),
        ("field.pair:each-further-item", "Each further item boolean"),
        ("field:if", "If has pay"),
        ("field:then", "Then has map"),
        ("field:must-not-be", "Must not be has gone"),
    ] {
        assert_eq!(site.at(PAGE, anchor), expected);
    }
}

#[test]
fn recursion_links_back() {
    let site = page_of(json!({
        "type": "object",
        "properties": {"tree": {"$ref": "#/$defs/node"}, "whole": {"$ref": "#"}},
        "$defs": {"node": {"type": "object", "properties": {"children": {"type": "array", "items": {"$ref": "#/$defs/node"}}}}},
    }));
    assert_eq!(site.at(PAGE, "field.tree.children"), "children array of object Recursive: the same as tree");
    assert_eq!(site.at(PAGE, "field.whole"), "whole object Recursive: the same as the whole value");
}

#[test]
fn a_diamond_of_references_stays_small_and_complete() {
    let level = |depth: usize| {
        let next = json!({"$ref": format!("#/$defs/d{}", depth + 1)});
        (format!("d{depth}"), json!({"type": "object", "properties": {"left": next, "right": next}}))
    };
    let mut definitions: serde_json::Map<_, _> = (0..40).map(level).collect();
    definitions.insert("d40".into(), json!({"type": "object", "properties": {"bottom": {"type": "string"}}}));
    let payload = json!({"$ref": "#/$defs/d0", "$defs": definitions});
    let site = Built::of(&registry([contract("a.made", "1.0.0", json!({"payload": payload}))]));
    assert!(site.file(PAGE).matches("class=\"row\"").count() < 500);
    assert_has(&site.text(PAGE), "bottom string");
    assert_has(&site.text(PAGE), "Continued below");
}

#[test]
fn a_shared_type_is_expanded_each_time_and_its_definitions_have_rows() {
    let money = json!({"$ref": "../../types/common.json#/$defs/money"});
    let common =
        json!({"$defs": {"money": {"title": "Money", "type": "object", "properties": {"cents": {"type": "integer"}}}}});
    let payload = json!({"type": "object", "properties": {"net": money, "tax": money}});
    let site = Built::of(&registry([
        file("types/common.json", common),
        contract("a.made", "1.0.0", json!({"payload": payload})),
    ]));
    assert_eq!(site.at(PAGE, "field.tax"), "tax Money 1 field");
    assert_eq!(site.at(PAGE, "field.tax.cents"), "cents integer");
    assert_has(site.file(PAGE), "href=\"../../types/common.html#field:money\"");
    assert_has(&site.at("types/common.html", "field:money.cents"), "cents integer");
}

#[test]
fn a_field_says_since_when_unless_its_parent_does() {
    let version = |version: &str, properties: Value| {
        contract("a.made", version, json!({"payload": {"type": "object", "properties": properties}}))
    };
    let object = |properties: Value| json!({"type": "object", "properties": properties});
    let site = Built::of(&registry([
        version("1.0.0", json!({"a": {}, "back": {}})),
        version("1.1.0", json!({"a": {}, "back": {}, "b": object(json!({"c": {}}))})),
        version("2.0.0", json!({"a": {}, "b": object(json!({"c": {}, "d": {}}))})),
        version("2.1.0", json!({"a": {}, "b": object(json!({"c": {}, "d": {}})), "back": {}})),
    ]));
    for (anchor, expected) in [
        ("field.a", "a any"),
        ("field.b", "b object since 1.1 2 fields"),
        ("field.b.c", "c any"),
        ("field.b.d", "d any since 2.0"),
        ("field.back", "back any since 2.1"),
    ] {
        assert_eq!(site.at(PAGE, anchor), expected);
    }
}

#[test]
fn a_shared_type_with_more_fields_says_so() {
    let money = json!({"$ref": "../../types/money.json"});
    let shared = json!({"title": "Money", "type": "object", "properties": {"cents": {"type": "integer"}}});
    let properties = json!({
        "more": {"allOf": [money, {"properties": {"rate": {"type": "number"}}}]},
        "same": {"allOf": [money, {"required": ["cents"]}]},
    });
    let site = Built::of(&registry([
        file("types/money.json", shared),
        contract("a.made", "1.0.0", json!({"payload": {"type": "object", "properties": properties}})),
    ]));
    assert_eq!(site.at(PAGE, "field.more"), "more Money with more fields 2 fields");
    assert_eq!(site.at(PAGE, "field.same"), "same Money 1 field");
}

#[test]
fn what_the_parent_of_a_union_requires_is_required_in_its_variants() {
    let variant = |tag: &str| json!({"properties": {"kind": {"const": tag}, "n": {"type": "integer"}, "o": {}}});
    let tagged = json!({"type": "object", "required": ["kind", "n"], "oneOf": [variant("card"), variant("cash")]});
    let typed = |name: &str| json!({"properties": {"n": {"type": name}}});
    let untagged = json!({"type": ["object", "null"], "required": ["n"], "anyOf": [typed("string"), typed("boolean")]});
    let mut refined = untagged.clone();
    refined["properties"] = json!({"n": {}});
    let payload = json!({"type": "object", "properties": {"a": tagged, "b": untagged, "c": refined}});
    let site = Built::of(&registry([
        file("types/pay.json", payload.clone()),
        contract("a.made", "1.0.0", json!({"payload": payload})),
    ]));
    for page in [PAGE, "types/pay.html"] {
        assert_eq!(site.at(page, "field.a:cash.kind"), "kind string required always \"cash\"");
        assert_eq!(site.at(page, "field.a:cash.n"), "n integer required");
        assert_eq!(site.at(page, "field.a:cash.o"), "o any");
        assert_eq!(site.at(page, "field.b:variant-1.n"), "n string required");
        assert_eq!(site.at(page, "field.c:variant-1.n"), "n string required");
    }
}

#[test]
fn only_values_limits_and_defaults_that_hold_are_shown() {
    let cases = [
        (json!({"type": "array", "items": {"enum": ["a", "b"]}}), "array of string Each item is one of \"a\" \"b\""),
        (json!({"type": "array", "items": {"const": "a"}}), "array of string each item: always \"a\""),
        (json!({"type": "string", "enum": ["a", null, "b", 1]}), "string One of \"a\" \"b\""),
        (json!({"enum": ["a", null]}), "string or null One of \"a\" null"),
        (json!({"type": ["string", "null"], "not": {"const": null}}), "string 1 rule"),
        (json!({"type": "string", "maximum": 3, "minItems": 1, "maxLength": 2}), "string at most 2 characters"),
        (json!({"type": "integer", "pattern": "a", "required": ["b"]}), "integer"),
        (json!({"type": "integer", "default": "none"}), "integer"),
    ];
    let mut properties: serde_json::Map<_, _> =
        cases.iter().enumerate().map(|(at, case)| (format!("f{at}"), case.0.clone())).collect();
    properties.insert("last".into(), json!({}));
    let site = page_of(json!({"type": "object", "properties": properties}));
    for (at, (_, expected)) in cases.iter().enumerate() {
        assert_eq!(site.at(PAGE, &format!("field.f{at}")), format!("f{at} {expected}"));
    }
}
