//! The ways in which evaluation gives the control back to the driver.

use super::{Entry, Info};
use crate::Machine;
use crate::limits::Stop;
use crate::memory::{PENDING, Value, stack};

pub(crate) static FAILURE: Info = Info::new("failed", Entry::A0(Machine::fail));
static FAIL: Info = Info::new("failed", Entry::A1(|m, _| m.fail()));
pub(crate) static RAISE: Info =
    Info::new("error", Entry::A1(|m, error| m.unwind(Reason::Raise, error)));

/// Why the native stack is unwinding. The evaluator's value is what is named here.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    Fail,
    /// An `IOError`.
    Raise,
    /// A thread of `&` has delivered its result.
    ThreadEnded,
    /// A branch of an inner search has been parked, and the next may run. It has not failed.
    Discard,
    /// It is not unwinding.
    None,
    /// Whatever the frames wait for. They are only to be on the heap, or a poll is to be served.
    Resume,
    /// A choice that is not decided.
    Fork,
    /// An unbound variable or a promise.
    Wait,
    /// The cursor of an encapsulated search that is to run.
    Enter,
    /// The proxy of an argument that is needed from outside.
    Fetch,
    /// An effect is due, but other branches are open.
    Commit,
    /// The normal form that the branch has come to.
    Finished,
}

impl Reason {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keeps_frames(self) -> bool {
        self as u8 > Self::None as u8
    }
}

impl Machine {
    /// The one safepoint: the stack is deep, a collection is due, or another thread asks.
    #[inline(always)]
    pub fn interrupted(&self) -> bool {
        stack::pointer() < self.limits.signal().stack_limit()
    }

    /// No value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&mut self) -> Value {
        self.evaluator.reason = Reason::Fail;
        PENDING
    }

    /// Ends the whole search.
    #[cold]
    pub fn stop(&mut self, why: Stop) -> Value {
        self.limits.stop(why);
        self.fail()
    }

    /// Starts to unwind. The frames that are saved on the way are later resumed with `value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unwind(&mut self, reason: Reason, value: Value) -> Value {
        (self.evaluator.reason, self.evaluator.value) = (reason, value);
        PENDING
    }

    /// Raises the `IOError` whose constructor has the ID `kind`.
    #[cold]
    pub fn raise(&mut self, kind: u32, message: &str) -> Value {
        let error = self.io_error(kind, message);
        self.unwind(Reason::Raise, error)
    }

    /// Turns an unwinding that drops the frames into one that saves them, and ends the same way.
    #[cold]
    pub(crate) fn put_off_ending(&mut self) {
        let ending = if self.evaluator.reason == Reason::Raise { &RAISE } else { &FAIL };
        self.evaluator.reason = Reason::Resume;
        self.then(&[], ending);
    }

    pub(crate) fn io_error(&mut self, kind: u32, message: &str) -> Value {
        let message = self.string(message, Value::NIL);
        self.data(kind, &[message])
    }
}
