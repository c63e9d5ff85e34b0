//! What tolerant readers take.

use evolvent_schema::Reading::{self, *};
use evolvent_schema::inclusion::Verdict;

use crate::verdict;

const PAID: &str =
    r#"{"type":"object","properties":{"kind":{"const":"paid"},"sum":{"maximum":5}},"required":["kind"]}"#;
const SENT: &str = r#"{"type":"object","properties":{"kind":{"const":"sent"}},"required":["kind"]}"#;

#[test]
fn each_change_needs_its_reading() {
    let union = format!(r#"{{"oneOf":[{PAID},{SENT}]}}"#);
    let cases: [(&str, &str, Option<Reading>); 14] = [
        (r#"{"enum":["a"]}"#, r#"{"enum":["a","b"]}"#, Some(Strict)),
        (r#"{"enum":["a","b"]}"#, r#"{"enum":["a"]}"#, Some(Tolerant)),
        (r#"{"enum":[1,1.5]}"#, r#"{"enum":[1]}"#, None),
        (r#"{"properties":{"a":true}}"#, r#"{"additionalProperties":false}"#, Some(Tolerant)),
        (r#"{"properties":{"a":true}}"#, r#"{"unevaluatedProperties":false}"#, Some(Tolerant)),
        (&SENT.replace("sent", "lost"), &union, Some(Tolerant)),
        (&PAID.replace('5', "6"), &union, Some(Newer)),
        (r#"{"const":{"kind":1}}"#, &union, None),
        (r#"{"type":"string"}"#, r#"{"pattern":"^a","maxLength":3}"#, Some(Newer)),
        (r#"{"type":"string"}"#, r#"{"format":"uuid"}"#, None),
        (r#"{"type":"integer"}"#, r#"{"if":{"minimum":0},"then":{"maximum":5}}"#, Some(Newer)),
        (r#"{"type":"integer"}"#, r#"{"not":{"minimum":5}}"#, None),
        (r#"{"const":5}"#, r#"{"oneOf":[{"minimum":5},{"maximum":5}]}"#, None),
        (r#"{"const":[7]}"#, r#"{"contains":{"maximum":5}}"#, Some(Newer)),
    ];
    for (writer, reader, first) in cases {
        for reading in [Strict, Tolerant, Newer] {
            let verdict = verdict(writer, reader, reading);
            match first.is_some_and(|first| first <= reading) {
                true => assert_eq!(verdict, Verdict::Compatible, "{writer} {reader} {reading:?}"),
                false => assert!(matches!(verdict, Verdict::Breaking(_)), "{writer} {reader} {reading:?}: {verdict:?}"),
            }
        }
    }
}
