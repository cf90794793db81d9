//! What other threads may ask of a running machine.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError, Weak};

#[derive(Clone, Copy)]
pub(crate) enum Request {
    EndSlice,
    TimeIsUp,
    Pause,
}

/// The part of a machine that other threads write.
#[derive(Debug, Default)]
pub(crate) struct Signal {
    /// Curry code unwinds when the stack pointer is below this. The largest value interrupts it.
    stack_limit: AtomicUsize,
    requests: [AtomicBool; 3],
}

impl Signal {
    #[inline(always)]
    pub fn stack_limit(&self) -> usize {
        self.stack_limit.load(Relaxed)
    }

    /// Ends an interrupt. Look at the requests after this, or one may be missed.
    pub fn set_stack_limit(&self, floor: usize) {
        self.stack_limit.store(floor, SeqCst);
    }

    pub fn interrupt(&self) {
        self.set_stack_limit(usize::MAX);
    }

    pub fn raise(&self, request: Request) {
        self.requests[request as usize].store(true, SeqCst);
        self.interrupt();
    }

    pub fn is_raised(&self, request: Request) -> bool {
        self.requests[request as usize].load(SeqCst)
    }

    /// Whether it was raised. It is not any more.
    pub fn take(&self, request: Request) -> bool {
        self.is_raised(request) && self.requests[request as usize].swap(false, SeqCst)
    }
}

/// Stops every search that was given a clone of it, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Cancellation>);

#[derive(Debug, Default)]
struct Cancellation {
    cancelled: AtomicBool,
    searches: Mutex<Vec<Weak<Signal>>>,
    /// It counts as cancelled once one of these is.
    causes: Vec<Cancel>,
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
        self.0.cancelled.load(SeqCst) || self.0.causes.iter().any(Self::is_cancelled)
    }

    /// One that is cancelled when either is.
    pub(crate) fn or(&self, other: Option<Self>) -> Self {
        let both = |other| Cancellation { causes: vec![self.clone(), other], ..Default::default() };
        other.map_or_else(|| self.clone(), |other| Self(Arc::new(both(other))))
    }

    pub(super) fn watch(&self, signal: &Arc<Signal>) {
        self.0.causes.iter().for_each(|cause| cause.watch(signal));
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
