//! The official Rust SDKs read what we write, and we read what they write.

use cdevents_sdk::CDEvent;
use cloudevents::{AttributesReader, EventBuilder, EventBuilderV10};
use evolvent::Descriptor;
use evolvent::envelope::{Data, Format, Mode, RawEvent};
use serde_json::json;

use crate::*;

fn their_cloudevent(message: &Message) -> cloudevents::Event {
    cloudevents::binding::http::to_event(&message.http_headers().unwrap(), message.body().to_vec()).unwrap()
}

#[test]
fn cloudevents_sdk_reads_ours() {
    let contract = Descriptor::new("com.example.post.parcel.sent", "1.2.0".parse().unwrap());
    let ours = RawEvent::new(&contract, full_metadata(), br#"{"grams":5}"#).unwrap();
    for (format, version) in [(Format::CloudEvents, ("dataversion", "1.2.0")), (Format::Oep41, ("minorversion", "2"))] {
        for mode in [Mode::Structured, Mode::HttpBinary] {
            let theirs = their_cloudevent(&ours.encode(format.mode(mode)).unwrap());
            assert_eq!(Some(theirs.id()), ours.metadata.id.as_deref());
            assert_eq!([theirs.ty(), theirs.source()], ["com.example.post.parcel.sent.v1", "/post/depot/web"]);
            assert_eq!(theirs.time().unwrap().to_rfc3339().parse().ok(), ours.metadata.time);
            assert_eq!((theirs.subject(), theirs.datacontenttype()), (Some("parcel-1"), Some("application/json")));
            for (name, value) in
                [version, ("traceparent", TRACE), ("causationid", "cause-1"), ("tries", "3"), ("urgent", "true")]
            {
                assert_eq!(theirs.extension(name).unwrap().to_string(), value);
            }
            assert_eq!(Value::try_from(theirs.data().unwrap().clone()).unwrap(), json!({"grams": 5}));
        }
    }
    let one = ours.encode(Format::CloudEvents).unwrap();
    let batch: Vec<cloudevents::Event> = serde_json::from_slice(Message::batch([&one, &one]).unwrap().body()).unwrap();
    assert_eq!(batch, [their_cloudevent(&one), their_cloudevent(&one)]);
}

#[test]
fn we_read_cloudevents_sdks_and_it_reads_them_back() {
    let builder =
        EventBuilderV10::new().id("e1").source("urn:depot").ty("parcel.sent.v2").time("2026-03-01T09:30:00.5Z");
    let builder = builder.subject("parcel-1").extension("correlationid", "flow-1").extension("tries", 3);
    let cases = [
        (builder.clone().data("application/json", json!({"a": [1]})), Data::Json(r#"{"a":[1]}"#.into())),
        (builder.clone().data("text/xml", "<a/>"), Data::Text("<a/>".into())),
        (builder.clone().data("image/png", vec![0, 255]), Data::Binary(vec![0, 255].into())),
        (builder, Data::Absent),
    ];
    for (builder, data) in cases {
        let theirs = builder.build().unwrap();
        let structured = Message::new(serde_json::to_vec(&theirs).unwrap());
        let (head, body) = http::Request::<Option<Vec<u8>>>::try_from(theirs.clone()).unwrap().into_parts();
        for message in [&structured, &Message::from_http(&head.headers, body.unwrap_or_default())] {
            let ours = RawEvent::decode(message).unwrap();
            let read = &ours.metadata;
            assert_eq!((ours.data(), read.version().major, read.extension_as("tries")), (&data, Some(2), Some(3)));
            assert_eq!(
                (read.correlation_id.as_deref(), read.time),
                (Some("flow-1"), "2026-03-01T09:30:00.5Z".parse().ok())
            );
        }
        assert_eq!(
            their_cloudevent(&RawEvent::decode(&structured).unwrap().encode(Format::CloudEvents).unwrap()),
            theirs
        );
    }
}

#[test]
fn cdevents_sdk_reads_ours_bare_and_wrapped() {
    let content = json!({"environment": {"id": "prod"}, "artifactId": "pkg:oci/depot@1"}).to_string();
    let types = [
        ("dev.cdevents.service.deployed", "0.3.0", "0.5.1"),
        ("dev.cdevents.service.deployed", "0.2.0", "0.4.1"),
        ("dev.cdeventsx.post-parcel.sent", "1.2.0", "0.5.1"),
    ];
    for (name, version, spec) in types {
        let contract = Descriptor::new(name, version.parse().unwrap());
        let ours = RawEvent::new(&contract, full_metadata(), content.as_bytes()).unwrap();
        let bare = ours.encode(Format::CdEvents).unwrap();
        let theirs: CDEvent = serde_json::from_slice(bare.body()).unwrap();
        assert_eq!([theirs.ty(), theirs.version()], [&format!("{name}.{version}"), spec]);
        let again = serde_json::to_value(&theirs).unwrap();
        for pointer in
            ["/context/id", "/context/chainId", "/context/links", "/subject/id", "/subject/content", "/customData"]
        {
            assert_eq!(again.pointer(pointer), document(&bare).pointer(pointer), "{pointer}");
        }
        for mode in [Mode::Structured, Mode::HttpBinary] {
            let wrapped = their_cloudevent(&ours.encode(Format::CdEvents.mode(mode)).unwrap());
            assert_eq!(CDEvent::try_from(wrapped).unwrap(), theirs);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_conformance_event_goes_to_cdevents_sdk_and_back() {
    let standard = |release: &str| files(&format!("cdevents/{release}/conformance"), ".json", 45);
    for path in [standard("0.4.1"), standard("0.5.1")].concat() {
        let body = read(&path);
        let original = RawEvent::decode(&body).unwrap();
        let theirs: CDEvent = serde_json::from_slice(original.encode(Format::CdEvents).unwrap().body()).unwrap();
        assert_eq!(theirs, serde_json::from_slice(&body).unwrap(), "{path:?}");
        let wrapped = cloudevents::Event::try_from(theirs.clone()).unwrap();
        for written in [serde_json::to_vec(&theirs).unwrap(), serde_json::to_vec(&wrapped).unwrap()] {
            let ours = RawEvent::decode(&written).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            let essentials = |event: &RawEvent<'_>| {
                let read = &event.metadata;
                (read.id.clone(), read.wire_type().map(str::to_owned), read.time, read.subject.clone(), read.links())
            };
            assert_eq!(essentials(&ours), essentials(&original), "{path:?}");
            let content: Value = serde_json::from_str(ours.json().unwrap()).unwrap();
            assert_eq!(content, json(&path)["subject"]["content"], "{path:?}");
        }
    }
}
