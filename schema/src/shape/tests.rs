use serde_json::{Value, json};

use super::*;
use crate::Model;

/// The type as text, a few levels deep, with `!` where the evaluator is needed.
fn describe(schema: Value) -> String {
    let mut model = Model::default();
    let root = model.add_json(&schema).unwrap();
    text(&model, &Parts::of(root), 4)
}

fn text(model: &Model, parts: &Parts, depth: usize) -> String {
    let Some(depth) = depth.checked_sub(1) else { return "…".into() };
    let inner = |parts: &Parts| text(model, parts, depth);
    let sorted = |mut items: Vec<String>| {
        items.sort();
        items.join(", ")
    };
    let shape = model.shape(parts);
    let kind = match &shape.kind {
        Kind::Integer(integer) => integer.to_string(),
        Kind::Nullable(parts) => format!("{}?", inner(parts)),
        Kind::List(parts) => format!("[{}]", inner(parts)),
        Kind::Map(others) => format!("map {}", inner(&others.values)),
        Kind::Enum(values) => format!("enum({})", sorted(values.iter().map(|value| value.value.to_string()).collect())),
        Kind::Tuple(tuple) => format!("tuple({}/{}, {})", tuple.required, tuple.items.len(), tuple.rest.is_some()),
        Kind::Record(record) => {
            let mark = |member: &Member| if member.required.is_some() { ":" } else { "?:" };
            let members = record.members.iter().map(|it| format!("{}{} {}", it.name, mark(it), inner(&it.parts)));
            format!("{:?} {{{}}}", record.others.openness, sorted(members.collect()))
        }
        Kind::Tagged(union) => {
            let cases = union.cases.iter().map(|case| format!("{} {}", case.values.join("|"), inner(&case.parts)));
            format!("by {} <{}>", union.tag, sorted(cases.collect()))
        }
        Kind::Union(variants) => {
            format!("<{}>", variants.iter().map(|variant| inner(&variant.parts)).collect::<Vec<_>>().join(" | "))
        }
        Kind::String(None) => "String".into(),
        other => format!("{other:?}"),
    };
    if shape.evaluated.is_empty() { kind } else { format!("{kind}!") }
}

#[track_caller]
fn all_are(expected: &str, schemas: Value) {
    for schema in schemas.as_array().unwrap() {
        assert_eq!(describe(schema.clone()), expected, "{schema}");
    }
}

#[test]
fn an_integer_is_as_wide_as_its_bounds_and_as_narrow_as_its_format() {
    let integer = |mut keywords: Value| {
        keywords["type"] = "integer".into();
        describe(keywords)
    };
    assert_eq!(integer(json!({})), "i64");
    assert_eq!(integer(json!({"minimum": 1, "maximum": 5})), "u64");
    assert_eq!(integer(json!({"exclusiveMinimum": -1})), "u64");
    assert_eq!(integer(json!({"minimum": -0.5, "maximum": u64::MAX})), "u64");
    assert_eq!(integer(json!({"minimum": -1, "maximum": u64::MAX})), "i128");
    assert_eq!(integer(json!({"minimum": 0, "maximum": 1e30})), "u128");
    assert_eq!(integer(json!({"minimum": 0, "format": "int32"})), "i32");
}

#[test]
fn spellings_of_one_meaning_have_one_shape() {
    all_are(
        "String?",
        json!([{"type": ["string", "null"]}, {"anyOf": [{"type": "null"}, {"type": "string"}]},
               {"oneOf": [{"$ref": "#/$defs/a"}, {"const": null}], "$defs": {"a": {"type": "string"}}}]),
    );
    all_are(
        "<i64 | String>",
        json!([{"type": ["string", "integer"]}, {"oneOf": [{"type": "string"}, {"type": "integer"}]}]),
    );
    all_are(
        r#"enum("a", "b")"#,
        json!([{"enum": ["b", "a"]}, {"oneOf": [{"const": "a"}, {"const": "b"}]},
               {"type": "string", "enum": ["a", "b", 1]}, {"allOf": [{"enum": ["a", "b", "c"]}, {"enum": ["a", "b"]}]}]),
    );
    all_are(
        "Closed {a: String, b?: Boolean}",
        json!([{"type": "object", "properties": {"a": {"type": "string"}, "b": {"type": "boolean"}},
                "required": ["a"], "additionalProperties": false},
               {"allOf": [{"properties": {"b": {"type": "boolean"}}}, {"type": "object", "required": ["a"]}],
                "properties": {"a": {"type": "string"}}, "unevaluatedProperties": false}]),
    );
}

#[test]
fn a_tagged_union_keeps_the_tag_and_shares_the_members_around_it() {
    let branch = |kind: Value| json!({"type": "object", "properties": {"kind": {"enum": kind}}, "required": ["kind"]});
    let schema =
        json!({"properties": {"id": {"type": "string"}}, "oneOf": [branch(json!(["a"])), branch(json!(["b", "c"]))]});
    assert_eq!(describe(schema), "by kind <a Ordinary {id?: String}, b|c Ordinary {id?: String}>");
}

#[test]
fn the_order_of_branches_does_not_matter() {
    let branch = |kind: &str| json!({"type": "object", "properties": {"a": {"type": kind}}});
    let [first, second] =
        [["string", "boolean"], ["boolean", "string"]].map(|kinds| json!({"anyOf": kinds.map(branch)}));
    assert!(describe(first.clone()).starts_with("<Ordinary"));
    assert_eq!(describe(first), describe(second));
}

#[test]
fn what_a_type_cannot_say_is_left_to_the_evaluator() {
    let either =
        json!({"type": "object", "properties": {"a": true}, "oneOf": [{"required": ["a"]}, {"required": ["b"]}]});
    assert_eq!(describe(either), "Ordinary {a?: Any, b?: Any}!");
    assert_eq!(describe(json!({"type": "string", "not": {"const": "a"}})), "String!");
    assert_eq!(describe(json!({"anyOf": [{"enum": ["a"]}, {"type": "string"}]})), "String");
}

#[test]
fn containers_and_recursion() {
    assert_eq!(describe(json!({"type": "array", "items": {"$ref": "#"}})), "[[[[…]]]]");
    assert_eq!(describe(json!({"type": "object", "additionalProperties": {"type": "number"}})), "map Number");
    let pair = json!({"type": "array", "prefixItems": [true, true], "minItems": 1, "items": false});
    assert_eq!(describe(pair), "tuple(1/2, false)");
    assert_eq!(describe(json!({"minimum": 1})), "Any");
    assert_eq!(describe(json!({"required": ["a"]})), "<Open {a: Any} | Any>");
}
