//! The crate in which trybuild compiles its cases.

use std::fs;
use std::path::Path;

/// The derive looks for registries from that crate's root, so they are copied there.
pub fn cases() -> trybuild::TestCases {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild/derive-tests");
    for (from, to) in [("contracts", "contracts"), ("kinds", "kinds"), ("tests/ui/faulty", "faulty")] {
        copy(Path::new(from), &project.join(to));
    }
    trybuild::TestCases::new()
}

fn copy(from: &Path, to: &Path) {
    _ = fs::remove_dir_all(to);
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}
