//! Generates the shop's events.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("../shop/contracts")
}
