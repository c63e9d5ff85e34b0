use evolvent_schema::Reading::{self, Newer, Strict, Tolerant};
use serde_json::{Value, json};

use crate::lower;

fn payment() -> Value {
    json!({"required": ["kind"], "oneOf": [
        {"type": "object", "properties": {"kind": {"const": "card"}, "last4": {"maxLength": 4}}, "additionalProperties": false},
        {"type": "object", "properties": {"kind": {"const": "bank"}}, "required": ["iban"]},
        {"type": "null"},
    ]})
}

#[test]
fn each_reading_forgives_what_the_one_before_does_and_more() {
    let cases: [(Value, Value, Option<Reading>); 16] = [
        (json!({"properties": {}, "additionalProperties": false}), json!({"a": 1}), Some(Tolerant)),
        (json!({"unevaluatedProperties": false}), json!({"a": 1}), Some(Tolerant)),
        (json!({"additionalProperties": {"type": "string"}}), json!({"a": 1}), None),
        (json!({"enum": ["a"]}), json!("b"), Some(Tolerant)),
        (json!({"enum": [1, 2]}), json!(2.5), None),
        (json!({"maximum": 1}), json!(2), Some(Newer)),
        (json!({"pattern": "^a"}), json!("b"), Some(Newer)),
        (json!({"format": "uuid"}), json!("b"), None),
        (json!({"if": {"const": 5}, "then": {"maximum": 1}}), json!(5), Some(Newer)),
        (json!({"if": {"const": 5}, "then": false}), json!(6), Some(Strict)),
        (json!({"not": {"maximum": 1}}), json!(2), Some(Strict)),
        (payment(), json!({"kind": "cash"}), Some(Tolerant)),
        (payment(), json!({"kind": "card", "last4": "12345"}), Some(Newer)),
        (payment(), json!({"kind": "bank"}), None),
        (json!({"oneOf": [{"maximum": 5}, {"minimum": 3}]}), json!(4), None),
        (json!({"oneOf": [{"type": "null"}, {"type": "string", "maxLength": 1}]}), json!("ab"), Some(Newer)),
    ];
    for (schema, value, first) in cases {
        let (model, root) = lower(&schema);
        for reading in [Strict, Tolerant, Newer] {
            let expected = first.is_some_and(|first| first <= reading);
            assert_eq!(model.accepts(root, &value, reading), expected, "{schema} {value} {reading:?}");
            assert_eq!(model.faults(root, &value, reading).is_empty(), expected, "{schema} {value} {reading:?}");
        }
    }
}

#[test]
fn faults_name_the_pointer_the_cause_and_the_rule() {
    let (model, root) =
        lower(&json!({"required": ["id"], "properties": {"a/b": {"items": {"minimum": 1}}, "pay": payment()}}));
    let value = json!({"a/b": [1, 0], "pay": {"kind": "card", "last4": "12345"}});
    let mut faults: Vec<String> = model.faults(root, &value, Strict).iter().map(ToString::to_string).collect();
    faults.sort();
    assert_eq!(
        faults,
        [
            "at /a~1b/1: expected at least 1, found 0 (minimum)",
            "at /pay/last4: expected at most 4 characters, found 5 (maxLength)",
            "the member \"id\" is missing (required)",
        ]
    );
}
