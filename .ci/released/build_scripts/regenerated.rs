//! Generates, with today's generator, the files that the released `tests/generated` includes.

use evolvent_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    evolvent_codegen::generate("contracts")?;
    Builder::new("contracts").out_file("first.rs").only("parcel.evolved").pin("parcel.evolved", "1.0.0").generate()?;
    Builder::new("contracts")
        .out_file("custom/options.rs")
        .only("invoice.*")
        .removed(true)
        .replace_format("ipv4", "std::net::Ipv4Addr")
        .replace_type("money", "crate::Cents")
        .max_event_bytes(512)
        .generate()
}
