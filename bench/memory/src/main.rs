//! Reads the event in a file with generated code, and prints its verdict as `evolvent validate` does.

use evolvent::Event;

mod events {
    evolvent::include_events!();
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::fs::read(std::env::args().nth(1).ok_or("name a file")?)?;
    match events::stock_listed::v1::StockListed::from_json_strict(&json) {
        Ok(_) => println!("1 valid"),
        Err(error) => println!("error[{}]", error.rule()),
    }
    Ok(())
}
