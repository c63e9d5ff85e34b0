use evolvent::envelope::{Format, Metadata, Producer, RawEvent, Reader};
use evolvent::{Descriptor, ErrorKind, Version};
use serde_json::json;

use crate::fixtures::*;

#[test]
fn every_attribute_is_written_with_the_time_in_utc() {
    let sent = producer(Format::Oep41).source_host("depot.example").encode(&parcel::<1, 2>(5)).unwrap();
    let expected = json!({
        "specversion": "1.0", "id": ID_V1, "source": "/post/depot/web", "type": "com.example.post.parcel.sent.v1",
        "time": "2026-03-01T09:30:00.500Z", "subject": "P-1", "minorversion": 2, "partitionkey": "5",
        "sourcehost": "depot.example", "datacontenttype": "application/json", "data": {"code": "P-1", "grams": 5},
    });
    assert_eq!((document(&sent), sent.warnings), (expected.clone(), vec![]));
    let read = metadata_of(&expected);
    assert_eq!(
        (read.format(), read.version().to_string(), read.warnings()),
        (Some(Format::Oep41), "1.2.x".into(), &[][..])
    );
}

#[test]
fn ids_are_version_1_with_no_mac_address() {
    let producer = Producer::new("/post/depot/worker").encoding(Format::Oep41).source_host("depot");
    let ids: std::collections::HashSet<_> = (0..1000).map(|_| producer.metadata().id.unwrap()).collect();
    assert_eq!(ids.len(), 1000);
    let uuid = producer.encode(&parcel::<1, 2>(5)).unwrap().uuid().unwrap();
    assert_eq!((uuid.get_version_num(), uuid.get_node_id().unwrap()[0] & 1), (1, 1));

    let own = producer.ids(|| "mine".into()).encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!((own.id.as_deref(), rules(&own.warnings)), (Some("mine"), vec!["oep41-id"]));
}

#[test]
fn any_valid_cloudevent_is_read_with_warnings() {
    let body = json!({"specversion": "1.0", "id": "e1", "source": "openedx/lms/web", "type": "org.openedx.a.b.created",
        "time": "2026-03-01T10:30:00+01:00"})
    .to_string();
    let read = Reader::new().format(Format::Oep41).raw(&body).unwrap().unwrap().metadata;
    let expected = ["type", "source", "minorversion", "sourcehost", "datacontenttype", "time", "id"];
    assert_eq!(rules(read.warnings()), expected.map(|rule| format!("oep41-{rule}")));
    assert_eq!(read.version().to_string(), "1.0.x");
    let digits = with(crate::cloudevents::minimal(), &[("/minorversion", json!("12"))]);
    assert_eq!(metadata_of(&digits).version().to_string(), "1.12.x");
}

#[test]
fn what_breaks_the_profile_is_not_written() {
    let rule = |change: fn(&mut Metadata, &mut Descriptor<'_>)| {
        let (mut metadata, mut contract) = (full_metadata(), PARCEL);
        change(&mut metadata, &mut contract);
        RawEvent::new(&contract, metadata, b"{}").unwrap().encode(Format::Oep41).unwrap_err().rule().to_owned()
    };
    assert_eq!(rule(|metadata, _| metadata.source = Some("/post/depot".into())), "source");
    assert_eq!(rule(|metadata, _| metadata.set_extension("sourcehost", ())), "sourcehost");
    assert_eq!(rule(|metadata, _| metadata.time = None), "time");
    assert_eq!(rule(|_, contract| contract.wire.oep41 = Some("com.example.parcel.sent")), "event-type");
    assert_eq!(rule(|_, contract| contract.wire.oep41 = Some("com.example.post.parcel.re-sent")), "event-type");
    assert_eq!(rule(|_, contract| contract.version = Version::new(0, 1, 0)), "oep41-version");
}

#[test]
fn the_limit_is_65536_bytes_to_the_byte() {
    let encode = |length: usize| {
        let data = json!("x".repeat(length)).to_string();
        RawEvent::new(&PARCEL, full_metadata(), data.as_bytes()).unwrap().encode(Format::Oep41)
    };
    let room = 65_536 - encode(0).unwrap().body().len();
    assert_eq!(encode(room).unwrap().body().len(), 65_536);
    assert_eq!(encode(room + 1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_conversion_never_drops_the_source_host() {
    for host in ["a\nb", "\u{FFFF}"] {
        let mut metadata = full_metadata();
        metadata.set_extension("sourcehost", host);
        let event = RawEvent::new(&PARCEL, metadata, b"{}").unwrap();
        assert_eq!(event.convert(Format::Oep41).unwrap_err().rule(), "sourcehost");
        assert_eq!(rules(&event.convert(Format::CloudEvents).unwrap().warnings), ["dropped"]);
    }
}
