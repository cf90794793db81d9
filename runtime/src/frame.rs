//! The one slow path: native frames save themselves on the heap, and are resumed from there.
//!
//! A frame is never changed once it is part of a continuation, so branches share frames. Its first
//! field is the next frame. There are three kinds:
//!
//! - *retry* (function, arguments) calls the function again from its start. That is all that a
//!   function needs while it has done nothing but evaluate what it was given, and allocate.
//! - *then* (function, arguments) calls the function with one more argument, the awaited result.
//! - *update* (cell, outer dependency) gives a thunk its result.

use crate::machine::Machine;
use crate::program::{Entry, Info, id};
use crate::search::Reason;
use crate::value::{Header, PENDING, Value};

pub(crate) static FAILURE: Info = Info::new("failed", Entry::A0(Machine::fail));

/// The slow paths for each number of arguments, so that a call site only jumps to them.
macro_rules! slow_paths {
    ($($retry:ident $then:ident($($argument:ident)*))*) => {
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
        )*}
    };
}

slow_paths! {
    retry0 then0()
    retry1 then1(a)
    retry2 then2(a b)
    retry3 then3(a b c)
    retry4 then4(a b c d)
    retry5 then5(a b c d e)
    retry6 then6(a b c d e f)
    retry7 then7(a b c d e f g)
    retry8 then8(a b c d e f g h)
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

    /// `function` cannot go on: an evaluation is pending, it was interrupted, or it lacks room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retry(&mut self, arguments: &[Value], function: &'static Info) -> Value {
        if matches!(self.reason, Reason::None) {
            return self.retry_with_room(arguments, function);
        }
        self.suspend(id::RETRY_FRAME, function, arguments)
    }

    #[inline(never)]
    fn retry_with_room(&mut self, arguments: &[Value], function: &'static Info) -> Value {
        self.reserve(function.allocates as usize);
        if !self.interrupted() {
            return self.call(function, arguments);
        }
        self.memory.wanted = function.allocates as usize;
        self.unwind(Reason::Interrupt, Value::NIL);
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
        let result = match next.demand {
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
        if self.reason.keeps_frames() {
            let frame = self.frame(kind, Value::NIL, function, arguments);
            self.append_frame(frame);
        }
        PENDING
    }

    #[inline(never)]
    pub(crate) fn suspend_update(&mut self, cell: Value, outer: u32) -> Value {
        if self.reason.keeps_frames() {
            let frame =
                self.data(id::UPDATE_FRAME, &[Value::NIL, cell, Value::index(outer as usize)]);
            self.append_frame(frame);
        }
        PENDING
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn frame(
        &mut self,
        kind: u32,
        next: Value,
        function: &'static Info,
        arguments: &[Value],
    ) -> Value {
        let header = Header::record(kind, 2 + arguments.len());
        self.object(header, [next, Value::from_info(function)], arguments)
    }

    /// Puts a *then* frame on top of the running continuation.
    pub(crate) fn push_frame(&mut self, function: &'static Info, arguments: &[Value]) {
        self.branch.continuation =
            self.frame(id::THEN_FRAME, self.branch.continuation, function, arguments);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append_frame(&mut self, frame: Value) {
        if self.last_frame == Value::NIL {
            self.first_frame = frame;
        } else {
            self.last_frame.set_field(0, frame);
        }
        self.last_frame = frame;
    }

    /// Resumes frames until there is a reason not to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn resume_frames(&mut self) {
        let mut value = self.value;
        loop {
            let frame = self.branch.continuation;
            if frame == Value::NIL {
                self.unwind(Reason::Finished, value);
                return;
            }
            self.branch.continuation = frame.field(0);
            if frame.has_id(id::UPDATE_FRAME) {
                // Committing to a branch may have removed levels since the frame was saved.
                let outer = (frame.field(2).as_index() as u32).min(self.top);
                value = self.update(frame.field(1), outer, value);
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
                self.unwind(Reason::Interrupt, value);
                return;
            }
        }
        if self.last_frame != Value::NIL {
            self.last_frame.set_field(0, self.branch.continuation);
            self.branch.continuation = self.first_frame;
            self.last_frame = Value::NIL;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(&mut self, frame: Value, mut value: Value) -> Value {
        let function = frame.field(1).as_info();
        if frame.has_id(id::RETRY_FRAME) {
            return self.call_stored(function, frame, 2);
        }
        if let Some(demand) = function.demand
            && value.is_special()
        {
            value = self.follow(value, demand);
            if value.is_pending() {
                // The frames that were saved meanwhile go on top of this one.
                self.branch.continuation = frame;
                return PENDING;
            }
        }
        self.call_stored_with(function, frame, 2, value)
    }
}

/// The frames of a continuation, from the top.
pub(crate) fn frames(continuation: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(Some(continuation), |&frame| {
        (frame != Value::NIL).then(|| frame.field(0))
    })
    .take_while(|&frame| frame != Value::NIL)
}

/// Whether it is a *then* frame of that function.
pub(crate) fn is_frame_of(frame: Value, function: &'static Info) -> bool {
    frame.record_id() == id::THEN_FRAME && frame.field(1) == Value::from_info(function)
}
