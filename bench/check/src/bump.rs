//! Times `bump` on a type that every event reaches, beside a check of the same registry.

use std::fs;
use std::path::Path;
use std::process::Command;

use evolvent_authoring::{BumpOptions, bump};

use crate::{ROUNDS, Result, measure};

const EVENTS: usize = 1_000;
const TARGET_RATIO: f64 = 3.0;

/// Prints both times, and fails if `bump` misses the target.
pub fn table() -> Result<()> {
    let temporary = tempfile::tempdir()?;
    let folder = temporary.path();
    bench_check::write_registry(folder, EVENTS)?;
    measure("lock", folder)?;
    git(folder, &["init"])?;
    git(folder, &["add", "."])?;
    git(folder, &["commit", "-m", "Publish"])?;
    let money = folder.join("types/money.yaml");
    let mut best = [(f64::MAX, f64::MAX); 2];
    for _ in 0..ROUNDS {
        git(folder, &["clean", "-fd"])?;
        let check = measure("check", folder)?;
        fs::write(&money, fs::read_to_string(&money)?.replace("USD", "USD, CHF"))?;
        for (best, cost) in best.iter_mut().zip([check, measure("bump", folder)?]) {
            *best = (best.0.min(cost.wall), best.1.min(cost.processor));
        }
    }
    // The time counts only if the result is right.
    measure("check", folder)?;
    let [check, bump] = best;
    println!("{:<8} {:>8} {:>8}", "work", "wall s", "CPU s");
    println!("{:<8} {:>8.2} {:>8.2}\n{:<8} {:>8.2} {:>8.2}", "check", check.0, check.1, "bump", bump.0, bump.1);
    println!("{:<8} {:>7.1}x {:>7.1}x", "ratio", bump.0 / check.0, bump.1 / check.1);
    if bump.0 > TARGET_RATIO * check.0 {
        return Err(format!("missed: bump must take at most {TARGET_RATIO} times as long as a check").into());
    }
    Ok(())
}

/// Runs `bump`, which must move the type and every event.
pub fn run(folder: &Path) -> Result<()> {
    let made = bump(folder, None, &BumpOptions::default())?.versions.unwrap_or_default().len();
    if made == EVENTS + 1 { Ok(()) } else { Err(format!("bump made {made} versions").into()) }
}

fn git(folder: &Path, arguments: &[&str]) -> Result<()> {
    let settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"];
    let output = Command::new("git").args(settings).args(arguments).current_dir(folder).output()?;
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}
