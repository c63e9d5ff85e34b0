//! Times several implementations in interleaved batches, so that their ratios are reliable on a busy machine.

use std::time::{Duration, Instant};
use std::{fs, io};

/// A batch this short often runs without being preempted.
const BATCH: Duration = Duration::from_micros(500);

/// The unit of the times in `/proc`, on every Linux.
const TICKS_PER_SECOND: f64 = 100.0;

/// The CPU time of this process and of the children that it has waited for. It needs Linux.
pub fn cpu_seconds() -> io::Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let after_name = stat.rsplit(')').next().unwrap_or_default();
    let ticks = after_name.split_whitespace().skip(11).take(4).map(str::parse::<f64>);
    Ok(ticks.sum::<Result<f64, _>>().map_err(io::Error::other)? / TICKS_PER_SECOND)
}

/// A name and the work to time.
pub type Contender<'a> = (&'a str, &'a mut dyn FnMut());

/// Runs the contenders in turn for `total`, and returns each one's best time per call in nanoseconds.
///
/// Taking turns exposes them all to the same load, and the best batch is the one least disturbed.
pub fn race(contenders: &mut [Contender<'_>], total: Duration) -> Vec<f64> {
    let sizes: Vec<u32> = contenders.iter_mut().map(|(_, work)| batch_size(work)).collect();
    let mut best = vec![f64::INFINITY; contenders.len()];
    let started = Instant::now();
    while started.elapsed() < total {
        for (((_, work), &calls), best) in contenders.iter_mut().zip(&sizes).zip(&mut best) {
            *best = best.min(time(work, calls).as_secs_f64() * 1e9 / f64::from(calls));
        }
    }
    best
}

/// Times the contenders, and prints each one's time and its ratio to the first.
pub fn report(title: &str, contenders: &mut [Contender<'_>], total: Duration) {
    let times = race(contenders, total);
    println!("{title}");
    for ((name, _), time) in contenders.iter().zip(&times) {
        println!("  {name:<36} {time:>12.0} ns {:>7.2}x", time / times[0]);
    }
}

fn batch_size(work: &mut dyn FnMut()) -> u32 {
    work();
    let mut calls = 1;
    while calls < 1 << 20 && time(work, calls).min(time(work, calls)) < BATCH {
        calls *= 2;
    }
    calls
}

fn time(work: &mut dyn FnMut(), calls: u32) -> Duration {
    let started = Instant::now();
    (0..calls).for_each(|_| work());
    started.elapsed()
}
