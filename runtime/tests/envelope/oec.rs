use evolvent::envelope::{Envelope, Format, RawEvent};
use serde_json::{Value, json};

use crate::fixtures::*;

pub fn minimal() -> Value {
    json!({
        "event": "0.1.0", "id": "parcel.sent", "name": "Parcel Went Out", "version": "1.2.0", "status": "draft",
        "source": {"capability": "depot"}, "timestamp": "2026-03-01T09:30:00.000Z",
        "payload": {"type": "https://types.example/types/parcel/1.0.0", "data": {"code": "P-1", "grams": 5}},
    })
}

#[test]
fn every_field_is_written() {
    let mut contract = PARCEL;
    contract.classification.domain = Some("parcel");
    contract.classification.severity = Some("info");
    let mut metadata = full_metadata();
    metadata.set_member(Format::Oec, "/source/instance", "node-2").unwrap();
    metadata.set_member(Format::Oec, "/classification/severity", "warn").unwrap();
    let sent = RawEvent::new(&contract, metadata, b"{}").unwrap().encode(Format::Oec).unwrap();
    let expected = json!({
        "event": "0.1.0", "id": "parcel.sent", "name": "Parcel Sent", "version": "1.2.0", "status": "stable",
        "source": {"capability": "/post/depot/web", "instance": "node-2"}, "timestamp": "2026-03-01T09:30:00.500Z",
        "causality": {"correlation_id": "flow-1", "causation_id": "cause-1",
            "trace_id": "4bf92f3577b34da6a3ce929d0e0e4736", "span_id": "00f067aa0ba902b7"},
        "classification": {"domain": "parcel", "severity": "warn"},
        "payload": {"type": "parcel.sent@1.2.0", "data": {}},
        "metadata": {"event_id": ID_V1, "subject": "Paket ü 100%", "traceparent": TRACE, "tracestate": "vendor=a",
            "sourcehost": "depot.example"},
    });
    assert_eq!(document(&sent), expected);
}

#[test]
fn the_time_has_three_six_or_nine_digits() {
    let cases = [
        ("2026-03-01t09:30:00z", "2026-03-01T09:30:00.000Z"),
        ("2026-03-01T09:30:00.1234-00:00", "2026-03-01T09:30:00.123400Z"),
        ("2026-03-01T00:30:00.123456700+01:00", "2026-02-28T23:30:00.123456700Z"),
    ];
    for (read, written) in cases {
        assert_eq!(rewritten(&with(minimal(), &[("/timestamp", json!(read))]), Format::Oec)["timestamp"], written);
    }
}

#[test]
fn each_refusal_names_its_rule_and_place() {
    let required = "/event /id /name /version /status /source/capability /timestamp /payload/type /payload/data";
    for pointer in required.split(' ') {
        assert_eq!(refusal(&without(minimal(), pointer)), ("required".into(), pointer.into()));
    }
    let cases = [
        ("/id", json!("Parcel.Sent"), "event-type"),
        ("/id", json!("parcel."), "event-type"),
        ("/name", json!("P"), "name"),
        ("/version", json!("1.2"), "version"),
        ("/status", json!("beta"), "status"),
        ("/source", json!("depot"), "type"),
        ("/source/instance", json!(2), "type"),
        ("/timestamp", json!("2026-03-01T09:30:00"), "timestamp"),
        ("/causality/trace_id", json!(1), "type"),
        ("/classification/scope", json!("world"), "scope"),
        ("/payload/type", json!("shop.parcel"), "payload-type"),
        ("/payload/data", json!([]), "type"),
        ("/metadata", json!([]), "type"),
    ];
    for (pointer, value, rule) in cases {
        assert_eq!(refusal(&with(minimal(), &[(pointer, value)])), (rule.into(), pointer.into()));
    }
}

#[test]
fn unknown_members_go_back_as_they_came_even_through_a_type() {
    let places =
        ["/x", "/source/x", "/causality/x", "/classification/x", "/payload/x", "/metadata/x", "/metadata/event_id"];
    let full = with(minimal(), &places.map(|pointer| (pointer, json!({"deep": [null]}))));
    let empty = with(minimal(), &["/causality", "/classification", "/metadata"].map(|pointer| (pointer, json!({}))));
    for original in [minimal(), full, empty] {
        assert_eq!(rewritten(&original, Format::Oec), original);
        let typed = Envelope::<Parcel>::decode(&original.to_string()).unwrap();
        assert_eq!(typed.metadata.id, None);
        assert_eq!(document(&typed.encode(Format::Oec).unwrap()), original);
    }
}

#[test]
fn metadata_that_is_reused_does_not_describe_another_version() {
    let sent = Envelope::new(metadata_of(&minimal()), parcel::<2, 0>(5)).encode(Format::Oec).unwrap();
    let sent = document(&sent);
    assert_eq!([&sent["version"], &sent["status"], &sent["payload"]["type"]], ["2.0.0", "stable", "parcel.sent@2.0.0"]);
}

#[test]
fn a_newer_minor_keeps_the_classification_that_it_read() {
    let older = with(minimal(), &[("/version", json!("1.0.0")), ("/classification/severity", json!("warn"))]);
    let sent = document(&Envelope::<Parcel>::decode(&older.to_string()).unwrap().encode(Format::Oec).unwrap());
    assert_eq!([&sent["version"], &sent["classification"]["severity"]], ["1.2.0", "warn"]);
}

#[test]
fn only_w3c_ids_make_a_traceparent() {
    let ids =
        |trace: &str| with(minimal(), &[("/causality", json!({"trace_id": trace, "span_id": "00f067aa0ba902b7"}))]);
    let (w3c, free) = (ids("4bf92f3577b34da6a3ce929d0e0e4736"), ids("trace-7"));
    assert_eq!(metadata_of(&w3c).traceparent, Some(TRACE.replace("b7-01", "b7-00")));
    assert_eq!(metadata_of(&free).traceparent, None);
    for original in [w3c, free.clone()] {
        assert_eq!(rewritten(&original, Format::Oec), original);
    }
    let child = producer(Format::Oec).caused_by(&metadata_of(&free)).encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!(document(&child)["causality"], json!({"trace_id": "trace-7"}));
}

#[test]
fn a_causation_array_gives_its_first_string() {
    let listed = with(minimal(), &[("/causality/causation", json!([1, "a", "b"]))]);
    assert_eq!(metadata_of(&listed).causation_id.as_deref(), Some("a"));
    assert_eq!(
        metadata_of(&with(listed, &[("/causality/causation_id", json!("c"))])).causation_id.as_deref(),
        Some("c")
    );
}

#[cfg(feature = "yaml")]
#[test]
fn yaml_reads_like_json() {
    let yaml = "\u{feff}---\r\nevent: 0.1.0\r\nid: parcel.sent\r\nname: Parcel Went Out\r\nversion: 1.2.0\r\nstatus: draft\r\n\
        source: {capability: depot}\r\ntimestamp: 2026-03-01T09:30:00.000Z\r\npayload:\r\n  \
        type: https://types.example/types/parcel/1.0.0\r\n  data: {code: P-1, grams: 5}\r\n";
    assert_eq!(document(&RawEvent::decode(yaml).unwrap().encode(Format::Oec).unwrap()), minimal());
    let numbers = yaml.replace("code: P-1", "é: [150.00, 0x10, +1, 1e3]");
    assert_eq!(RawEvent::decode(&numbers).unwrap().json(), Ok(r#"{"é":[150.00,16,1,1e3],"grams":5}"#));
    let error = RawEvent::decode("event: 0.1.0\nid: [a").unwrap_err();
    assert_eq!(error.rule(), "yaml");
}
