//! What a program made of one event, and whether two programs agree on it.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

/// The greatest integer up to which a TypeScript `number` holds them all.
const MAX_SAFE: f64 = 9_007_199_254_740_991.0;

#[derive(Debug)]
pub enum Answer {
    /// The pointer and the rule.
    Refused(String),
    Read {
        /// The value, in the notation of Rust's `Debug`.
        view: String,
        /// What the program wrote for it, or the pointer and the rule of that refusal.
        written: Result<String, String>,
    },
}

impl Answer {
    pub fn parse(line: &str) -> Answer {
        let refusal = |text: &str| text.strip_prefix('!').map(str::to_owned);
        refusal(line).map(Answer::Refused).unwrap_or_else(|| {
            let (view, written) = line.split_once('\t').unwrap();
            Answer::Read { view: view.to_owned(), written: refusal(written).map_or(Ok(written.to_owned()), Err) }
        })
    }

    pub fn view(&self) -> Option<&str> {
        if let Answer::Read { view, .. } = self { Some(view) } else { None }
    }

    pub fn written(&self) -> Option<&str> {
        if let Answer::Read { written: Ok(json), .. } = self { Some(json) } else { None }
    }

    /// Whether both refuse with the same pointer and rule, or both read the event and then write the same or nothing.
    pub fn agrees_with(&self, other: &Answer) -> bool {
        match (self, other) {
            (Answer::Refused(ours), Answer::Refused(theirs)) => ours == theirs,
            (Answer::Read { written: Ok(ours), .. }, Answer::Read { written: Ok(theirs), .. }) => {
                let [left, right] = [ours, theirs].map(|json| serde_json::from_str::<Value>(json).ok());
                ours == theirs || left.zip(right).is_some_and(|(left, right)| is_same(&left, &right))
            }
            // Of several faults, a writer may name any. A second `!` marks an error that is no refusal.
            (Answer::Read { written: Err(_), .. }, Answer::Read { written: Err(theirs), .. }) => {
                !theirs.starts_with('!')
            }
            _ => false,
        }
    }

    /// Whether this is TypeScript's refusal of an integer in `json` that no `number` holds.
    pub fn is_past_a_number(&self, json: &str) -> bool {
        let Answer::Refused(fault) = self else { return false };
        let number = fault.strip_suffix(" range").and_then(|pointer| number_at(json, pointer));
        number.is_some_and(|number| number.is_finite() && number.abs() > MAX_SAFE)
    }
}

impl std::fmt::Display for Answer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Answer::Refused(fault) => write!(out, "refuses: {fault}"),
            Answer::Read { written: Ok(json), .. } => write!(out, "writes {json}"),
            Answer::Read { written: Err(fault), .. } => write!(out, "reads it, and refuses to write: {fault}"),
        }
    }
}

/// Steps through raw text, since a `Value` cannot hold every number that stands elsewhere in the event.
fn number_at(json: &str, pointer: &str) -> Option<f64> {
    let mut value: &RawValue = serde_json::from_str(json).ok()?;
    for step in evolvent_schema::pointer::steps(pointer) {
        value = match serde_json::from_str::<Vec<&RawValue>>(value.get()) {
            Ok(items) => items.get(step.parse::<usize>().ok()?)?,
            Err(_) => {
                let members: HashMap<String, &RawValue> = serde_json::from_str(value.get()).ok()?;
                members.get(&step)?
            }
        };
    }
    value.get().parse().ok()
}

/// Equality, but for the case of UUIDs and the spelling of floats. An integer past 64 bits counts as a float.
fn is_same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) if left.is_f64() || right.is_f64() => {
            left.as_f64() == right.as_f64()
        }
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| is_same(left, right))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(name, it)| right.get(name).is_some_and(|other| is_same(it, other)))
        }
        (Value::String(left), Value::String(right)) if left.parse::<evolvent::Uuid>().is_ok() => {
            left.eq_ignore_ascii_case(right)
        }
        _ => left == right,
    }
}

#[test]
fn another_pointer_rule_verdict_or_value_is_a_disagreement() {
    let lines = ["!/a type", "!/b type", "!/a enum", "A\t[1]", "A\t[2]", "A\t[1,1]", "A\t!/a enum"];
    for (left, right) in lines.iter().flat_map(|left| lines.iter().map(move |right| (left, right))) {
        assert_eq!(Answer::parse(left).agrees_with(&Answer::parse(right)), left == right, "{left} and {right}");
    }
    assert!(Answer::parse("A\t[1.0]").agrees_with(&Answer::parse("B\t[1]")));
}

#[test]
fn only_a_refusal_at_a_long_number_is_past_a_number() {
    let json = r#"{"a/b":[1,9007199254740993],"c":1e400}"#;
    let is_past = |fault: &str| Answer::parse(fault).is_past_a_number(json);
    assert!(is_past("!/a~1b/1 range"));
    assert!(!is_past("!/a~1b/0 range") && !is_past("!/a~1b/1 type") && !is_past("!/c range"));
}
