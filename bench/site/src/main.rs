//! Times `evolvent docs` on registries of 1,000 and 10,000 events.
//!
//! The baseline only copies the finished site, which shows what the file system costs in the same run. The sizes take
//! turns, as a machine's speed drifts, and each figure is a median. It needs Linux.
//!
//! `cargo run --profile bench -p bench-site [EVENTS…]`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use bench_harness::cpu_seconds;
use tempfile::TempDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 3;
const WORK: [&str; 3] = ["docs, empty folder", "docs, nothing changed", "copy the site"];

#[derive(Clone, Copy)]
struct Cost {
    wall: f64,
    processor: f64,
}

/// One size of registry, and what each round's work cost.
struct Trial {
    events: usize,
    contracts: TempDir,
    rounds: Vec<[Cost; 3]>,
    site: String,
}

fn main() -> Result<()> {
    let sizes: Vec<usize> = env::args().skip(1).map(|size| size.parse()).collect::<std::result::Result<_, _>>()?;
    let sizes = if sizes.is_empty() { vec![1_000, 10_000] } else { sizes };
    run(Command::new(env!("CARGO")).args(["build", "--release", "-p", "evolvent-cli"]))?;
    let mut trials: Vec<Trial> = sizes.into_iter().map(Trial::new).collect::<Result<_>>()?;
    for _ in 0..ROUNDS {
        trials.iter_mut().try_for_each(Trial::round)?;
    }
    println!(
        "{:>7}  {:<22} {:>8} {:>8} {:>11} {:>13}",
        "events", "work", "wall s", "CPU s", "CPU / copy", "wall / first"
    );
    for trial in &trials {
        let (events, costs) = (trial.events, trial.medians());
        for ((work, Cost { wall, processor }), first) in WORK.iter().zip(costs).zip(trials[0].medians()) {
            let (to_copy, growth) = (processor / costs[2].processor, wall / first.wall);
            println!("{events:>7}  {work:<22} {wall:>8.2} {processor:>8.2} {to_copy:>10.1}x {growth:>12.1}x");
        }
        println!("{events:>7}  {}", trial.site);
    }
    Ok(())
}

impl Trial {
    fn new(events: usize) -> Result<Trial> {
        let contracts = tempfile::tempdir()?;
        bench_check::write_registry(contracts.path(), events)?;
        Ok(Trial { events, contracts, rounds: Vec::new(), site: String::new() })
    }

    fn round(&mut self) -> Result<()> {
        let (out, copy) = (tempfile::tempdir()?, tempfile::tempdir()?);
        let mut docs = Command::new(env::current_exe()?.with_file_name("evolvent"));
        docs.args(["docs", "--registry"]).arg(self.contracts.path()).arg("--out").arg(out.path());
        let (first, second) = (time(|| run(&mut docs))?, time(|| run(&mut docs))?);
        let files = files_under(out.path(), Path::new(""))?;
        self.rounds.push([first, second, time(|| copy_files(&files, out.path(), copy.path()))?]);
        self.site = describe(&files);
        Ok(())
    }

    fn medians(&self) -> [Cost; 3] {
        std::array::from_fn(|work| {
            let mut costs: Vec<Cost> = self.rounds.iter().map(|round| round[work]).collect();
            costs.sort_by(|left, right| left.wall.total_cmp(&right.wall));
            costs[costs.len() / 2]
        })
    }
}

fn run(command: &mut Command) -> Result<()> {
    let output = command.output()?;
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

fn time(work: impl FnOnce() -> Result<()>) -> Result<Cost> {
    // Flush earlier writes, so that they do not slow down this measurement.
    run(&mut Command::new("sync"))?;
    let (started, before) = (Instant::now(), cpu_seconds()?);
    work()?;
    Ok(Cost { wall: started.elapsed().as_secs_f64(), processor: cpu_seconds()? - before })
}

/// Each file's path from `root`, and its size.
fn files_under(root: &Path, folder: &Path) -> Result<Vec<(PathBuf, u64)>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let (path, metadata) = (folder.join(entry.file_name()), entry.metadata()?);
        if metadata.is_dir() { files.extend(files_under(root, &path)?) } else { files.push((path, metadata.len())) }
    }
    Ok(files)
}

fn copy_files(files: &[(PathBuf, u64)], from: &Path, to: &Path) -> Result<()> {
    for (path, _) in files {
        let target = to.join(path);
        fs::create_dir_all(target.parent().unwrap_or(to))?;
        fs::write(target, fs::read(from.join(path))?)?;
    }
    Ok(())
}

fn describe(files: &[(PathBuf, u64)]) -> String {
    let largest = |section: &str| {
        // A name with `~` is the index page of a long list.
        let pages = files.iter().filter(|(path, _)| path.starts_with(section) && !path.to_string_lossy().contains('~'));
        pages.map(|(_, size)| size / 1000).max().unwrap_or(0)
    };
    format!(
        "{} files, {} MB; largest page of an event {} kB, a service {} kB, a type {} kB",
        files.len(),
        files.iter().map(|(_, size)| size).sum::<u64>() / 1_000_000,
        largest("events"),
        largest("services"),
        largest("types"),
    )
}
