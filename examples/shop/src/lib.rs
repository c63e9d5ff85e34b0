//! The events of a small shop. Their types come from `contracts/`, by way of `build.rs`.

pub mod shipping;

/// The shop's events.
pub mod events {
    evolvent::include_events!();
}
