//! Seeded damage to valid messages. The fuzz target goes further.

use evolvent::envelope::{Format, Message, RawEvent};
use evolvent::{ErrorKind, Metadata};
use serde_json::{Value, json};

use crate::fixtures::*;

#[test]
fn every_truncation_is_refused_as_such() {
    for &format in Format::ALL {
        let body = write(full_metadata(), format).unwrap().into_body();
        for length in 1..body.len() {
            let error = RawEvent::decode(&body[..length]).unwrap_err();
            assert!(error.kind() == ErrorKind::Syntax && error.message().contains("cut short"), "{error}");
        }
    }
}

#[test]
fn whatever_is_read_is_written_back_readable_or_refused() {
    let mut random = fastrand::Rng::with_seed(6);
    let (encodings, mut survivors) = (encodings(), 0);
    for round in 0..3000 {
        let sent = write(full_metadata(), encodings[round % encodings.len()]).unwrap();
        let mut body = sent.body().to_vec();
        let place = random.usize(..body.len());
        body[place] = random.choice(*b"\0\x01\n \"\\,:[]{}09aZ\xFF").unwrap();
        let message = Message::new(body).with_headers(sent.headers());
        let Ok(event) = RawEvent::decode(&message) else { continue };
        if let Ok(converted) = event.with_contract(&PARCEL).convert(*random.choice(&encodings).unwrap()) {
            RawEvent::decode(&converted).unwrap_or_else(|error| panic!("{error}: {message:?}"));
            survivors += 1;
        }
    }
    assert!(survivors > 250, "{survivors}");
}

#[test]
fn json_is_well_formed_exactly_when_serde_json_says_so() {
    let valid = json!({"a": [1, -0.5, 1e3, true, false, null], "\u{e9}\n": {"s": "\u{1}\\ long enough to span words \u{1F600}"}});
    let valid = valid.to_string().replace('\u{1F600}', "\\ud83d\\ude00");
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..8000 {
        let mut text = valid.clone().into_bytes();
        let place = random.usize(..text.len());
        let replacement = random.choice(*b"\t\x1F !\"#\\,:[]{}0.e-+ud\x7F\xA2").filter(|_| random.bool());
        text.splice(place..place + random.usize(..2), replacement);
        let ours = RawEvent::new(&PARCEL, Metadata::default(), &text).is_ok();
        assert_eq!(ours, serde_json::from_slice::<Value>(&text).is_ok(), "{}", String::from_utf8_lossy(&text));
    }
}

#[test]
fn a_payload_may_nest_128_deep_in_every_encoding() {
    let nested = |depth: usize| format!("{}1{}", "{\"a\":".repeat(depth), "}".repeat(depth));
    for encoding in encodings() {
        // In a CloudEvent the whole CDEvent is the payload.
        let is_wrapped = encoding.format() == Format::CdEvents && encoding != Format::CdEvents.into();
        let [deepest, deeper] = if is_wrapped { [126, 127] } else { [128, 129] }.map(nested);
        let refused =
            RawEvent::new(&PARCEL, full_metadata(), deeper.as_bytes()).and_then(|event| event.encode(encoding));
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
        let sent = RawEvent::new(&PARCEL, full_metadata(), deepest.as_bytes()).unwrap().encode(encoding).unwrap();
        assert_eq!(RawEvent::decode(&sent).unwrap().json(), Ok(&*deepest), "{encoding:?}");
    }
    for depth in [129, 100_000] {
        let body = format!(r#"{{"specversion":"1.0","id":"a","source":"/s","type":"t","data":{}}}"#, nested(depth));
        assert_eq!(RawEvent::decode(&body).unwrap_err().kind(), ErrorKind::Limit);
    }
}
