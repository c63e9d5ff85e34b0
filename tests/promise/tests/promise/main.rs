//! The promise, tested by compiling: after a minor step each side reads what the other writes, and a
//! program that uses all of the old types compiles against the new.
//!
//! `EVOLVENT_SEED` and `EVOLVENT_CASES` choose other pairs.

mod pairs;
mod program;
mod traps;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use evolvent_registry::text::write_if_changed;
use quote::{format_ident, quote};

use pairs::Pair;

/// Small crates build side by side, and need less memory.
const PAIRS_PER_BINARY: usize = 40;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn write(path: PathBuf, text: &str) {
    write_if_changed(&path, text.as_bytes()).unwrap();
}

/// The old side is generated from a registry that has never heard of the new version.
fn generate(folder: &Path, pairs: &[Pair], versions: usize) -> String {
    let _ = fs::remove_dir_all(folder);
    for (path, text) in pairs.iter().flat_map(|pair| pair.files(versions)) {
        write(folder.join(path), &text);
    }
    evolvent_codegen::Builder::new(folder).to_source().unwrap_or_else(|error| panic!("{error}"))
}

fn write_binary(folder: &Path, pairs: &[Pair]) {
    let old = generate(&folder.join("old"), pairs, 1);
    write(folder.join("program.rs"), &program::using_all_of(&old));
    write(folder.join("old.rs"), &old);
    write(folder.join("new.rs"), &generate(&folder.join("new"), pairs, 2));
    let exchanges = pairs.iter().map(|pair| {
        let (module, event) = (format_ident!("{}_stepped", pair.name), format_ident!("Stepped"));
        let [old, new] = &pair.events;
        quote! {
            send::<old::#module::v1::#event, new::#module::v1::#event>(&[#(#old),*]);
            send::<new::#module::v1::#event, old::#module::v1::#event>(&[#(#new),*]);
        }
    });
    let main = quote! {
        #![allow(unused, deprecated)]
        mod old { include!("old.rs"); include!("program.rs"); }
        mod new { include!("new.rs"); include!("program.rs"); }

        fn send<Writer: evolvent::Event, Reader: evolvent::Event>(events: &[&str]) {
            for json in events {
                let written = Writer::from_json_strict(json.as_bytes()).and_then(|event| event.to_json());
                match written.and_then(|bytes| Reader::from_json_at(&bytes, Writer::DESCRIPTOR.version)) {
                    Ok(_) => println!("read"),
                    Err(error) => println!("{error}: {} wrote {json}", Writer::DESCRIPTOR.version),
                }
            }
        }

        fn main() { #(#exchanges)* }
    };
    write(folder.join("main.rs"), &prettyplease::unparse(&syn::parse2(main).unwrap()));
}

fn cargo(scratch: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    let output = command.current_dir(scratch).args(arguments).args(["--quiet", "--offline"]).output().unwrap();
    assert!(output.status.success(), "in {}:\n{}", scratch.display(), String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "compiles some 500 events"]
fn minor_steps_keep_the_promise() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("promise");
    let mut pairs = traps::pairs();
    pairs.extend(
        (setting("EVOLVENT_SEED", 0)..).filter_map(pairs::seeded).take(setting("EVOLVENT_CASES", 200) as usize),
    );

    let runtime = serde_json::json!(root.join("runtime"));
    let mut manifest = format!(
        "[workspace]\n[package]\nname = \"promise\"\nedition = \"2024\"\n[dependencies]\nevolvent.path = {runtime}\n\
         [profile.dev]\ndebug = false\nincremental = false\n"
    );
    let mut binaries = Vec::new();
    for (index, pairs) in pairs.chunks(PAIRS_PER_BINARY).enumerate() {
        let name = format!("part{index}");
        write_binary(&scratch.join(&name), pairs);
        manifest += &format!("[[bin]]\nname = \"{name}\"\npath = \"{name}/main.rs\"\n");
        binaries.push(name);
    }
    write(scratch.join("Cargo.toml"), &manifest);
    fs::copy(root.join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();

    cargo(&scratch, &["build", "--keep-going"]);
    let answers: String = binaries.iter().map(|name| cargo(&scratch, &["run", "--bin", name])).collect();
    let (read, refused): (Vec<_>, Vec<_>) = answers.lines().partition(|answer| *answer == "read");
    assert!(refused.is_empty(), "in {}:\n{}", scratch.display(), refused.join("\n"));
    assert_eq!(read.len(), pairs.iter().flat_map(|pair| &pair.events).map(Vec::len).sum::<usize>());
    println!("{} pairs compiled, {} events exchanged", pairs.len(), read.len());
}
