use evolvent::envelope::{Data, Format, Metadata, RawEvent, Reader};
use evolvent::{ErrorKind, WireVersion};
use serde_json::{Value, json};

use crate::fixtures::*;

pub fn minimal() -> Value {
    json!({"specversion": "1.0", "id": "e1", "source": "/depot", "type": "com.example.parcel.sent.v1"})
}

#[test]
fn an_event_is_written_with_its_version_subject_and_key() {
    let sent = producer(Format::CloudEvents).encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!(sent.content_type(), Some("application/cloudevents+json; charset=utf-8"));
    let expected = json!({
        "specversion": "1.0", "id": ID_V1, "source": "/post/depot/web", "type": "com.example.parcel.sent.v1",
        "time": "2026-03-01T10:30:00.5+01:00", "subject": "P-1", "dataversion": "1.2.0", "partitionkey": "5",
        "datacontenttype": "application/json", "data": {"code": "P-1", "grams": 5},
    });
    assert_eq!(document(&sent), expected);
}

#[test]
fn each_refusal_names_its_rule_and_place() {
    for name in ["/specversion", "/id", "/source", "/type"] {
        let body = without(minimal(), name).to_string();
        let error = Reader::new().format(Format::CloudEvents).raw(&body).unwrap_err();
        assert_eq!((error.rule(), error.pointer()), ("required", name));
        assert_eq!(refusal(&without(minimal(), name)), ("required".into(), name.into()));
    }
    let cases = [
        ("/specversion", json!("0.3"), "specversion"),
        ("/specversion", json!(1.0), "specversion"),
        ("/id", json!(""), "non-empty"),
        ("/id", json!(7), "type"),
        ("/id", json!(null), "required"),
        ("/source", json!("a b"), "uri-reference"),
        ("/subject", json!("a\nb"), "string"),
        ("/subject", json!("a\u{FFFE}"), "string"),
        ("/time", json!("2026-03-01T10:30:00"), "timestamp"),
        ("/dataschema", json!("/relative"), "uri"),
        ("/data_base64", json!("YQ"), "base64"),
        ("/data_base64", json!("... no ..."), "base64"),
    ];
    for (pointer, value, rule) in cases {
        assert_eq!(refusal(&with(minimal(), &[(pointer, value)])), (rule.into(), pointer.into()));
    }
    let both = with(minimal(), &[("/data", json!(null)), ("/data_base64", json!("YQ=="))]);
    assert_eq!(refusal(&both).0, "data");
}

#[test]
fn an_attribute_cannot_occur_twice_under_any_spelling() {
    let body = r#"{"specversion":"1.0","id":"a","source":"/s","type":"t","\u0069d":"b"}"#;
    let error = RawEvent::decode(body).unwrap_err();
    assert_eq!((error.rule(), error.pointer()), ("repeated", "/id"));
}

#[test]
fn the_kinds_of_data_stay_distinct() {
    let cases = [
        (vec![], Data::Absent),
        (vec![("/data", json!(null))], Data::Json("null".into())),
        (vec![("/data", json!("{}"))], Data::Json("\"{}\"".into())),
        (
            vec![("/data", json!("a")), ("/datacontenttype", json!("Application/X+JSON; v=1"))],
            Data::Json("\"a\"".into()),
        ),
        (
            vec![("/data", json!("<a b=\"c\"/>")), ("/datacontenttype", json!("text/xml"))],
            Data::Text("<a b=\"c\"/>".into()),
        ),
        (vec![("/data", json!([1])), ("/datacontenttype", json!("text/xml"))], Data::Json("[1]".into())),
        (vec![("/data_base64", json!("AP8="))], Data::Binary(vec![0, 255].into())),
    ];
    for (changes, data) in cases {
        let original = with(minimal(), &changes);
        assert_eq!(RawEvent::decode(&original.to_string()).unwrap().data(), &data);
        assert_eq!(rewritten(&original, Format::CloudEvents), original);
    }
}

#[test]
fn a_null_attribute_is_absent() {
    let original = with(minimal(), &[("/data", json!(1))]);
    let nulls = ["/subject", "/time", "/other", "/data_base64"].map(|pointer| (pointer, json!(null)));
    assert_eq!(rewritten(&with(original.clone(), &nulls), Format::CloudEvents), original);
}

#[test]
fn the_payloads_text_passes_through_on_one_line() {
    let body = "{\"specversion\":\"1.0\",\"id\":\"a\",\"source\":\"/s\",\"type\":\"t\",\"data\":{\r\n \"n\": 1.10,\n \"big\": 123456789012345678901234567890, \"s\": \"a \\\" b\"}}";
    let written = RawEvent::decode(body).unwrap().encode(Format::CloudEvents).unwrap();
    assert!(written.body().ends_with(br#""data":{"n":1.10,"big":123456789012345678901234567890,"s":"a \" b"}}"#));
}

#[test]
fn a_bad_extension_is_read_with_a_warning_and_not_written() {
    let cases = [("Bad_Name", json!("a")), ("ratio", json!(1.5)), ("list", json!([1])), ("big", json!(2147483648_i64))];
    for (name, value) in cases.into_iter().chain([("partitionkey", json!(5)), ("note", json!("a\u{7f}"))]) {
        let body = with(minimal(), &[(&format!("/{name}"), value.clone())]).to_string();
        let event = RawEvent::decode(&body).unwrap();
        assert_eq!(
            (event.metadata.extension(name), rules(event.metadata.warnings())),
            (Some(value), vec!["extension"])
        );
        assert_eq!(event.encode(Format::CloudEvents).unwrap_err().rule(), "extension");
        let converted = event.convert(Format::CloudEvents).unwrap();
        assert_eq!((document(&converted), rules(&converted.warnings)), (minimal(), vec!["dropped"]));
    }
}

#[test]
fn an_ill_advised_name_is_written_with_a_warning() {
    for (name, warnings) in [("9lives", 1), ("abcdefghijklmnopqrstu", 1), ("abcdefghijklmnopqrst", 0)] {
        let sent = producer(Format::CloudEvents).extension(name, 1).encode(&parcel::<1, 2>(5)).unwrap();
        assert_eq!((&document(&sent)[name], sent.warnings.len()), (&json!(1), warnings));
    }
}

#[test]
fn an_extension_never_overwrites_an_attribute() {
    for name in ["id", "data", "dataversion", "traceparent"] {
        let mut metadata = full_metadata();
        metadata.set_extension(name, "x");
        assert_eq!(write(metadata, Format::CloudEvents).unwrap_err().rule(), "collision");
    }
}

#[test]
fn the_version_comes_from_the_type_and_its_extensions() {
    let cases = [
        ("t.v1", vec![], "1.x.x", vec![]),
        ("t", vec![], "x.x.x", vec![]),
        ("t.version", vec![("/dataversion", json!("2.3.4"))], "2.3.4", vec![]),
        ("t.v1", vec![("/dataversion", json!("2.3.4"))], "1.x.x", vec!["dataversion"]),
        ("t.v1", vec![("/dataversion", json!("latest"))], "1.x.x", vec!["extension"]),
    ];
    for (wire_type, changes, version, warnings) in cases {
        let original = with(with(minimal(), &changes), &[("/type", json!(wire_type))]);
        let metadata = metadata_of(&original);
        assert_eq!((metadata.version().to_string(), rules(metadata.warnings())), (version.into(), warnings));
        assert_eq!(rewritten(&original, Format::CloudEvents), original);
    }
    assert_eq!(Metadata::default().version(), WireVersion::default());
}

#[test]
fn a_malformed_trace_is_read_with_a_warning_and_not_written() {
    let zeros = "00-00000000000000000000000000000000-00f067aa0ba902b7-01";
    for (name, value) in [("traceparent", zeros), ("traceparent", &TRACE.to_uppercase()), ("tracestate", "a=b")] {
        let body = with(minimal(), &[(&format!("/{name}"), json!(value))]).to_string();
        let event = RawEvent::decode(&body).unwrap();
        assert_eq!(rules(event.metadata.warnings()), [name]);
        assert_eq!(event.encode(Format::CloudEvents).unwrap_err().rule(), name);
    }
}

#[test]
fn size_is_a_warning_past_64_kib_and_an_error_past_the_limit() {
    let body = with(minimal(), &[("/data", json!("x".repeat(65_536)))]).to_string();
    let event = RawEvent::decode(&body).unwrap();
    assert_eq!(rules(event.metadata.warnings()), ["size"]);
    assert_eq!(rules(&event.encode(Format::CloudEvents).unwrap().warnings), ["size"]);
    assert!(Reader::new().limit(body.len()).raw(&body).is_ok());
    let error = Reader::new().limit(body.len() - 1).raw(&body).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().contains(&(body.len() - 1).to_string()), "{error}");
    assert_eq!(RawEvent::decode(&vec![b' '; (16 << 20) + 1]).unwrap_err().kind(), ErrorKind::Limit);
}
