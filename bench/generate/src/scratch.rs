//! Crates outside the workspace, and the CPU time that building them takes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
/// The unit of the times in `/proc`, on every Linux.
const TICKS_PER_SECOND: f64 = 100.0;

/// The CPU time of this process and of the children that it has waited for.
pub fn cpu_seconds() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let after_name = stat.rsplit(')').next().unwrap_or_default();
    let ticks = after_name.split_whitespace().skip(11).take(4).map(str::parse::<f64>);
    Ok(ticks.sum::<std::result::Result<f64, _>>()? / TICKS_PER_SECOND)
}

/// A manifest's line for one of the workspace's crates.
pub fn by_path(name: &str, folder: &str) -> String {
    format!("{name} = {{ path = {} }}", serde_json::json!(format!("{WORKSPACE}/{folder}")))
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

    /// Runs Cargo, and gives the CPU seconds that it took.
    pub fn cargo(&self, arguments: &[&str]) -> Result<f64> {
        let before = cpu_seconds()?;
        let mut command = Command::new("cargo");
        // Cargo builds a dependency from git or a registry without incremental state, and ours come by path.
        command.args(arguments).current_dir(&self.folder).env("CARGO_INCREMENTAL", "0");
        let output = command.env("CARGO_TARGET_DIR", self.folder.join("target")).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(cpu_seconds()? - before)
    }
}
