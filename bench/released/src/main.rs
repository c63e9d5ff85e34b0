//! Prints the time of each job as a multiple of the released commit's, and fails if one is past the target.

#[path = "../../envelopes/src/messages.rs"]
mod messages;
#[path = "../../codec/src/plain.rs"]
mod plain;
#[path = "../../codec/src/samples.rs"]
mod samples;

use std::process::ExitCode;
use std::time::Duration;

use bench_harness::race;
use current::Job;

const TARGET: f64 = 1.1;
const DURATION: Duration = Duration::from_secs(2);
/// The check does more than it did: it computes each version's interface.
const CHECK_TARGET: f64 = 2.0;
const CHECK_DURATION: Duration = Duration::from_secs(10);

/// Returns whether the target is met.
fn compare(title: &str, released: Job<'_>, current: Job<'_>) -> bool {
    ratio(title, released, current, DURATION) <= TARGET
}

/// Checks 1,000 events, and returns whether the target is met.
fn compare_checks(title: &str, is_locked: bool) -> bool {
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let [old, new] = folders.each_ref().map(|folder| folder.path());
    [old, new].into_iter().for_each(|folder| bench_check::write_registry(folder, 1_000).unwrap());
    if is_locked {
        released::lock(old);
        current::lock(new);
    }
    ratio(title, released::check(old), current::check(new), CHECK_DURATION) <= CHECK_TARGET
}

fn ratio(title: &str, mut released: Job<'_>, mut current: Job<'_>, duration: Duration) -> f64 {
    let times = race(&mut [("released", &mut released), ("current", &mut current)], duration);
    let ratio = times[1] / times[0];
    println!("{title:<36} {:>10.0} ns {:>10.0} ns {ratio:>6.2}x", times[0], times[1]);
    ratio
}

/// Times one job of both sides on the same input.
macro_rules! both {
    ($title:literal, $job:ident $(<$module:ident :: $event:ident>)?, $input:expr) => {{
        let input = $input;
        compare(
            $title,
            released::$job $(::<released::payloads::$module::v1::$event>)? (&input),
            current::$job $(::<current::payloads::$module::v1::$event>)? (&input),
        )
    }};
}

fn main() -> ExitCode {
    println!("{:<36} {:>13} {:>13}", "", "released", "current");
    let met = [
        both!("read an order", read<order_placed::OrderPlaced>, samples::order()),
        both!("read a shipment", read<shipment_dispatched::ShipmentDispatched>, samples::shipment()),
        both!("read a batch", read<stock_counted::StockCounted>, samples::batch()),
        both!("write an order", write<order_placed::OrderPlaced>, samples::order()),
        both!("write a shipment", write<shipment_dispatched::ShipmentDispatched>, samples::shipment()),
        both!("write a batch", write<stock_counted::StockCounted>, samples::batch()),
        both!("decode a CloudEvent of 2 lines", decode, messages::order(2)),
        both!("decode a CloudEvent of 20 lines", decode, messages::order(20)),
        both!("decode a CDEvent", decode, messages::deployment("")),
        both!("decode a CDEvent with links", decode, messages::deployment(messages::LINKS)),
        both!("encode a CloudEvent of 2 lines", encode, messages::order(2)),
        both!("encode a CloudEvent of 20 lines", encode, messages::order(20)),
        compare_checks("check 1,000 events", false),
        compare_checks("check 1,000 locked events", true),
    ];
    if met.contains(&false) {
        eprintln!("missed: each job may take {TARGET} times as long as at the released commit, a check {CHECK_TARGET}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
