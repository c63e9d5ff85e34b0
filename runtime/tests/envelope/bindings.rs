use evolvent::envelope::{Data, Envelope, Format, Message, Mode, RawEvent, Reader};
use serde_json::json;

use crate::cloudevents::minimal;
use crate::fixtures::*;

fn binary(prefix: &str, body: &str, more: &[(&str, &str)]) -> Message {
    let required = [("specversion", "1.0"), ("id", "e1"), ("source", "/depot"), ("type", "com.example.parcel.sent.v1")];
    let required = required.map(|(name, value)| (format!("{prefix}{name}"), value));
    Message::new(body).with_headers(required).with_headers(more.iter().copied())
}

#[test]
fn http_percent_encodes_and_kafka_does_not() {
    let mut metadata = full_metadata();
    metadata.subject = Some("Euro € \"5%\"+".into());
    let http = write(metadata.clone(), Format::CloudEvents.mode(Mode::HttpBinary)).unwrap();
    assert_eq!(http.header("CE-Subject"), Some("Euro%20%E2%82%AC%20%225%25%22+"));
    assert_eq!((http.content_type(), http.header("ce-datacontenttype")), (Some("application/json"), None));
    assert_eq!(document(&http), json!({"code": "P-1", "grams": 5}));
    let kafka = write(metadata, Format::CloudEvents.mode(Mode::KafkaBinary)).unwrap();
    assert_eq!(kafka.header("ce_subject"), Some("Euro € \"5%\"+"));
}

#[test]
fn http_values_are_unquoted_and_then_decoded_once() {
    let cases = [
        ("%e2%82%ac", "€"),
        ("%41+b", "A+b"),
        ("%2541", "%41"),
        ("100% %zz %4", "100% %zz %4"),
        (r#""a \"b\" %43""#, "a \"b\" C"),
        ("\"", "\""),
    ];
    for (sent, read) in cases {
        let message = binary("Ce-", "", &[("CE-SUBJECT", sent)]);
        assert_eq!(RawEvent::decode(&message).unwrap().metadata.subject.as_deref(), Some(read));
    }
    let kafka = binary("ce_", "", &[("ce_subject", "\"%41\"")]);
    assert_eq!(RawEvent::decode(&kafka).unwrap().metadata.subject.as_deref(), Some("\"%41\""));
}

#[test]
fn bad_headers_are_refused() {
    let cases = [
        (("ce-subject", "%C0%A0"), "is not UTF-8"),
        (("ce-subject", "a\r\nx-admin: yes"), "line break"),
        (("ce-note", "a\nb"), "line break"),
        (("content-type", "text/plain\nx: y"), "line break"),
        (("ce-subject", "a%0Ab"), "line break"),
        (("CE-ID", "e2"), "is repeated"),
        (("content-type", "application/cloudevents+avro"), "unsupported format"),
    ];
    for (header, cause) in cases {
        let error = RawEvent::decode(&binary("ce-", "", &[header])).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
    let truncated = binary("ce-", "{\"a\":", &[("content-type", "application/json")]);
    assert!(RawEvent::decode(&truncated).unwrap_err().message().contains("cut short"));
}

#[test]
fn a_line_break_never_reaches_a_header() {
    for mode in [Mode::HttpBinary, Mode::KafkaBinary] {
        let changes: [fn(&mut evolvent::Metadata); 5] = [
            |metadata| metadata.id = Some("a\r\nb".into()),
            |metadata| metadata.subject = Some("a\nb".into()),
            |metadata| metadata.set_extension("note", "a\nb"),
            |metadata| metadata.set_extension("a\nb", "c"),
            |metadata| metadata.set_content_type("application/json\r\nx: y"),
        ];
        for change in changes {
            let mut metadata = full_metadata();
            change(&mut metadata);
            assert!(write(metadata, Format::CloudEvents.mode(mode)).is_err());
        }
    }
}

#[test]
fn extensions_come_back_as_strings_that_parse() {
    let mut metadata = full_metadata();
    metadata.set_extension("tries", 5);
    metadata.set_extension("urgent", true);
    let sent = write(metadata, Format::CloudEvents.mode(Mode::HttpBinary)).unwrap();
    let read = RawEvent::decode(&sent).unwrap().metadata;
    assert_eq!((read.extension("tries"), read.extension_as("tries")), (Some(json!("5")), Some(5)));
    assert_eq!(read.extension_as("urgent"), Some(true));
}

#[test]
fn a_stray_content_type_attribute_counts_only_alone() {
    let stray = ("ce-datacontenttype", "text/xml");
    let alone = binary("ce-", "<a/>", &[stray]);
    assert_eq!(RawEvent::decode(&alone).unwrap().data(), &Data::Text("<a/>".into()));
    let both = binary("ce-", "1", &[stray, ("Content-Type", "application/json")]);
    assert_eq!(RawEvent::decode(&both).unwrap().data(), &Data::Json("1".into()));
}

#[test]
fn in_structured_mode_the_body_wins() {
    let headers = [("content-type", "Application/CloudEvents+JSON"), ("ce-id", "other")];
    let message = Message::new(minimal().to_string()).with_headers(headers);
    assert_eq!(RawEvent::decode(&message).unwrap().metadata.id.as_deref(), Some("e1"));
}

#[test]
fn only_a_binary_event_without_data_is_a_tombstone() {
    let body = minimal().to_string();
    let event = RawEvent::decode(&body).unwrap();
    let kafka = Format::CloudEvents.mode(Mode::KafkaBinary);
    let tombstone = event.encode(kafka).unwrap();
    assert_eq!(tombstone.value(), None);
    assert_eq!(RawEvent::decode(&tombstone).unwrap().data(), &Data::Absent);
    assert!(event.encode(Format::CloudEvents).unwrap().value().is_some());
    let empty = binary("ce_", "", &[]);
    assert_eq!(RawEvent::decode(&empty).unwrap().encode(kafka).unwrap().value(), Some(&[][..]));
    assert_eq!(RawEvent::decode(&binary("ce-", "", &[])).unwrap().data(), &Data::Absent);
}

#[test]
fn the_key_is_copied_only_on_request() {
    let kafka = Format::CloudEvents.mode(Mode::KafkaBinary);
    let [plain, keyed] = [kafka, kafka.keyed()].map(|encoding| producer(encoding).encode(&parcel::<1, 2>(5)).unwrap());
    assert_eq!((plain.key(), keyed.key()), (None, Some(&b"5"[..])));
    assert!(plain.headers().eq(keyed.headers()));
}

#[test]
fn a_batch_survives_a_bad_event() {
    let producer = producer(Format::CloudEvents);
    let [first, last] = [1, 3].map(|grams| producer.encode(&parcel::<1, 2>(grams)).unwrap().message);
    let bad = Message::new("{}").with_headers([("content-type", "application/cloudevents+json")]);
    let batch = Message::batch([&first, &bad, &last]).unwrap();
    assert_eq!(batch.content_type(), Some("application/cloudevents-batch+json; charset=utf-8"));
    let read = Reader::new().read_batch::<Parcel>(&batch).unwrap();
    let read: Vec<_> = read.iter().map(|one| one.as_ref().map(|one| one.event.grams).map_err(|e| e.rule())).collect();
    assert_eq!(read, [Ok(1), Err("required"), Ok(3)]);

    assert_eq!(Envelope::<Parcel>::decode(&batch).unwrap_err().rule(), "batch");
    assert_eq!(Reader::new().read_batch::<Parcel>(&first).unwrap().len(), 1);
    assert_eq!(Reader::new().read_batch::<Parcel>(" [ ] ").unwrap().len(), 0);
    assert!(Reader::new().read_batch::<Parcel>("[{},").is_err());
    assert_eq!(Message::batch([&first, &Message::new("{}")]).unwrap_err().pointer(), "/1");
}

#[test]
fn a_batch_takes_one_whole_value_from_each_message() {
    let structured = |body: &str| Message::new(body).with_headers([("content-type", "application/cloudevents+json")]);
    assert_eq!(Message::batch([&structured("{}"), &structured("\u{FEFF}{}")]).unwrap().body(), b"[{},{}]");
    for body in ["", "{\"id\":", "{},{}"] {
        let error = Message::batch([&structured("{}"), &structured(body)]).unwrap_err();
        assert_eq!((error.rule(), error.pointer()), ("json", "/1"));
    }
}

#[test]
fn a_trace_state_with_a_line_break_is_not_offered_for_a_header() {
    let mut metadata = full_metadata();
    assert_eq!(write(metadata.clone(), Format::Oec).unwrap().tracestate.as_deref(), Some("vendor=a"));
    metadata.tracestate = Some("a=b\r\nx: y".into());
    let sent = write(metadata, Format::Oec).unwrap();
    assert_eq!((sent.traceparent.as_deref(), sent.tracestate.as_deref()), (Some(TRACE), None));
    assert_eq!(document(&sent)["metadata"]["tracestate"], "a=b\r\nx: y");
}

#[test]
fn a_message_is_shown_as_text() {
    let message = Message::new(b"a\n\xFF").with_headers([("ce-id", "e1")]);
    let expected = r#"Message { key: None, headers: [("ce-id", b"e1")], body: Some(b"a\n\xff") }"#;
    assert_eq!(format!("{message:?}"), expected);
}

#[cfg(feature = "http")]
#[test]
fn http_types_carry_a_message_and_refuse_a_line_break() {
    let sent = write(full_metadata(), Format::CloudEvents.mode(Mode::HttpBinary)).unwrap().message;
    let request = sent.clone().into_request("/events".parse().unwrap()).unwrap();
    assert_eq!((request.method().as_str(), Message::from(&request)), ("POST", sent.clone()));
    assert_eq!(Message::from(&sent.clone().into_response().unwrap()), sent);
    assert_eq!(sent.with_headers([("x-note", "a\nb")]).http_headers().unwrap_err().rule(), "header");
}

#[test]
fn data_that_claims_to_be_json_is_written_as_json_or_refused() {
    let encode = |data: Data<'static>, mode| {
        let mut metadata = full_metadata();
        metadata.set_content_type("application/json");
        RawEvent::with_data(&PARCEL, metadata, data).unwrap().encode(Format::CloudEvents.mode(mode))
    };
    for mode in [Mode::HttpBinary, Mode::KafkaBinary] {
        assert_eq!(encode(Data::Binary(b"{}".into()), mode).unwrap().body(), b"{}");
        assert_eq!(encode(Data::Binary(b"".into()), mode).unwrap().body(), b"");
        for data in [Data::Binary(b"x".into()), Data::Binary(b"\xFF".into()), Data::Text("x".into())] {
            assert_eq!(encode(data, mode).unwrap_err().pointer(), "/data");
        }
    }
    assert_eq!(document(&encode(Data::Binary(b"x".into()), Mode::Json).unwrap())["data_base64"], "eA==");
    assert_eq!(document(&encode(Data::Text("[1]".into()), Mode::Json).unwrap())["data"], json!([1]));
}
