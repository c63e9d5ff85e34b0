//! Three events, as Evolvent generates them and as each baseline has them.
//!
//! `cargo bench -p bench-codec --bench ratios --features peers` prints the ratios.

pub mod plain;
pub mod samples;

/// The generated, checked types.
pub mod events {
    evolvent::include_events!();
}

/// Each event's JSON Schema, and the types that typify makes of it.
#[cfg(feature = "peers")]
#[allow(missing_docs, clippy::all)]
pub mod peers {
    macro_rules! peer {
        ($module:ident, $id:literal) => {
            pub mod $module {
                pub const SCHEMA: &str = include_str!(concat!(env!("OUT_DIR"), "/", $id, ".json"));
                include!(concat!(env!("OUT_DIR"), "/", $id, ".rs"));
            }
        };
    }

    peer!(order, "order.placed");
    peer!(shipment, "shipment.dispatched");
    peer!(batch, "stock.counted");
}
