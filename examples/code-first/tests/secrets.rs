//! A struct can mark a field as sensitive.

use evolvent::Event;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, JsonSchema, Event)]
#[event(id = "account.opened", version = "1.0.0", code_first)]
struct AccountOpened {
    #[schemars(regex(pattern = "^DE"), extend("x-sensitive" = true))]
    iban: Option<String>,
}

#[test]
fn errors_do_not_quote_a_marked_field() {
    let written = AccountOpened { iban: Some("4711".into()) }.to_json().err();
    for error in [written, AccountOpened::from_json_strict(br#"{"iban": "4711"}"#).err()] {
        assert_eq!(error.unwrap().message(), "expected a match of `^DE`, found <redacted>");
    }
}
