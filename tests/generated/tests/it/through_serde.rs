//! `Deserialize` and `Serialize` against the way through JSON text: the same value, bytes and refusal.

use std::fmt;

use evolvent::envelope::tooling::parse_exact;
use evolvent_schema::Model;
use evolvent_schema::inclusion::Checker;
use fastrand::Rng;
use generated_tests::serde_ways::{Held, Read, Sink, Source};
use generated_tests::{CASES, Case, RANDOM_CASES};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};

use crate::damage::{damage, text};

/// What a deserializer hands over. Unlike a `Value`, it keeps the members' order, and repeated ones.
enum Tree {
    Scalar(Value),
    Array(Vec<Tree>),
    Object(Vec<(String, Tree)>),
}

struct Grower;

macro_rules! visit_scalars {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method<E>(self, value: $scalar) -> Result<Tree, E> {
            Ok(Tree::Scalar(value.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for Grower {
    type Value = Tree;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Tree, E> {
        Ok(Tree::Scalar(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Tree::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose()).collect::<Result<_, _>>().map(Tree::Object)
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Tree, D::Error> {
        from.deserialize_any(Grower)
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Tree::Scalar(value) => value.serialize(out),
            Tree::Array(items) => out.collect_seq(items),
            Tree::Object(members) => out.collect_map(members.iter().map(|(name, value)| (name, value))),
        }
    }
}

/// The value as `Debug` shows it, or the refusal without the place that `serde_json` adds.
fn shown(read: &Read) -> Result<String, &str> {
    match read {
        Ok(event) => Ok(format!("{event:?}")),
        Err(error) => Err(error.split(" at line ").next().unwrap()),
    }
}

/// Reads the text that stands for what serde hands over as a `T`.
fn by_text<T: Serialize + for<'de> Deserialize<'de>>(case: &Case, json: &str) -> Read {
    let handed: T = serde_json::from_str(json).map_err(|error| error.to_string())?;
    (case.read_from)(&serde_json::to_string(&handed).unwrap().replace("\\b", "\\u0008"), Source::Text)
}

/// Whether the event was read.
fn compare(case: &Case, json: &str) -> bool {
    let (expected, about) = (by_text::<Tree>(case, json), format!("{}: {json}", case.id));
    let read = |source| (case.read_from)(json, source);
    let flattened = json.starts_with('{').then_some(Source::Flattened);
    for source in [Source::Slice, Source::Stream].into_iter().chain(flattened) {
        assert_eq!(shown(&read(source)), shown(&expected), "{source:?} {about}");
    }
    assert_eq!(shown(&read(Source::Untagged)).ok(), shown(&expected).ok(), "{about}");
    assert_eq!(shown(&read(Source::Value)), shown(&by_text::<Value>(case, json)), "{about}");
    // `from_json` also gives values that serde would have rounded.
    for event in [&expected, &read(Source::Text)].into_iter().flatten() {
        compare_writing(&**event, &about);
    }
    expected.is_ok()
}

fn compare_writing(event: &dyn Held, about: &str) {
    let write = |sink| event.write(sink).map_err(|error| error.to_string());
    let expected = write(Sink::Custom);
    let flattened = expected.as_ref().is_ok_and(|json| json.starts_with('{')).then_some(Sink::Flattened);
    for sink in [Sink::Compact, Sink::Untagged].into_iter().chain(flattened) {
        assert_eq!(write(sink), expected, "{sink:?} {about}");
    }
    let Ok(json) = expected else {
        return assert_eq!([Sink::Pretty, Sink::Value].map(write), [expected.clone(), expected], "{about}");
    };
    // Neither a `Tree` nor a `Value` holds an integer past 64 bits.
    let tree: Tree = serde_json::from_str(&json).unwrap();
    if serde_json::to_string(&tree).unwrap() == json {
        assert_eq!(write(Sink::Pretty).unwrap(), serde_json::to_string_pretty(&tree).unwrap(), "{about}");
        assert_eq!(write(Sink::Value).unwrap(), serde_json::to_value(&tree).unwrap().to_string(), "{about}");
    }
}

/// Adds what a `Value` cannot hold or seldom has: a repeated member, escapes, broken syntax.
fn disturbed(json: String, random: &mut Rng) -> String {
    let (old, new) = match random.u8(..16) {
        0 => ("{\"", r#"{"a":1,""#),
        1 => ("{\"", r#"{"x\by":["\u00e9\n",{"z":1.50}],""#),
        2 => ("a", "\\u0061"),
        3 => (":\"", ":\"\\b"),
        4 => ("}", ",}"),
        _ => return json,
    };
    json.replacen(old, new, 1)
}

fn agree(cases: &[Case], values_each: usize) {
    let mut tally = [0; 2];
    for case in cases {
        let mut model = Model::default();
        let root = model.add_located(parse_exact(case.schema.as_bytes()).unwrap().root().to_located()).unwrap();
        let (mut checker, mut random) = (Checker::new(&model), Rng::with_seed(11));
        let mut seeds: Vec<Value> = (0..6).filter_map(|seed| checker.sample(root, seed)).chain([json!({})]).collect();
        for _ in 0..values_each {
            let mut value = random.choice(&seeds).unwrap().clone();
            (0..random.u8(..3)).for_each(|_| damage(&mut value, &mut random));
            let is_read = compare(case, &disturbed(text(&value), &mut random));
            tally[usize::from(is_read)] += 1;
            seeds.extend(is_read.then_some(value));
        }
    }
    assert!(tally.iter().all(|&count| count * 5 > values_each * cases.len()), "too few of one verdict: {tally:?}");
}

#[test]
fn on_the_contracts() {
    agree(CASES, 400);
}

#[test]
fn on_seeded_schemas() {
    agree(RANDOM_CASES, 100);
}

#[test]
fn on_every_awkward_number_in_every_type() {
    let meter = CASES.iter().find(|case| case.id == "meter.counted").unwrap();
    for member in ["small", "unsigned", "count", "wide", "widest", "share", "price", "code", "other", "x"] {
        for number in crate::damage::NUMBERS.split_whitespace().chain(["-1", "1", "9007199254740993"]) {
            compare(meter, &format!(r#"{{"{member}":{number}}}"#));
            compare(meter, &format!(r#"{{"ids":[1,{number}]}}"#));
        }
    }
}
