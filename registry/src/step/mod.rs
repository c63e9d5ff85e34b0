//! A step is the comparison of two versions: what changed, and whether the policy allows it.

mod advice;
mod comparison;
pub(crate) mod declared;
mod files;
mod history;
mod output;
mod policy;
mod strictness;
mod types;
mod waiving;

pub(crate) use comparison::solver_failure;
pub use comparison::{Change, Comparison, Rollout};
pub(crate) use history::declared_bump;
pub use history::{History, Step};
pub(crate) use strictness::Strictness;
pub(crate) use types::keeps_types;
