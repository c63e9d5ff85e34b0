//! Payloads as values for the evaluator. Those of one contract are much alike, so each is read over the
//! last, which saves most allocations.

use std::borrow::Cow;

use serde_json::{Map, Value};

use crate::codec::Reader;
use crate::{Error, Reading};

const SLOTS: usize = 64;
/// A larger payload is not kept, so that the slots stay small.
const MAX_KEPT_BYTES: usize = 8 << 10;

#[derive(Default)]
pub struct Scratch {
    values: Vec<Value>,
}

impl Scratch {
    /// Reads `json` as generated code would, over the last payload that had the same `key`.
    pub fn read(&mut self, key: usize, json: &[u8]) -> Result<Cow<'_, Value>, Error> {
        let start = Reader::new(json, Reading::Strict)?;
        if json.len() <= MAX_KEPT_BYTES {
            self.values.resize(SLOTS, Value::Null);
            let (mut reader, slot) = (start.clone(), &mut self.values[key % SLOTS]);
            if refill(&mut reader, slot, &mut Vec::with_capacity(16)).and_then(|()| reader.finish()).is_ok() {
                return Ok(Cow::Borrowed(slot));
            }
            *slot = Value::Null;
        }
        // This also words the error.
        let mut reader = start;
        let value = reader.value()?;
        reader.finish().map(|()| Cow::Owned(value))
    }
}

/// `names` holds those of the objects that are being read.
fn refill<'a>(reader: &mut Reader<'a>, target: &mut Value, names: &mut Vec<Cow<'a, str>>) -> Result<(), Error> {
    match (reader.peek(), target) {
        (b'"', Value::String(text)) => {
            text.clear();
            text.push_str(&reader.string()?);
        }
        (b'[', Value::Array(items)) => {
            let mut count = 0;
            reader.items(|reader| {
                count += 1;
                match items.get_mut(count - 1) {
                    Some(item) => refill(reader, item, names),
                    None => reader.value().map(|item| items.push(item)),
                }
            })?;
            items.truncate(count);
        }
        (b'{', Value::Object(members)) => refill_object(reader, members, names)?,
        (_, other) => *other = reader.value()?,
    }
    Ok(())
}

fn refill_object<'a>(
    reader: &mut Reader<'a>,
    members: &mut Map<String, Value>,
    names: &mut Vec<Cow<'a, str>>,
) -> Result<(), Error> {
    let outer = names.len();
    reader.members(|reader, name| {
        match members.get_mut(&*name) {
            Some(member) => refill(reader, member, names)?,
            None => drop(members.insert(name.to_string(), reader.value()?)),
        }
        names.push(name);
        Ok(())
    })?;
    let own = &mut names[outer..];
    let order = |left: &str, right: &str| left.len().cmp(&right.len()).then_with(|| left.cmp(right));
    own.sort_unstable_by(|left, right| order(left, right));
    if own.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Error::new(crate::ErrorKind::Invalid, "unique-keys", ""));
    }
    if members.len() > own.len() {
        members.retain(|name, _| own.binary_search_by(|ours| order(ours, name)).is_ok());
    }
    names.truncate(outer);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(random: &mut fastrand::Rng, depth: u32) -> String {
        let several = |random: &mut fastrand::Rng, named: bool| {
            let one = |random: &mut fastrand::Rng| match named {
                true => format!(
                    "\"{}\":{}",
                    random.choice(["a", "b", "c", "dd", "ee", "\\u0061"]).unwrap(),
                    text(random, depth - 1)
                ),
                false => text(random, depth - 1),
            };
            (0..random.usize(..4)).map(|_| one(random)).collect::<Vec<_>>().join(",")
        };
        match random.u8(..if depth == 0 { 1 } else { 4 }) {
            0 => random.choice(["1", "2.5", "null", "\"x\"", "\"long\\n\"", "\"\""]).unwrap().into(),
            1 => format!("[{}]", several(random, false)),
            _ => format!("{{{}}}", several(random, true)),
        }
    }

    #[test]
    fn nothing_of_an_earlier_payload_shows_through() {
        let (mut random, mut scratch) = (fastrand::Rng::with_seed(3), Scratch::default());
        for _ in 0..5000 {
            let json = text(&mut random, 3);
            let fresh = Reader::new(json.as_bytes(), Reading::Strict).unwrap().value();
            assert_eq!(scratch.read(0, json.as_bytes()).map(Cow::into_owned), fresh, "{json}");
        }
    }
}
