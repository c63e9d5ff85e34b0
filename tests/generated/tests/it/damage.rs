//! Seeded damage to events.

use fastrand::Rng;
use serde_json::{Value, json};

/// Numbers that a `Value` would round or respell. Until an event is text, each is a string after [`NUMBER`].
pub const NUMBERS: &str = "1.0 1e0 20e-1 -0 -0.0 0.1 0.10000000000000000001 1.0000000000000000001 19.99 19.990000000000000001 \
    1e-400 3000000000 3e9 -2147483649 9007199254740993.0 9223372036854775808 18446744073709551615 18446744073709551616 \
    18446744073709551617 18446744073709551617.0 18446744073709551618 100000000000000000001 1e30 1e40 1e400 -1e400 \
    340282366920938463463374607431768211453 340282366920938463463374607431768211455 1e99999999999";
const NUMBER: &str = "number:";

pub fn text(value: &Value) -> String {
    let json = value.to_string();
    let marker = format!("\"{NUMBER}");
    let mut pieces = json.split(&marker);
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + &piece.replacen('"', "", 1))
}

fn atom(random: &mut Rng) -> Value {
    if random.u8(..4) == 0 {
        return format!("{NUMBER}{}", random.choice(Vec::from_iter(NUMBERS.split_whitespace())).unwrap()).into();
    }
    let atoms = json!([
        null, true, false, -1, 0, 1, 2, 3, 1.5, 2.0, 2.5, "", "a", "b", "ab", "bb", "c", "abc", "é", "10.0.0.1", crate::ID,
        "2031-03-09T08:15:00.10+01:00", [], [1], ["a", "a"], {}, {"a": 1}, {"kind": "a"}, {"kind": "b", "a": "a"}, {"kind": "z"},
    ]);
    random.choice(atoms.as_array().unwrap()).unwrap().clone()
}

pub fn damage(value: &mut Value, random: &mut Rng) {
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
        (Value::String(text), 0..2) if !text.starts_with(NUMBER) => text.push('b'),
        (value, _) => *value = atom(random),
    }
}
