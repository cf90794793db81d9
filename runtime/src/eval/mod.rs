//! Evaluation of one branch: allocation, calls, frames, head normal forms and constants.
//!
//! It asks `search` what a cell holds in the running branch, and `logic` what to do at a variable.

mod allocate;
mod apply;
mod constants;
mod frame;
mod head;
mod program;
mod resume;
mod term;
mod unwind;

pub(crate) use apply::APPLICATION;
pub(crate) use frame::{Branch, Frame, StoredBranch};
pub use program::{
    Constant, Constructor, Demand, Entry, Goal, GoalKind, Info, Kept, Pattern, Program, Slot, Slots,
};
pub use term::View;
pub(crate) use term::character;
pub(crate) use unwind::{FAILURE, RAISE, Reason};

use crate::memory::Value;

pub(crate) struct Evaluator {
    /// Why the native stack is unwinding.
    reason: Reason,
    /// What the first frame is resumed with.
    value: Value,
    /// The frames that the unwinding has saved so far.
    first_frame: Frame,
    last_frame: Frame,
    branch: Branch,
    /// The ID of the newest choice or variable.
    ids: i64,
    program: &'static Program,
    constants: constants::Constants,
}

impl Evaluator {
    pub fn new(program: &'static Program) -> Self {
        Self {
            reason: Reason::None,
            value: Value::NIL,
            first_frame: Frame::NONE,
            last_frame: Frame::NONE,
            branch: Branch::EMPTY,
            ids: 0,
            program,
            constants: constants::Constants::default(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reason(&self) -> Reason {
        self.reason
    }

    /// Ends an unwinding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_reason(&mut self) -> Reason {
        std::mem::replace(&mut self.reason, Reason::None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value(&self) -> Value {
        self.value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_value(&mut self, value: Value) {
        self.value = value;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn branch(&self) -> Branch {
        self.branch
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn continuation(&self) -> Frame {
        self.branch.continuation
    }

    pub fn set_continuation(&mut self, continuation: Frame) {
        self.branch.continuation = continuation;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn threads(&self) -> Value {
        self.branch.threads
    }

    pub fn set_threads(&mut self, threads: Value) {
        self.branch.threads = threads;
    }

    pub fn handlers(&self) -> Frame {
        self.branch.handlers
    }

    pub fn set_handlers(&mut self, handlers: Frame) {
        self.branch.handlers = handlers;
    }

    /// Makes that the running branch, to be resumed with `value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn switch(&mut self, branch: Branch, value: Value) {
        (self.branch, self.value) = (branch, value);
    }

    /// During an unwinding: stands for the branch that has the frames from here down, no threads,
    /// and `top` on it unless that is `NONE`. It becomes that by `link`, after the unwinding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn branch_to_link(&self, top: Frame) -> Branch {
        Branch { continuation: top, threads: Value::NIL, handlers: self.last_frame }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn link(&self, branch: &mut Branch) {
        let above = std::mem::replace(&mut branch.handlers, self.branch.handlers);
        let below = if above == Frame::NONE { self.branch.continuation } else { above.next() };
        match branch.continuation {
            Frame::NONE => branch.continuation = below,
            top => top.set_next(below),
        }
    }

    pub fn newest_id(&self) -> i64 {
        self.ids
    }
}
