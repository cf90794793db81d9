//! The one slow path: native frames save themselves on the heap, and are resumed from there.

use super::{Frame, Info, Reason};
use crate::Machine;
use crate::memory::{PENDING, Update, Value, Word, id};

/// The slow paths for each number of arguments, so that a call site only jumps to them. Code that
/// had better be small than fast always goes on through `and_then`.
macro_rules! slow_paths {
    ($($retry:ident $then:ident $and_then:ident($($argument:ident)*))*) => {
        #[allow(clippy::too_many_arguments)]
        impl Machine {$(
            #[cold]
            #[inline(never)]
            pub fn $retry(&mut self, $($argument: Value,)* function: &'static Info) -> Value {
                self.retry(&[$($argument),*], function)
            }

            #[cold]
            #[inline(never)]
            pub fn $then(&mut self, $($argument: Value,)* next: &'static Info) -> Value {
                self.then(&[$($argument),*], next)
            }

            #[inline(never)]
            pub fn $and_then(
                &mut self,
                result: Value,
                $($argument: Value,)*
                next: &'static Info,
            ) -> Value {
                self.and_then(result, &[$($argument),*], next)
            }
        )*}
    };
}

slow_paths! {
    retry0 then0 and_then0()
    retry1 then1 and_then1(a)
    retry2 then2 and_then2(a b)
    retry3 then3 and_then3(a b c)
    retry4 then4 and_then4(a b c d)
    retry5 then5 and_then5(a b c d e)
    retry6 then6 and_then6(a b c d e f)
    retry7 then7 and_then7(a b c d e f g)
    retry8 then8 and_then8(a b c d e f g h)
}

impl Machine {
    #[cold]
    #[inline(never)]
    pub fn retry_many(&mut self, arguments: &[Value], function: &'static Info) -> Value {
        self.retry(arguments, function)
    }

    #[cold]
    #[inline(never)]
    pub fn then_many(&mut self, arguments: &[Value], next: &'static Info) -> Value {
        self.then(arguments, next)
    }

    #[inline(never)]
    pub fn and_then_many(&mut self, result: Value, first: &[Value], next: &'static Info) -> Value {
        self.and_then(result, first, next)
    }

    /// `function` cannot go on: an evaluation is pending, it was interrupted, or it lacks room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retry(&mut self, arguments: &[Value], function: &'static Info) -> Value {
        if matches!(self.evaluator.reason, Reason::None) {
            return self.retry_with_room(arguments, function);
        }
        self.suspend(id::RETRY_FRAME, function, arguments)
    }

    #[inline(never)]
    fn retry_with_room(&mut self, arguments: &[Value], function: &'static Info) -> Value {
        self.reserve(function.code().allocates as usize);
        if !self.interrupted() {
            return self.call(function, arguments);
        }
        self.memory.want(function.code().allocates as usize);
        self.unwind(Reason::Resume, Value::NIL);
        self.suspend(id::RETRY_FRAME, function, arguments)
    }

    /// A call is pending; `next` is to get these arguments and its result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn then(&mut self, arguments: &[Value], next: &'static Info) -> Value {
        self.suspend(id::THEN_FRAME, next, arguments)
    }

    /// Passes a call's result on to `next`: at once, or when it is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn and_then(&mut self, result: Value, arguments: &[Value], next: &'static Info) -> Value {
        let result = match next.code().demand {
            Some(demand) if result.is_special() => self.resolve(result, demand),
            _ => result,
        };
        if result.is_pending() {
            return self.then(arguments, next);
        }
        self.call_with(next, arguments, result)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn suspend(&mut self, kind: u32, function: &'static Info, arguments: &[Value]) -> Value {
        if self.evaluator.reason.keeps_frames() {
            let frame = Frame::new(&mut self.memory, kind, Frame::NONE, function, arguments);
            self.append_frame(frame);
        }
        PENDING
    }

    #[inline(never)]
    pub(super) fn suspend_update(&mut self, cell: Value, outer: u32) -> Value {
        if self.evaluator.reason.keeps_frames() {
            let frame = Update::new(&mut self.memory, Value::NIL, cell, outer);
            self.append_frame(Frame::from_word(frame.word()));
        }
        PENDING
    }

    /// Puts a *then* frame on top of the running continuation.
    pub(crate) fn push_then(&mut self, function: &'static Info, arguments: &[Value]) {
        let top = &mut self.evaluator.branch.continuation;
        *top = Frame::then(&mut self.memory, *top, function, arguments);
    }

    /// Puts a *retry* frame on top of the running continuation.
    pub(crate) fn push_retry(&mut self, function: &'static Info, arguments: &[Value]) {
        let top = &mut self.evaluator.branch.continuation;
        *top = Frame::retry(&mut self.memory, *top, function, arguments);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append_frame(&mut self, frame: Frame) {
        let evaluator = &mut self.evaluator;
        if evaluator.last_frame == Frame::NONE {
            evaluator.first_frame = frame;
        } else {
            evaluator.last_frame.set_next(frame);
        }
        evaluator.last_frame = frame;
    }

    /// Resumes frames until there is a reason not to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn resume_frames(&mut self) {
        let mut value = self.evaluator.value;
        loop {
            let frame = self.evaluator.branch.continuation;
            if frame == Frame::NONE {
                self.unwind(Reason::Finished, value);
                return;
            }
            self.evaluator.branch.continuation = frame.next();
            if let Some(update) = frame.as_update() {
                // Committing to a branch may have removed levels since the frame was saved.
                value = self.update(update.cell(), update.outer().min(self.search.top()), value);
                if value.is_undecided_choice() {
                    // Whoever forced the thunk would only find that out, and save its frame again.
                    self.unwind(Reason::Fork, value);
                    return;
                }
                continue;
            }
            value = self.resume(frame, value);
            if value.is_pending() {
                break;
            }
            if self.interrupted() {
                self.unwind(Reason::Resume, value);
                return;
            }
        }
        let evaluator = &mut self.evaluator;
        if evaluator.last_frame != Frame::NONE {
            evaluator.last_frame.set_next(evaluator.branch.continuation);
            evaluator.branch.continuation = evaluator.first_frame;
            evaluator.last_frame = Frame::NONE;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(&mut self, frame: Frame, mut value: Value) -> Value {
        let function = frame.function();
        if frame.is_retry() {
            return self.call_stored(function, frame.word(), Frame::ARGUMENTS);
        }
        if let Some(demand) = function.code().demand
            && value.is_special()
        {
            value = self.follow(value, demand);
            if value.is_pending() {
                // The frames that were saved meanwhile go on top of this one.
                self.evaluator.branch.continuation = frame;
                return PENDING;
            }
        }
        self.call_stored_with(function, frame.word(), Frame::ARGUMENTS, value)
    }
}
