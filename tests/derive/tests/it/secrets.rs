//! `x-sensitive`: every sensitive value here has the digits 4711, and no output may.

use std::collections::BTreeMap;

use evolvent::{Error, Event, Value};
use serde::{Deserialize, Serialize};
use serde_json::json;

use events::account_opened::v1::AccountOpened;
use events::token_issued::v1::TokenIssued;

mod events {
    evolvent::include_events!("secrets.rs");
}

#[derive(Debug, Serialize, Deserialize, Event)]
#[event(id = "account.opened", version = "1.0.0", registry = "secrets")]
#[serde(transparent)]
struct Derived(BTreeMap<String, Value>);

fn read<E: Event>(event: &Value) -> Result<E, Error> {
    E::from_json_strict(event.to_string().as_bytes())
}

#[test]
fn debug_shows_all_but_the_sensitive_values() {
    let cases = [
        (json!({"pin": "p4711"}), "pin: <redacted>"),
        (json!({"iban": "DE4711"}), "iban: Some(Iban(<redacted>))"),
        (json!({"ibans": ["DE4711"]}), "ibans: Some([Iban(<redacted>)])"),
        (json!({"passport": {"number": "4711"}}), "passport: Some(Passport(<redacted>))"),
        (json!({"salary": {"amount": 4711}, "fee": {"amount": 5}}), "salary: <redacted>, fee: Some(Money { amount: 5,"),
        (json!({"faith": "some"}), "faith: Some(Faith(<redacted>))"),
        (json!({"phone": "04711"}), "phone: <redacted>"),
        (json!({"scores": {"u4711": 1}}), "scores: <redacted>"),
        (json!({"answers": {"pet": "4711"}}), "answers: <redacted>"),
        (json!({"pair": ["a", "4711"]}), r#"("a", <redacted>)"#),
        (json!({"login": {"kind": "password", "value": "4711"}}), "{ value: <redacted>,"),
        (json!({"login": {"kind": "guest", "value": "Ann"}}), r#"{ value: Some("Ann"),"#),
        (json!({"login": {"kind": "newer", "value": "4711"}}), "login: Some(Unknown(<redacted>))"),
        (json!({"contact": {"mail": "4711@example.com"}}), "{ mail: <redacted>,"),
        (json!({"contact": {"desk": 7}}), "{ desk: 7,"),
        (json!({"name": "Ann", "note": "4711"}), r#"AccountOpened { name: Some("Ann"),"#),
        (json!({"heir": {"pin": "p4711"}}), "heir: Some(AccountOpened { name: None, pin: <redacted>"),
    ];
    for (json, expected) in cases {
        let event = AccountOpened::from_json(json.to_string().as_bytes()).unwrap();
        let shown = format!("{event:?}\n{event:#?}");
        assert!(shown.contains(expected) && !shown.contains("4711"), "{json}: {shown}");
        assert_eq!(serde_json::to_value(&event).unwrap(), json);
    }
    let token = read::<TokenIssued>(&json!("47110000-0000-4000-8000-000000000000")).unwrap();
    assert_eq!(format!("{token:?}"), "TokenIssued(<redacted>)");
}

#[test]
fn errors_keep_their_place_and_rule_and_quote_nothing_sensitive() {
    let cases = [
        (json!({"pin": "4711"}), "/pin", "pattern"),
        (json!({"pin": 4711}), "/pin", "type"),
        (json!({"pin": ", found 4711"}), "/pin", "pattern"),
        (json!({"iban": "4711"}), "/iban", "pattern"),
        (json!({"ibans": ["DE1", "4711"]}), "/ibans/1", "pattern"),
        (json!({"ibans": "DE4711"}), "/ibans", "type"),
        (json!({"passport": {"visas": [1, "4711"]}}), "/passport/visas/1", "type"),
        (json!({"passport": {"4711": 1}}), "/passport/<redacted>", "additionalProperties"),
        (json!({"salary": {"amount": -4711}}), "/salary/amount", "minimum"),
        (json!({"faith": "4711"}), "/faith", "enum"),
        (json!({"phone": "4711"}), "/phone", "pattern"),
        (json!({"scores": {"u4711": 10}}), "/scores/<redacted>", "maximum"),
        (json!({"scores": {"4711": 1}}), "/scores/<redacted>", "propertyNames"),
        (json!({"answers": {"pet": 4711}}), "/answers/pet", "type"),
        (json!({"pair": ["a", 4711]}), "/pair/1", "type"),
        (json!({"login": {"kind": "password", "value": 4711}}), "/login/value", "type"),
        (json!({"contact": {"mail": "4711"}}), "/contact", "anyOf"),
        (json!({"name": "Ann", "note": "4711 4711"}), "/note", "maxLength"),
        (json!({"heir": {"heir": {"pin": "4711"}}}), "/heir/heir/pin", "pattern"),
        (json!([{"pin": "p4711"}]), "", "type"),
    ];
    for (json, pointer, rule) in cases {
        for error in [read::<AccountOpened>(&json).unwrap_err(), read::<Derived>(&json).unwrap_err()] {
            assert_eq!((error.pointer(), error.rule()), (pointer, rule), "{json}");
            assert!(error.to_string().contains("<redacted>") && !format!("{error:?}").contains("4711"), "{error}");
        }
        let by_serde = serde_json::from_value::<AccountOpened>(json.clone()).err().map(|error| error.to_string());
        assert_eq!(by_serde.is_some(), AccountOpened::from_json(json.to_string().as_bytes()).is_err(), "{json}");
        assert!(!by_serde.unwrap_or_default().contains("4711"), "{json}");
    }
}

#[test]
fn a_message_loses_only_the_value() {
    let message = |json: &str| AccountOpened::from_json(json.as_bytes()).unwrap_err().message().to_owned();
    assert_eq!(message(r#"{"pin": "4711"}"#), "expected a match of `^p`, found <redacted>");
    assert_eq!(message(r#"{"salary": {"amount": 4711000000000}}"#), "<redacted> is past the range of i32");
    assert_eq!(message(r#"{"pin": x}"#), "expected a value, found <redacted> at line 1, column 9");
    assert_eq!(message(r#"{"ibans": ["DE1", "DE2", "DE3"]}"#), "expected at most 2 items, found 3");
    assert_eq!(message(r#"{"name": "ann"}"#), r#"expected a match of `^[A-Z]`, found "ann""#);
    assert_eq!(message(r#"{"fee": {"amount": -5}}"#), "expected at least 0, found -5");
    assert_eq!(message(r#"{"scores": {"u4711": 10}}"#), "expected at most 9, found 10");
}

#[test]
fn writers_and_nested_types_quote_nothing_sensitive() {
    let event = AccountOpened::default().with_pin("4711");
    let derived = Derived(BTreeMap::from([("pin".to_owned(), json!("4711"))]));
    let errors = [
        event.to_json().unwrap_err().to_string(),
        event.validate().unwrap_err().to_string(),
        serde_json::to_string(&event).unwrap_err().to_string(),
        derived.to_json().unwrap_err().to_string(),
        serde_json::from_str::<events::types::Iban>(r#""4711""#).unwrap_err().to_string(),
        serde_json::from_str::<events::types::Passport>(r#"{"number": 4711}"#).unwrap_err().to_string(),
        "4711".parse::<events::account_opened::v1::Faith>().unwrap_err().to_string(),
        read::<TokenIssued>(&json!("4711")).unwrap_err().to_string(),
    ];
    for error in errors {
        assert!(error.contains("found <redacted>") && !error.contains("4711"), "{error}");
    }
}

#[test]
fn serdes_own_words_about_a_value_are_left_out() {
    #[derive(Debug, Serialize, Deserialize, Event)]
    #[event(id = "account.opened", version = "1.0.0", registry = "secrets")]
    struct Narrow {
        pin: Option<char>,
    }

    let error = read::<Narrow>(&json!({"pin": "p4711"})).unwrap_err();
    assert_eq!((error.pointer(), error.message()), ("/pin", "the Rust type cannot hold this: <redacted>"));
}

#[test]
fn a_sensitive_time_is_not_quoted_by_parse() {
    use events::types::BornAt;

    let error: Error = "4711-02-30".parse::<BornAt>().unwrap_err();
    assert_eq!(error.message(), "expected a date-time such as 2031-03-09T08:15:00Z, found <redacted>");
    assert_eq!("2031-03-09T08:15:00Z".parse::<BornAt>().unwrap().to_string(), "2031-03-09T08:15:00Z");
}
