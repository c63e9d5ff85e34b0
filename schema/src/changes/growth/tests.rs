//! The full comparison must accept every step that counts as growth, and every chain of such steps.

use evolvent_text::{Syntax, parse};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::changes::{Bump, Differ, Side};
use crate::inclusion::Verdict;
use crate::{Document, FileId, Model, NodeId};

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn schema(rng: &mut Rng, depth: u32) -> Value {
    let mut schema = match rng.u32(..if depth == 0 { 7 } else { 17 }) {
        0 => json!({"type": "string", "maxLength": rng.u32(..4)}),
        1 => json!({"type": "string", "enum": NAMES[..rng.usize(1..3)]}),
        2 => json!({"type": "integer", "maximum": rng.i32(-2..4)}),
        3 => json!({"type": pick(rng, &["boolean", "number", "string"])}),
        4 => pick(rng, &[json!({"$ref": "shared.json"}), json!({}), json!(false), json!({"enum": ["a"]})]),
        5 | 6 => json!({"$ref": pick(rng, &["#/$defs/x", "#/$defs/x", "#/$defs/y", "#", "loop.json"])}),
        9 => json!({pick(rng, &["oneOf", "anyOf"]): [variant(rng, "p"), variant(rng, "q")]}),
        10 => json!({"if": schema(rng, 0), pick(rng, &["then", "else", "not"]): schema(rng, depth - 1)}),
        7 => json!({"type": "array", "maxItems": rng.u32(..3), "items": schema(rng, depth - 1)}),
        8 => json!({pick(rng, &["oneOf", "anyOf", "allOf"]): [schema(rng, depth - 1), schema(rng, depth - 1)]}),
        _ => json!({"type": "object", "properties": {"a": schema(rng, depth - 1), "c": schema(rng, depth - 1)}}),
    };
    while schema.is_object() && rng.u32(..3) == 0 {
        add_keyword(rng, &mut schema);
    }
    schema
}

fn variant(rng: &mut Rng, tag: &str) -> Value {
    let mut variant =
        json!({"type": "object", "required": ["k"], "properties": {"k": {"const": tag}, "a": schema(rng, 0)}});
    if rng.u32(..4) == 0 {
        add_keyword(rng, &mut variant);
    }
    variant
}

fn add_keyword(rng: &mut Rng, schema: &mut Value) {
    let (keyword, values) = match rng.u32(..15) {
        0 | 1 => ("required", json!([["a"], ["a", "c"], ["b"]])),
        2 | 3 => ("additionalProperties", json!([false, true, {"type": "string"}])),
        4 => ("minimum", json!([-1, 0, 2])),
        5 => ("minLength", json!([1, 3])),
        6 => ("minItems", json!([1, 2])),
        7 => ("uniqueItems", json!([true])),
        8 => ("format", json!(["uuid", "int8", "uint64"])),
        9 => ("default", json!([1, "a", {"b": 1}, {"a": {"d": []}}, [{"b": 1}]])),
        10 => (
            "type",
            json!([
                "string",
                "integer",
                "object",
                ["string", "null"],
                ["object", "null"],
                ["array", "null"],
                ["integer", "null"]
            ]),
        ),
        11 => ("$ref", json!(["shared.json"])),
        12 => (pick(rng, &["minProperties", "maxProperties"]), json!([1, 3])),
        13 => ("patternProperties", json!([{"^[ab]": {"type": "string"}}])),
        _ => ("description", json!(["Words."])),
    };
    schema[keyword] = values[rng.usize(..values.as_array().unwrap().len())].clone();
}

/// Makes random edits, mostly of the kinds that count as growth, including where they are unsafe.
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
            ("oneOf" | "anyOf" | "allOf", Value::Array(branches)) => {
                branches.iter_mut().for_each(|it| edit(rng, it));
                if is_chosen {
                    let tag = pick(rng, &["p", "r", "s", "t"]);
                    branches.push(variant(rng, tag));
                }
            }
            ("$ref", target) if rng.u32(..12) == 0 => *target = pick(rng, &["#/$defs/x", "#/$defs/y"]).into(),
            ("$defs", Value::Object(definitions)) => definitions.values_mut().for_each(|it| edit(rng, it)),
            ("items" | "additionalProperties" | "if" | "then" | "else" | "not", inner) => edit(rng, inner),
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

/// Lowers the versions beside a shared file, and one that leads back to the first version. `None` if they are invalid.
fn lower(model: &mut Model, versions: &[Value]) -> Option<Vec<NodeId>> {
    let shared = [
        ("shared.json".to_owned(), json!({"type": "object", "properties": {"b": {"type": "integer"}}})),
        ("loop.json".to_owned(), json!({"type": "object", "properties": {"b": {"$ref": "0.json"}}})),
    ];
    let files = versions.iter().enumerate().map(|(index, root)| (format!("{index}.json"), root.clone())).chain(shared);
    let documents = (1..).zip(files).map(|(file, (path, root))| Document {
        path: path.as_str().into(),
        root: parse(&root.to_string(), Syntax::Json, FileId(file)).unwrap(),
    });
    let lowered = model.lower(&documents.collect::<Vec<_>>());
    lowered.problems.is_empty().then(|| lowered.roots[..versions.len()].to_vec())
}

#[test]
fn the_full_comparison_agrees_with_every_step_and_chain_of_growth() {
    let chains = std::env::var("EVOLVENT_PAIRS").map_or(2000, |pairs| pairs.parse().unwrap());
    let (mut minors, mut skipping) = (0, 0);
    for seed in 0..chains {
        let mut rng = Rng::with_seed(seed);
        let object =
            |rng: &mut Rng| json!({"type": "object", "properties": {"a": schema(rng, 1), "c": schema(rng, 0)}});
        let mut root = if rng.bool() { object(&mut rng) } else { schema(&mut rng, 2) };
        let Some(keywords) = root.as_object_mut() else { continue };
        keywords.insert("$defs".into(), json!({"x": object(&mut rng), "y": schema(&mut rng, 1)}));
        let mut versions = vec![root.clone()];
        for _ in 0..2 {
            edit(&mut rng, &mut root);
            versions.push(root.clone());
        }
        let mut model = Model { open_objects_are_ordinary: rng.bool(), ..Model::default() };
        let Some(roots) = lower(&mut model, &versions) else { continue };
        let mut differ = Differ::new(&model);
        let lineage = differ.lineage(&roots);
        for (old, new) in [(0, 1), (1, 2), (0, 2)] {
            let claims = [lineage.sufficient_bump(old, new), differ.sufficient_bump(roots[old], roots[new])];
            let Some(bump) = claims.into_iter().flatten().min() else { continue };
            let side = |index: usize| Side::of(roots[index]);
            let diff = differ.compare(side(old), side(new), None);
            let holds = |verdict: &Verdict| *verdict == Verdict::Compatible;
            let agrees =
                diff.required_bump() <= bump && holds(&diff.backward) && (bump == Bump::Minor || holds(&diff.forward));
            assert!(agrees, "seed {seed}: {} to {} is no {bump}: {diff:#?}", versions[old], versions[new]);
            minors += u64::from(bump == Bump::Minor);
            skipping += u64::from(new - old > 1 && claims[0] == Some(Bump::Minor));
        }
    }
    assert!(minors > chains / 10 && skipping > chains / 40, "only {minors} minors, {skipping} of them over two steps");
}

#[test]
fn a_definition_may_grow_but_a_shared_file_may_not_lead_back() {
    let bump = |target: &str| {
        let version = |members: Value| {
            let definition = json!({"type": "object", "properties": members});
            json!({"type": "object", "properties": {"a": {"$ref": target}, "x": {"$ref": "#/$defs/x"}}, "$defs": {"x": definition}})
        };
        let mut model = Model::default();
        let roots = lower(&mut model, &[version(json!({"a": {}})), version(json!({"a": {}, "b": {}}))]).unwrap();
        Differ::new(&model).sufficient_bump(roots[0], roots[1])
    };
    assert_eq!(["#", "#/$defs/x", "shared.json"].map(bump), [Some(Bump::Minor); 3]);
    assert_eq!(bump("loop.json"), None);
}
