//! Checks the contracts, and generates their events: all of them, and once more only those of one service.

fn main() -> Result<(), evolvent_codegen::Error> {
    evolvent_codegen::generate("contracts")?;
    evolvent_codegen::Builder::new("contracts").service("shipping").out_file("shipping.rs").generate()
}
