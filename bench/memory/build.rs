//! Generates the event.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("contracts").map(drop)
}
