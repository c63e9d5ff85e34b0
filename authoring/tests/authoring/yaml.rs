use evolvent_authoring::{to_json, to_yaml};
use evolvent_registry::text::{Syntax, parse};
use evolvent_schema::FileId;
use serde_json::{Value, json};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", " ", "  ", "\n", "\n\n", "\t", "\r", "a", "word", "NO", "on", "y", "null", "~", "true", "1", "1.10", "0x1F",
    "0o7", "0b1", "1e3", "1_000", "12:30", "2026-01-01", "1.0.0", ".inf", "+", ".", "-", "---", "...", ":", ": ", "#",
    " #", "'", "\"", "\\", ",", "[", "]", "{", "}", "?", "&", "*", "!", "|", ">", "%", "@", "`", "<<", "=", "é", "😀",
    "\u{0}", "\u{7f}", "\u{85}", "\u{a0}", "\u{2028}", "\u{feff}", "\u{ffff}", "properties", "inf", "NaN",
    "a sentence of several words that is long enough to be folded once it stands twice in a row ",
];

fn any_text(random: &mut fastrand::Rng) -> String {
    (0..random.usize(1..5)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

fn any_value(random: &mut fastrand::Rng, depth: u32) -> Value {
    match random.u32(..if depth == 0 { 5 } else { 9 }) {
        0 => random.choice([json!(null), json!(true), json!(-7), json!(0.25), json!(u64::MAX)]).unwrap(),
        1 => random.choice([json!(1e20), json!(-1.5e300), json!(2.5e-30), json!(i64::MIN)]).unwrap(),
        2..5 => any_text(random).into(),
        5 | 6 => (0..random.usize(..4)).map(|_| any_value(random, depth - 1)).collect(),
        _ => (0..random.usize(..4)).map(|_| (any_text(random), any_value(random, depth - 1))).collect(),
    }
}

fn assert_reads_back(value: &Value) {
    let yaml = to_yaml(&value.into());
    let ours = parse(&yaml, Syntax::Yaml, FileId(1)).unwrap_or_else(|error| panic!("{error}\n{yaml}"));
    assert_eq!(&ours.to_value(), value, "{yaml}");
    let theirs: Value = serde_yaml::from_str(&yaml).unwrap_or_else(|error| panic!("{error}\n{yaml}"));
    assert_eq!(&theirs, value, "{yaml}");
    assert_eq!(&serde_json::from_str::<Value>(&to_json(&value.into())).unwrap(), value);
}

#[test]
fn any_value_reads_the_same_in_both_readers() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..5000 {
        assert_reads_back(&any_value(&mut random, 3));
    }
}

#[test]
fn a_very_long_key_reads_back() {
    assert_reads_back(&json!([{"k".repeat(2000): {"a": [1, {"b": 2}]}}]));
}

#[test]
fn what_yaml_1_1_would_misread_is_quoted() {
    let value = json!({"a": ["NO", "on", "2026-01-01", "12:30", "1_000", "1.0.0", "3 days"]});
    assert_eq!(to_yaml(&(&value).into()), "a: ['NO', 'on', '2026-01-01', '12:30', '1_000', 1.0.0, 3 days]\n");
}

#[test]
fn prose_is_written_as_blocks() {
    let value = json!({"a": "First.\n\n- second\n", "b": "word ".repeat(25) + "end"});
    let expected =
        format!("a: |\n  First.\n\n  - second\nb: >-\n  {}word\n  {}end\n", "word ".repeat(18), "word ".repeat(6));
    assert_eq!(to_yaml(&(&value).into()), expected);
}
