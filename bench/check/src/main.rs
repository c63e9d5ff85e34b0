//! Times a whole check, from the files on disk to the report, on registries of 1,000 and 10,000 events.
//!
//! Each run is a separate process, so that its peak memory can be measured. The baseline only parses the same
//! files with `serde_yaml`. The check skips the solver for obviously minor changes, which all of these are. So
//! the last row shows the cost of loading the registry and listing the changes of every pair, on one core.
//!
//! Processor time and memory are read from `/proc`, so this needs Linux.
//!
//! `cargo run --profile bench -p bench-check [EVENTS…]`. With `shapes` in place of the sizes, it times single events
//! that are very large. With `bump`, it times `evolvent bump` beside a check.

mod bump;
mod shapes;

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use evolvent_registry::Registry;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 3;

#[derive(Clone, Copy)]
struct Cost {
    wall: f64,
    processor: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["--run", work, folder] => run(work, Path::new(folder)),
        ["--write", folder, events] => Ok(bench_check::write_registry(Path::new(folder), events.parse()?)?),
        ["bump"] => bump::table(),
        ["shapes"] => shapes::table(),
        [] => table(&[1_000, 10_000]),
        sizes => table(&sizes.iter().map(|size| size.parse()).collect::<std::result::Result<Vec<_>, _>>()?),
    }
}

fn table(sizes: &[usize]) -> Result<()> {
    println!("{:>7}  {:<22} {:>8} {:>8} {:>8} {:>11}", "events", "work", "wall s", "CPU s", "peak MB", "CPU / parse");
    for &events in sizes {
        let (plain, locked) = (tempfile::tempdir()?, tempfile::tempdir()?);
        bench_check::write_registry(plain.path(), events)?;
        bench_check::write_registry(locked.path(), events)?;
        measure("lock", locked.path())?;
        let contenders = [
            ("serde_yaml, parse only", "parse", &plain),
            ("check", "check", &plain),
            ("check, all locked", "check", &locked),
            ("every change listed", "solve", &plain),
        ];
        let mut best = [Cost { wall: f64::MAX, processor: f64::MAX, megabytes: 0.0 }; 4];
        for _ in 0..ROUNDS {
            for ((_, work, folder), best) in contenders.iter().zip(&mut best) {
                let cost = measure(work, folder.path())?;
                best.wall = best.wall.min(cost.wall);
                best.processor = best.processor.min(cost.processor);
                best.megabytes = best.megabytes.max(cost.megabytes);
            }
        }
        for ((name, ..), Cost { wall, processor, megabytes }) in contenders.iter().zip(best) {
            let ratio = processor / best[0].processor;
            println!("{events:>7}  {name:<22} {wall:>8.2} {processor:>8.2} {megabytes:>8.0} {ratio:>10.1}x");
        }
    }
    Ok(())
}

fn measure(work: &str, folder: &Path) -> Result<Cost> {
    let started = Instant::now();
    let output = Command::new(env::current_exe()?).args(["--run", work]).arg(folder).output()?;
    let wall = started.elapsed().as_secs_f64();
    let figures = String::from_utf8(output.stdout)?;
    let (processor, megabytes) =
        figures.trim().split_once(' ').ok_or_else(|| String::from_utf8_lossy(&output.stderr))?;
    Ok(Cost { wall, processor: processor.parse()?, megabytes: megabytes.parse()? })
}

/// Does the work, and prints this process's processor seconds and peak megabytes.
fn run(work: &str, folder: &Path) -> Result<()> {
    if work == "parse" {
        parse_all(folder)?;
    } else if work == "bump" {
        bump::run(folder)?;
    } else if work == "solve" {
        let registry = Registry::load(folder)?;
        for events in registry.events().chunks(32) {
            let mut history = registry.history();
            events.iter().for_each(|event| drop(std::hint::black_box(history.steps(event))));
        }
    } else {
        let registry = Registry::load(folder)?;
        let report = match work {
            "lock" => registry
                .publication()
                .map_err(|report| report.to_string())
                .map(|it| it.write().map(|_| it.report))??,
            _ => registry.check(),
        };
        if let Some(finding) = report.findings.first() {
            return Err(format!("the generated registry is not clean:\n{finding}").into());
        }
        // As in the CLI, the registry is left for the end of the process to free.
        std::mem::forget(registry);
    }
    println!("{} {}", bench_harness::cpu_seconds()?, peak_megabytes()?);
    Ok(())
}

fn parse_all(folder: &Path) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            parse_all(&entry.path())?;
        } else {
            std::hint::black_box(serde_yaml::from_slice::<serde_yaml::Value>(&fs::read(entry.path())?)?);
        }
    }
    Ok(())
}

fn peak_megabytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM in /proc/self/status")?;
    Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? * 1024.0 / 1e6)
}
