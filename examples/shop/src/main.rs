//! A small shop that writes and reads its events.

fn main() {}
