use evolvent::envelope::{CdEventsSpec, Encoding, Format, Link, Mode, RawEvent, Reader};
use evolvent::{Descriptor, Version};
use serde_json::{Value, json};

use crate::fixtures::*;

const OLDER: Encoding = Encoding::new(Format::CdEvents).cdevents_spec(CdEventsSpec::V0_4_1);

pub fn minimal() -> Value {
    json!({
        "context": {"specversion": "0.5.1", "id": ID_V1, "source": "/post/depot/web",
            "type": "dev.cdeventsx.post-parcel.sent.1.2.0", "timestamp": "2026-03-01T10:30:00.5+01:00"},
        "subject": {"id": "P-1", "content": {"code": "P-1", "grams": 5}},
    })
}

fn in_0_4() -> Value {
    with(
        without(minimal(), "/context/specversion"),
        &[("/context/version", json!("0.4.1")), ("/subject/type", json!("post-parcel"))],
    )
}

#[test]
fn both_specifications_are_written() {
    assert_eq!(document(&producer(Format::CdEvents).encode(&parcel::<1, 2>(5)).unwrap()), minimal());
    assert_eq!(document(&producer(OLDER).encode(&parcel::<1, 2>(5)).unwrap()), in_0_4());
    assert_eq!(rewritten(&in_0_4(), Format::CdEvents), in_0_4());
    assert_eq!(rewritten(&in_0_4(), OLDER.cdevents_spec(CdEventsSpec::V0_5_1)), minimal());
    assert_eq!(rewritten(&with(minimal(), &[("/subject/type", json!("parcel"))]), Format::CdEvents), minimal());
}

#[test]
fn the_oldest_specification_is_only_read() {
    let body = with(in_0_4(), &[("/context/version", json!("0.3.0"))]).to_string();
    let event = RawEvent::decode(&body).unwrap();
    assert_eq!(event.encode(Format::CdEvents).unwrap_err().rule(), "cdevents-spec");
    assert_eq!(document(&event.encode(OLDER).unwrap()), in_0_4());
}

#[test]
fn a_type_is_legal_or_refused_and_never_mangled() {
    let encode = |name: &str, version: &str, encoding: Encoding| {
        let contract = Descriptor::new(name, version.parse::<Version>().unwrap());
        let sent = RawEvent::new(&contract, full_metadata(), b"{}").unwrap().encode(encoding);
        sent.map(|sent| document(&sent)).map_err(|error| error.rule().to_owned())
    };
    let any = Encoding::new(Format::CdEvents);
    let older = encode("dev.cdevents.pipelinerun.queued", "0.2.0", any).unwrap();
    assert_eq!([&older["context"]["version"], &older["subject"]["type"]], ["0.4.1", "pipelineRun"]);
    assert_eq!(encode("dev.cdevents.ticket.closed", "0.2.0", any).unwrap()["context"]["specversion"], "0.5.1");
    assert_eq!(encode("dev.cdevents.ticket.closed", "0.2.0", OLDER).unwrap_err(), "cdevents-spec");
    let illegal = [
        ("dev.cdevents.parcel.sent", "0.3.0"),
        ("dev.cdevents.service.deployed", "1.0.0"),
        ("dev.cdeventsx.post-parcel.sent", "1.10.0"),
        ("dev.cdeventsx.post-big-parcel.sent", "1.0.0"),
        ("dev.cdeventsx.post-parcel.was_sent", "1.0.0"),
        ("parcel.sent", "1.0.0"),
    ];
    for (name, version) in illegal {
        assert_eq!(encode(name, version, any).unwrap_err(), "event-type", "{name}");
    }
}

#[test]
fn longer_draft_and_missing_versions_are_read() {
    for (suffix, version) in [(".1.10.0", "1.10.0"), (".0.2.0-draft", "0.2.0"), ("", "x.x.x")] {
        let read = metadata_of(&with(minimal(), &[("/context/type", json!(format!("dev.cdeventsx.a-b.c{suffix}")))]));
        assert_eq!((read.type_name(), read.version().to_string()), (Some("dev.cdeventsx.a-b.c"), version.into()));
    }
}

#[test]
fn each_refusal_names_its_rule_and_place() {
    let required = "/context/specversion /context/id /context/source /context/type /context/timestamp /subject/id /subject/content";
    for pointer in required.split(' ') {
        assert_eq!(refusal(&without(minimal(), pointer)), ("required".into(), pointer.into()));
    }
    let cases = [
        ("/context/chainId", json!(""), "non-empty"),
        ("/context/schemaUri", json!("local"), "uri"),
        ("/context/links", json!({}), "link"),
        ("/subject/source", json!("a b"), "uri-reference"),
        ("/subject/content", json!("text"), "type"),
    ];
    for (pointer, value, rule) in cases {
        assert_eq!(refusal(&with(minimal(), &[(pointer, value)])), (rule.into(), pointer.into()));
    }
}

#[test]
fn the_cause_is_the_first_path_link() {
    let mut metadata = full_metadata();
    metadata.add_link(Link::relation("TRIGGER", "t1").with_tag("by", "cron")).unwrap();
    metadata.add_link(Link::end(None)).unwrap();
    assert_eq!(metadata.add_link(Link::path("")).unwrap_err().rule(), "link");
    let sent = document(&write(metadata.clone(), Format::CdEvents).unwrap());
    let links = json!([
        {"linkType": "PATH", "from": {"contextId": "cause-1"}},
        {"linkType": "RELATION", "linkKind": "TRIGGER", "target": {"contextId": "t1"}, "tags": {"by": "cron"}},
        {"linkType": "END"},
    ]);
    assert_eq!([&sent["context"]["links"], &sent["context"]["chainId"]], [&links, &json!("flow-1")]);
    let read = metadata_of(&sent);
    assert_eq!((read.causation_id.as_deref(), read.links()), (Some("cause-1"), metadata.links()));
    let relation = &read.links()[1];
    assert_eq!((relation.link_type(), relation.kind(), relation.event_id()), ("RELATION", Some("TRIGGER"), Some("t1")));
    assert_eq!(rewritten(&sent, Format::CdEvents), sent);
}

#[test]
fn the_drafts_names_are_read_and_the_schemas_written() {
    let links = |[kind, relation, id]: [&str; 3]| json!([{kind: "RELATION", relation: "K", "target": {id: "t"}}, {kind: "PATH", "from": {id: "p"}}]);
    let old = [("/context/chain_id", json!("c")), ("/context/links", links(["link_type", "link_kind", "context_id"]))];
    let new = [("/context/chainId", json!("c")), ("/context/links", links(["linkType", "linkKind", "contextId"]))];
    assert_eq!(metadata_of(&with(minimal(), &old)).causation_id.as_deref(), Some("p"));
    assert_eq!(rewritten(&with(minimal(), &old), Format::CdEvents), with(minimal(), &new));
}

#[test]
fn custom_data_is_decoded_only_under_another_content_type() {
    let mut metadata = full_metadata();
    metadata.set_custom_data("application/xml", b"<a/>").unwrap();
    let sent = write(metadata, Format::CdEvents).unwrap();
    assert_eq!(rules(&sent.warnings), ["dropped", "dropped"]);
    let sent = document(&sent);
    assert_eq!((&sent["customData"], metadata_of(&sent).custom_data()), (&json!("PGEvPg=="), Some(b"<a/>".to_vec())));
    assert_eq!(refusal(&with(sent.clone(), &[("/customData", json!("<a/>"))])).0, "base64");
    assert_eq!(metadata_of(&without(sent, "/customDataContentType")).custom_data(), Some(b"\"PGEvPg==\"".to_vec()));
}

#[test]
fn unknown_members_are_passed_on_and_cannot_be_set() {
    let places = ["/x", "/context/x", "/subject/x", "/customData/x", "/customData/traceparent"];
    for original in
        [with(minimal(), &places.map(|pointer| (pointer, json!([1])))), with(minimal(), &[("/customData", json!({}))])]
    {
        assert_eq!(rewritten(&original, Format::CdEvents), original);
    }
    let mut metadata = full_metadata();
    assert!(metadata.set_member(Format::CdEvents, "/context/x", 1).is_err());
    assert!(metadata.set_member(Format::CdEvents, "/context/links", json!([{"linkType": "START"}])).is_err());
    metadata.set_member(Format::CdEvents, "/context/schemaUri", "urn:parcel").unwrap();
    assert_eq!(document(&write(metadata, Format::CdEvents).unwrap())["context"]["schemaUri"], "urn:parcel");
}

#[test]
fn a_cloudevent_carries_the_whole_cdevent_and_the_body_wins() {
    let wrapped = Format::CdEvents.mode(Mode::Structured);
    let sent = document(&producer(wrapped).encode(&parcel::<1, 2>(5)).unwrap());
    let expected = json!({
        "specversion": "1.0", "id": ID_V1, "source": "/post/depot/web", "type": "dev.cdeventsx.post-parcel.sent.1.2.0",
        "time": "2026-03-01T10:30:00.5+01:00", "subject": "P-1", "datacontenttype": "application/json", "data": minimal(),
    });
    assert_eq!(sent, expected);
    let traced = with(sent.clone(), &[("/traceparent", json!(TRACE)), ("/dataschema", json!("urn:s"))]);
    assert_eq!(rewritten(&traced, wrapped), traced);
    assert_eq!(producer(wrapped).caused_by(&metadata_of(&traced)).metadata().traceparent.as_deref(), Some(TRACE));

    let read = metadata_of(&with(sent.clone(), &[("/id", json!("other"))]));
    assert_eq!(
        (read.format(), read.id.as_deref(), rules(read.warnings())),
        (Some(Format::CdEvents), Some(ID_V1), vec!["binding"])
    );
    assert_eq!(refusal(&without(sent.clone(), "/data/subject/id")).1, "/data/subject/id");
    let body = sent.to_string();
    let outer = Reader::new().format(Format::CloudEvents).raw(&body).unwrap().unwrap();
    assert_eq!(outer.metadata.format(), Some(Format::CloudEvents));
}

#[test]
fn a_type_that_no_cloudevent_can_have_is_not_wrapped() {
    let original = with(minimal(), &[("/context/type", json!("a\r\nx-admin: yes"))]);
    assert_eq!(rewritten(&original, Format::CdEvents), original);
    let body = original.to_string();
    for mode in [Mode::Structured, Mode::HttpBinary, Mode::KafkaBinary] {
        let error = RawEvent::decode(&body).unwrap().encode(Format::CdEvents.mode(mode)).unwrap_err();
        assert_eq!(error.rule(), "event-type");
    }
}

#[test]
fn a_link_that_cannot_be_written_is_not_left_out() {
    let links = json!([{"linkType": "END"}, {"linkType": "END", "tags": {"weight": "?"}}]);
    let weighing = |weight| with(minimal(), &[("/context/links", links.clone())]).to_string().replace("\"?\"", weight);
    for body in ["1e400", "18446744073709551617", "[-9223372036854775809]"].map(weighing) {
        let error = RawEvent::decode(&body).unwrap().encode(Format::CdEvents).unwrap_err();
        assert_eq!((error.rule(), error.pointer()), ("link", "/context/links/1"));
        let mut metadata = RawEvent::decode(&body).unwrap().metadata;
        assert_eq!(metadata.add_link(Link::end(None)).unwrap_err().rule(), "link");
    }
    let widest = weighing(r#"[18446744073709551615, -9223372036854775808, "18446744073709551617", 1e30]"#);
    let original = serde_json::from_str(&widest).unwrap();
    assert_eq!(rewritten(&original, Format::CdEvents), original);
}

#[test]
fn a_wrappers_trace_is_held_to_the_rules_of_any_other() {
    let wrapped = Format::CdEvents.mode(Mode::Structured);
    let sent = document(&producer(wrapped).encode(&parcel::<1, 2>(5)).unwrap());
    let (parent, state) = (("/traceparent", json!("00-0")), ("/tracestate", json!("a=b")));
    for (changes, rule) in [(vec![state.clone()], "tracestate"), (vec![parent, state.clone()], "traceparent")] {
        let body = with(sent.clone(), &changes).to_string();
        let event = RawEvent::decode(&body).unwrap();
        assert_eq!(event.encode(wrapped).unwrap_err().rule(), rule);
        let converted = event.convert(wrapped).unwrap();
        assert_eq!((document(&converted), rules(&converted.warnings)), (sent.clone(), vec!["dropped"]));
        assert_eq!(document(&event.convert(Format::CloudEvents).unwrap()).get("tracestate"), None);
    }

    let outer = ("/traceparent", json!(TRACE.replace("4bf9", "0000")));
    let twice = with(sent, &[outer, state, ("/data/customData/traceparent", json!(TRACE))]);
    assert_eq!(rewritten(&twice, wrapped), twice);
    let flat = RawEvent::decode(&twice.to_string()).unwrap().encode(Format::CloudEvents).unwrap();
    assert_eq!((&document(&flat)["traceparent"], document(&flat).get("tracestate")), (&json!(TRACE), None));
    assert_eq!(rules(&flat.warnings), ["dropped"]);
}

#[test]
fn a_wrappers_version_does_not_become_the_payloads() {
    let sent = document(&producer(Format::CdEvents.mode(Mode::Structured)).encode(&parcel::<1, 2>(5)).unwrap());
    let body = with(sent, &[("/minorversion", json!(7)), ("/dataversion", json!("3.7.0"))]).to_string();
    let event = Reader::new().format(Format::CdEvents).raw(&body).unwrap().unwrap();
    assert_eq!(metadata_of(&document(&event.encode(Format::CloudEvents).unwrap())).version().to_string(), "1.2.0");
}
