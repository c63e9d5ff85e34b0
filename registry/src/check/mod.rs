//! Everything that `evolvent check` looks at.

use crate::{Registry, Report};

impl Registry {
    /// Runs every check: the files themselves, the policies, the lifecycle, the lints and the lock.
    pub fn check(&self) -> Report {
        self.problems()
    }
}
