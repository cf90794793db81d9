//! What stops a search from outside: time, memory and cancellation.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError, Weak, mpsc};
use std::time::{Duration, Instant};

use crate::background;

/// How long a branch runs under fair search before the next one has its turn.
const TIME_SLICE: Duration = Duration::from_millis(2);

/// Why a search ended early.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// An `IOError` that nothing caught, as Curry shows it. A call of `error` gives a `user error`.
    Raised {
        kind: &'static str,
        message: String,
    },
    /// A value is needed for its own computation.
    Loop,
    Timeout(Duration),
    /// The limit that was asked for, in bytes.
    MemoryLimit(usize),
    OutOfMemory,
    Cancelled,
    /// The search tree ends before the path does.
    NoSuchPath,
    /// Whoever read the standard output has gone.
    OutputClosed,
    /// The program asked to end with this status.
    Exit(i32),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Raised { kind, message } => write!(f, "{kind}: {message}"),
            Self::Loop => write!(f, "infinite loop: a value is needed to compute itself"),
            Self::Timeout(limit) => write!(f, "timeout: the time limit of {limit:?} has passed"),
            Self::MemoryLimit(bytes) => {
                let megabytes = *bytes as f64 / f64::from(1 << 20);
                write!(f, "out of memory: the memory limit of {megabytes} MB is not enough")
            }
            Self::OutOfMemory => write!(f, "out of memory"),
            Self::Cancelled => write!(f, "the search was cancelled"),
            Self::NoSuchPath => write!(f, "the path does not fit: the search ends before it does"),
            Self::OutputClosed => write!(f, "the output was closed"),
            Self::Exit(status) => write!(f, "the program exited with status {status}"),
        }
    }
}

/// The part of a machine that other threads write.
#[derive(Debug, Default)]
pub(crate) struct Signal {
    /// Curry code unwinds when the stack pointer is below this. The largest value interrupts it.
    pub stack_limit: AtomicUsize,
    pub slice_is_over: AtomicBool,
    pub time_is_up: AtomicBool,
    pub pause: AtomicBool,
}

impl Signal {
    pub fn interrupt(&self) {
        self.stack_limit.store(usize::MAX, SeqCst);
    }

    pub fn raise(&self, flag: &AtomicBool) {
        flag.store(true, SeqCst);
        self.interrupt();
    }
}

/// Stops every search that was given a clone of it, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Cancellation>);

#[derive(Debug, Default)]
struct Cancellation {
    cancelled: AtomicBool,
    searches: Mutex<Vec<Weak<Signal>>>,
}

impl Cancel {
    /// One that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the searches that run, and those that start later.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, SeqCst);
        self.searches().iter().filter_map(Weak::upgrade).for_each(|signal| signal.interrupt());
    }

    /// Whether [`cancel`](Self::cancel) has been called on it or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(SeqCst)
    }

    pub(crate) fn watch(&self, signal: &Arc<Signal>) {
        let mut searches = self.searches();
        if searches.len() == searches.capacity() {
            searches.retain(|search| search.strong_count() > 0);
        }
        searches.push(Arc::downgrade(signal));
    }

    fn searches(&self) -> std::sync::MutexGuard<'_, Vec<Weak<Signal>>> {
        self.0.searches.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A thread that ends time slices and enforces a timeout, until this is dropped.
pub(crate) struct Timer(#[allow(dead_code)] mpsc::Sender<()>);

impl Timer {
    pub fn start(
        signal: Arc<Signal>,
        timeout: Option<Duration>,
        slices: bool,
    ) -> std::io::Result<Self> {
        let (sender, dropped) = mpsc::channel();
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        background::start("timer", move || {
            loop {
                let left = deadline.map_or(Duration::MAX, |at| at - Instant::now().min(at));
                if left.is_zero() {
                    return signal.raise(&signal.time_is_up);
                }
                let pause = if slices { left.min(TIME_SLICE) } else { left };
                if dropped.recv_timeout(pause) != Err(mpsc::RecvTimeoutError::Timeout) {
                    return;
                }
                signal.raise(&signal.slice_is_over);
            }
        })?;
        Ok(Self(sender))
    }

    /// Pauses the machine again and again.
    pub fn pausing(signal: Arc<Signal>, period: Duration) -> std::io::Result<Self> {
        let (sender, dropped) = mpsc::channel();
        background::start("timer", move || {
            while dropped.recv_timeout(period) == Err(mpsc::RecvTimeoutError::Timeout) {
                signal.raise(&signal.pause);
            }
        })?;
        Ok(Self(sender))
    }
}

/// How many bytes this process can still get, if the system tells.
pub(crate) fn available_memory() -> Option<usize> {
    let number_after = |file: &str, key: &str| -> Option<u64> {
        let text = std::fs::read_to_string(file).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
    };
    let kilobytes = |file, key| number_after(file, key).map(|n| n.saturating_mul(1024));
    let left = |limit: Option<u64>, used: Option<u64>| Some(limit?.saturating_sub(used?));
    let (limits, status) = ("/proc/self/limits", "/proc/self/status");
    let resident = kilobytes(status, "VmRSS:");
    [
        kilobytes("/proc/meminfo", "MemAvailable:"),
        left(number_after("/sys/fs/cgroup/memory.max", ""), resident),
        left(number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""), resident),
        left(number_after(limits, "Max address space"), kilobytes(status, "VmSize:")),
        left(number_after(limits, "Max data size"), kilobytes(status, "VmData:")),
    ]
    .into_iter()
    .flatten()
    .min()
    .map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX))
}
