//! Mutates whole members of a message. Byte mutations seldom produce the conflicting members that a codec must handle.

use fastrand::Rng;
use serde_json::{Map, Value};

/// Messages of each standard, so that a run needs no seeds.
const MESSAGES: &str = r#"
{"specversion":"1.0","id":"e1","source":"/post/depot/web","type":"com.example.post.parcel.sent.v1",
 "time":"2031-03-09T10:00:00Z","sourcehost":"h","data":{"id":"p1","items":["a"]}}
{"specversion":"1.0","id":"e1","source":"/depot","type":"parcel.sent","datacontenttype":"text/plain","data_base64":"eA=="}
{"event":"0.1.0","id":"parcel.sent","name":"Parcel sent","version":"1.2.0","status":"stable",
 "source":{"capability":"depot"},"timestamp":"2031-03-09T10:00:00Z","causality":{"correlation_id":"c"},
 "payload":{"type":"parcel@1.2.0","data":{"id":"p1"}},"metadata":{"event_id":"e1"}}
{"context":{"specversion":"0.5.1","id":"e1","source":"/depot","type":"dev.cdeventsx.post-parcel.sent.1.2.0",
 "timestamp":"2031-03-09T10:00:00Z","links":[{"linkType":"PATH","from":{"contextId":"e0"}}]},
 "subject":{"id":"p1","content":{"id":"p1"}},"customData":{"sourcehost":"h"}}
{"specversion":"1.0","id":"e1","source":"/depot","type":"dev.cdeventsx.post-parcel.sent.1.2.0","data":{
 "context":{"version":"0.4.1","id":"e1","source":"/post/depot/web","type":"dev.cdeventsx.post-parcel.sent.1.2.0",
 "timestamp":"2031-03-09T10:00:00Z"},"subject":{"id":"p1","content":{}},"customData":{"sourcehost":"h"}}}
{"protocol":"mega","version":1,"event":{"name":"parcel.sent","timestamp":"2031-03-09T10:00:00",
 "publisher":"/post/depot/web","attributes":{"id":"p1"}},"object":{"current":{}},"extra":{"event_id":"e1"}}
"#;

const NAMES: &str = "specversion id source type time subject data data_base64 datacontenttype dataschema dataversion \
    minorversion correlationid causationid traceparent tracestate partitionkey sourcehost event name version status \
    timestamp causality causation classification severity scope payload metadata capability instance event_id \
    correlation_id causation_id trace_id span_id context content chainId chain_id schemaUri links linkType link_type \
    linkKind link_kind from target contextId context_id tags customData customDataContentType protocol domain \
    publisher attributes object current previous extra items Other";

const VALUES: &str = r#"
null true 0 1 -1 1.5 2147483648 18446744073709551615 {} [] ["e0"] [{}] {"contextId":"e0"} {"context_id":"e9"}
"" " " "x" "a\nb" "\"q\"" "%41" "é" "\uffff" "1" "1.0" "0.3.0" "0.4.1" "0.5.1" "1.2.0" "01.2.0" "2.0.0" "e30=" "e0"
"application/json" "text/plain" "application/xml" "application/octet-stream" "application/cloudevents+json"
"https://example.com/s" "/post/depot/web" "PATH" "END" "RELATION" "removed" "mega"
"0000-01-01T00:00:00+01:00" "9999-12-31T23:59:59.5-01:00" "2031-03-09T23:59:60.120+00:00"
"2031-03-09T10:00:00.1234567890123456789-00:00" "2031-03-09 10:00:00+0530"
"00-0123456789abcdef0123456789abcdef-0123456789abcdef-00" "00-0123456789abcdef0123456789abcdef-0123456789abcdef-01"
"0123456789abcdef0123456789abcdef" "0123456789abcdef"
"org.openedx.post.parcel.sent" "org.openedx.post.parcel.sent.v01" "com.example.post.parcel.sent" "a.v1.v2" ".v1"
"dev.cdevents.build.started.0.2.0" "dev.cdevents.build.started.0.3.0-draft" "dev.cdeventsx.post-parcel.sent"
"dev.cdeventsx.post-parcel.sent.1.2.0" "dev.cdeventsx.post-parcel.sent.v1"
"#;

/// A mutated message, or `None` to let libFuzzer mutate the bytes instead.
pub fn mutate(input: &[u8], seed: u32) -> Option<Vec<u8>> {
    let rng = &mut Rng::with_seed(seed.into());
    let mut message: Value = match rng.u8(..100) {
        0..2 => one_of(MESSAGES, rng),
        2..60 => serde_json::from_slice(input).ok()?,
        _ => return None,
    };
    for _ in 0..rng.u8(1..4) {
        change(&mut message, rng);
    }
    let mut bytes: Vec<u8> = match &message {
        Value::Object(members) if rng.u8(..10) == 0 => as_headers(members, rng),
        _ => message.to_string().into_bytes(),
    };
    // The length picks the mode.
    bytes.resize(bytes.len() + rng.usize(..6), b' ');
    Some(bytes)
}

fn one_of(texts: &str, rng: &mut Rng) -> Value {
    let values = serde_json::Deserializer::from_str(texts).into_iter().map(|value| value.expect("it is JSON"));
    rng.choice(values.collect::<Vec<Value>>()).expect("there is one")
}

fn new_value(rng: &mut Rng) -> Value {
    match rng.u8(..40) {
        0 => one_of(MESSAGES, rng),
        1 => (0..rng.u8(120..132)).fold(Value::Null, |inner, _| Value::from_iter([("a", inner)])),
        _ => one_of(VALUES, rng),
    }
}

fn change(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Array(items) if !items.is_empty() => match (rng.usize(..items.len()), rng.u8(..4)) {
            (index, 0) => items.push(items[index].clone()),
            (index, _) => change(&mut items[index], rng),
        },
        Value::Object(members) => match (rng.choice(members.keys().cloned().collect::<Vec<String>>()), rng.u8(..8)) {
            (Some(name), 0) => drop(members.remove(&name)),
            (Some(name), 1..6) => change(&mut members[&name], rng),
            _ => {
                let name: &str = rng.choice(NAMES.split(' ').collect::<Vec<&str>>()).unwrap_or_default();
                members.insert(name.into(), new_value(rng));
            }
        },
        _ => *value = new_value(rng),
    }
}

/// The members in one of the binary modes.
fn as_headers(members: &Map<String, Value>, rng: &mut Rng) -> Vec<u8> {
    let prefix: &str = if rng.bool() { "ce-" } else { "ce_" };
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let headers = members.iter().filter(|(name, _)| *name != "data" || rng.u8(..20) == 0);
    let headers: String = headers.map(|(name, value)| format!("{prefix}{name}: {}\n", text(value))).collect();
    format!("{headers}\n{}", members.get("data").map(text).unwrap_or_default()).into_bytes()
}
