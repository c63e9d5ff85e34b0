//! The baseline for `evolvent validate`: `jsonschema-loop CONTRACT FILE [MEMBER]` checks the payload on each line.
//!
//! It does not check the envelope, or describe errors.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};

use serde_json::Value;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [contract, file, member @ ..] = &arguments[..] else { return Err("expected CONTRACT FILE [MEMBER]".into()) };
    let contract: Value = serde_yaml::from_slice(&fs::read(contract)?)?;
    let validator = jsonschema::options().should_validate_formats(true).build(&contract["payload"])?;
    let mut input = BufReader::with_capacity(64 << 10, File::open(file)?);
    let (mut line, mut valid, mut invalid) = (String::new(), 0_u64, 0_u64);
    while input.read_line(&mut line)? > 0 {
        let event: Value = serde_json::from_str(&line)?;
        let payload = member.first().map_or(&event, |member| &event[member]);
        *(if validator.is_valid(payload) { &mut valid } else { &mut invalid }) += 1;
        line.clear();
    }
    println!("{valid} valid, {invalid} invalid");
    Ok(())
}
