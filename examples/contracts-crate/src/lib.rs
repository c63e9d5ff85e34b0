//! The events of a scooter fleet.
//!
//! ```
//! use fleet_contracts::evolvent::Event;
//! use fleet_contracts::trip_started::v1::TripStarted;
//!
//! let started = TripStarted::from_json(br#"{"trip": "T-1", "from": {"latitude": 59.3, "longitude": 18.1}}"#)?;
//! assert_eq!(started.from.latitude, 59.3);
//! # Ok::<(), fleet_contracts::evolvent::Error>(())
//! ```

pub use evolvent;

evolvent::include_events!();
