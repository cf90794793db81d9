//! Residuation: the threads of `&`, and binding the variables that they wait for.
//!
//! `a & b` starts no thread until `a` has to wait. Then its frames are cut off the continuation,
//! and `b` goes on. Every thunk that a waiting thread is inside gets a *promise* as its result, so
//! others wait for it rather than evaluate it again. All of this is on the trail, or in records
//! that are never changed, because it belongs to one branch.
//!
//! Threads change only when one waits, ends or is about to fork. Running the woken ones before a
//! fork lets a test that was stated first prune the generator after it.

use crate::Machine;
use crate::eval::{Demand, Entry, Frame, Info, Pattern, Reason};
use crate::memory::{Kind, Link, PENDING, Value, Word, id, items, record};

static PROMISE: Info = Info::cell("a waiting thread", Kind::Promise, 2);
static WAITERS: Info = Info::cell("waiters", Kind::Waiters, 0);

static TRUTH: Demand = Demand::Narrow(&[Pattern::Data(id::TRUE, 0)]);

/// Takes the right side of `&`, and then the value of the left.
static RIGHT_SIDE: Info =
    Info::new("&", Entry::A2(|m, right, left| m.require(left, right))).after(&TRUTH);

/// Like `RIGHT_SIDE`, for sides that are `True` or have no value.
pub(super) static OTHER_FIELDS: Info =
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

/// The only frame of a thread that fulfils a promise, unless another has done so.
static ALARM: Info = Info::new(
    "&",
    Entry::A2(|m, promise, _| {
        if m.is_unbound(promise) {
            m.bind(promise, Value::TRUE);
        }
        m.unwind(Reason::ThreadEnded, Value::NIL)
    }),
);

/// Flags of a frame, which say what is not found from there to the end of its continuation.
const NO_UPDATE: u8 = 1;
const NO_RIGHT_SIDE: u8 = 2;

record! {
    struct Thread: PLAIN {
        continuation: Frame,
        /// What it waits for, or else what it is resumed with.
        value: Value,
        /// The family of its search.
        family: usize,
    }
}

record! {
    /// A variable or a promise that was waited for.
    pub(super) struct Wait: PLAIN {
        variable: Value,
        operation: usize,
        earlier: Option<Wait>,
    }
}

record! {
    /// What a branch holds for its threads.
    struct Threads: PLAIN {
        /// A list of threads, like the next.
        woken: Value,
        /// Those that let the woken ones go first.
        yielded: Value,
        waits: Option<Wait>,
    }
}

impl Value {
    /// Of a variable or a promise: the cell whose result is the list of the threads that wait.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn waiters(self) -> Option<Self> {
        Word::from_word(self.captured(1))
    }

    fn set_waiters(self, waiters: Self) {
        self.set_captured(1, waiters);
    }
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
    pub(super) fn bind(&mut self, variable: Value, value: Value) {
        self.search.assert(&mut self.memory, variable, value);
        if let Some(waiters) = variable.waiters() {
            self.wake(waiters);
        }
    }

    #[inline(never)]
    fn wake(&mut self, waiters: Value) {
        let (mut woken, yielded, waits) = self.threads();
        // An encapsulated search may bind a variable that threads outside it wait for.
        let own = self.family();
        for thread in items::<Thread>(self.waiting_in(waiters)).filter(|it| it.family() == own) {
            woken = Link::new(&mut self.memory, thread.word(), woken).word();
        }
        self.set_threads(woken, yielded, waits);
    }

    #[inline(never)]
    pub(crate) fn wait_for(&mut self, variable: Value, operation: &'static str) -> Value {
        let operations = &mut self.logic.operations;
        let known = operations.iter().position(|&known| known == operation);
        let operation = known.unwrap_or_else(|| {
            operations.push(operation);
            operations.len() - 1
        });
        self.note_wait(variable, operation);
        self.unwind(Reason::Wait, variable)
    }

    /// Inside an encapsulated search, the promise may be that of a thread outside.
    #[inline(never)]
    pub(crate) fn wait_for_promise(&mut self, promise: Value) -> Value {
        if self.search.place() == 0 {
            return self.unwind(Reason::Wait, promise);
        }
        self.wait_for(promise, "&")
    }

    fn note_wait(&mut self, variable: Value, operation: usize) {
        let ((woken, yielded, _), earlier) = (self.threads(), self.open_waits().next());
        let wait = Wait::new(&mut self.memory, variable, operation, earlier);
        self.set_threads(woken, yielded, Some(wait));
    }

    /// A promise that is fulfilled once any of a list of waits is over.
    pub(super) fn promise_of_any(&mut self, waits: Value) -> Value {
        let promise = self.promise();
        let alarm = Frame::then(&mut self.memory, Frame::NONE, &ALARM, &[promise]);
        for wait in items::<Wait>(waits).collect::<Vec<_>>().into_iter().rev() {
            self.note_wait(wait.variable(), wait.operation());
            self.add_waiter(wait.variable(), alarm);
        }
        promise
    }

    /// The newest operation of this branch that still waits.
    pub(crate) fn waiting_operation(&self) -> &'static str {
        self.newest_wait().map_or("&", |wait| self.logic.operations[wait.operation()])
    }

    /// What that operation waits for.
    pub(crate) fn awaited_variable(&self) -> Option<Value> {
        self.newest_wait().map(Wait::variable)
    }

    fn newest_wait(&self) -> Option<Wait> {
        self.open_waits().find(|wait| wait.variable().kind() == Kind::Variable)
    }

    /// Newest first.
    pub(super) fn open_waits(&self) -> impl Iterator<Item = Wait> {
        std::iter::successors(self.threads().2, |wait| wait.earlier())
            .filter(|wait| self.is_unbound(wait.variable()))
    }

    /// For what was a variable or a promise. The collector may have put its value in its place.
    pub(super) fn is_unbound(&self, cell: Value) -> bool {
        cell.is_cell()
            && matches!(cell.kind(), Kind::Variable | Kind::Promise)
            && !self.search.has_result(cell)
    }

    /// The running thread waits for the cell that the evaluator holds. If it is inside the left
    /// side of an `&`, the right side goes on; otherwise the continuation is left empty.
    pub(crate) fn suspend_thread(&mut self) {
        let (awaited, whole) = (self.evaluator.value(), self.evaluator.continuation());
        let conjunction = (whole.frames().take_while(|frame| frame.flags() & NO_RIGHT_SIDE == 0))
            .find(|frame| frame.is_of(&RIGHT_SIDE) || frame.is_of(&OTHER_FIELDS));
        let waiting = if let Some(conjunction) = conjunction {
            let left: Vec<_> = whole.frames().take_while(|&frame| frame != conjunction).collect();
            let promise = self.promise();
            let end = Frame::then(&mut self.memory, Frame::NONE, &END, &[promise]);
            self.evaluator.set_value(conjunction.arguments()[0]);
            self.evaluator.set_continuation(conjunction.next());
            self.push_then(&JOIN, &[promise]);
            self.with_promises(&left, end, NO_UPDATE | NO_RIGHT_SIDE)
        } else {
            self.detach(NO_UPDATE | NO_RIGHT_SIDE)
        };
        self.add_waiter(awaited, waiting);
    }

    fn add_waiter(&mut self, awaited: Value, continuation: Frame) {
        let waiters = awaited.waiters().unwrap_or_else(|| self.thunk(&WAITERS, &[]));
        awaited.set_waiters(waiters);
        let list = self.with_thread(continuation, awaited, self.waiting_in(waiters));
        self.search.assert(&mut self.memory, waiters, list);
    }

    fn with_thread(&mut self, continuation: Frame, value: Value, list: Value) -> Value {
        let family = self.family();
        let thread = Thread::new(&mut self.memory, continuation, value, family);
        Link::new(&mut self.memory, thread.word(), list).word()
    }

    /// At a fork: lets a woken thread go first, if there is one.
    pub(crate) fn yield_to_woken_thread(&mut self) -> bool {
        let (woken, yielded, waits) = self.threads();
        if woken == Value::NIL {
            return false;
        }
        let continuation = self.detach(NO_UPDATE);
        let yielded = self.with_thread(continuation, self.evaluator.value(), yielded);
        self.set_threads(woken, yielded, waits);
        self.next_thread()
    }

    /// Runs a thread that can go on, if there is one.
    pub(crate) fn next_thread(&mut self) -> bool {
        let (mut woken, mut yielded, waits) = self.threads();
        let list = if woken == Value::NIL { &mut yielded } else { &mut woken };
        let Some(first) = Option::<Link>::from_word(*list) else { return false };
        *list = first.tail();
        self.set_threads(woken, yielded, waits);
        let thread = Thread::from_word(first.head());
        self.evaluator.set_continuation(thread.continuation());
        self.evaluator.set_value(thread.value());
        self.search.depend_on_all();
        true
    }

    /// Takes the whole running continuation away, with promises for its thunks.
    fn detach(&mut self, flags: u8) -> Frame {
        let whole = self.evaluator.continuation();
        self.evaluator.set_continuation(Frame::NONE);
        let fresh: Vec<_> = whole.frames().take_while(|it| it.flags() & flags != flags).collect();
        self.with_promises(&fresh, fresh.last().map_or(whole, |last| last.next()), flags)
    }

    /// Copies frames onto `rest`, and gives the thunk of each update frame a promise.
    fn with_promises(&mut self, frames: &[Frame], mut rest: Frame, flags: u8) -> Frame {
        for &frame in frames.iter().rev() {
            rest = match frame.as_update().filter(|it| !self.search.has_result(it.cell())) {
                Some(update) => {
                    let promise = self.promise();
                    self.search.assert(&mut self.memory, update.cell(), promise);
                    Frame::then(&mut self.memory, rest, &FULFIL, &[promise])
                }
                None => frame.copied_onto(&mut self.memory, rest),
            };
            rest.add_flags(flags);
        }
        rest
    }

    fn promise(&mut self) -> Value {
        self.thunk(&PROMISE, &[Value::NIL, Value::NIL])
    }

    fn waiting_in(&self, waiters: Value) -> Value {
        match self.search.look_up(waiters).result() {
            PENDING => Value::NIL,
            list => list,
        }
    }

    fn family(&self) -> usize {
        self.logic.capsules.get(self.search.place()).map_or(0, |capsule| capsule.family)
    }

    /// The woken threads, those that have yielded, and the waits.
    fn threads(&self) -> (Value, Value, Option<Wait>) {
        match Option::<Threads>::from_word(self.evaluator.threads()) {
            Some(threads) => (threads.woken(), threads.yielded(), threads.waits()),
            None => (Value::NIL, Value::NIL, None),
        }
    }

    fn set_threads(&mut self, woken: Value, yielded: Value, waits: Option<Wait>) {
        let threads = Threads::new(&mut self.memory, woken, yielded, waits);
        self.evaluator.set_threads(threads.word());
    }
}
