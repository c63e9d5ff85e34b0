//! Spreading work over the processor's cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// How many items a thread takes at a time. It is fixed, so that results are the same on every machine.
const BATCH: usize = 32;
/// Schemas are walked recursively, and a main thread has this much too.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` on each batch of `items`, and joins the results in order. A single batch takes no thread.
pub(crate) fn in_batches<'i, T: Sync, R: Send>(items: &'i [T], work: &(dyn Fn(&'i [T]) -> Vec<R> + Sync)) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_batches = || {
        let batches = std::iter::from_fn(|| {
            let index = next.fetch_add(1, Ordering::Relaxed);
            Some((index, work(items.chunks(BATCH).nth(index)?)))
        });
        batches.collect::<Vec<_>>()
    };
    let mut done = thread::scope(|scope| {
        let helpers = match items.len().div_ceil(BATCH) {
            0 | 1 => 0,
            batches => thread::available_parallelism().map_or(1, usize::from).min(batches) - 1,
        };
        // Where no thread can be started, this one does it all.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_batches).ok();
        let helpers: Vec<_> = (0..helpers).filter_map(spawn).collect();
        let mut done = take_batches();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().flat_map(|(_, results)| results).collect()
}
