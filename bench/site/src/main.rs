//! Times all that `evolvent docs` does (load, check, render, write) on registries of 1,000 and 10,000 events.
//!
//! The baseline only copies the finished site, which shows what the file system costs in the same run.
//!
//! `cargo run --release -p bench-site [EVENTS…]`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs};

use cpu_time::ProcessTime;
use evolvent_registry::Registry;
use evolvent_site::Site;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each size runs about this many events in all, so a small one gets several rounds.
const EVENTS_PER_SIZE: usize = 3_000;
const WORK: [&str; 3] = ["docs, empty folder", "docs, nothing changed", "copy the site"];

fn main() -> Result<()> {
    let sizes: Vec<usize> = env::args().skip(1).map(|size| size.parse()).collect::<std::result::Result<_, _>>()?;
    println!("{:>7}  {:<22} {:>8} {:>8} {:>11}", "events", "work", "wall s", "CPU s", "CPU / copy");
    let sizes = if sizes.is_empty() { vec![1_000, 10_000] } else { sizes };
    sizes.into_iter().try_for_each(report)
}

fn report(events: usize) -> Result<()> {
    let contracts = tempfile::tempdir()?;
    bench_check::write_registry(contracts.path(), events)?;
    let (mut best, mut size) = ([(f64::MAX, f64::MAX); 3], String::new());
    for _ in 0..(EVENTS_PER_SIZE / events.max(1)).clamp(1, 3) {
        let (out, copy) = (tempfile::tempdir()?, tempfile::tempdir()?);
        let first = time(|| docs(contracts.path(), out.path()))?;
        let second = time(|| docs(contracts.path(), out.path()))?;
        let files = files_under(out.path(), Path::new(""))?;
        let copied = time(|| copy_files(&files, out.path(), copy.path()))?;
        for (best, (wall, processor)) in best.iter_mut().zip([first, second, copied]) {
            *best = (best.0.min(wall), best.1.min(processor));
        }
        size = describe(&files);
    }
    for (work, (wall, processor)) in WORK.iter().zip(best) {
        println!("{events:>7}  {work:<22} {wall:>8.2} {processor:>8.2} {:>10.1}x", processor / best[2].1);
    }
    println!("{events:>7}  {size}");
    Ok(())
}

fn docs(contracts: &Path, out: &Path) -> Result<()> {
    let registry = Registry::load(contracts)?;
    let report = registry.check();
    if report.has_errors() {
        return Err(report.to_string().into());
    }
    Site::new(&registry).write(out)?;
    Ok(())
}

/// Seconds on the wall clock, and of all threads on the processor.
fn time(work: impl FnOnce() -> Result<()>) -> Result<(f64, f64)> {
    let (wall, processor) = (Instant::now(), ProcessTime::try_now()?);
    work()?;
    Ok((wall.elapsed().as_secs_f64(), processor.try_elapsed()?.as_secs_f64()))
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
