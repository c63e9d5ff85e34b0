//! What `evolvent generate` writes is checked in under `tests/generated/golden`, so that a change to it shows in review.
//!
//! The crate `generated-tests` compiles those files. This test is not in that crate, so that it can replace a file
//! that does not compile.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use similar::TextDiff;

const UPDATE: &str = "UPDATE_GOLDEN";
const DIFF_LINES_SHOWN: usize = 200;

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Generates from a registry of the workspace, and gives what is printed.
fn generate(registry: &str, out: &Path, options: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_evolvent"))
        .current_dir(workspace())
        .args(["generate", "--registry", registry, "--out"])
        .arg(out)
        .args(options.split_whitespace())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Compares generated Rust with the golden file `name`.
fn assert_golden(name: &str, registry: &str, options: &str) {
    assert_same(name, generate(registry, Path::new("-"), options));
}

/// Compares some files of a generated folder, one after another, with the golden file `name`.
fn assert_golden_folder(name: &str, registry: &str, options: &str, files: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    generate(registry, folder.path(), options);
    assert_same(name, files.iter().map(|file| fs::read_to_string(folder.path().join(file)).unwrap()).collect());
}

fn assert_same(name: &str, generated: String) {
    let (workspace, file) = (workspace(), format!("tests/generated/golden/{name}"));
    let golden = fs::read_to_string(workspace.join(&file)).unwrap_or_default();
    if generated == golden {
        return;
    }
    if env::var_os(UPDATE).is_some_and(|value| value == "1") {
        return fs::write(workspace.join(&file), generated).unwrap();
    }
    let diff = TextDiff::from_lines(&golden, &generated).unified_diff().header(&file, "generated").to_string();
    let mut lines: Vec<&str> = diff.lines().collect();
    if lines.len() > DIFF_LINES_SHOWN {
        lines.splice(DIFF_LINES_SHOWN.., ["(the rest of the diff is left out)"]);
    }
    panic!(
        "the generated code differs from {file}:\n\n{}\n\n\
         If the change is meant, run `{UPDATE}=1 cargo test --test golden` and commit the result.",
        lines.join("\n")
    );
}

#[test]
fn the_shop() {
    assert_golden("shop.rs", "examples/shop/contracts", "");
}

#[test]
fn awkward_shapes() {
    assert_golden("awkward.rs", "tests/generated/contracts", "");
}

#[test]
fn awkward_shapes_with_options() {
    let options = "--only invoice.* --only parcel.evolved --pin parcel.evolved@1.0.0 --removed --max-event-bytes 512 \
                   --replace-format ipv4=std::net::Ipv4Addr --replace-type money=crate::Cents";
    assert_golden("options.rs", "tests/generated/contracts", options);
}

#[test]
fn edition_2() {
    assert_golden("edition2.rs", "tests/generated/edition2", "");
}

#[test]
fn typescript() {
    let files = ["parcel_sent/v1.ts", "names_read/v1.ts", "numbers_read/v1.ts", "types.ts", "index.ts"];
    assert_golden_folder("typescript.txt", "tests/generated/typescript/contracts", "--lang typescript", &files);
}

#[test]
fn python() {
    let files = ["order_placed/v1.py", "light_switched/v1.py", "types.py", "cloudevents.py"];
    assert_golden_folder("python.txt", "tests/generated/python/contracts", "--lang python", &files);
}
