//! The published versions: `evolvent.lock`, or the registry at an earlier commit.

mod definition;
mod difference;
mod digest;
mod entries;
mod mend;
mod portable;
mod read;
mod record;
mod unmerged;
mod write;

pub(crate) use difference::{Difference, differences};
pub(crate) use digest::{sha256, text_digest, type_digest};
pub(crate) use entries::{Format, Lock, Published, pinned_names};
pub(crate) use mend::{UNMERGED, mend};
pub(crate) use portable::portable_definitions;
pub(crate) use record::definitions;
pub(crate) use unmerged::misplaced_line;
