//! The reader and the writer against `serde_json`. Generated types are tested in `tests/generated`.

use serde_json::{Value, json};

use super::*;

fn value(json: &[u8]) -> Result<Value> {
    read::<Value, Value>(json, Reading::Strict)
}

fn text_of<T: Codec>(value: &T) -> String {
    let mut out = Vec::new();
    write(value, &mut out, Reading::Strict).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn agrees_with_serde_json_on_damaged_documents() {
    let document = r#" {"name": "é\u00e9\ud83c\udf89\n\"\\\/ plain text", "list": [0, -1.5e-3, 18446744073709551615, true, null, {}, []], "key": {"x": false}} "#;
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut bytes = document.as_bytes().to_vec();
        let at = random.usize(..bytes.len());
        let patch = (0..random.usize(..3)).map(|_| *random.choice(b"\"\\{}[],:019.eE+-udn \t\n\0\x1f!#\xc3").unwrap());
        bytes.splice(at..=at, patch.collect::<Vec<u8>>());
        let ours = value(&bytes).ok();
        let agrees = match (&ours, serde_json::from_slice::<Value>(&bytes)) {
            (Some(ours), Ok(theirs)) => evolvent_schema::equal(ours, &theirs),
            (ours, theirs) => ours.is_none() && theirs.is_err(),
        };
        assert!(agrees, "{}", String::from_utf8_lossy(&bytes));
        if let Some(ours) = ours {
            assert_eq!(serde_json::from_str::<Value>(&text_of(&ours)).unwrap(), ours);
            accepted += 1;
        }
    }
    assert!(accepted > 2_000, "{accepted}");
}

#[test]
fn every_character_survives_at_every_offset() {
    for char in ('\0'..='\u{100}').chain(['🎉']) {
        for offset in 0..18 {
            let text = format!("{}{char}tail", "a".repeat(offset));
            assert_eq!(serde_json::from_str::<String>(&text_of(&text)).unwrap(), text);
            assert_eq!(value(json!(text).to_string().as_bytes()).unwrap(), json!(text));
        }
    }
}

#[test]
fn floats_are_read_to_the_last_bit() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20_000 {
        let digits = random.u64(..) >> random.u32(..64);
        let text = format!("{}.{:03}", random.i64(..) >> random.u32(..64), digits);
        let float = read::<f64, f64>(text.as_bytes(), Reading::Strict).unwrap();
        assert_eq!(float, text.parse::<f64>().unwrap(), "{text}");
        assert_eq!(text_of(&float).parse::<f64>().unwrap(), float);
    }
    assert_eq!([20.0, -0.0, 2_f64.powi(60)].map(|float| text_of(&float)), ["20", "-0.0", "1152921504606846976"]);
}

#[test]
fn integers_are_exact_or_refused() {
    let integer = |text: &str| read::<u64, u64>(text.as_bytes(), Reading::Strict).map_err(|error| error.kind());
    assert_eq!(integer("18446744073709551615"), Ok(u64::MAX));
    assert_eq!(integer("9007199254740993.0"), Ok(9_007_199_254_740_993));
    assert_eq!((integer("1e2"), integer("-0")), (Ok(100), Ok(0)));
    assert_eq!(integer("1.5"), Err(ErrorKind::Invalid));
    for text in ["18446744073709551616", "-1", "1e30", "1e999999999999"] {
        assert_eq!(integer(text), Err(ErrorKind::Limit), "{text}");
    }
    assert_eq!(read::<u128, u128>(u128::MAX.to_string().as_bytes(), Reading::Strict), Ok(u128::MAX));
}

#[test]
fn bad_text_gets_its_cause() {
    let message = |json: &[u8]| value(json).unwrap_err().to_string();
    assert_eq!(message(b"{\n  \"a\" 1}"), "expected `:`, found '1' at line 2, column 7 (json)");
    assert_eq!(message(br#"{"a": {"b": 1, "\u0062": 2}}"#), "at /a/b: the member appears twice (unique-keys)");
    for utf16 in [&b"\xff\xfe{\0}\0"[..], b"{\0}\0", b"\0{\0}"] {
        assert!(message(utf16).contains("UTF-16"));
    }
    assert_eq!(value(b"\xef\xbb\xbf[]\r\n"), Ok(json!([])));
    let nested = |depth: usize| value(format!("{}{}", "[".repeat(depth), "]".repeat(depth)).as_bytes());
    assert!(nested(128).is_ok());
    assert_eq!(nested(129).unwrap_err().rule(), "depth");
}

#[test]
fn a_tolerant_reader_keeps_the_entries_of_a_map_whose_names_it_does_not_know() {
    static NAMES: Pattern = Pattern::new("^[a-z]+$");
    static CHECKS: Checks = &[Check::Closed("additionalProperties", &[&NAMES])];
    type Map = std::collections::BTreeMap<String, String>;
    let read = |json: &str, reading| Map::read(&mut Reader::new(json.as_bytes(), reading)?, CHECKS);
    let json = r#"{"a":"x","a1":"y","b2":[{"c":3}],"z":"z"}"#;
    let map = read(json, Reading::Tolerant).unwrap();
    assert_eq!(json!(map), json!({"a": "x", "a1": "y", "z": "z"}));
    assert_eq!(read(json, Reading::Strict).unwrap_err().rule(), "additionalProperties");
    assert_eq!(read(r#"{"a1":"x","a1":5}"#, Reading::Tolerant).unwrap_err().rule(), "unique-keys");
    let has_dropped = |json: &str| {
        let mut reader = Reader::new(json.as_bytes(), Reading::Tolerant).unwrap();
        Map::read(&mut reader, CHECKS).unwrap();
        reader.has_dropped
    };
    assert_eq!([r#"{"a1": "y"}"#, r#"{"a1": 7}"#].map(has_dropped), [false, true]);
    let is_written = |reading| Map::write(&map, &mut Writer::new(&mut Vec::new(), reading), CHECKS).is_ok();
    assert_eq!([Reading::Strict, Reading::Tolerant].map(is_written), [false, true]);
}
