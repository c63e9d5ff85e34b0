//! The solver must accept every change that the fast path accepts.

use evolvent_schema::changes::{Bump, Differ, Side};
use evolvent_schema::inclusion::Verdict;
use evolvent_schema::{Document, Located, Model};
use fastrand::Rng;
use serde_json::{Value, json};

use super::sufficient_bump;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn schema(rng: &mut Rng, depth: u32) -> Value {
    let mut schema = match rng.u32(..if depth == 0 { 5 } else { 11 }) {
        0 => json!({"type": "string", "maxLength": rng.u32(..4)}),
        1 => json!({"type": "string", "enum": NAMES[..rng.usize(1..3)]}),
        2 => json!({"type": "integer", "maximum": rng.i32(-2..4)}),
        3 => json!({"type": pick(rng, &["boolean", "number", "string"])}),
        4 => pick(rng, &[json!({"$ref": "shared.json"}), json!({}), json!(false)]),
        5 => json!({"type": "array", "maxItems": rng.u32(..3), "items": schema(rng, depth - 1)}),
        6 => json!({pick(rng, &["oneOf", "anyOf", "allOf"]): [schema(rng, depth - 1), schema(rng, depth - 1)]}),
        _ => json!({"type": "object", "properties": {"a": schema(rng, depth - 1), "c": schema(rng, depth - 1)}}),
    };
    while schema.is_object() && rng.u32(..3) == 0 {
        add_keyword(rng, &mut schema);
    }
    schema
}

fn add_keyword(rng: &mut Rng, schema: &mut Value) {
    let (keyword, values) = match rng.u32(..14) {
        0 | 1 => ("required", json!([["a"], ["a", "c"], ["b"]])),
        2 | 3 => ("additionalProperties", json!([false, true, {"type": "string"}])),
        4 => ("minimum", json!([-1, 0, 2])),
        5 => ("minLength", json!([1, 3])),
        6 => ("minItems", json!([1, 2])),
        7 => ("uniqueItems", json!([true])),
        8 => ("format", json!(["uuid", "int8", "uint64"])),
        9 => ("default", json!([1, "a"])),
        10 => ("type", json!(["string", "integer", "object", ["string", "null"]])),
        11 => ("$ref", json!(["shared.json"])),
        12 => (pick(rng, &["minProperties", "maxProperties"]), json!([1, 3])),
        _ => ("description", json!(["Words."])),
    };
    schema[keyword] = values[rng.usize(..values.as_array().unwrap().len())].clone();
}

/// Makes random edits, mostly of the kinds that the fast path knows, including where they are unsafe.
fn edit(rng: &mut Rng, value: &mut Value) {
    let Some(keywords) = value.as_object_mut() else { return };
    for (keyword, inner) in keywords.iter_mut() {
        let is_chosen = rng.u32(..4) == 0;
        match (keyword.as_str(), inner) {
            ("maximum", limit) if is_chosen => {
                *limit = pick(rng, &[json!(1), json!(300), json!(i64::MAX), json!(1e30)])
            }
            ("maxLength" | "maxItems", limit) if is_chosen => *limit = rng.u32(1..40).into(),
            ("enum", Value::Array(values)) if is_chosen => values.push(pick(rng, &[json!("z"), json!("z"), json!(1)])),
            ("oneOf" | "anyOf" | "allOf", Value::Array(branches)) => branches.iter_mut().for_each(|it| edit(rng, it)),
            ("items" | "additionalProperties", inner) => edit(rng, inner),
            ("properties", Value::Object(members)) => {
                members.values_mut().for_each(|member| edit(rng, member));
                if is_chosen {
                    members.insert(pick(rng, &NAMES).to_owned(), schema(rng, 0));
                }
            }
            _ => {}
        }
    }
    if rng.u32(..30) == 0 {
        add_keyword(rng, value);
    }
}

#[test]
fn the_solver_agrees_with_every_step_that_the_fast_path_accepts() {
    let pairs = std::env::var("EVOLVENT_PAIRS").map_or(3000, |pairs| pairs.parse().unwrap());
    let shared = json!({"type": "object", "properties": {"b": {"type": "integer"}}});
    let mut minors = 0;
    for seed in 0..pairs {
        let mut rng = Rng::with_seed(seed);
        let old = schema(&mut rng, 2);
        let mut new = old.clone();
        edit(&mut rng, &mut new);
        let mut model = Model::default();
        model.open_objects_are_ordinary = rng.bool();
        let documents = [("old.json", &old), ("new.json", &new), ("shared.json", &shared)];
        let roots =
            model.lower(&documents.map(|(path, root)| Document { path: path.into(), root: in_file(root, path) })).roots;
        let Some(bump) = sufficient_bump(&model, roots[0], roots[1]) else { continue };
        let diff = Differ::new(&model)
            .diff(Side { schema: roots[0], examples: &[] }, Side { schema: roots[1], examples: &[] });
        let holds = |verdict: &Verdict| *verdict == Verdict::Compatible;
        let agrees =
            diff.required_bump() <= bump && holds(&diff.backward) && (bump == Bump::Minor || holds(&diff.forward));
        assert!(agrees, "seed {seed}: {old} to {new} is no {bump}: {diff:#?}");
        minors += u64::from(bump == Bump::Minor);
    }
    assert!(minors > pairs / 20, "only {minors} minors took the fast path");
}

fn in_file(root: &Value, path: &str) -> Located {
    let file = evolvent_schema::FileId(path.as_bytes()[0].into());
    crate::text::parse(&root.to_string(), crate::text::Syntax::Json, file).unwrap()
}
