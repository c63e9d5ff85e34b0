//! From a derived event to JSON.

use std::collections::BTreeMap;

use evolvent::Event;

use crate::events::*;

#[test]
fn none_is_left_out_where_null_is_forbidden() {
    assert_eq!(order().to_json().unwrap(), order_with(""));
    let cart = CartChanged { cart: 1, note: None, change: Change::Emptied };
    assert_eq!(written(&cart), r#"{"cart":1,"type":"emptied"}"#);
}

#[test]
fn none_is_null_where_that_is_allowed() {
    let refund = OrderRefunded {
        refunded_at: "2026-03-01T09:30:00Z".parse().unwrap(),
        reason: None,
        agent: None,
        lines: vec![Line { sku: "ABC-01".into(), price: None }],
        method: Method::Card { digits: "4242".into(), holder: None },
    };
    let expected = r#"{"refundedAt":"2026-03-01T09:30:00Z","reason":null,"agent":null,"lines":[{"sku":"ABC-01"}],"method":{"kind":"card","digits":"4242"}}"#;
    assert_eq!(written(&refund), expected);
}

#[test]
fn none_is_settled_inside_untagged_unions_too() {
    let body = Body::Text { text: "hi".into(), language: None, font: None };
    let state = Some(State::Closed { by: "me".into(), why: None });
    let mut note = NoteLeft { body, state, raw: serde_json::Value::Null };
    assert_eq!(written(&note), r#"{"body":{"text":"hi","language":null},"state":{"closed":{"by":"me"}}}"#);

    note.body = Body::Link { url: "urn:a:b".into() };
    for (state, json) in [
        (State::Open, r#""open""#),
        (State::Moved(1, 2), r#"{"moved":[1,2]}"#),
        (State::Pinned(true), r#"{"pinned":true}"#),
    ] {
        note.state = Some(state);
        assert_eq!(written(&note), format!(r#"{{"body":{{"url":"urn:a:b"}},"state":{json}}}"#));
        assert_eq!(NoteLeft::from_json_strict(&note.to_json().unwrap()).unwrap(), note);
    }
}

#[test]
fn an_invalid_event_cannot_be_written() {
    let sensor = SensorRead::default;
    let labels = BTreeMap::from([("a/b".into(), "too long".into())]);
    let cases = [
        (SensorRead { value: -273.15, ..sensor() }, "/value exclusiveMinimum"),
        (SensorRead { step: Some(f64::NAN), ..sensor() }, "/step type"),
        (SensorRead { position: Some((0.0, f64::INFINITY)), ..sensor() }, "/position/1 type"),
        (SensorRead { labels: Some(labels), ..sensor() }, "/labels/a~1b maxLength"),
        (SensorRead { tags: Some(vec!["a".into(), "a".into()]), ..sensor() }, "/tags uniqueItems"),
        (SensorRead { alarm: Some(Alarm { raised: true, cause: None }), ..sensor() }, "/alarm required"),
    ];
    for (event, expected) in cases {
        assert_eq!(fault(event.to_json()), expected);
        assert_eq!(event.validate(), event.to_json().map(drop));
    }
    assert_eq!(fault(CartChanged { cart: 1, note: None, change: Change::Other }.to_json()), "/type oneOf");
}

#[test]
fn what_cannot_be_read_back_is_not_written() {
    let leaf = || TreePruned { name: "a".into(), ..TreePruned::default() };
    let tree = |depth| (1..depth).fold(leaf(), |inner, _| TreePruned { graft: Some(Box::new(inner)), ..leaf() });
    assert_eq!(TreePruned::from_json(&tree(128).to_json().unwrap()).unwrap(), tree(128));
    assert_eq!(tree(129).to_json().unwrap_err().rule(), "depth");
}

#[test]
fn text_from_display_is_checked_and_escaped() {
    fn quoted<S: serde::Serializer>(name: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{}", name.replace('\'', "\"")))
    }

    #[derive(serde::Serialize, serde::Deserialize, Event)]
    #[event(id = "tree.pruned", version = "1.0.0")]
    struct Tree {
        #[serde(serialize_with = "quoted")]
        name: String,
    }

    assert_eq!(written(&Tree { name: "an 'oak'".into() }), r#"{"name":"an \"oak\""}"#);
    assert_eq!(fault(Tree { name: String::new() }.to_json()), "/name minLength");
}

#[test]
fn text_is_escaped() {
    let sensor = SensorRead { unit: "\"\\\n\u{1}é🎉".into(), ..SensorRead::default() };
    assert_eq!(serde_json::from_slice::<SensorRead>(&sensor.to_json().unwrap()).unwrap(), sensor);
}
