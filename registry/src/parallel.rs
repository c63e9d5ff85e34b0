//! Parallel maps over slices. Results are in the order of the items.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

/// The number of items in a batch. It is fixed, so that results are the same on every machine.
const BATCH: usize = 32;
/// Threads need large stacks, because schemas are walked recursively.
const STACK_BYTES: usize = 16 << 20;

/// Applies `work` to each item in parallel.
pub fn map<'i, T: Sync, R: Send>(items: &'i [T], work: &(dyn Fn(&'i T) -> R + Sync)) -> Vec<R> {
    let slots: Vec<_> = items.iter().map(|_| Mutex::new(None)).collect();
    let next = AtomicUsize::new(0);
    let take_all = || {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && index < items.len()
        {
            let result = work(&items[index]);
            *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        }
    };
    thread::scope(|scope| {
        let mut workers = Vec::new();
        for _ in 0..cores().min(items.len()) {
            workers.extend(thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_all));
        }
        for worker in workers {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    // If no thread could be started, the work is done here.
    take_all();
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?).collect()
}

/// Like [`map`], but stops starting work after a failure, and returns the error of the earliest item that failed.
pub fn try_map<'i, T: Sync, R: Send, E: Send>(
    items: &'i [T],
    work: &(dyn Fn(&'i T) -> Result<R, E> + Sync),
) -> Result<Vec<R>, E> {
    let first_failure = AtomicUsize::new(usize::MAX);
    let numbered: Vec<(usize, &T)> = items.iter().enumerate().collect();
    let outcomes = map(&numbered, &|&(index, item)| {
        let note = |_: &E| _ = first_failure.fetch_min(index, Ordering::Relaxed);
        (index < first_failure.load(Ordering::Relaxed)).then(|| work(item).inspect_err(note))
    });
    outcomes.into_iter().flatten().collect()
}

/// Applies `work` to each batch of `items`, and concatenates the results. A single batch runs on the calling thread.
pub(crate) fn in_batches<'i, T: Sync, R: Send>(items: &'i [T], work: &(dyn Fn(&'i [T]) -> Vec<R> + Sync)) -> Vec<R> {
    if items.len() <= BATCH {
        return work(items);
    }
    let batches: Vec<&'i [T]> = items.chunks(BATCH).collect();
    map(&batches, &|batch| work(batch)).into_iter().flatten().collect()
}

/// Cargo tells a build script how many jobs it may run.
fn cores() -> usize {
    let jobs = env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok());
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order() {
        let items: Vec<usize> = (0..1000).collect();
        assert_eq!(map(&items, &|item| *item), items);
        assert_eq!(in_batches(&items, &|batch| batch.to_vec()), items);
        assert_eq!(try_map(&items, &|&item| if item >= 500 { Err(item) } else { Ok(item) }), Err(500));
    }
}
