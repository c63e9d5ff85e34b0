//! The checks behind `evolvent check`.

mod compatibility;
mod entry_points;
mod impact;
mod interfaces;
mod levels;
mod lifecycle;
mod lints;
mod loosening;
mod one_service;
mod published;
mod run;
mod services;
mod shared_types;
mod waivers;

pub(crate) use impact::Reach;
