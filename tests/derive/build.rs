//! Generates the types that the derived ones must agree with.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("contracts")
}
