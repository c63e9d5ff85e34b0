//! Generates the events of the codec's and the envelopes' benchmarks.

use evolvent_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    Builder::new("../../codec/contracts").out_file("payloads.rs").generate()?;
    Builder::new("../../envelopes/contracts").out_file("enveloped.rs").generate()
}
