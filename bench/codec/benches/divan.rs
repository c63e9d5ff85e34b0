//! Absolute times and allocations, for work on the codec. `ratios` compares with the peers.

use bench_codec::events::order_placed::v1::OrderPlaced;
use bench_codec::events::shipment_dispatched::v1::ShipmentDispatched;
use bench_codec::events::stock_counted::v1::StockCounted;
use bench_codec::{plain, samples};
use divan::{AllocProfiler, Bencher, black_box};

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

macro_rules! benches {
    ($name:ident, $plain:ty, $checked:ty) => {
        mod $name {
            use evolvent::Event;

            use super::*;

            #[divan::bench]
            fn read_plain(bencher: Bencher) {
                let json = samples::$name();
                bencher.bench(|| serde_json::from_slice::<$plain>(black_box(&json)).unwrap());
            }

            #[divan::bench]
            fn read_checked(bencher: Bencher) {
                let json = samples::$name();
                bencher.bench(|| <$checked>::from_json(black_box(&json)).unwrap());
            }

            #[divan::bench]
            fn write_plain(bencher: Bencher) {
                let event: $plain = serde_json::from_slice(&samples::$name()).unwrap();
                bencher.bench(|| serde_json::to_vec(black_box(&event)).unwrap());
            }

            #[divan::bench]
            fn write_checked(bencher: Bencher) {
                let event = <$checked>::from_json(&samples::$name()).unwrap();
                bencher.bench(|| black_box(&event).to_json().unwrap());
            }
        }
    };
}

benches!(order, plain::Order, OrderPlaced);
benches!(shipment, plain::Shipment, ShipmentDispatched);
benches!(batch, plain::Batch, StockCounted);

fn main() {
    divan::main();
}
