//! `check`, `diff`, `lock` and `explain`.

pub mod check;
pub mod diff;
pub mod explain;
pub mod lock;
