//! Events near a sample. A sample is realistic, so it seldom lies where branches meet or an integer type ends.

use fastrand::Rng;
use serde_json::{Value, json};

/// `event` with one member dropped or one value replaced.
pub fn vary(event: &mut Value, rng: &mut Rng) {
    let others = match event {
        Value::Object(members) if !members.is_empty() => {
            let name = members.keys().nth(rng.usize(..members.len())).unwrap().clone();
            return match rng.u8(..8) {
                0 => drop(members.remove(&name)),
                _ => vary(&mut members[&name], rng),
            };
        }
        Value::Array(items) if !items.is_empty() => {
            let index = rng.usize(..items.len());
            return vary(&mut items[index], rng);
        }
        Value::Number(_) => json!([-5, -1, 0, 7, 100, 200, 300, 5_000_000_000_u64, i64::MIN, u64::MAX]),
        Value::String(_) => json!(["", "abc", "abcde", "abcdefghij", "eur", "usd", "gbp", "chf", "charge", "refund"]),
        _ => return,
    };
    *event = rng.choice(others.as_array().unwrap()).unwrap().clone();
}
