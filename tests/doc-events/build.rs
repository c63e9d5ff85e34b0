//! Checks the contracts, and generates their events.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("../../runtime/doc/contracts")
}
