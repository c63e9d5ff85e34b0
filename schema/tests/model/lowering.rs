use evolvent_schema::{Document, Model, NodeId, Problem, Reading};
use serde_json::{Map, Value, json};

use crate::lower;

const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2019: &str = "https://json-schema.org/draft/2019-09/schema";

fn lower_files(files: &[(&str, Value)]) -> (Model, NodeId, Vec<Problem>) {
    let documents: Vec<_> =
        files.iter().map(|(path, root)| Document { path: path.to_string(), root: root.into() }).collect();
    let mut model = Model::default();
    let lowered = model.lower(&documents);
    (model, lowered.roots[0], lowered.problems)
}

#[test]
fn each_draft_keeps_its_own_meaning() {
    let tree = json!({"$id": "tree", "$recursiveAnchor": true, "properties": {"child": {"$recursiveRef": "#"}}});
    let cases = [
        (json!({"$schema": DRAFT_4, "type": "integer"}), json!(1), json!(1.0)),
        (json!({"type": "integer"}), json!(1.0), json!(1.5)),
        (json!({"$schema": DRAFT_4, "minimum": 1, "exclusiveMinimum": true, "const": 7}), json!(2), json!(1)),
        (
            json!({"$schema": DRAFT_7, "$ref": "#/definitions/a", "minimum": 5, "definitions": {"a": {"maximum": 9}}}),
            json!(1),
            json!(10),
        ),
        (json!({"$ref": "#/$defs/a", "minimum": 5, "$defs": {"a": {"maximum": 9}}}), json!(5), json!(1)),
        (
            json!({"$schema": DRAFT_7, "items": [{"type": "string"}], "additionalItems": false}),
            json!(["a"]),
            json!(["a", "b"]),
        ),
        (
            json!({"$schema": DRAFT_7, "dependencies": {"a": ["b"], "c": {"required": ["d"]}}}),
            json!({"a": 1, "b": 1}),
            json!({"c": 1}),
        ),
        (
            json!({"$schema": DRAFT_4, "allOf": [{"$ref": "#it"}], "definitions": {"a": {"id": "#it", "type": "null"}}}),
            json!(null),
            json!(1),
        ),
        (
            json!({"$schema": DRAFT_2019, "items": [true], "contains": {"const": 1}, "unevaluatedItems": false}),
            json!([1]),
            json!([1, 1]),
        ),
        (
            json!({"$schema": DRAFT_2019, "$recursiveAnchor": true, "$ref": "tree", "required": ["a"], "$defs": {"tree": tree}}),
            json!({"a": 1, "child": {"a": 1}}),
            json!({"a": 1, "child": {}}),
        ),
        (json!({"type": ["string", null]}), json!(null), json!(1)),
    ];
    for (schema, valid, invalid) in cases {
        let (mut model, root) = lower(&schema);
        let bundled = model.add_json(&model.bundle(root)).unwrap();
        for id in [root, bundled] {
            assert!(model.accepts(id, &valid, Reading::Strict), "{schema} {valid}");
            assert!(!model.accepts(id, &invalid, Reading::Strict), "{schema} {invalid}");
        }
    }
}

#[test]
fn references_resolve_by_path_and_by_id() {
    let references = [
        "../../types/my café.yaml",
        "../../types/my%20caf%C3%A9.yaml",
        "https://example.com/money",
        "money",
        "../../types/all.json#/$defs/a~1b",
    ];
    for reference in references {
        let (model, root, problems) = lower_files(&[
            ("events/a.b/1.0.0.yaml", json!({"$id": "https://example.com/event", "$ref": reference})),
            ("types/my café.yaml", json!({"$id": "https://example.com/money", "type": "integer"})),
            ("types/all.json", json!({"$defs": {"a/b": {"$ref": "my café.yaml"}}})),
        ]);
        assert_eq!(problems, [], "{reference}");
        assert!(model.accepts(root, &json!(1), Reading::Strict) && !model.accepts(root, &json!("1"), Reading::Strict));
    }
}

#[test]
fn versions_may_share_an_id() {
    let version = |kind| json!({"$id": "https://example.com/a", "$ref": "https://example.com/a#/$defs/x", "$defs": {"x": {"type": kind}}});
    let (model, root, problems) = lower_files(&[("a/1.json", version("string")), ("a/2.json", version("null"))]);
    assert_eq!(problems, []);
    assert!(model.accepts(root, &json!("x"), Reading::Strict));

    let outsider = json!({"$ref": "https://example.com/a"});
    let (.., problems) =
        lower_files(&[("b.json", outsider), ("a/1.json", version("string")), ("a/2.json", version("null"))]);
    assert!(problems[0].message.contains("both a/1.json and a/2.json"), "{problems:?}");
}

#[test]
fn mistakes_get_a_cause_and_a_way_out() {
    let cases = [
        (json!({"$ref": "mony.yaml"}), "dangling-ref", "types/money.yaml"),
        (json!({"$ref": "../../../types/money.yaml"}), "dangling-ref", "outside the registry"),
        (json!({"$ref": "https://example.com/a"}), "dangling-ref", "nothing is fetched"),
        (json!({"$ref": "#/$defs/adress", "$defs": {"address": {}}}), "dangling-ref", "`address`"),
        (json!({"$ref": null}), "invalid-schema", "quote"),
        (json!({"$ref": "#"}), "ref-cycle", "itself"),
        (json!({"$defs": {"a": {"not": {"$ref": "#/$defs/b"}}, "b": {"$ref": "#/$defs/a"}}}), "ref-cycle", "itself"),
        (json!({"pattern": "(a"}), "invalid-pattern", "unclosed"),
        (json!({"patternProperties": {"[": {}}}), "invalid-pattern", "never closed"),
        (json!({"type": "strng"}), "invalid-schema", "`string`"),
        (json!({"properties": {"a": "string"}}), "invalid-schema", "{type: string}"),
        (json!({"required": true}), "invalid-schema", "the object that holds it"),
        (json!({"items": [{}]}), "invalid-schema", "prefixItems"),
        (json!({"minLength": -1}), "invalid-schema", "from 0"),
        (json!({"multipleOf": 0}), "invalid-schema", "above 0"),
        (json!({"oneOf": []}), "invalid-schema", "at least one"),
        (json!({"$schema": "https://example.com/own"}), "invalid-schema", "2020-12"),
        (json!({"maxlenght": 3}), "unknown-keyword", "`maxLength`"),
        (json!({"nullable": true}), "unknown-keyword", "\"null\""),
        (json!({"dependencies": {}}), "ignored-keyword", "draft 7"),
        (json!({"then": {}}), "ignored-keyword", "`if`"),
    ];
    for (schema, code, words) in cases {
        let (.., problems) = lower_files(&[("types/a.yaml", schema.clone()), ("types/money.yaml", json!({}))]);
        let [problem] = &problems[..] else { panic!("{schema}: {problems:?}") };
        let text = format!("{problem} {}", problem.help.as_deref().unwrap_or(""));
        assert!(problem.code == code && text.contains(words), "{schema}: {problem:?}");
        assert_eq!(problem.is_error, !code.ends_with("keyword"));
    }
}

fn chain(length: usize, link: impl Fn(Value) -> Value) -> Value {
    let mut links: Map<String, Value> =
        (0..length).map(|n| (format!("n{n}"), link(json!({"$ref": format!("#/$defs/n{}", n + 1)})))).collect();
    links.insert(format!("n{length}"), json!({"type": "string"}));
    json!({"$ref": "#/$defs/n0", "$defs": links})
}

#[test]
fn a_long_chain_of_references_is_refused_by_name() {
    let problem = Model::default().add_json(&chain(3000, |next| next)).unwrap_err();
    assert!(problem.message.contains("limit of 128"), "{problem}");
}

#[test]
fn a_long_chain_of_items_has_a_class_for_each_link() {
    let (model, root) = lower(&chain(6000, |next| json!({"items": next})));
    assert_eq!(model.canonical(root).lines().count(), 6002);
}

#[test]
fn a_diamond_of_references_is_evaluated_once_per_schema() {
    for keyword in ["allOf", "anyOf"] {
        let (model, root) = lower(&chain(40, |next| json!({keyword: [next, next]})));
        assert!(model.accepts(root, &json!("a"), Reading::Strict));
        assert_eq!(model.faults(root, &json!(1), Reading::Tolerant).len(), 1);
    }
}

#[test]
fn a_value_nested_past_the_limit_is_a_fault_even_under_not() {
    let (model, root) = lower(&json!({"not": {"$ref": "#/$defs/a"}, "$defs": {"a": {"items": {"$ref": "#/$defs/a"}}}}));
    let deep = (0..500).fold(json!([]), |inner, _| Value::Array(vec![inner]));
    assert_eq!(model.check(root, &deep, Reading::Strict).unwrap_err().rule, "limit");
}
