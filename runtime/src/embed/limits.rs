//! Limits for all the calls that a piece of Rust makes.

use std::cell::RefCell;
use std::time::Duration;

use super::Cancel;
use crate::options::Options;

thread_local!(static CURRENT: RefCell<Limits> = const { RefCell::new(Limits::new()) });

/// Limits for each call of Curry inside a closure. This is how an `IO` operation gets any.
///
/// They are those of [`Search`](super::Search), and a search may set its own time and memory.
#[derive(Clone, Debug, Default)]
#[must_use = "limits have an effect only through `run`"]
pub struct Limits {
    timeout: Option<Duration>,
    max_memory: Option<usize>,
    cancel: Option<Cancel>,
}

impl Limits {
    /// No limits.
    pub const fn new() -> Self {
        Self { timeout: None, max_memory: None, cancel: None }
    }

    /// Ends each call that takes longer, also while it waits for input, a socket or a command.
    pub fn timeout(self, time: Duration) -> Self {
        Self { timeout: Some(time), ..self }
    }

    /// Ends each call whose heap would grow beyond that many bytes.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Ends each call once any thread has called [`Cancel::cancel`].
    pub fn cancel_on(self, cancel: &Cancel) -> Self {
        Self { cancel: Some(cancel.or(self.cancel)), ..self }
    }

    /// Calls `work`. These limits hold for the calls that it makes on this thread, and for its
    /// streams. What they leave open is taken from a `run` further out.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Limits);
        impl Drop for Restore {
            fn drop(&mut self) {
                _ = CURRENT.try_with(|current| current.replace(std::mem::take(&mut self.0)));
            }
        }
        let outer = Restore(Self::current());
        let cancel = self.cancel.as_ref().map(|own| own.or(outer.0.cancel.clone()));
        let inner = Self {
            timeout: self.timeout.or(outer.0.timeout),
            max_memory: self.max_memory.or(outer.0.max_memory),
            cancel: cancel.or_else(|| outer.0.cancel.clone()),
        };
        _ = CURRENT.try_with(|current| current.replace(inner));
        work()
    }

    pub(super) fn current() -> Self {
        CURRENT.try_with(|current| current.borrow().clone()).unwrap_or_default()
    }

    pub(super) fn options(self) -> Options {
        let Self { timeout, max_memory, cancel } = self;
        Options { timeout, max_memory, cancel, ..Options::default() }
    }
}
