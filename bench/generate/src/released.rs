//! Compiling generated code in edition 2, beside the code of the released commit.

use std::fs;
use std::path::Path;
use std::process::Command;

use evolvent_registry::Registry;

use crate::scratch::{Crate, WORKSPACE, build_together, in_tree};
use crate::{OUR_BUILD, ROUNDS, Result, program};

const COMMIT: &str = "64b63aa";
const TARGET: f64 = 1.3;

/// Fails if the median of the rounds is past the target.
pub fn compare(folder: &Path) -> Result {
    let tree = folder.join("tree");
    unpack(&tree)?;
    let released = prepare(folder, "released", &tree, "")?;
    let current = prepare(folder, "current", Path::new(WORKSPACE), "edition: 2\n")?;
    let code = program(&Registry::load(current.folder.join("contracts"))?)?;
    println!("compile 100 generated events of 22 members, debug profile, edition 2 beside {COMMIT}");
    let mut ratios = Vec::new();
    for _ in 0..ROUNDS {
        // Writing the file again makes Cargo compile the library, and nothing else.
        released.write("src/lib.rs", &code)?;
        current.write("src/lib.rs", &code)?;
        let [before, now] = build_together([&released, &current])?;
        println!("  released {before:>5.1} CPU s, current {now:>5.1} CPU s {:>6.2}x", now / before);
        ratios.push(now / before);
    }
    ratios.sort_by(f64::total_cmp);
    match ratios[ROUNDS / 2] {
        ratio if ratio > TARGET => Err(format!("missed: {ratio:.2} times as long, and the target is {TARGET}").into()),
        _ => Ok(()),
    }
}

fn unpack(tree: &Path) -> Result {
    let archive = tree.with_extension("tar");
    fs::create_dir(tree)?;
    run(Command::new("git").current_dir(WORKSPACE).args(["archive", COMMIT, "--output"]).arg(&archive))?;
    run(Command::new("tar").current_dir(tree).arg("-xf").arg(&archive))
}

fn run(command: &mut Command) -> Result {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

/// A crate on the crates of `tree`, with its dependencies built and its events generated.
fn prepare(parent: &Path, name: &str, tree: &Path, more_settings: &str) -> Result<Crate> {
    let side = Crate::new(parent, name)?;
    bench_check::write_registry(&side.folder.join("contracts"), 100)?;
    let settings = fs::read_to_string(side.folder.join("contracts/evolvent.yaml"))?;
    side.write("contracts/evolvent.yaml", &(settings + more_settings))?;
    side.write("build.rs", OUR_BUILD)?;
    side.depend_on(&in_tree(tree, "evolvent", "runtime"), &in_tree(tree, "evolvent-codegen", "codegen"))?;
    side.cargo(&["build"])?;
    Ok(side)
}
