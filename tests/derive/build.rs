//! Generates the types that the derived ones must agree with.

fn main() -> Result<(), evolvent_codegen::Error> {
    for registry in ["kinds", "secrets"] {
        evolvent_codegen::Builder::new(registry).out_file(format!("{registry}.rs")).generate()?;
    }
    evolvent_codegen::generate("contracts")
}
