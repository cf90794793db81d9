//! Frames on the heap, and the continuation that they make.
//!
//! A frame is never changed once it is part of a continuation, so branches share frames. There
//! are three kinds:
//!
//! - *retry* (function, arguments) calls the function again from its start. That is all that a
//!   function needs while it has done nothing but evaluate what it was given, and allocate.
//! - *then* (function, arguments) calls the function with one more argument, the awaited result.
//! - *update* (cell, outer dependency) gives a thunk its result.

use super::Info;
use crate::limits::Stop;
use crate::memory::{
    Collector, Header, Kind, Memory, Update, Value, Word, id, record, wraps_a_word,
};

static BLACK_HOLE: Info = Info::cell("a value under evaluation", Kind::BlackHole, 0);

/// A frame, and with it those below: a continuation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Frame(Value);

wraps_a_word!(Frame);

impl Frame {
    /// The empty continuation.
    pub const NONE: Self = Self(Value::NIL);
    /// The word at which the arguments of a *retry* or *then* frame begin.
    pub(super) const ARGUMENTS: usize = 2;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retry(memory: &mut Memory, next: Self, call: &'static Info, with: &[Value]) -> Self {
        Self::new(memory, id::RETRY_FRAME, next, call, with)
    }

    pub fn then(memory: &mut Memory, next: Self, call: &'static Info, with: &[Value]) -> Self {
        Self::new(memory, id::THEN_FRAME, next, call, with)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(
        memory: &mut Memory,
        kind: u32,
        next: Self,
        call: &'static Info,
        with: &[Value],
    ) -> Self {
        let header = Header::record(kind, Self::ARGUMENTS + with.len());
        Self(memory.object(header, [next.0, Value::from_info(call)], with))
    }

    /// A copy of this one frame, on top of another continuation.
    pub fn copied_onto(self, memory: &mut Memory, next: Self) -> Self {
        let copy = Self(memory.duplicate(self.0));
        copy.set_next(next);
        copy
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(self) -> Self {
        Self(self.0.field(0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_next(self, next: Self) {
        self.0.set_field(0, next.0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn as_update(self) -> Option<Update> {
        self.0.has_id(id::UPDATE_FRAME).then(|| Update::from_word(self.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_retry(self) -> bool {
        self.0.has_id(id::RETRY_FRAME)
    }

    /// Whether it is a *then* frame of that function.
    pub fn is_of(self, function: &'static Info) -> bool {
        self.0.has_id(id::THEN_FRAME) && std::ptr::eq(self.function(), function)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn function(self) -> &'static Info {
        self.0.field(1).as_info()
    }

    pub fn arguments(self) -> &'static [Value] {
        &self.0.fields()[Self::ARGUMENTS..]
    }

    /// Two bits for whoever walks a continuation, to note what is not found from here on.
    pub fn flags(self) -> u8 {
        self.0.header().flags()
    }

    pub fn add_flags(self, flags: u8) {
        self.0.set_header(self.0.header().with_flags(flags));
    }

    /// This frame, and each below it.
    pub fn frames(self) -> impl Iterator<Item = Self> {
        let present = |frame: Self| (frame != Self::NONE).then_some(frame);
        std::iter::successors(present(self), move |frame| present(frame.next()))
    }
}

/// What a branch has still to do.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Branch {
    /// The other threads of `&`, if there ever were any.
    pub(super) threads: Value,
    /// The frame of the innermost `catch`.
    pub(super) handlers: Frame,
    /// Last, so that it is copied on its own: it has often just been stored, and a wider load would
    /// stall on that.
    pub(super) continuation: Frame,
}

record! {
    pub(crate) struct StoredBranch: PLAIN {
        continuation: Frame,
        threads: Value,
        handlers: Frame,
    }
}

impl Branch {
    pub const EMPTY: Self =
        Self { continuation: Frame::NONE, threads: Value::NIL, handlers: Frame::NONE };

    pub fn of(continuation: Frame) -> Self {
        Self { continuation, ..Self::EMPTY }
    }

    /// The branch as a value.
    pub fn store(self, memory: &mut Memory) -> StoredBranch {
        StoredBranch::new(memory, self.continuation, self.threads, self.handlers)
    }

    pub fn load(stored: StoredBranch) -> Self {
        let (threads, handlers) = (stored.threads(), stored.handlers());
        Self { continuation: stored.continuation(), threads, handlers }
    }

    /// Keeps all that the branch reaches as it is.
    pub fn visit(&mut self, collector: &mut Collector) {
        collector.visit(&mut self.continuation);
        collector.visit(&mut self.threads);
        collector.visit(&mut self.handlers);
    }

    /// Like `visit`, when every other root that may need a thunk afresh has been scanned. A thunk
    /// under evaluation that none of them has reached drops its arguments: it is a *black hole*.
    ///
    /// Any other can be entered again. It is an error if this branch has done so.
    pub fn visit_last(&mut self, collector: &mut Collector) -> Result<(), Stop> {
        // A handler may enter again what an error left half evaluated.
        collector.visit(&mut self.handlers);
        collector.scan();
        let (top, mut is_looping) = (self.continuation, false);
        let unseen = top.frames().take_while(|&it| collector.survivor(it).is_none());
        for cell in unseen.filter_map(Frame::as_update).map(Update::cell) {
            if collector.survivor(cell).is_none() {
                cell.as_cell().set_header(Header::cell(&BLACK_HOLE));
            } else {
                is_looping |= collector.meets_again(cell, top.0);
            }
        }
        collector.visit(&mut self.continuation);
        collector.visit(&mut self.threads);
        if is_looping { Err(Stop::Loop) } else { Ok(()) }
    }
}
