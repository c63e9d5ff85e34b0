//! Our three languages and the `cloudevents` packages of npm and PyPI read each other's CloudEvents in each mode.
//!
//! A driver takes lines of JSON with `is_ours`, `mode`, and either `facts` to send or a `message` to receive. It answers
//! with the other of the two.

use evolvent::envelope::{Envelope, Format, Message, Mode, Producer};
use evolvent_registry::{Language, Registry};
use serde_json::{Map, Value, json};

use crate::programs::{Programs, Side};
use crate::{ID, in_repository};

mod shop {
    include!("../../../generated/golden/shop.rs");
}

use shop::order_placed::v2::OrderPlaced;

const MODES: [(&str, Mode); 3] =
    [("structured", Mode::Structured), ("http", Mode::HttpBinary), ("kafka", Mode::KafkaBinary)];

/// A language, and whether it uses our code or the package.
type Peer = (Language, bool);

const NPM: Peer = (Language::TypeScript, false);
const PEERS: [Peer; 5] =
    [(Language::Rust, true), (Language::TypeScript, true), (Language::Python, true), NPM, (Language::Python, false)];

fn facts(correlation_id: &str) -> Value {
    let price = json!({"amount": 1999, "currency": "EUR"});
    json!({
        "id": "order-7", "source": "/shop/checkout", "type": "com.example.shop.order.placed.v2", "subject": ID,
        "correlationid": correlation_id,
        "data": {"order_id": ID, "lines": [{"sku": "MUG-0042", "quantity": 2, "unit_price": price}], "total": price, "coupon": "VÅR 😀"},
    })
}

fn send(facts: &Value, mode: Mode) -> Value {
    let text = |name: &str| facts[name].as_str().unwrap();
    let order: OrderPlaced = serde_json::from_value(facts["data"].clone()).unwrap();
    let mut envelope = Producer::new(text("source")).wrap(order);
    envelope.metadata.id = Some(text("id").into());
    envelope.metadata.correlation_id = Some(text("correlationid").into());
    let sent = envelope.encode(Format::CloudEvents.mode(mode)).unwrap();
    let headers = sent.headers().map(|(name, value)| (name.to_owned(), json!(str::from_utf8(value).unwrap())));
    json!({"headers": Map::from_iter(headers), "body": str::from_utf8(sent.body()).unwrap()})
}

fn receive(message: &Value) -> Value {
    let headers = message["headers"].as_object().unwrap().iter().map(|(name, it)| (name, it.as_str().unwrap()));
    let message = Message::new(message["body"].as_str().unwrap()).with_headers(headers);
    let Envelope { metadata, event, .. } = Envelope::<OrderPlaced>::decode(&message).unwrap();
    json!({
        "id": metadata.id, "source": metadata.source, "type": metadata.wire_type(), "subject": metadata.subject,
        "correlationid": metadata.correlation_id, "data": event,
    })
}

/// What a peer makes of each of `values`, which are all `facts` or all a `message`.
fn ask(
    programs: &Programs,
    (language, is_ours): Peer,
    (name, mode): (&str, Mode),
    key: &str,
    values: &[Value],
) -> Vec<Value> {
    if language == Language::Rust {
        return values.iter().map(|value| if key == "facts" { send(value, mode) } else { receive(value) }).collect();
    }
    let lines = Vec::from_iter(values.iter().map(|it| json!({"is_ours": is_ours, "mode": name, key: it}).to_string()));
    programs.converse(language, "envelopes", &lines).iter().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs Node and Python"]
fn each_peer_reads_each_other() {
    let registry = Registry::load(in_repository("examples/shop/contracts")).unwrap();
    let programs = Programs::new("cloudevents", &[Side::new("shop", &registry)]);
    programs.add_driver(Language::TypeScript, "envelopes.ts");
    programs.add_driver(Language::Python, "envelopes.py");
    programs.compile_typescript();
    programs.check_python(&["envelopes.py"]);
    let events = [facts("flow-1"), facts("Euro € \"100%\"")];
    for mode in MODES {
        // npm's package neither adds nor undoes the percent-encoding that HTTP headers need for the second event.
        let events_of = |peer: Peer| &events[..if peer == NPM && mode.0 == "http" { 1 } else { 2 }];
        let sent = PEERS.map(|peer| ask(&programs, peer, mode, "facts", events_of(peer)));
        for reader in PEERS {
            let all = PEERS.iter().zip(&sent).filter(|(writer, _)| writer.1 || reader.1);
            let all = all.flat_map(|(writer, sent)| sent.iter().zip(events_of(reader)).map(move |it| (writer, it)));
            let (writers, (messages, expected)): (Vec<&Peer>, (Vec<&Value>, Vec<&Value>)) = all.unzip();
            let read = ask(&programs, reader, mode, "message", &Vec::from_iter(messages.into_iter().cloned()));
            for ((read, expected), writer) in read.iter().zip(expected).zip(writers) {
                assert_eq!(read, expected, "{} from {writer:?} to {reader:?}", mode.0);
            }
        }
    }
}
