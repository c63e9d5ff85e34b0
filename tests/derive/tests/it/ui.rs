//! The message and the span of each compile error. `TRYBUILD=overwrite` records them anew.

use std::fs;
use std::path::Path;

#[test]
fn each_mismatch_is_a_compile_error_at_its_token() {
    // The cases are compiled in a crate of trybuild's making, from whose root the derive looks for registries.
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild/derive-tests");
    copy(Path::new("contracts"), &project.join("contracts"));
    copy(Path::new("kinds"), &project.join("kinds"));
    copy(Path::new("tests/ui/faulty"), &project.join("faulty"));
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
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
