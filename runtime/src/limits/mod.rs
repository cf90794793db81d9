//! What stops a search from outside: time, memory and cancellation.

pub(crate) mod background;
mod signal;
mod stop;
mod system;
mod timer;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use signal::Cancel;
pub(crate) use signal::{Request, Signal};
pub use stop::Stop;
pub(crate) use system::available_memory;
pub(crate) use timer::Timer;

/// How long a branch runs at least, before the next one has its turn.
const TIME_SLICE: Duration = Duration::from_millis(2);

/// The limits of one machine, and whether it has met one.
pub(crate) struct Limits {
    signal: Arc<Signal>,
    /// Set where evaluation cannot unwind at once. No result is used after that.
    stopped: Option<Stop>,
    /// When the run started, and how long it may take.
    timeout: Option<(Instant, Duration)>,
    cancel: Option<Cancel>,
    _alarm: Option<Timer>,
    slices: Option<Timer>,
}

impl Limits {
    pub fn new(timeout: Option<Duration>, cancel: Option<Cancel>, has_slices: bool) -> Self {
        let signal = Arc::new(Signal::default());
        if let Some(cancel) = &cancel {
            cancel.watch(&signal);
        }
        let timeout = timeout.map(|limit| (Instant::now(), limit));
        let _alarm = timeout.and_then(|(now, it)| Timer::timeout(signal.clone(), now, it).ok());
        let lacks_alarm = timeout.is_some() && _alarm.is_none();
        let mut limits = Self { signal, stopped: None, timeout, cancel, _alarm, slices: None };
        if lacks_alarm || has_slices && !limits.have_slices() {
            limits.stopped = Some(Stop::OutOfMemory);
        }
        limits
    }

    /// Starts to end time slices, if it does not yet. Tells whether that is possible.
    pub fn have_slices(&mut self) -> bool {
        if self.slices.is_none() {
            self.slices = Timer::repeating(self.signal.clone(), Request::EndSlice, TIME_SLICE).ok();
        }
        self.slices.is_some()
    }

    /// When the run started, and how long it may take.
    pub fn timeout(&self) -> Option<(Instant, Duration)> {
        self.timeout
    }

    pub fn cancel(&self) -> Option<&Cancel> {
        self.cancel.as_ref()
    }

    #[inline(always)]
    pub fn signal(&self) -> &Arc<Signal> {
        &self.signal
    }

    /// Ends the search at its next poll, and before any effect. The first reason counts.
    pub fn stop(&mut self, why: Stop) {
        self.stopped.get_or_insert(why);
        self.signal.interrupt();
    }

    #[inline]
    pub fn has_stopped(&self) -> bool {
        self.stopped.is_some()
    }

    /// Why the search has to end now, if it has.
    pub fn take_stop(&mut self) -> Option<Stop> {
        let stopped = self.stopped.take();
        if self.signal.is_raised(Request::TimeIsUp) {
            return self.timeout.map(|(_, limit)| Stop::Timeout(limit));
        }
        let is_cancelled = self.cancel.as_ref().is_some_and(Cancel::is_cancelled);
        if is_cancelled { Some(Stop::Cancelled) } else { stopped }
    }
}
