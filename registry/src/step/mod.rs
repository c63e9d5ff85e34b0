//! A step is the comparison of two versions: what changed, and whether the policy allows it.

mod advice;
mod comparison;
pub(crate) mod declared;
mod files;
mod history;
mod languages;
mod output;
mod policy;
mod shared_types;
mod strictness;
mod types;
mod waiving;

pub(crate) use comparison::solver_failure;
pub use comparison::{Change, Comparison, Rollout};
pub use history::{History, Step};
pub(crate) use history::{bump_between, declared_bump};
pub(crate) use strictness::Strictness;
pub(crate) use types::{keeps_source, keeps_types};
