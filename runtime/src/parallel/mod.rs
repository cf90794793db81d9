//! Parallel search: workers that share nothing but paths.
//!
//! A worker takes a path, replays it on a heap of its own, and searches below it depth first. One
//! that has nothing to do interrupts the others, and one of them gives its oldest open alternative
//! away as a path. So a worker that nobody asks runs as depth-first search does.

mod worker;

use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicU32, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use crate::eval::Program;
use crate::limits::background;
use crate::limits::{Request, Signal, Stop, available_memory};
use crate::memory::Value;
use crate::options::Path;
use crate::options::{MOST_THREADS, Options, Strategy};
use crate::{Machine, Statistics};
use worker::Worker;

/// How long a worker may sit on values that it has found.
const LONGEST_DELAY: Duration = Duration::from_millis(20);
const STACK_SIZE: usize = 8 << 20;

/// The values of a search that runs on several threads, in no fixed order. It ends after an error.
///
/// Workers wait while a few batches of values are not taken. Dropping this stops them all.
pub struct Parallel<T> {
    team: Arc<Team>,
    /// `None` once the workers have ended.
    batches: Option<Receiver<Batch<T>>>,
    batch: std::vec::IntoIter<T>,
    /// What the workers had found when they were stopped.
    undelivered: Vec<T>,
    next_call: Instant,
    workers: Vec<JoinHandle<()>>,
    /// The limits as they were asked for; each machine gets a share.
    options: Options,
}

type Batch<T> = Result<Vec<T>, Stop>;

/// What the workers of one search share.
struct Team {
    /// `None` sends a worker home.
    jobs: (Sender<Option<Path>>, Receiver<Option<Path>>),
    /// The jobs that wait or run.
    unfinished: AtomicUsize,
    /// Idle workers, less the jobs that wait for one.
    wanted: AtomicIsize,
    /// How many times as long as its replay a job runs before it is split.
    patience: AtomicU32,
    is_over: AtomicBool,
    /// The latest machine of each worker.
    signals: Vec<Mutex<Arc<Signal>>>,
    totals: Mutex<Totals>,
}

#[derive(Default)]
struct Totals {
    statistics: Statistics,
    suspended: Option<&'static str>,
    /// The last tag that a job has noted, and those of the jobs that have raised errors.
    tag: u32,
    raised: Vec<(Stop, u32)>,
    /// What the jobs that were stopped had left to search, if a checkpoint is to have that.
    remainder: Vec<Path>,
}

impl<T: Send + 'static> Parallel<T> {
    /// Searches below each of `paths`. Every piece of work builds the goal anew, so it must not be
    /// an action. The limit on values is left to the caller.
    pub fn start(
        program: &'static Program,
        options: &Options,
        paths: Vec<Path>,
        goal: impl Fn(&mut Machine) -> Value + Send + Sync + 'static,
        convert: impl Fn(&mut Machine, Value) -> T + Send + Sync + 'static,
    ) -> Self {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = options.threads.unwrap_or_else(cores).clamp(1, MOST_THREADS);
        let team = Arc::new(Team::new(threads, paths));
        let (sender, batches) = crossbeam_channel::bounded(threads);
        let max_memory = options.max_memory.or_else(|| Some(available_memory()? / 8 * 7));
        let worker = Worker {
            team: team.clone(),
            program,
            options: Options {
                strategy: Strategy::DepthFirst,
                max_memory: max_memory.map(|bytes| bytes / threads),
                ..options.clone()
            },
            start: Instant::now(),
            goal: Box::new(goal),
            convert: Box::new(convert),
            batches: sender,
        };
        let worker = Arc::new(worker);
        let spawn = |number| {
            let builder = thread::Builder::new().name("curry worker".into()).stack_size(STACK_SIZE);
            let worker = worker.clone();
            background::spawn(builder, move || worker.serve(number)).ok()
        };
        // Fewer workers than were asked for find the same values.
        let workers: Vec<_> = (0..threads).map_while(spawn).collect();
        if workers.is_empty() {
            let _ = worker.batches.send(Err(Stop::OutOfMemory));
        }
        Self {
            team,
            batches: Some(batches),
            batch: Vec::new().into_iter(),
            undelivered: Vec::new(),
            next_call: Instant::now() + LONGEST_DELAY,
            workers,
            options: options.clone(),
        }
    }
}

impl<T> Parallel<T> {
    /// The operation that waited, if some branch has ended with all of its threads waiting.
    pub fn suspended(&self) -> Option<&'static str> {
        lock(&self.team.totals).suspended
    }

    /// The tag of the place of an error, or else of some failure. 0 if none is known.
    pub(crate) fn tag(&self, stop: Option<&Stop>) -> u32 {
        let totals = lock(&self.team.totals);
        totals.raised.iter().find(|(own, _)| Some(own) == stop).map_or(totals.tag, |it| it.1)
    }

    /// Stops the workers, and sums up what they did.
    pub fn statistics(&mut self) -> Statistics {
        self.finish();
        lock(&self.team.totals).statistics
    }

    /// Stops the workers. Gives the values that were found and not taken, and the paths that remain.
    pub(crate) fn remainder(&mut self) -> (Vec<T>, Vec<Path>) {
        self.finish();
        let mut paths = std::mem::take(&mut lock(&self.team.totals).remainder);
        paths.extend(self.team.jobs.1.try_iter().flatten());
        paths.sort_unstable();
        (std::mem::take(&mut self.undelivered), paths)
    }

    fn finish(&mut self) {
        self.team.dismiss();
        // Taking the last batches frees the workers that wait to deliver them.
        let last = self.batches.take().into_iter().flatten().flatten().flatten();
        self.undelivered.extend(self.batch.by_ref().chain(last));
        let panics: Vec<_> = self.workers.drain(..).filter_map(|it| it.join().err()).collect();
        if let (Some(panic), false) = (panics.into_iter().next(), thread::panicking()) {
            std::panic::resume_unwind(panic);
        }
    }

    fn in_the_users_terms(&self, why: Stop) -> Stop {
        match (why, self.options.timeout, self.options.max_memory) {
            (Stop::Timeout(_), Some(limit), _) => Stop::Timeout(limit),
            (Stop::MemoryLimit(_), _, limit) => limit.map_or(Stop::OutOfMemory, Stop::MemoryLimit),
            (why, ..) => why,
        }
    }
}

impl<T> Iterator for Parallel<T> {
    type Item = Result<T, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(value) = self.batch.next() {
                return Some(Ok(value));
            }
            if self.next_call <= Instant::now() {
                self.team.interrupt();
                self.next_call = Instant::now() + LONGEST_DELAY;
            }
            match self.batches.as_ref()?.recv_deadline(self.next_call) {
                Ok(Ok(values)) => self.batch = values.into_iter(),
                Ok(Err(why)) => {
                    self.finish();
                    return Some(Err(self.in_the_users_terms(why)));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => self.finish(),
            }
        }
    }
}

impl<T> Drop for Parallel<T> {
    fn drop(&mut self) {
        self.finish();
    }
}

impl Team {
    fn new(threads: usize, paths: Vec<Path>) -> Self {
        let team = Self {
            jobs: crossbeam_channel::unbounded(),
            unfinished: AtomicUsize::new(0),
            wanted: AtomicIsize::new(-(paths.len() as isize)),
            patience: AtomicU32::new(0),
            is_over: AtomicBool::new(paths.is_empty()),
            signals: (0..threads).map(|_| Mutex::default()).collect(),
            totals: Mutex::default(),
        };
        paths.into_iter().for_each(|path| team.offer(path));
        team
    }

    fn offer(&self, path: Path) {
        self.unfinished.fetch_add(1, SeqCst);
        let _ = self.jobs.0.send(Some(path));
    }

    /// Makes every busy worker look up from its search.
    fn interrupt(&self) {
        for signal in &self.signals {
            lock(signal).raise(Request::Pause);
        }
    }

    fn dismiss(&self) {
        if !self.is_over.swap(true, SeqCst) {
            self.interrupt();
            for _ in &self.signals {
                let _ = self.jobs.0.send(None);
            }
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
