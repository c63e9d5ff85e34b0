//! What generated code does, run.

mod agreement;
mod branches;
mod damage;
mod dates;
mod edition2;
mod formats;
mod forwarding;
mod majors;
mod minors;
mod options;
mod services;
mod shared_types;
mod through_serde;
mod types;

use evolvent::{Error, Event};
use serde_json::Value;

const ID: &str = "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71";

fn read<E: Event>(value: Value) -> Result<E, Error> {
    E::from_json(value.to_string().as_bytes())
}

fn written(event: &impl Event) -> Value {
    serde_json::from_slice(&event.to_json().unwrap()).unwrap()
}

/// The pointer and the rule of a refusal.
#[track_caller]
fn fault<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    let error = outcome.unwrap_err();
    format!("{} {}", error.pointer(), error.rule())
}
