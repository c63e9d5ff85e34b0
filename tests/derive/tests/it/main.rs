//! The derives: what they refuse to compile, and what the code that they write does.

mod agreement;
mod attributes;
mod events;
mod faults;
mod modes;
mod plan;
mod reading;
mod secrets;
mod ui;
mod values;
mod writing;
