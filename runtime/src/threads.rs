//! Residuation: the threads of `&`, and binding the variables that they wait for.
//!
//! `a & b` starts no thread until `a` has to wait. Then its frames are cut off the continuation,
//! and `b` goes on. Every thunk that a waiting thread is inside gets a *promise* as its result, so
//! others wait for it rather than evaluate it again. All of this is on the trail, or in records
//! that are never changed, because it belongs to one branch.
//!
//! Threads change only when one waits, ends or is about to fork. Running the woken ones before a
//! fork lets a test that was stated first prune the generator after it.

use crate::frame::{frames, is_frame_of};
use crate::machine::Machine;
use crate::program::{Demand, Entry, Info, Kind, Pattern, id};
use crate::search::Reason;
use crate::value::{PENDING, Value};

static PROMISE: Info = Info::cell("a waiting thread", Kind::Promise, 2);
static WAITERS: Info = Info::cell("waiters", Kind::Waiters, 0);

static TRUTH: Demand = Demand::Narrow(&[Pattern::Data(id::TRUE, 0)]);

/// Takes the right side of `&`, and then the value of the left.
static RIGHT_SIDE: Info =
    Info::new("&", Entry::A2(|m, right, left| m.require(left, right))).after(&TRUTH);

/// Like `RIGHT_SIDE`, for sides that are `True` or have no value.
pub(crate) static OTHER_FIELDS: Info =
    Info::new("=:=", Entry::A2(|_, right, _| right)).after(&TRUTH);

/// Takes the value of the side that ends last.
static LAST_SIDE: Info =
    Info::new("&", Entry::A1(|m, side| if side.is_true() { side } else { m.fail() })).after(&TRUTH);

/// Takes the promise of the left side, and then the value of the right.
static JOIN: Info =
    Info::new("&", Entry::A2(|m, left, right| m.require(right, left))).after(&TRUTH);

/// Stands for the update frame of a thunk that got a promise.
static FULFIL: Info = Info::new(
    "&",
    Entry::A2(|m, promise, result| {
        m.bind(promise, result);
        result
    }),
);

/// The last frame of a thread.
static END: Info = Info::new(
    "&",
    Entry::A2(|m, promise, result| {
        if !result.is_true() {
            return m.fail();
        }
        m.bind(promise, result);
        m.unwind(Reason::ThreadEnded, Value::NIL)
    }),
)
.after(&TRUTH);

/// Flags of a frame, which say what is not found from there to the end of its continuation.
const NO_UPDATE: u8 = 1;
const NO_RIGHT_SIDE: u8 = 2;

/// A variable's and a promise's cell of waiting threads.
const WAITING: usize = 1;

/// The lists in `Branch::threads`.
#[derive(Clone, Copy)]
struct Threads {
    woken: Value,
    /// Those that let the woken ones go first.
    yielded: Value,
    /// Variables that were waited for, each with the waiting operation, for the message.
    waits: Value,
}

impl Machine {
    /// `&`.
    pub fn both(&mut self, left: Value, right: Value) -> Value {
        self.and_then(left, &[right], &RIGHT_SIDE)
    }

    fn require(&mut self, first: Value, second: Value) -> Value {
        if first.is_true() { self.and_then(second, &[], &LAST_SIDE) } else { self.fail() }
    }

    /// Binds an unbound variable or a promise, and wakes the threads that wait for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bind(&mut self, variable: Value, value: Value) {
        self.assert(variable, value);
        if variable.captured(WAITING) != Value::NIL {
            self.wake(variable.captured(WAITING));
        }
    }

    #[inline(never)]
    fn wake(&mut self, waiters: Value) {
        let mut threads = self.threads();
        let own = self.search_mark();
        let mut list = self.waiting_in(waiters);
        while list != Value::NIL {
            // An encapsulated search may bind a variable that threads outside it wait for.
            if list.field(0).field(2) == own {
                threads.woken = self.cons(list.field(0), threads.woken);
            }
            list = list.field(1);
        }
        self.set_threads(threads);
    }

    #[inline(never)]
    pub(crate) fn wait_for(&mut self, variable: Value, operation: &'static str) -> Value {
        let mut threads = self.threads();
        while threads.waits != Value::NIL && !self.is_unbound(threads.waits.field(0)) {
            threads.waits = threads.waits.field(2);
        }
        let known = self.io.operations.iter().position(|&known| known == operation);
        let operation = known.unwrap_or_else(|| {
            self.io.operations.push(operation);
            self.io.operations.len() - 1
        });
        threads.waits = self.plain([variable, Value::index(operation), threads.waits]);
        self.set_threads(threads);
        self.unwind(Reason::Wait, variable)
    }

    /// The newest operation of this branch that still waits.
    pub(crate) fn waiting_operation(&self) -> &'static str {
        let mut waits = self.threads().waits;
        while waits != Value::NIL && !self.is_unbound(waits.field(0)) {
            waits = waits.field(2);
        }
        if waits == Value::NIL { "&" } else { self.io.operations[waits.field(1).as_index()] }
    }

    fn is_unbound(&self, variable: Value) -> bool {
        variable.is_cell() && self.look_up(variable).result.is_pending()
    }

    /// The running thread waits for the cell in `self.value`. If it is inside the left side of an
    /// `&`, the right side goes on; otherwise the continuation is left empty.
    pub(crate) fn suspend_thread(&mut self) {
        let awaited = self.value;
        let is_fresh = |frame: &Value| frame.header().flags() & NO_RIGHT_SIDE == 0;
        let conjunction = frames(self.branch.continuation)
            .take_while(is_fresh)
            .find(|&frame| is_frame_of(frame, &RIGHT_SIDE) || is_frame_of(frame, &OTHER_FIELDS));
        let waiting = if let Some(conjunction) = conjunction {
            let left: Vec<_> = frames(self.branch.continuation)
                .take_while(|&frame| frame != conjunction)
                .collect();
            let promise = self.promise();
            let end = self.frame(id::THEN_FRAME, Value::NIL, &END, &[promise]);
            (self.value, self.branch.continuation) = (conjunction.field(2), conjunction.field(0));
            self.push_frame(&JOIN, &[promise]);
            self.with_promises(&left, end, NO_UPDATE | NO_RIGHT_SIDE)
        } else {
            self.detach(NO_UPDATE | NO_RIGHT_SIDE)
        };
        if awaited.captured(WAITING) == Value::NIL {
            let waiters = self.thunk(&WAITERS, &[]);
            awaited.set_captured(WAITING, waiters);
        }
        let waiters = awaited.captured(WAITING);
        let thread = self.plain([waiting, awaited, self.search_mark()]);
        let list = self.cons(thread, self.waiting_in(waiters));
        self.assert(waiters, list);
    }

    /// At a fork: lets a woken thread go first, if there is one.
    pub(crate) fn yield_to_woken_thread(&mut self) -> bool {
        let mut threads = self.threads();
        if threads.woken == Value::NIL {
            return false;
        }
        let continuation = self.detach(NO_UPDATE);
        let thread = self.plain([continuation, self.value]);
        threads.yielded = self.cons(thread, threads.yielded);
        self.set_threads(threads);
        self.next_thread()
    }

    /// Runs a thread that can go on, if there is one.
    pub(crate) fn next_thread(&mut self) -> bool {
        let mut threads = self.threads();
        let list =
            if threads.woken == Value::NIL { &mut threads.yielded } else { &mut threads.woken };
        if *list == Value::NIL {
            return false;
        }
        let thread = list.field(0);
        *list = list.field(1);
        self.set_threads(threads);
        (self.branch.continuation, self.value) = (thread.field(0), thread.field(1));
        self.depends_on = self.top;
        true
    }

    /// Takes the whole running continuation away, with promises for its thunks.
    fn detach(&mut self, flags: u8) -> Value {
        let whole = std::mem::replace(&mut self.branch.continuation, Value::NIL);
        let fresh: Vec<_> =
            frames(whole).take_while(|frame| frame.header().flags() & flags != flags).collect();
        self.with_promises(&fresh, fresh.last().map_or(whole, |last| last.field(0)), flags)
    }

    /// Copies frames onto `rest`, and gives the thunk of each update frame a promise.
    fn with_promises(&mut self, frames: &[Value], mut rest: Value, flags: u8) -> Value {
        for &frame in frames.iter().rev() {
            let is_update = frame.record_id() == id::UPDATE_FRAME;
            rest = if is_update && self.look_up(frame.field(1)).result.is_pending() {
                let promise = self.promise();
                self.assert(frame.field(1), promise);
                self.frame(id::THEN_FRAME, rest, &FULFIL, &[promise])
            } else {
                let copy = self.duplicate(frame);
                copy.set_field(0, rest);
                copy
            };
            rest.set_header(rest.header().with_flags(flags));
        }
        rest
    }

    fn promise(&mut self) -> Value {
        self.thunk(&PROMISE, &[Value::NIL, Value::NIL])
    }

    fn waiting_in(&self, waiters: Value) -> Value {
        match self.look_up(waiters).result {
            PENDING => Value::NIL,
            list => list,
        }
    }

    fn search_mark(&self) -> Value {
        Value::index(self.searches[self.current].serial.unwrap_or(0))
    }

    fn threads(&self) -> Threads {
        let record = self.branch.threads;
        let field = |index| if record == Value::NIL { Value::NIL } else { record.field(index) };
        Threads { woken: field(0), yielded: field(1), waits: field(2) }
    }

    fn set_threads(&mut self, threads: Threads) {
        self.branch.threads = self.plain([threads.woken, threads.yielded, threads.waits]);
    }
}
