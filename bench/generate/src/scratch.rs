//! Crates outside the workspace, and the CPU time that building them takes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use bench_harness::cpu_seconds;

use crate::Result;

pub const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// A manifest's line for one of the workspace's crates.
pub fn by_path(name: &str, folder: &str) -> String {
    in_tree(Path::new(WORKSPACE), name, folder)
}

/// The same for a crate in any copy of the workspace.
pub fn in_tree(tree: &Path, name: &str, folder: &str) -> String {
    format!("{name} = {{ path = {} }}", serde_json::json!(tree.join(folder)))
}

pub struct Crate {
    pub folder: PathBuf,
}

impl Crate {
    /// An empty library with a build script, on the workspace's versions of all dependencies.
    pub fn new(parent: &Path, name: &str) -> Result<Crate> {
        let new = Crate { folder: parent.join(name) };
        fs::create_dir_all(new.folder.join("src"))?;
        fs::copy(format!("{WORKSPACE}/Cargo.lock"), new.folder.join("Cargo.lock"))?;
        new.write("src/lib.rs", "")?;
        new.write("build.rs", "fn main() {}")?;
        Ok(new)
    }

    pub fn write(&self, file: &str, text: &str) -> Result {
        Ok(fs::write(self.folder.join(file), text)?)
    }

    pub fn depend_on(&self, dependencies: &str, build_dependencies: &str) -> Result {
        let package = "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]";
        self.write(
            "Cargo.toml",
            &format!("{package}\n[dependencies]\n{dependencies}\n[build-dependencies]\n{build_dependencies}\n"),
        )?;
        self.cargo(&["metadata", "--format-version=1"]).map(drop)
    }

    /// Runs Cargo, and returns the CPU seconds that it took.
    pub fn cargo(&self, arguments: &[&str]) -> Result<f64> {
        finish(self.start(Command::new("cargo").args(arguments))?)
    }

    fn start(&self, command: &mut Command) -> Result<Child> {
        // Users get our crates from git or a registry, which Cargo builds non-incrementally. Match that here.
        command.current_dir(&self.folder).env("CARGO_INCREMENTAL", "0");
        command.env("CARGO_TARGET_DIR", self.folder.join("target")).stdout(Stdio::null()).stderr(Stdio::piped());
        Ok(command.spawn().map_err(|cause| format!("cannot run {}: {cause}", command.get_program().display()))?)
    }
}

/// Builds both at once on one core, so that changes in the machine's speed affect them equally. Returns their
/// CPU seconds.
pub fn build_together(crates: [&Crate; 2]) -> Result<[f64; 2]> {
    let status = fs::read_to_string("/proc/self/status")?;
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:"));
    let core = allowed.and_then(|list| list.trim().split([',', '-']).next()).ok_or("/proc names no core to run on")?;
    let started = crates.map(|it| it.start(Command::new("taskset").args(["-c", core, "cargo", "build", "-q", "-j1"])));
    let [first, second] = started.map(|child| finish(child?));
    Ok([first?, second?])
}

/// A child's CPU time is added to ours only when we wait for it.
fn finish(child: Child) -> Result<f64> {
    let before = cpu_seconds()?;
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(cpu_seconds()? - before)
}
