//! Spreads work on many events over the cores.

/// Fewer items than this are not worth a thread.
const PER_THREAD: usize = 16;

/// `items.iter().map(work).collect()`.
pub fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    // Cargo tells a build script how many jobs it may run.
    let jobs = std::env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok());
    let threads = jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, std::num::NonZero::get);
    let mut chunks = items.chunks(items.len().div_ceil(threads).max(PER_THREAD));
    let run = |chunk: &[T]| chunk.iter().map(&work).collect::<Vec<U>>();
    std::thread::scope(|scope| {
        let first = chunks.next().unwrap_or_default();
        let others: Vec<_> = chunks.map(|chunk| scope.spawn(move || run(chunk))).collect();
        let mut all = run(first);
        for other in others {
            all.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        all
    })
}
