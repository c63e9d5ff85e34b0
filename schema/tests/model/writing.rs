use evolvent_schema::Reading;
use serde_json::{Value, json};

use crate::lower;

fn canonical(schema: Value) -> String {
    let (model, root) = lower(&schema);
    model.canonical(root)
}

#[test]
fn prose_order_and_layout_leave_the_canonical_text_alone() {
    let cases = [
        (
            json!({"required": ["a", "b"], "enum": [1, "x"]}),
            json!({"enum": ["x", 1.0], "required": ["b", "a"], "description": "Hi."}),
        ),
        (
            json!({"items": {"type": "string", "minLength": 1}}),
            json!({"items": {"$ref": "#/$defs/a", "minLength": 1}, "$defs": {"a": {"type": "string"}}}),
        ),
        (json!({"oneOf": [{"type": "null"}, {"const": 1}]}), json!({"oneOf": [{"enum": [1]}, {"type": ["null"]}]})),
        (
            json!({"type": "array", "items": {"$ref": "#"}}),
            json!({"type": "array", "items": {"type": "array", "items": {"$ref": "#"}}}),
        ),
    ];
    for (one, other) in cases {
        assert_eq!(canonical(one.clone()), canonical(other), "{one}");
    }
}

#[test]
fn any_change_of_meaning_shows_in_the_canonical_text() {
    let nested = |leaf: Value| (0..6).fold(leaf, |inner, _| json!({"items": inner}));
    let members = json!({"properties": {"a": {}}});
    let cases = [
        (nested(json!({"maximum": 1})), nested(json!({"exclusiveMaximum": 1}))),
        (json!({"prefixItems": [{"const": 1}, {"const": 2}]}), json!({"prefixItems": [{"const": 2}, {"const": 1}]})),
        (json!({"const": [1, 2]}), json!({"const": [2, 1]})),
        (json!({"oneOf": [{}, {}]}), json!({"oneOf": [{}]})),
        (json!({"format": "int32"}), json!({"format": "int64"})),
        (json!({"default": 1}), json!({"default": 2})),
        (
            json!({"allOf": [members], "unevaluatedProperties": false}),
            json!({"allOf": [members, {"unevaluatedProperties": false}]}),
        ),
    ];
    for (one, other) in cases {
        assert_ne!(canonical(one.clone()), canonical(other), "{one}");
    }
}

#[test]
fn the_canonical_text_is_what_stored_locks_expect() {
    let schema = json!({"type": "object", "required": ["b", "a"], "properties": {"a": {"maximum": 1.50, "default": 1}, "b": {"$ref": "#"}}});
    assert_eq!(
        canonical(schema),
        "1\ndefault 1;{\"maximum\":1.5};\nproperties \"a\",\"b\"@0@1;required \"a\",\"b\";{\"type\":\"object\"};"
    );
}

#[test]
fn a_bare_bundle_keeps_the_tolerance_of_an_older_contains() {
    let draft = "https://json-schema.org/draft/2019-09/schema";
    let schema = json!({"$schema": draft, "items": [true], "contains": {"maximum": 0}, "unevaluatedItems": false});
    let (mut model, root) = lower(&schema);
    let bare = model.add_json(&model.bundle_bare(root).parse().unwrap()).unwrap();
    assert!(model.accepts(bare, &json!([2]), Reading::Newer));
    assert!(!model.accepts(bare, &json!([2, 0]), Reading::Strict));
}

#[test]
fn a_bundle_keeps_prose_and_keywords_that_collide() {
    let schema = json!({
        "title": "Tree", "const": {}, "enum": [{}], "dependentRequired": {"a": ["b"], "c": ["d"]},
        "properties": {"leaf": {"$ref": "#/$defs/a%20leaf"}, "up": {"$ref": "#"}},
        "$defs": {"a leaf": {"description": "Green.", "type": "string", "x-unit": "cm"}, "unused": {}},
    });
    let (model, root) = lower(&schema);
    assert_eq!(
        model.bundle(root),
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "Tree", "const": {}, "allOf": [{"const": {}}], "dependentRequired": {"a": ["b"], "c": ["d"]},
            "properties": {"leaf": {"$ref": "#/$defs/a_leaf"}, "up": {"$ref": "#"}},
            "$defs": {"a_leaf": {"description": "Green.", "type": "string", "x-unit": "cm"}},
        })
    );
}

#[test]
fn only_the_canonical_text_of_format_1_rounds_long_numbers() {
    use evolvent_schema::{Data, Decimal};
    let number = |text: &str| Data::Number(Decimal::parse(text).unwrap()).into();
    let (long, longest) = ("18446744073709551617", u128::MAX.to_string());
    let keywords = [("const", number(long)), ("default", number(long)), ("maximum", number(&longest))];
    let mut model = evolvent_schema::Model::default();
    let root = model.add_located(evolvent_text::build::object(keywords)).unwrap();
    assert_eq!(model.canonical(root), format!("0\ndefault {long};enum {long};{{\"maximum\":{longest}}};"));
    assert_eq!(
        model.canonical_format_1(root),
        "0\ndefault 18446744073709552000;enum 18446744073709552000;{\"maximum\":340282366920938463463374607431768211400};"
    );
}
