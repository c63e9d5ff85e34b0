//! Generates the events.

fn main() {}
