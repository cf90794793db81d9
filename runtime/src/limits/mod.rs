//! What stops a search from outside: time, memory and cancellation.

pub(crate) mod background;
mod signal;
mod stop;
mod system;
mod timer;

use std::sync::Arc;
use std::time::Duration;

pub use signal::Cancel;
pub(crate) use signal::{Request, Signal};
pub use stop::Stop;
pub(crate) use system::available_memory;
pub(crate) use timer::Timer;

/// The limits of one machine, and whether it has met one.
pub(crate) struct Limits {
    signal: Arc<Signal>,
    /// Set where evaluation cannot unwind at once. No result is used after that.
    stopped: Option<Stop>,
    timeout: Option<Duration>,
    cancel: Option<Cancel>,
    has_slices: bool,
    _timer: Option<Timer>,
    _late_timer: Option<Timer>,
}

impl Limits {
    pub fn new(timeout: Option<Duration>, cancel: Option<Cancel>, has_slices: bool) -> Self {
        let signal = Arc::new(Signal::default());
        if let Some(cancel) = &cancel {
            cancel.watch(&signal);
        }
        let timer = (has_slices || timeout.is_some())
            .then(|| Timer::start(signal.clone(), timeout, has_slices));
        let stopped = matches!(timer, Some(Err(_))).then_some(Stop::OutOfMemory);
        let _timer = timer.and_then(Result::ok);
        Self { signal, stopped, timeout, cancel, has_slices, _timer, _late_timer: None }
    }

    /// Starts to end time slices, if it does not yet. Tells whether that is possible.
    pub fn have_slices(&mut self) -> bool {
        if !self.has_slices {
            self._late_timer = Timer::start(self.signal.clone(), None, true).ok();
            self.has_slices = self._late_timer.is_some();
        }
        self.has_slices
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
            return self.timeout.map(Stop::Timeout);
        }
        let is_cancelled = self.cancel.as_ref().is_some_and(Cancel::is_cancelled);
        if is_cancelled { Some(Stop::Cancelled) } else { stopped }
    }
}
