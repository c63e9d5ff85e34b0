use evolvent_schema::changes::{Bump, Diff, Differ, RULES, Side};
use evolvent_schema::{Model, Reading};
use serde_json::{Value, json};

/// Also holds each change's counterexamples against both schemas.
pub fn diff(old: &Value, new: &Value) -> Diff {
    let mut model = Model::default();
    let [old, new] = [old, new].map(|schema| model.add_json(schema).unwrap());
    let diff = Differ::new(&model).diff(Side::of(old), Side::of(new));
    for change in &diff.changes {
        for (witness, writer, reader) in [(&change.backward, old, new), (&change.forward, new, old)] {
            let Some(witness) = witness else { continue };
            assert!(
                model.accepts(writer, witness, Reading::Strict)
                    && (change.is_misread || !model.accepts(reader, witness, Reading::Strict)),
                "{change:?}"
            );
        }
    }
    diff
}

pub fn names(diff: &Diff) -> Vec<String> {
    let mut names: Vec<_> =
        diff.changes.iter().map(|change| format!("{} {}", change.rule.name, change.path).trim().to_owned()).collect();
    names.sort();
    names
}

pub fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required})
}

#[test]
fn each_fixture_shows_its_rule_alone() {
    for rule in RULES {
        let [old, new]: [Value; 2] = [rule.old, rule.new].map(|text| serde_json::from_str(text).unwrap());
        let found = diff(&old, &new);
        let others: Vec<_> =
            found.changes.iter().filter(|change| change.rule != *rule).map(|change| change.rule.name).collect();
        assert_eq!(others, [""; 0], "{}", rule.name);
        assert!(
            found.changes.len() == others.len() + 1 && found.required_bump() == rule.bump,
            "{}: {found:?}",
            rule.name
        );
        for side in [&old, &new] {
            assert_eq!(diff(side, side).changes, [], "{}", rule.name);
        }
    }
}

#[test]
fn each_change_gets_a_counterexample_of_its_own() {
    let old = object(json!({"qty": {"type": "integer", "maximum": 9}, "size": {"enum": ["s", "m"]}}), &[]);
    let new = object(
        json!({"qty": {"type": "integer", "maximum": 5}, "size": {"enum": ["s"]}, "unit": {"type": "string"}}),
        &["unit"],
    );
    let found = diff(&old, &new);
    assert_eq!(names(&found), ["bound-tightened /qty", "enum-value-removed /size", "required-added /unit"]);
    let witness =
        |path: &str| found.changes.iter().find(|change| change.path == path).unwrap().backward.clone().unwrap();
    assert!(witness("/qty")["qty"].as_i64().unwrap() > 5);
    assert_eq!(witness("/size")["size"], "m");
    assert_eq!(witness("/unit").get("unit"), None);
}

#[test]
fn changes_are_named_wherever_they_lie() {
    let text = |max: u64| json!({"type": "string", "maxLength": max});
    let variant = |kind: &str, note: Value| object(json!({"kind": {"const": kind}, "note": note}), &["kind"]);
    let when = |value: &str, then: Value| json!({"type": "object", "properties": {"a": {"type": "string"}}, "if": {"properties": {"a": {"const": value}}}, "then": then});
    let tree = |max| object(json!({"name": text(max), "children": {"type": "array", "items": {"$ref": "#"}}}), &[]);
    let cases: [(Value, Value, &[&str]); 13] = [
        (
            json!({"type": "array", "items": text(4)}),
            json!({"type": "array", "items": text(2)}),
            &["length-tightened /*"],
        ),
        (
            json!({"type": "object", "additionalProperties": text(2)}),
            json!({"type": "object", "additionalProperties": text(4)}),
            &["length-relaxed /*"],
        ),
        (
            json!({"type": "array", "prefixItems": [text(1), text(2)]}),
            json!({"type": "array", "prefixItems": [text(1), text(4)]}),
            &["length-relaxed /1"],
        ),
        (tree(2), tree(4), &["length-relaxed /name"]),
        (
            json!({"oneOf": [text(2), {"type": "null"}]}),
            json!({"type": ["string", "null"], "maxLength": 4}),
            &["length-relaxed"],
        ),
        (
            json!({"oneOf": [variant("a", text(2)), variant("b", text(8))]}),
            json!({"oneOf": [variant("b", text(9)), variant("a", json!({"type": "string", "allOf": [{"maxLength": 2}], "minLength": 0}))]}),
            &["length-relaxed /note"],
        ),
        (
            json!({"oneOf": [{"type": "integer", "maximum": 5}, {"type": "integer", "minimum": 10}]}),
            json!({"oneOf": [{"type": "integer", "maximum": 7}, {"type": "integer", "minimum": 10}]}),
            &["branch-changed"],
        ),
        (
            json!({"type": "integer", "not": {"maximum": 5}}),
            json!({"type": "integer", "not": {"maximum": 3}}),
            &["constraint-removed"],
        ),
        (when("x", json!({"properties": {}})), when("x", json!({"properties": {"b": text(1)}})), &["member-added /b"]),
        (
            when("x", json!({"properties": {"b": text(1)}})),
            when("x", json!({"properties": {}})),
            &["member-removed /b"],
        ),
        (json!({"type": "string", "format": "uuid"}), json!({"type": "string"}), &["format-changed"]),
        (json!({"type": "string", "pattern": "^(?!a)"}), json!({"type": "string"}), &["pattern-relaxed"]),
        (
            json!({"type": "object", "patternProperties": {"^a": text(4), "^b": text(4)}}),
            json!({"type": "object", "patternProperties": {"^a": text(4), "^b": text(2)}}),
            &["constraint-tightened /b"],
        ),
    ];
    for (old, new, expected) in cases {
        assert_eq!(names(&diff(&old, &new)), expected, "{old} {new}");
    }
}

#[test]
fn a_number_is_lost_only_if_the_new_type_cannot_hold_it() {
    let integer = |minimum: i64, maximum: u64| json!({"type": "integer", "minimum": minimum, "maximum": maximum});
    let cases = [
        (integer(0, 100), integer(-1, 100), false),
        (json!({"type": "integer", "minimum": 0}), json!({"type": "integer"}), true),
        (json!({"type": "integer"}), json!({"type": "integer", "format": "int32"}), true),
        (json!({"type": "integer", "format": "int32"}), json!({"type": "integer"}), false),
        (integer(0, 100), json!({"type": "number"}), false),
        (integer(0, u64::MAX), json!({"type": "number"}), true),
    ];
    for (old, new, is_lost) in cases {
        let found = diff(&old, &new);
        assert_eq!((found.required_bump(), found.changes[0].retypes_number), (Bump::Major, is_lost), "{old} {new}");
    }
}

#[test]
fn schemas_that_combine_without_end_are_undecided_unless_equal() {
    let link = |index: usize| json!({"$ref": format!("#/$defs/d{index}")});
    let with_leaf = |leaf: Value| {
        let mut definitions =
            json!({"d0": object(json!({"a": {"allOf": [link(0), link(1)]}, "b": link(0)}), &[]), "d30": leaf});
        (1..30).for_each(|index| {
            definitions[format!("d{index}")] = object(json!({"a": link(index + 1), "b": link(index + 1)}), &[])
        });
        json!({"$ref": "#/$defs/d0", "$defs": definitions})
    };
    let (old, new) = (with_leaf(object(json!({"c": {}}), &[])), with_leaf(object(json!({}), &[])));
    assert_eq!(diff(&old, &old).changes, []);
    assert!(names(&diff(&old, &new)).contains(&"undecided".to_owned()));
}
