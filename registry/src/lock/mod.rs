//! The published versions: `evolvent.lock`, or the registry at an earlier commit.

mod digest;
mod entries;
mod file;

pub(crate) use digest::{prepare_digests, type_digest};
pub(crate) use entries::{Lock, Published, pinned_names};
