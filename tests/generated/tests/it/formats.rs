//! Generated types are ordinary serde types, and are checked in every format.

use generated_tests::events::invoice_sent::v3::{Currency, Money};
use generated_tests::events::union_chosen::v1::{Cash, Payment};
use generated_tests::events::values_measured::v1::{Fix, State, ValuesMeasured};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::ID;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Stored {
    event: ValuesMeasured,
    payments: Vec<Payment>,
    #[serde(flatten)]
    fee: Money,
}

fn stored() -> Stored {
    let event = ValuesMeasured::new(ID.parse().unwrap(), None)
        .with_at("2031-03-09T08:15:00.5+05:45".parse().unwrap())
        .with_assignee(None)
        .with_drift(i64::MIN)
        .with_fix(Fix(1.0, 0.25, Some("NO".into())))
        .with_labels([("404".into(), 1)].into())
        .with_state(State::Unknown("lost".into()));
    Stored { event, payments: vec![Payment::Cash(Cash::new())], fee: Money::new(5, Currency::Eur) }
}

#[test]
fn they_come_back_equal_through_yaml_bson_and_values() {
    assert_eq!(serde_yaml::from_str::<Stored>(&serde_yaml::to_string(&stored()).unwrap()).unwrap(), stored());
    assert_eq!(bson::deserialize_from_slice::<Stored>(&bson::serialize_to_vec(&stored()).unwrap()).unwrap(), stored());
    assert_eq!(
        bson::deserialize_from_document::<Stored>(bson::serialize_to_document(&stored()).unwrap()).unwrap(),
        stored()
    );
    let value = serde_json::to_value(stored()).unwrap();
    assert_eq!((&value["payments"], &value["currency"]), (&json!([{"kind": "cash"}]), &json!("EUR")));
    assert_eq!(serde_json::from_value::<Stored>(value).unwrap(), stored());
}

#[test]
fn every_format_is_checked() {
    let expected = "values.measured 1.0.0: at /attempts: expected at most 10, found 11 (maximum)";
    let (yaml, document) = (format!("{{id: {ID}, closed_by: ~, attempts: 11}}"), bson::doc! {"id": ID, "attempts": 11});
    for error in [
        serde_yaml::from_str::<ValuesMeasured>(&yaml).unwrap_err().to_string(),
        bson::deserialize_from_document::<ValuesMeasured>(document).unwrap_err().to_string(),
        serde_json::from_value::<ValuesMeasured>(json!({"attempts": 11})).unwrap_err().to_string(),
        serde_yaml::to_string(&stored().event.with_attempts(11)).unwrap_err().to_string(),
    ] {
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_yaml_key_that_looks_like_a_number_is_a_name() {
    let event: ValuesMeasured =
        serde_yaml::from_str(&format!("{{id: {ID}, closed_by: ~, labels: {{404: 1}}}}")).unwrap();
    assert_eq!(event.labels.unwrap()["404"], 1);
}
