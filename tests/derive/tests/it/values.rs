//! Seeded values near the edge of a schema.

use evolvent_schema::inclusion::Checker;
use evolvent_schema::{Model, NodeId};
use fastrand::Rng;
use serde_json::{Value, json};

/// Valid values, each followed by copies with one or two parts changed.
pub fn around(model: &Model, schema: NodeId, seeds: u64) -> Vec<Value> {
    let mut checker = Checker::new(model);
    (0..seeds).filter_map(|seed| Some(with_variations(checker.sample(schema, seed)?, seed))).flatten().collect()
}

pub fn with_variations(value: Value, seed: u64) -> Vec<Value> {
    let mut rng = Rng::with_seed(seed);
    let mut values = vec![value; 12];
    for value in &mut values[1..] {
        (0..rng.usize(1..=2)).for_each(|_| vary(value, &mut rng));
    }
    values
}

fn vary(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Object(members) if rng.u8(..16) > 0 => {
            let mut names: Vec<String> = members.keys().cloned().collect();
            names.sort();
            match (rng.choice(names), rng.u8(..8)) {
                (Some(name), 0) => _ = members.remove(&name),
                (Some(name), 2..) => vary(&mut members[&name], rng),
                _ => _ = members.insert(format!("extra{}", rng.u8(..3)), stranger(rng)),
            }
        }
        Value::Array(items) if !items.is_empty() && rng.u8(..8) > 0 => match (rng.usize(..items.len()), rng.u8(..4)) {
            (index, 0) => _ = items.remove(index),
            (index, 1) => items.push(items[index].clone()),
            (index, _) => vary(&mut items[index], rng),
        },
        Value::String(text) if rng.bool() => match rng.u8(..3) {
            0 => _ = text.pop(),
            1 => text.push_str(["x", "é", "\n", "🎉🎉🎉"][rng.usize(..4)]),
            _ => *text = text.repeat(3),
        },
        Value::Number(number) if rng.bool() => {
            let near = number.as_f64().unwrap_or_default() + f64::from(rng.i8(-2..=2)) / 2.0;
            *value = if near.fract() == 0.0 && rng.bool() { json!(near as i64) } else { json!(near) };
        }
        _ => *value = stranger(rng),
    }
}

fn stranger(rng: &mut Rng) -> Value {
    let pool =
        json!([null, null, true, 0, 1, -1, 10, 11, 3.0, 0.25, 0.3, -273.15, 1000, 1000.5, "", "a", "EUR", [], {}]);
    rng.choice(pool.as_array().unwrap()).unwrap().clone()
}
