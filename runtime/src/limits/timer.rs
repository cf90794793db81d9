//! Alarms that interrupt a machine as time passes.
//!
//! One thread rings them all, and ends when it has been idle for a while. Setting an alarm wakes it
//! only if it would sleep past that alarm, so calls with one timeout do so once in each such period.

use std::io;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Request, Signal, background};

const LONGEST_IDLE: Duration = Duration::from_secs(1);

/// In nanoseconds since `EPOCH`.
type Time = u64;
const NEVER: Time = Time::MAX;

static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
/// When the thread next looks at the shelves. No alarm is due before that.
static NEXT_LOOK: AtomicU64 = AtomicU64::new(NEVER);
/// Held by the thread except while it sleeps.
static IS_RUNNING: Mutex<bool> = Mutex::new(false);
static WAKE: Condvar = Condvar::new();
/// Threads use different ones, so that they do not wait for each other.
static SHELVES: [Mutex<Shelf>; 32] =
    [const { Mutex::new(Shelf { alarms: Vec::new(), free: Vec::new() }) }; 32];

#[repr(align(64))]
struct Shelf {
    alarms: Vec<Option<Alarm>>,
    free: Vec<usize>,
}

struct Alarm {
    due: Time,
    /// `NEVER` if it rings once.
    period: Time,
    signal: Arc<Signal>,
    request: Request,
}

/// An alarm that is set until this is dropped.
pub(crate) struct Timer {
    shelf: &'static Mutex<Shelf>,
    place: usize,
}

impl Timer {
    /// Tells the machine that its time is up, so long after `start`.
    pub fn timeout(signal: Arc<Signal>, start: Instant, limit: Duration) -> io::Result<Self> {
        if limit.is_zero() {
            signal.raise(Request::TimeIsUp);
        }
        let due = time(start).saturating_add(nanoseconds(limit));
        Self::set(Alarm { due, period: NEVER, signal, request: Request::TimeIsUp })
    }

    /// Pauses the machine again and again.
    pub fn pausing(signal: Arc<Signal>, period: Duration) -> io::Result<Self> {
        Self::repeating(signal, Request::Pause, period)
    }

    pub fn repeating(signal: Arc<Signal>, request: Request, period: Duration) -> io::Result<Self> {
        let period = nanoseconds(period);
        let due = time(Instant::now()).saturating_add(period);
        Self::set(Alarm { due, period, signal, request })
    }

    fn set(alarm: Alarm) -> io::Result<Self> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static OWN: usize = THREADS.fetch_add(1, Relaxed) % SHELVES.len());
        let (shelf, due) = (&SHELVES[OWN.with(|own| *own)], alarm.due);
        let timer = Self { shelf, place: lock(shelf).put(alarm) };
        if due < NEXT_LOOK.load(SeqCst) {
            let mut is_running = lock(&IS_RUNNING);
            if !*is_running {
                background::start("timer", keep_time)?;
                *is_running = true;
            }
            NEXT_LOOK.fetch_min(due, SeqCst);
            WAKE.notify_one();
        }
        Ok(timer)
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        let mut shelf = lock(self.shelf);
        shelf.alarms[self.place] = None;
        shelf.free.push(self.place);
    }
}

impl Shelf {
    fn put(&mut self, alarm: Alarm) -> usize {
        let place = self.free.pop().unwrap_or_else(|| {
            self.alarms.push(None);
            self.alarms.len() - 1
        });
        self.alarms[place] = Some(alarm);
        place
    }

    /// Rings those that are due, and tells when the next one is.
    fn ring(&mut self, now: Time) -> Time {
        let mut next = NEVER;
        for alarm in self.alarms.iter_mut().flatten() {
            if alarm.due <= now {
                alarm.signal.raise(alarm.request);
                alarm.due = now.saturating_add(alarm.period);
            }
            next = next.min(alarm.due);
        }
        next
    }
}

fn keep_time() {
    let mut is_running = lock(&IS_RUNNING);
    loop {
        let (now, next) = (time(Instant::now()), NEXT_LOOK.load(SeqCst));
        if next <= now {
            // Whoever sets an alarm on a shelf that has been looked at sees this, or what follows.
            NEXT_LOOK.store(NEVER, SeqCst);
            let next = SHELVES.iter().map(|shelf| lock(shelf).ring(now)).min();
            NEXT_LOOK.store(next.unwrap_or(NEVER), SeqCst);
            continue;
        }
        let pause = if next == NEVER { LONGEST_IDLE } else { Duration::from_nanos(next - now) };
        let woken = WAKE.wait_timeout(is_running, pause);
        is_running = woken.unwrap_or_else(PoisonError::into_inner).0;
        if NEXT_LOOK.load(SeqCst) == NEVER {
            *is_running = false;
            return;
        }
    }
}

fn time(instant: Instant) -> Time {
    nanoseconds(instant.saturating_duration_since(*EPOCH))
}

fn nanoseconds(duration: Duration) -> Time {
    duration.as_nanos().try_into().unwrap_or(NEVER)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
