//! The one-pass checks against the evaluator, on schemas of every kind.

use std::cell::RefCell;
use std::fs;

use evolvent::derived::Schema;
use evolvent::{Descriptor, Reading, Version};
use evolvent_schema::{Model, NodeId, equal};
use serde_json::{Value, json};

use crate::values;

thread_local!(static TEXT: RefCell<String> = RefCell::default());

/// Holds reading and writing to the evaluator's verdicts. Gives how many values were valid, and how many proved.
fn compare(schema: &Value, values: impl FnOnce(&Model, NodeId) -> Vec<Value>) -> (usize, usize) {
    static EVENT: Descriptor<'_> = Descriptor::new("any", Version::new(1, 0, 0));
    let mut model = Model::default();
    let Ok(root) = model.add_json(schema) else { return (0, 0) };
    TEXT.set(model.bundle_bare(root));
    let held = Schema::new(&EVENT, || TEXT.take());
    let (mut valid, mut proved) = (0, 0);
    for value in values(&model, root) {
        for text in [value.to_string(), format!("{value:#}")] {
            for reading in [Reading::Strict, Reading::Tolerant, Reading::Newer] {
                let is_read = held.read::<Value>(text.as_bytes(), reading).is_ok();
                assert_eq!(is_read, model.accepts(root, &value, reading), "{reading:?} {value} under {schema}");
            }
        }
        let (is_valid, mut out) = (model.accepts(root, &value, Reading::Strict), Vec::new());
        assert_eq!(held.write(&value, &mut out).is_ok(), is_valid, "writing {value} under {schema}");
        if is_valid {
            assert!(
                equal(&held.read::<Value>(&out, Reading::Strict).unwrap(), &value),
                "{value} changed under {schema}"
            );
            valid += 1;
            proved += usize::from(held.proves(&value.to_string()));
        }
    }
    (valid, proved)
}

#[test]
fn everyday_keywords_need_no_evaluator() {
    let case =
        |tag: &str| json!({"required": ["t", tag], "properties": {"t": {"const": tag}, tag: {"type": "integer"}}});
    let schemas = json!([
        {"type": "integer", "exclusiveMinimum": 0, "maximum": 10.5, "multipleOf": 2},
        {"type": "number", "minimum": -273.15, "exclusiveMaximum": 1000},
        {"$schema": "http://json-schema.org/draft-04/schema#", "type": "integer", "minimum": 1},
        {"type": ["string", "null"], "minLength": 2, "maxLength": 4},
        {"type": "string", "pattern": "^[a-c]{2}\\d$"},
        {"type": "string", "format": "date-time"},
        {"type": "string", "format": "uuid"},
        {"enum": ["EUR", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", null]},
        {"type": ["string", "integer", "boolean"], "minimum": 1, "maxLength": 1},
        {"minLength": 1, "maximum": 1},
        {"type": "array", "items": {"type": "string"}, "uniqueItems": true, "minItems": 2, "maxItems": 3},
        {"type": "array", "prefixItems": [{"type": "string"}, {"type": "boolean"}], "items": false, "minItems": 1},
        {"type": "object", "additionalProperties": {"type": "integer"}, "minProperties": 1, "maxProperties": 2},
        {"type": "object", "patternProperties": {"^extra[01]$": {"type": "string"}}, "additionalProperties": false},
        {"type": "object", "properties": {"a": {}, "b": {}}, "dependentRequired": {"a": ["b"]}, "additionalProperties": false},
        {"type": "object", "allOf": [{"properties": {"a": {"minimum": 1}}}, {"required": ["a"], "properties": {"a": {"type": "integer"}}}]},
        {"type": "object", "oneOf": [case("a"), case("z")]},
        {"type": "object", "required": ["a\"é"], "properties": {"a\"é": {"type": "array", "items": {"$ref": "#"}}}},
    ]);
    for schema in schemas.as_array().unwrap() {
        let (valid, proved) = compare(schema, |model, root| values::around(model, root, 20));
        assert!(valid >= 20 && proved * 10 >= valid * 9, "{proved} of {valid} proved under {schema}");
    }
}

#[test]
fn rare_keywords_are_enforced_too() {
    let schemas = json!([
        {"type": "integer", "not": {"multipleOf": 2}},
        {"enum": [1, 10, 0.25, true, [], {}]},
        {"type": "array", "items": {"enum": [1, 3, 0]}, "uniqueItems": true, "minItems": 2},
        {"type": "array", "contains": {"type": "null"}, "maxContains": 1},
        {"type": "object", "propertyNames": {"pattern": "0$"}, "minProperties": 2},
        {"type": ["object", "null"], "if": {"required": ["extra0"]}, "then": {"required": ["extra1"]}},
        {"oneOf": [{"type": "integer"}, {"minimum": 1}]},
        {"anyOf": [{"required": ["a"], "properties": {"a": {"type": "string"}}}, {"required": ["b"]}], "unevaluatedProperties": false},
    ]);
    for schema in schemas.as_array().unwrap() {
        let (valid, _) = compare(schema, |model, root| values::around(model, root, 20));
        assert!(valid > 0, "no valid value under {schema}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_corpus_gets_the_verdicts_of_the_evaluator() {
    for set in ["cdevents", "iglu", "reports", "suite"] {
        let path = format!("{}/../../../shared/corpus/sets/decode-{set}.jsonl", env!("CARGO_MANIFEST_DIR"));
        let (mut valid, mut proved) = (0, 0);
        for line in fs::read_to_string(path).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let given = ["valid", "invalid"].iter().flat_map(|key| case[key].as_array().unwrap().iter().take(6));
            let values = given.zip(0..).flat_map(|(value, seed)| values::with_variations(value.clone(), seed));
            let counts = compare(&case["schema"], |_, _| values.collect());
            (valid, proved) = (valid + counts.0, proved + counts.1);
        }
        println!("{set}: {proved} of {valid} valid values proved in one pass");
        assert!(proved > 0);
    }
}

#[test]
fn long_numbers_are_checked_and_read_exactly() {
    static EVENT: Descriptor<'_> = Descriptor::new("any", Version::new(1, 0, 0));
    let json = || r#"{"uniqueItems": true, "items": {"type": "integer", "maximum": 100000000000000000001}}"#.to_owned();
    let held = Schema::new(&EVENT, json);
    let read = |text: &str| held.read::<Vec<u128>>(text.as_bytes(), Reading::Strict).map_err(|it| it.rule().to_owned());
    let long = 10_u128.pow(20);
    assert_eq!(read("[1.0, 1e20, 100000000000000000001]"), Ok(vec![1, long, long + 1]));
    assert_eq!(read("[100000000000000000002]"), Err("maximum".into()));
    assert_eq!(read("[1.0000000000000000001]"), Err("type".into()));
    assert_eq!(read("[-1.0]"), Err("range".into()));
    assert_eq!(held.validate(&[long + 2]).unwrap_err().rule(), "maximum");
}
