//! Generates the example's events.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("../../examples/outbox/contracts")
}
