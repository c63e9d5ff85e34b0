//! Writes an event with a contracts crate's types, and reads it with types pinned to an older minor.

use fleet_contracts::evolvent::{Error, Event, Required};
use fleet_contracts::trip_ended::v1::{Position, TripEnded};

mod pinned {
    evolvent::include_events!();
}

const CENTS_PER_MINUTE: u64 = 25;

fn ended_trip() -> TripEnded {
    let to = Required::<Position> { latitude: 59.33, longitude: 18.07 }.build();
    Required::<TripEnded> { trip: "T-2041".into(), to, minutes: 14 }.build().with_battery_percent(62)
}

fn invoice_line(json: &[u8]) -> Result<String, Error> {
    let ended = pinned::trip_ended::v1::TripEnded::from_json(json)?;
    Ok(format!("trip {} costs {} cents", ended.trip, ended.minutes.saturating_mul(CENTS_PER_MINUTE)))
}

fn main() -> Result<(), Error> {
    let json = ended_trip().to_json()?;
    println!("{}", String::from_utf8_lossy(&json));
    println!("{}", invoice_line(&json)?);
    Ok(())
}

#[test]
fn the_older_minor_reads_what_the_newer_writes() -> Result<(), Error> {
    let versions = [pinned::trip_ended::v1::TripEnded::DESCRIPTOR.version, TripEnded::DESCRIPTOR.version];
    assert_eq!(versions.map(|version| version.to_string()), ["1.0.0", "1.1.0"]);
    assert_eq!(invoice_line(&ended_trip().to_json()?)?, "trip T-2041 costs 350 cents");
    Ok(())
}
