use evolvent::envelope::{Format, Metadata, RawEvent};
use serde_json::{Value, json};

use crate::fixtures::*;
use crate::{cdevents, cloudevents, mega, oec};

fn neutral(metadata: &Metadata) -> impl PartialEq + std::fmt::Debug + use<> {
    let Metadata { id, source, time, subject, correlation_id, causation_id, traceparent, tracestate, .. } =
        metadata.clone();
    (
        [id, source, subject, correlation_id, causation_id, traceparent, tracestate],
        time,
        metadata.extension("sourcehost"),
    )
}

fn convert(original: &Value, to: Format) -> Result<Vec<String>, String> {
    let body = original.to_string();
    let converted = RawEvent::decode(&body).unwrap().with_contract(&PARCEL).convert(to);
    let messages = |warnings: Vec<evolvent::envelope::Warning>| warnings.iter().map(|it| it.message().into()).collect();
    converted.map(|sent| messages(sent.warnings)).map_err(|error| error.rule().into())
}

#[test]
fn every_neutral_field_survives_every_pair_of_encodings() {
    for (from, to) in encodings().into_iter().flat_map(|from| encodings().into_iter().map(move |to| (from, to))) {
        let sent = write(full_metadata(), from).unwrap();
        let converted = RawEvent::decode(&sent).unwrap().with_contract(&PARCEL).convert(to).unwrap();
        let read = evolvent::Envelope::<Parcel>::decode(&converted).unwrap();
        assert_eq!(neutral(&read.metadata), neutral(&full_metadata()), "{from:?} to {to:?}");
        assert_eq!((read.event.grams, read.metadata.version().major), (5, Some(1)));
    }
}

#[test]
fn each_thing_that_is_dropped_is_named() {
    let rich = with(
        oec::minimal(),
        &[("/source/instance", json!("n")), ("/metadata", json!({"event_id": "e", "a_b": 1, "c": []}))],
    );
    let dropped = convert(&rich, Format::CloudEvents).unwrap();
    let named = ["\"a_b\"", "\"c\"", "/name", "/status", "/source/instance", "/payload/type"];
    assert_eq!(dropped.len(), named.len(), "{dropped:?}");
    assert!(named.iter().all(|name| dropped.iter().any(|message| message.contains(name))), "{dropped:?}");

    let linked =
        with(cdevents::minimal(), &[("/context/links", json!([{"linkType": "PATH", "from": {"contextId": "p"}}]))]);
    assert_eq!(convert(&linked, Format::CloudEvents), Ok(vec![]));
    assert_eq!(
        convert(&linked, Format::Mega),
        Ok(vec!["MEGA cannot carry the version's minor and patch numbers".into()])
    );
    let hosted = with(linked, &[("/customData/sourcehost", json!("h"))]);
    assert_eq!(convert(&hosted, Format::Oep41), Ok(vec!["OEP-41 cannot carry the version's patch number".into()]));
}

#[test]
fn a_required_value_is_never_made_up() {
    let data = with(cloudevents::minimal(), &[("/data", json!({}))]);
    let timed = with(data.clone(), &[("/time", json!("2026-03-01T09:30:00Z"))]);
    assert_eq!(convert(&oec::minimal(), Format::CloudEvents), Err("id".into()));
    assert_eq!(convert(&mega::minimal(), Format::Oec), Err("source".into()));
    assert_eq!(convert(&data, Format::Mega), Err("time".into()));
    assert_eq!(convert(&timed, Format::CdEvents), Err("subject".into()));
    assert_eq!(convert(&with(timed.clone(), &[("/data", json!(1))]), Format::Mega), Err("data".into()));
    let body = timed.to_string();
    assert_eq!(RawEvent::decode(&body).unwrap().convert(Format::Oec).unwrap_err().rule(), "version");
}

#[test]
fn an_extension_that_collides_stops_a_conversion() {
    let clashing = with(cdevents::minimal(), &[("/customData", json!({"subject": "x"}))]);
    assert_eq!(convert(&clashing, Format::CloudEvents), Err("collision".into()));
    assert_eq!(convert(&clashing, Format::Oec), Err("collision".into()));
    assert!(convert(&clashing, Format::Mega).is_ok());
}

#[test]
fn nothing_is_written_deeper_than_a_reader_goes() {
    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    let unlisted = |depth| {
        let event = format!(r#"{{"name":"a","timestamp":"2026-03-01T09:30:00Z","deep":{}}}"#, nested(depth));
        format!(r#"{{"protocol":"mega","version":1,"event":{event}}}"#)
    };
    assert!(RawEvent::decode(&RawEvent::decode(&unlisted(127)).unwrap().encode(Format::Mega).unwrap()).is_ok());
    assert_eq!(RawEvent::decode(&unlisted(128)).unwrap_err().rule(), "depth");

    let extended = |depth| {
        let mut metadata = full_metadata();
        metadata.set_extension("deep", (0..depth).fold(json!(1), |inner, _| json!([inner])));
        metadata
    };
    for format in [Format::Oec, Format::CdEvents, Format::Mega] {
        assert!(RawEvent::decode(&write(extended(128), format).unwrap()).is_ok());
        assert_eq!(write(extended(129), format).unwrap_err().rule(), "depth");
    }
}

#[test]
fn setting_a_part_of_a_member_never_loses_the_rest() {
    let body = with(mega::minimal(), &[("/object", json!({"current": {"weight": "?"}}))]).to_string();
    for weight in ["1e400", "18446744073709551617"] {
        let mut metadata = RawEvent::decode(&body.replace("\"?\"", weight)).unwrap().metadata;
        assert_eq!(metadata.set_member(Format::Mega, "/object/id", "p1").unwrap_err().rule(), "member");
        metadata.set_member(Format::Mega, "/object", json!({"id": "p1"})).unwrap();
        assert_eq!(metadata.member(Format::Mega, "/object"), Some(json!({"id": "p1"})));
    }
}
