//! The generated Rust, TypeScript and Python, side by side. `.ci/run languages` installs what these tests need.
//!
//! `EVOLVENT_CASES` sets the number of seeded schemas or pairs, and `EVOLVENT_SEED` the first seed.

mod agreement;
mod answers;
mod cloudevents;
mod programs;
mod promise;
mod sources;

#[path = "../../../generated/tests/it/damage.rs"]
mod damage;
#[path = "../../../promise/tests/promise/pairs.rs"]
mod pairs;
#[path = "../../../generated/build/random.rs"]
mod random;
#[path = "../../../promise/tests/promise/traps.rs"]
mod traps;
#[path = "../../../promise/tests/promise/variations.rs"]
mod variations;
#[path = "../../../promise/tests/promise/views.rs"]
mod views;

use std::path::{Path, PathBuf};

const ID: &str = "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71";
const SETTINGS: &str = "format: 1\nedition: 2\nlanguages: [rust, typescript, python]\n";

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Fails with the first few faults of each event, if there are any.
#[track_caller]
fn assert_no_faults(mut faults: Vec<(String, String)>, folder: &Path) {
    let count = faults.len();
    faults.sort_by_key(|(event, fault)| (event.clone(), fault.len()));
    let shown = faults.chunk_by(|left, right| left.0 == right.0).flat_map(|faults| faults.iter().take(3));
    let shown: String = shown.map(|(event, fault)| format!("{event}: {fault}\n")).collect();
    assert!(count == 0, "{count} faults in {}:\n{shown}", folder.display());
}
