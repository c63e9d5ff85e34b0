//! Findings (errors and warnings about a registry) and their output formats.

mod finding;
pub mod github;
mod json;
mod location;
pub(crate) mod markdown;
mod report;
mod text;

pub use finding::{Finding, Level};
pub use location::Location;
pub use report::{Report, counted};
pub(crate) use report::{on_one_line, shown_event};
