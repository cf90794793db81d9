//! Runs jobs side by side.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

/// Each is a rustc with its own memory.
const MOST_WORKERS: usize = 16;

/// Starts the jobs in their order, and none after one has failed.
pub fn run<T: Sync, E: Send>(
    jobs: &[T],
    work: impl Fn(&T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let next = AtomicUsize::new(0);
    let worker = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Relaxed)) {
            work(job).inspect_err(|_| next.store(jobs.len(), Relaxed))?;
        }
        Ok(())
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        // If no thread can be started, this one does it all.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> =
            (1..cores.min(MOST_WORKERS).min(jobs.len())).map_while(spawn).collect();
        let joined = |other: thread::ScopedJoinHandle<'_, _>| {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        others.into_iter().fold(worker(), |result, other| result.and(joined(other)))
    })
}
