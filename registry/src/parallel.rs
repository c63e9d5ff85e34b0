//! Spreading work over the processor's cores. Results keep the order of their items.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

/// How many items make a batch. It is fixed, so that results are the same on every machine.
const BATCH: usize = 32;
/// Schemas are walked recursively.
const STACK_BYTES: usize = 16 << 20;

/// Does `work` on each item.
pub fn map<'i, T: Sync, R: Send>(items: &'i [T], work: &(dyn Fn(&'i T) -> R + Sync)) -> Vec<R> {
    let mut slots = Vec::new();
    slots.resize_with(items.len(), || Mutex::new(None));
    for_each_index(items.len(), &|index| {
        let result = work(&items[index]);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let mut results = Vec::with_capacity(items.len());
    for slot in slots {
        if let Ok(Some(result)) = slot.into_inner() {
            results.push(result);
        }
    }
    results
}

/// As [`map`], but it starts no more work after a failure, and gives the error of the first item that failed.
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

/// Does `work` on each batch of `items`, and joins the results. A single batch takes no thread.
pub(crate) fn in_batches<'i, T: Sync, R: Send>(items: &'i [T], work: &(dyn Fn(&'i [T]) -> Vec<R> + Sync)) -> Vec<R> {
    if items.len() <= BATCH {
        return work(items);
    }
    let (starts, mut joined) = (Vec::from_iter((0..items.len()).step_by(BATCH)), Vec::new());
    for mut results in map(&starts, &|&start| work(&items[start..items.len().min(start + BATCH)])) {
        joined.append(&mut results);
    }
    joined
}

/// This is not generic, so that a build script compiles the threads' code once.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let take_all = || {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && index < count
        {
            work(index);
        }
    };
    thread::scope(|scope| {
        let mut workers = Vec::new();
        for _ in 0..cores().min(count) {
            workers.extend(thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_all));
        }
        for worker in workers {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    // Where no thread could be started, all is still to do.
    take_all();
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
