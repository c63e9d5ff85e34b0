//! Emits the one import through which generated code reaches the runtime's support.
//!
//! A runtime that is older than the generator lacks the module of this revision. rustc reports no other unresolved
//! name once a glob import has failed, so the user sees one error, and in it the comment that says what to do.

use super::dates;

/// Raise this in a release whose code needs more of the runtime, and add that module beside the older ones.
const REVISION: &str = "revision_2";

/// The module `__evolvent`, whose `rt` each other module imports.
pub fn module(time_crate: Option<&str>) -> String {
    let feature = time_crate.map(|name| {
        format!("    use {}::*; // If this fails, turn on the feature `{name}` of `evolvent`.\n", dates::path(name))
    });
    let feature = feature.unwrap_or_default();
    format!(
        "#[rustfmt::skip]
#[allow(unreachable_pub, unused_imports, clippy::pedantic, clippy::restriction)]
mod __evolvent {{
    pub use ::evolvent::codec::{REVISION}::{{self as rt, *}}; // If this fails, update `evolvent`: it is older than its generator.
{feature}}}
"
    )
}
