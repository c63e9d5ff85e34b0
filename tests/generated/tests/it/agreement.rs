//! Generated code against the evaluator, on seeded valid values and on damaged ones.

use evolvent::Reading;
use evolvent_schema::inclusion::Checker;
use evolvent_schema::{Model, NodeId, equal};
use fastrand::Rng;
use generated_tests::{CASES, Case, RANDOM_CASES};
use serde_json::{Value, json};

fn atom(random: &mut Rng) -> Value {
    let atoms = json!([
        null, true, false, -1, 0, 1, 2, 3, 1.5, 2.0, 2.5, "", "a", "b", "ab", "bb", "c", "abc", "é", "10.0.0.1", crate::ID,
        "2031-03-09T08:15:00.10+01:00", [], [1], ["a", "a"], {}, {"a": 1}, {"kind": "a"}, {"kind": "b", "a": "a"}, {"kind": "z"},
    ]);
    random.choice(atoms.as_array().unwrap()).unwrap().clone()
}

fn damage(value: &mut Value, random: &mut Rng) {
    match (value, random.u8(..8)) {
        (Value::Object(members), 0..4) if !members.is_empty() => {
            let index = random.usize(..members.len());
            damage(members.values_mut().nth(index).unwrap(), random);
        }
        (Value::Object(members), 4) if !members.is_empty() => {
            let name = members.keys().nth(random.usize(..members.len())).unwrap().clone();
            members.remove(&name);
        }
        (Value::Object(members), ..7) => {
            members.insert(random.choice(["a", "b", "c", "kind", "ac", "x-y"]).unwrap().into(), atom(random));
        }
        (Value::Array(items), 0..4) if !items.is_empty() => {
            let index = random.usize(..items.len());
            damage(&mut items[index], random);
        }
        (Value::Array(items), 4) => drop(items.pop()),
        (Value::Array(items), ..7) => {
            items.push(items.first().filter(|_| random.bool()).cloned().unwrap_or_else(|| atom(random)))
        }
        (Value::String(text), 0..2) => text.push('b'),
        (value, _) => *value = atom(random),
    }
}

/// What is wrong with the generated code's treatment of one value, if anything.
fn disagreement(case: &Case, (model, root): (&Model, NodeId), value: &Value, reading: Reading) -> Option<String> {
    let outcome = (case.read_and_write)(value.to_string().as_bytes(), reading);
    let parse = |json: &[u8]| serde_json::from_slice::<Value>(json).unwrap();
    let is_valid = model.accepts(root, value, Reading::Strict);
    match (model.accepts(root, value, reading), outcome) {
        (false, Ok(_)) => Some("was read".into()),
        (false, Err(_)) => None,
        // A value past its Rust type is a stated limit. So are a tuple's length, and a member that can have no value.
        (true, Err(error)) if error.rule() == "range" => None,
        (true, Err(error)) if !is_valid && error.rule() == "false" => None,
        (true, Err(error)) if !is_valid && reading == Reading::Newer && error.rule() == "minItems" => None,
        (true, Err(error)) => Some(format!("was refused: {error}")),
        (true, Ok(Err(error))) => is_valid.then(|| format!("was not written: {error}")),
        (true, Ok(Ok(json))) if is_valid => {
            let lower = |value: &Value| parse(value.to_string().to_lowercase().as_bytes());
            (!equal(&lower(&parse(&json)), &lower(value))).then(|| format!("came back as {}", parse(&json)))
        }
        (true, Ok(Ok(json))) => {
            (!model.accepts(root, &parse(&json), Reading::Strict)).then(|| "was written invalid".into())
        }
    }
}

fn agree(cases: &[Case], values_each: u64) {
    let (mut wrong, mut tally) = (Vec::new(), [0; 2]);
    for case in cases {
        let mut model = Model::default();
        let root = model.add_json(&serde_json::from_str(case.schema).unwrap()).unwrap();
        let (mut checker, mut random) = (Checker::new(&model), Rng::with_seed(7));
        let mut seeds: Vec<Value> =
            (0..6).filter_map(|seed| checker.sample(root, seed)).chain([json!({}), json!([])]).collect();
        wrong.extend((0..values_each).find_map(|_| {
            let mut value = random.choice(&seeds).unwrap().clone();
            (0..random.u8(..3)).for_each(|_| damage(&mut value, &mut random));
            let is_valid = model.accepts(root, &value, Reading::Strict);
            tally[usize::from(is_valid)] += 1;
            seeds.extend(is_valid.then(|| value.clone()));
            [Reading::Strict, Reading::Tolerant, Reading::Newer].into_iter().find_map(|reading| {
                let what = disagreement(case, (&model, root), &value, reading)?;
                Some(format!("{}: {reading:?} {value} {what}\n  {}", case.id, case.schema))
            })
        }));
    }
    assert!(wrong.is_empty(), "{} of {} disagree:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    assert!(
        tally.iter().all(|&count| count * 5 > values_each * cases.len() as u64),
        "too few of one verdict: {tally:?}"
    );
}

#[test]
fn on_the_contracts() {
    agree(CASES, 600);
}

#[test]
fn on_seeded_schemas() {
    agree(RANDOM_CASES, 200);
}
