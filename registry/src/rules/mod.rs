//! Every rule that a finding can name. `evolvent explain` and the manual's page of rules come from here.

mod catalogue;
mod commands;
mod contracts;
mod files;
mod interfaces;
mod lints;
mod output;
mod rule;

pub use catalogue::{all, find, lookup};
pub(crate) use catalogue::{is_about_interface, is_lint, lint_names};
pub use output::{list, manual};
pub use rule::{Example, Group, Rule};
