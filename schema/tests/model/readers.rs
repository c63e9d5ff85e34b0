//! The branches that readers pick, and the steps that only their types or their picks make unsafe.

use evolvent_schema::changes::{Bump, Diff, Differ, Side};
use evolvent_schema::picking::{Branch, Marks, pick};
use evolvent_schema::{Model, Reading};
use serde_json::{Value, json};

fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required})
}

fn closed(properties: Value) -> Value {
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

fn text(most: u64) -> Value {
    json!({"type": "string", "maxLength": most})
}

/// Picks as generated code does, from the schemas that it embeds.
fn picked(schemas: [&Value; 2], value: &Value) -> Option<usize> {
    let mut model = Model::default();
    let schemas = schemas.map(|schema| {
        let whole = model.add_json(schema).unwrap();
        model.add_json(&serde_json::from_str(&model.bundle_bare(whole)).unwrap()).unwrap()
    });
    let marks = schemas.map(|schema| Marks::of(&model, schema));
    pick(
        &[0, 1].map(|index| Branch { model: &model, schema: schemas[index], marks: &marks[index] }),
        value.into(),
        Reading::Newer,
    )
}

#[test]
fn a_reader_takes_the_branch_with_the_mildest_flaws_in_either_order() {
    let (euro, both) = (json!({"const": "EUR"}), json!({"enum": ["EUR", "USD"]}));
    let refund = json!({"kind": "refund", "currency": "GBP"});
    let nested = |kind: &str| json!({"head": {"type": "array", "items": object(json!({"kind": {"const": kind}}), &[])}, "currency": both});
    let cases = [
        (
            json!({"kind": {"const": "charge"}, "currency": both}),
            json!({"kind": {"const": "refund"}, "currency": both}),
            &refund,
        ),
        (
            json!({"kind": {"enum": ["charge", "hold"]}}),
            json!({"kind": {"enum": ["refund", "void"]}, "currency": euro}),
            &refund,
        ),
        (json!({"kind": {"const": "charge"}}), json!({"kind": {"type": "string"}, "currency": both}), &refund),
        (json!({"kind": {"enum": ["a", "b"]}}), json!({"kind": text(2)}), &refund),
        (
            json!({"kind": {"enum": ["a", null]}}),
            json!({"kind": {"enum": ["refund", null]}, "currency": euro}),
            &refund,
        ),
        (nested("charge"), nested("refund"), &json!({"head": [{"kind": "refund"}], "currency": "GBP"})),
        (
            json!({"n": {"type": "integer", "minimum": 0}, "s": text(3)}),
            json!({"n": {"type": "integer", "maximum": -1}, "s": text(3)}),
            &json!({"n": -5, "s": "12345"}),
        ),
        (json!({"n": {"type": "integer", "format": "int8"}}), json!({"n": {"type": "integer"}}), &json!({"n": 300})),
    ];
    let mut cases =
        Vec::from(cases.map(|(wrong, right, value)| (object(wrong, &[]), object(right, &[]), value.clone())));
    cases.push((closed(json!({"b": text(3)})), closed(json!({"a": text(3)})), json!({"a": "12345"})));
    for (wrong, right, value) in cases {
        assert_eq!([picked([&wrong, &right], &value), picked([&right, &wrong], &value)], [Some(1), Some(0)], "{right}");
    }
}

#[test]
fn a_valid_value_stays_with_its_branch_even_if_the_type_cannot_hold_it() {
    let narrow = closed(json!({"n": {"type": "integer", "format": "int8"}}));
    assert_eq!(picked([&closed(json!({"s": text(3)})), &narrow], &json!({"n": 300})), Some(1));
}

fn diff(old: &Value, new: &Value) -> Diff {
    let mut model = Model::default();
    let [old, new] = [old, new].map(|schema| Side::of(model.add_json(schema).unwrap()));
    Differ::new(&model).diff(old, new)
}

/// The counterexample of the one rule that makes the step a major.
fn misread(old: &Value, new: &Value, rule: &str) -> Value {
    let found = diff(old, new);
    let majors: Vec<_> = found.changes.iter().filter(|change| change.bump == Bump::Major).collect();
    assert!(!majors.is_empty() && majors.iter().all(|it| it.rule.name == rule && it.is_misread), "{new}: {found:#?}");
    majors[0].backward.clone().or(majors[0].forward.clone()).unwrap()
}

fn assert_minor(old: &Value, new: &Value) {
    let found = diff(old, new);
    assert_eq!(found.required_bump(), Bump::Minor, "{new}: {found:#?}");
}

#[test]
fn a_branch_that_takes_another_ones_values_is_a_major() {
    let union = |most| {
        let short = object(json!({"id": text(9), "code": text(most)}), &["id", "code"]);
        object(json!({"by": {"anyOf": [short, object(json!({"id": text(9), "code": text(9)}), &["id"])]}}), &[])
    };
    let event = misread(&union(2), &union(4), "branch-changed");
    assert!((3..=4).contains(&event["by"]["code"].as_str().unwrap().len()), "{event}");
}

#[test]
fn a_new_value_that_an_older_reader_cannot_place_is_a_major() {
    let union = |later: Value| {
        let branch = |size: Value, required| object(json!({"a": text(1), "b": text(1), "size": size}), required);
        json!({"anyOf": [branch(json!({"enum": ["s", "m"]}), &["a"]), branch(later, &["b"])]})
    };
    let event =
        misread(&union(json!({"enum": ["l", "xl"]})), &union(json!({"enum": ["l", "xl", "xxl"]})), "branch-changed");
    assert_eq!(event["size"], "xxl");
}

#[test]
fn a_widened_branch_that_readers_still_tell_apart_is_a_minor() {
    let payment = |currencies: &[&str]| {
        let branch = |kind| object(json!({"kind": {"const": kind}, "currency": {"enum": currencies}}), &[]);
        json!({"anyOf": [branch("charge"), branch("refund")]})
    };
    assert_minor(&payment(&["EUR", "USD"]), &payment(&["EUR", "USD", "GBP"]));
    let contact = |inbox, pager| json!({"anyOf": [object(json!({"inbox": text(inbox)}), &["inbox"]), object(json!({"pager": text(pager)}), &["pager"])]});
    assert_minor(&contact(3, 3), &contact(9, 3));
    assert_minor(&contact(3, 3), &contact(9, 9));
}

#[test]
fn branches_that_tie_must_stay_apart_in_an_inherited_order_too() {
    let union = |most: [u64; 2]| json!({"anyOf": most.map(|most| object(json!({"code": text(most)}), &["code"]))});
    // 10 sorts before 5. A version that inherited the other order reads a code of 7 or of 12 letters differently.
    for (old, new) in [([10, 5], [10, 7]), ([10, 5], [12, 5])] {
        let mut model = Model::default();
        let [before, after] = [old, new].map(|most| Side::of(model.add_json(&union(most)).unwrap()));
        assert!(Differ::new(&model).diff(before, after).required_bump() <= Bump::Minor);
        let found = Differ::new(&model).diff(Side { has_inherited_order: true, ..before }, after);
        let rests_on_order = |message: &str| message.contains("depends on the order of branches");
        assert!(found.changes.iter().any(|change| rests_on_order(&change.message)), "{new:?}: {found:#?}");
        assert!(found.required_bump() > Bump::Minor);
    }
}

fn beside(entry: &Value, member: &Value) -> [Value; 2] {
    [json!({"id": text(9)}), json!({"id": text(9), "n": member})]
        .map(|properties| json!({"type": "object", "properties": properties, "additionalProperties": entry}))
}

#[test]
fn a_member_beside_a_map_needs_a_type_that_holds_the_same_values() {
    let (signed, unsigned) = (json!({"type": "integer"}), json!({"type": "integer", "minimum": 0}));
    let narrow = json!({"type": "integer", "format": "int32"});
    let wraps: [fn(&Value) -> Value; 5] = [
        Value::clone,
        |inner| json!({"type": "array", "items": inner}),
        |inner| json!({"anyOf": [object(json!({"x": inner}), &["x"]), {"type": "null"}]}),
        |inner| json!({"anyOf": [inner, {"type": "string"}]}),
        |inner| {
            let case = |kind: &str, x: &Value| object(json!({"kind": {"const": kind}, "x": x}), &["kind"]);
            json!({"oneOf": [case("a", inner), case("b", &json!({"type": "integer", "format": "int8"}))]})
        },
    ];
    let small = json!({"type": "integer", "minimum": 0, "maximum": 100});
    let small_byte = json!({"type": "integer", "minimum": 0, "maximum": 100, "format": "uint8"});
    let whole_float = json!({"type": "number", "multipleOf": 1});
    for wrap in wraps {
        for (entry, member) in [(&unsigned, &signed), (&signed, &narrow), (&narrow, &signed), (&whole_float, &signed)] {
            let [old, new] = beside(&wrap(entry), &wrap(member));
            assert!(misread(&old, &new, "map-key-declared").get("n").is_some());
        }
        for (entry, member) in [(&signed, &signed), (&narrow, &narrow), (&small, &small_byte)] {
            let [old, new] = beside(&wrap(entry), &wrap(member));
            assert_minor(&old, &new);
        }
    }
}

#[test]
fn a_uuid_or_a_timestamp_beside_a_map_of_strings_must_keep_their_text() {
    let cases = [("uuid", "^[A-F]{8}-0000-0000-0000-0{12}$"), ("date-time", r"^2030-01-01T00:00:00\.[0-9]+Z$")];
    for (format, pattern) in cases {
        let [old, new] =
            beside(&json!({"type": "string", "pattern": pattern}), &json!({"type": "string", "format": format}));
        assert!(misread(&old, &new, "map-key-declared")["n"].is_string());
    }
}
