//! Generates the events.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("contracts")
}
