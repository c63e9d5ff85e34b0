//! What counterexamples and samples look like.

use evolvent_schema::inclusion::{Checker, PathStep, Verdict};
use evolvent_schema::{Constraint, Format, Reading, Types};
use serde_json::{Value, json};

use crate::{lower, verdict};

const ORDER: &str = r#"{
    "type": "object",
    "required": ["order_id", "total", "placed_at"],
    "properties": {
        "order_id": {"type": "string"},
        "placed_at": {"type": "string", "format": "date-time"},
        "total": {
            "type": "object",
            "required": ["amount", "currency"],
            "properties": {"amount": {"type": "integer"}, "currency": {"type": "string", "pattern": "^[A-Z]{3}$"}}
        },
        "coupon": {"type": "string", "maxLength": 12, "examples": ["SPRING"]},
        "lines": {"type": "array", "items": {"type": "object", "properties": {"quantity": {"type": "integer", "maximum": 20}}}}
    }
}"#;

fn counterexample(writer: &str, reader: &str) -> Value {
    match verdict(writer, reader, Reading::Strict) {
        Verdict::Breaking(value) => value,
        other => panic!("{writer} {reader}: {other:?}"),
    }
}

#[test]
fn a_counterexample_is_small_and_believable() {
    let expected = json!({
        "order_id": "order-1042",
        "placed_at": "2025-03-14T09:26:53Z",
        "total": {"amount": 1999, "currency": "EUR"},
        "lines": [{"quantity": 10}],
    });
    assert_eq!(counterexample(ORDER, &ORDER.replace("20", "9")), expected);
}

#[test]
fn a_counterexample_changes_an_example_as_little_as_it_can() {
    let (model, [old, new]) = lower([ORDER, &ORDER.replace("20", "9")]);
    let mut example = json!({
        "order_id": "A-7",
        "placed_at": "2020-01-01T00:00:00+01:00",
        "total": {"amount": 5, "currency": "NOK"},
        "coupon": "X",
        "lines": [{"quantity": 2}],
        "undeclared": true,
    });
    let verdict = Checker::new(&model).includes(old, new, Reading::Strict, &[example.clone()]);
    example["lines"][0]["quantity"] = 10.into();
    example.as_object_mut().unwrap().remove("undeclared");
    assert_eq!(verdict, Verdict::Breaking(example));
}

#[test]
fn a_short_counterexample_beats_a_long_one() {
    for name in ["a", "b", "c", "d"] {
        let schema = |limit: u32| {
            format!(r#"{{"properties":{{"text":{{"maxLength":{limit}000}},"{name}":{{"maximum":{limit}}}}}}}"#)
        };
        assert_eq!(counterexample(&schema(2), &schema(1)), json!({name: 2}));
    }
}

#[test]
fn counterexamples_avoid_what_validators_dispute() {
    let text = |writer, reader| counterexample(writer, reader).as_str().unwrap().to_owned();
    assert!(!text(r#"{"type":"string","pattern":"^[a-z@]{3}$"}"#, r#"{"format":"email"}"#).contains('@'));
    assert!(!text(r#"{"type":"string","format":"date"}"#, r#"{"pattern":"^2"}"#).starts_with("0000"));
    assert!(!text(r#"{"type":"string","format":"time"}"#, r#"{"pattern":":[0-4].Z$"}"#).contains(":60"));
    assert_eq!(counterexample(r#"{"type":"integer"}"#, r#"{"maximum":9223372036854775807}"#), json!(10_u64.pow(19)));
}

#[test]
fn each_change_gets_its_own_counterexample() {
    let (model, [old, new]) = lower([ORDER, &ORDER.replace("20", "9").replace("12", "3")]);
    let mut checker = Checker::new(&model);
    let member = |name: &str| PathStep::Member(name.into());
    let long = checker.counterexample_at(old, new, &[member("coupon")], &Constraint::MaxLength(3), &[]).unwrap();
    assert!(long["coupon"].as_str().unwrap().len() > 3 && long.get("lines").is_none(), "{long}");
    let path = [member("lines"), PathStep::AnyItem, member("quantity")];
    let limit = Constraint::Maximum(evolvent_schema::Bound { limit: 9.into(), exclusive: false });
    let many = checker.counterexample_at(old, new, &path, &limit, &[]).unwrap();
    assert!(many["lines"][0]["quantity"] == 10 && many.get("coupon").is_none(), "{many}");
    assert_eq!(checker.counterexample_at(old, new, &[member("order_id")], &Constraint::Type(Types::STRING), &[]), None);
    assert_eq!(checker.counterexample_at(old, new, &[PathStep::OtherMember], &Constraint::Never, &[]), None);
}

#[test]
fn a_path_can_pin_a_branch_or_an_unnamed_member() {
    let (model, [writer, reader, branch]) = lower([
        r#"{"type":"object","properties":{"kind":{"enum":["a","b"]}},"additionalProperties":{"type":"integer"}}"#,
        r#"{"additionalProperties":{"type":"string"}}"#,
        r#"{"properties":{"kind":{"const":"b"}},"required":["kind"]}"#,
    ]);
    let path = [PathStep::Satisfying(branch), PathStep::OtherMember];
    let found = Checker::new(&model).counterexample_at(writer, reader, &path, &Constraint::Type(Types::STRING), &[]);
    assert_eq!(found, Some(json!({"kind": "b", "extra": 1})));
}

#[test]
fn samples_are_valid_varied_and_repeatable() {
    let (model, [order]) = lower([ORDER]);
    let mut checker = Checker::new(&model);
    let samples: Vec<Value> = (0..20).map(|seed| checker.sample(order, seed).unwrap()).collect();
    assert_eq!(Checker::new(&model).sample(order, 7).as_ref(), Some(&samples[7]));
    for (index, sample) in samples.iter().enumerate() {
        assert!(model.accepts(order, sample, Reading::Strict) && !samples[..index].contains(sample), "{sample}");
        assert!(Format::DateTime.accepts(sample["placed_at"].as_str().unwrap()));
        assert!(sample.get("coupon").is_none_or(|coupon| coupon == "SPRING"));
    }
    assert!(samples.iter().any(|sample| sample.pointer("/lines/0/quantity").is_some()));
    assert!(samples.iter().any(|sample| sample.get("lines").is_none()));
}

#[test]
fn a_name_that_slips_past_a_pattern_is_the_last_resort() {
    let writer = r#"{"type":"object","patternProperties":{"^.+$":{"type":"integer"}}}"#;
    assert_eq!(counterexample(writer, r#"{"additionalProperties":false}"#), json!({"extra": 1}));
    assert!(counterexample(writer, r#"{"additionalProperties":{"type":"integer"}}"#).get("").is_some());
    let (model, [map]) = lower([r#"{"type":"object","patternProperties":{"^x-.*$":{"const":7}}}"#]);
    let sample = Checker::new(&model).sample(map, 0).unwrap();
    assert!(sample.as_object().unwrap().values().eq([7].iter()), "{sample}");
}
