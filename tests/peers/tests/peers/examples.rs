//! Every public example is read and written back equal, up to the documented normalisations.

use evolvent::Timestamp;
use evolvent::envelope::{Format, Message, Mode, RawEvent, Reader};
use serde_json::Value;

use crate::*;

fn rewritten(body: &[u8], format: Format) -> Value {
    let event = RawEvent::decode(body).unwrap();
    assert_eq!(event.metadata.format(), Some(format));
    document(&event.encode(format).unwrap())
}

fn cloudevents() -> Vec<PathBuf> {
    let mut paths = files("cloudevents/examples", ".json", 6);
    paths.retain(|path| !path.ends_with("batch-empty.json"));
    paths
}

#[test]
#[ignore = "needs the corpus"]
fn cloudevents_come_back_without_their_nulls() {
    for path in cloudevents() {
        let mut expected = json(&path);
        expected.as_object_mut().unwrap().retain(|_, value| !value.is_null());
        assert_eq!(rewritten(&read(&path), Format::CloudEvents), expected, "{path:?}");
    }
    let empty = read(&corpus("cloudevents/examples/batch-empty.json"));
    assert!(Reader::new().read_batch::<Nothing>(&empty).unwrap().is_empty());
    assert_eq!(Message::batch(std::iter::empty::<&Message>()).unwrap().body(), empty.trim_ascii());
}

#[test]
#[ignore = "needs the corpus"]
fn cloudevents_match_their_http_forms_both_ways() {
    let comparable = |message: &Message| {
        let mut headers: Vec<_> = message.headers().map(|(name, value)| (name.to_owned(), value.to_vec())).collect();
        headers.sort();
        (headers, serde_json::from_slice::<Value>(message.body()).map_err(|_| message.body().to_vec()))
    };
    for path in cloudevents() {
        let text = fs::read_to_string(path.with_extension("http.txt")).unwrap();
        let (head, body) = text.strip_suffix('\n').unwrap().split_once("\n\n").unwrap();
        let http = Message::new(body).with_headers(head.lines().map(|line| line.split_once(": ").unwrap()));
        let structured = read(&path);
        for event in [RawEvent::decode(&structured).unwrap(), RawEvent::decode(&http).unwrap()] {
            let written = event.encode(Format::CloudEvents.mode(Mode::HttpBinary)).unwrap();
            assert_eq!(comparable(&written), comparable(&http), "{path:?}");
        }
        let back = document(&RawEvent::decode(&http).unwrap().encode(Format::CloudEvents).unwrap());
        assert_eq!([&back["data"], &back["data_base64"]], [&json(&path)["data"], &json(&path)["data_base64"]]);
    }
}

evolvent::any_event! {
    #[derive(Debug)]
    enum Nothing {}
}

#[test]
#[ignore = "needs the corpus"]
fn what_is_not_conformant_is_refused() {
    assert_eq!(
        RawEvent::decode(&read(&corpus("cloudevents/placeholder/binary-data.json"))).unwrap_err().rule(),
        "base64"
    );
    let batch =
        Reader::new().read_batch::<Nothing>(&read(&corpus("cloudevents/placeholder/batch-of-two.json"))).unwrap();
    assert!(matches!(&batch[..], [Err(error), Ok(_)] if error.rule() == "base64"));
    for path in files("okham/examples/oec/0.1.0/anti-patterns", ".yaml", 4) {
        let body = read(&path);
        assert_eq!(Reader::new().format(Format::Oec).raw(&body).unwrap_err().rule(), "required", "{path:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_oep41_message_comes_back_and_only_ill_named_types_are_warned_of() {
    let path = corpus("openedx/oep41-message.json");
    assert_eq!(rewritten(&read(&path), Format::Oep41), json(&path));
    let names = fs::read_to_string(corpus("openedx/event-types.txt")).unwrap();
    let is_warned_of = |name: &&str| {
        let mut message = json(&path);
        message["type"] = (*name).into();
        !RawEvent::decode(&message.to_string()).unwrap().metadata.warnings().is_empty()
    };
    let warned: Vec<_> = names.lines().filter(is_warned_of).collect();
    assert!(
        warned.len() == 3 && warned.iter().all(|name| name.contains("role_assignment") || name.contains('-')),
        "{warned:?}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn oec_comes_back_from_yaml_and_from_json() {
    for path in files("okham/examples/oec/0.1.0", ".yaml", 9) {
        let mut expected: Value = serde_yaml::from_slice(&read(&path)).unwrap();
        let as_json = expected.to_string();
        let time: Timestamp = expected["timestamp"].as_str().unwrap().parse().unwrap();
        expected["timestamp"] = time.with_precision(3).to_string().into();
        assert_eq!(rewritten(&read(&path), Format::Oec), expected, "{path:?}");
        assert_eq!(rewritten(as_json.as_bytes(), Format::Oec), expected, "{path:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn cdevents_come_back_bare_and_through_each_binding() {
    for path in [conformance("0.4.1"), conformance("0.5.1")].concat() {
        let body = read(&path);
        assert_eq!(rewritten(&body, Format::CdEvents), json(&path), "{path:?}");
        for mode in [Mode::Structured, Mode::HttpBinary, Mode::KafkaBinary] {
            let wrapped = RawEvent::decode(&body).unwrap().encode(Format::CdEvents.mode(mode)).unwrap();
            let unwrapped = RawEvent::decode(&wrapped).unwrap();
            assert_eq!(unwrapped.metadata.warnings(), []);
            assert_eq!(document(&unwrapped.encode(Format::CdEvents).unwrap()), json(&path), "{path:?}");
        }
    }
    for path in files("cdevents/0.3.0/examples", ".json", 39) {
        let (body, expected) = (read(&path), json(&path));
        let event = RawEvent::decode(&body).unwrap();
        assert_eq!(event.metadata.wire_type(), expected["context"]["type"].as_str());
        assert_eq!(serde_json::from_str::<Value>(event.json().unwrap()).unwrap(), expected["subject"]["content"]);
    }
}

/// The unlisted keys join the attributes, and the time gains its zone and loses needless zeros.
fn normal_mega(mut document: Value) -> Value {
    let event = &mut document["event"];
    if let Some(username) = event.as_object_mut().unwrap().remove("username") {
        event["attributes"]["username"] = username;
    }
    let time = event["timestamp"].as_str().unwrap();
    event["timestamp"] = format!("{}Z", time.strip_suffix("000").unwrap_or(time)).into();
    document
}

#[test]
#[ignore = "needs the corpus"]
fn mega_comes_back_from_json_and_from_bson() {
    for path in files("mega/examples", ".json", 3) {
        assert_eq!(rewritten(&read(&path), Format::Mega), normal_mega(json(&path)), "{path:?}");
    }
    for path in files("mega/bodies", "", 13).iter().filter(|path| !path.ends_with("LICENSE")) {
        let body = read(path);
        let event = Reader::new().format(Format::Mega).raw(&body).unwrap();
        assert_eq!(event.is_some(), path.file_name().unwrap().to_string_lossy().starts_with("mega-"), "{path:?}");
        let Some(event) = event else { continue };
        let expected = normal_mega(json(&path.with_extension("json")));
        assert_eq!(rewritten(&body, Format::Mega), expected, "{path:?}");
        let bytes = event.encode(Format::Mega.mode(Mode::Bson)).unwrap().into_body();
        assert_eq!(bson::deserialize_from_slice::<Value>(&bytes).unwrap(), expected, "{path:?}");
    }
}
