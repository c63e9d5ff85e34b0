//! The generated events that the examples in the API docs of `evolvent` use.

/// What an application that has the contracts in `runtime/doc/contracts` gets.
pub mod events {
    evolvent::include_events!();
}

pub use events::order_placed::v1::OrderPlaced;
