//! Generates the types that the derived ones must agree with.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::Builder::new("secrets").out_file("secrets.rs").generate()?;
    evolvent_codegen::generate("contracts")
}
