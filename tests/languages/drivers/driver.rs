//! The Rust program. `programs.rs` describes its input and output, and writes `routes.rs`.
#![allow(unused, deprecated)]

use std::fmt::Debug;

use evolvent::{Error, Event};

type Route = fn(&str, &[u8]) -> String;

include!("routes.rs");

fn refusal(error: Error) -> String {
    format!("!{} {}", error.pointer().replace(char::is_control, "?"), error.rule())
}

fn answer<E: Event + Debug>(reading: &str, json: &[u8]) -> String {
    let read = match reading {
        "strict" => E::from_json_strict(json),
        "tolerant" => E::from_json(json),
        version => E::from_json_at(json, version),
    };
    read.map_or_else(refusal, |event| {
        let written = event.to_json().map_or_else(refusal, |json| String::from_utf8(json).unwrap());
        format!("{event:?}\t{written}")
    })
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let [path, reading, json] = Vec::from_iter(line.splitn(3, '\t'))[..] else { panic!("{line}") };
        let (_, route) = ROUTES.iter().find(|(known, _)| *known == path).unwrap();
        println!("{}", route(reading, json.as_bytes()));
    }
}
