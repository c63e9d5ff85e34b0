//! `Builder::time_crate`, with each of the crates.
#![cfg(feature = "time-crates")]

macro_rules! tests {
    ($module:ident, $at:literal) => {
        mod $module {
            use evolvent::{Contract, Event};
            use generated_tests::$module::ride_timed::v1::RideTimed;
            use serde_json::{Value, json};

            use crate::{fault, read, written};

            fn rewritten(value: Value) -> Value {
                written(&read::<RideTimed>(value).unwrap())
            }

            #[test]
            fn dates_and_times_are_written_as_they_were_read() {
                for (day, opens) in
                    [("0001-01-01", "00:00:00+23:59"), ("2024-02-29", "08:15:00.250Z"), ("9999-12-31", "23:59:59-05:30")]
                {
                    let value = json!({"day": day, "opens": opens, "closes": opens, "born": "1970-12-01"});
                    assert_eq!(rewritten(value.clone()), value);
                }
                assert_eq!(rewritten(json!({"at": ["1969-07-20T15:17:40.000000123-05:00"]})), json!({"at": [$at]}));
                assert_eq!(rewritten(json!({"opens": "23:59:60Z"})), json!({"opens": "23:59:59Z"}));
            }

            #[test]
            fn the_values_are_the_crates_own() {
                let timed: RideTimed = read(json!({"opens": "08:15:30+02:00", "born": "1970-12-01"})).unwrap();
                assert_eq!(timed.day_or_default().unwrap().to_string(), "2031-03-09");
                let (time, offset) = timed.opens.unwrap();
                assert!(time.to_string().contains("8:15:30") && offset.to_string().starts_with("+02"));
                assert_eq!(timed.born.unwrap().0.to_string(), "1970-12-01");
                assert!(RideTimed::sample(1).unwrap().validate().is_ok());
            }

            #[test]
            fn the_contract_is_still_checked() {
                assert_eq!(fault(read::<RideTimed>(json!({"day": "2023-02-29"}))), "/day format");
                assert_eq!(fault(read::<RideTimed>(json!({"opens": "08:15:00"}))), "/opens format");
                assert_eq!(fault(read::<RideTimed>(json!({"at": [5]}))), "/at/0 type");
                let day = RideTimed::new().day_or_default().unwrap();
                assert_eq!(fault(RideTimed::new().with_born(day.into()).to_json()), "/born pattern");
            }
        }
    };
}

tests!(with_chrono, "1969-07-20T15:17:40.000000123-05:00");
tests!(with_jiff, "1969-07-20T20:17:40.000000123Z");
tests!(with_time, "1969-07-20T15:17:40.000000123-05:00");
