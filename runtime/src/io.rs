//! Effects and errors.
//!
//! An action is a function that takes `()` and returns an `IOResult`. The world cannot be copied,
//! so an effect takes place only in the one branch that is left. If others are open, the branch
//! that has come to an effect is parked as the *candidate*, and they are searched first: a second
//! one that arrives raises a `NondetError`, and if all fail the candidate goes on.

use std::collections::HashMap;

use crate::actions::{self, Fault};
use crate::apply::APPLICATION;
use crate::frame::{frames, is_frame_of};
use crate::limits::Stop;
use crate::machine::Machine;
use crate::program::{Demand, Entry, Info, id};
use crate::search::{Event, Reason};
use crate::term::character;
use crate::value::{PENDING, Value};

/// A line that is longer than this is written in pieces.
const LONGEST_WRITE: usize = 1024;

pub(crate) struct Io {
    /// Whether the goal is an action.
    pub is_running: bool,
    pub candidate: Option<Value>,
    /// Whether the next effect takes place whatever else is open.
    is_granted: bool,
    pub has_performed: bool,
    pub references: HashMap<String, Value>,
    /// The operations that have waited for a variable.
    pub operations: Vec<&'static str>,
    /// What a set function demands of the argument that is being fetched.
    pub fetch_demand: &'static Demand,
}

impl Default for Io {
    fn default() -> Self {
        Self {
            is_running: false,
            candidate: None,
            is_granted: false,
            has_performed: false,
            references: HashMap::new(),
            operations: Vec::new(),
            fetch_demand: &Demand::Head,
        }
    }
}

static RESULT: Demand = Demand::Wait("an IO action");
static OUTPUT: Demand = Demand::Wait("putStr");

static MAIN: Info = Info::new("main", Entry::A2(Machine::main_action));
static MAIN_RESULT: Info = Info::new("main", Entry::A2(Machine::main_result)).after(&RESULT);
static MAIN_END: Info = Info::new("main", Entry::A1(Machine::main_end));
static ACT: Info = Info::new("an IO action", Entry::A2(Machine::act_now));
static WRITE: Info = Info::new("putStr", Entry::A3(Machine::write));
static CATCH: Info = Info::new("catch", Entry::A3(Machine::catch));
static GUARDED: Info = Info::new("catch", Entry::A2(Machine::guarded));
/// Takes the handler, the frame of the `catch` around it, and the action's result.
static CAUGHT: Info = Info::new("catch", Entry::A3(Machine::end_catch)).after(&RESULT);
pub(crate) static THROW: Info = Info::new("ioError", Entry::A1(Machine::throw_now));
static ERROR: Info = Info::new(
    "error",
    Entry::A1(|m, message| {
        let error = m.data(id::USER_ERROR, &[message]);
        m.unwind(Reason::Raise, error)
    }),
);
static NEW_REFERENCE: Info = Info::new("newIORef", Entry::A2(Machine::new_reference));
static READ_REFERENCE: Info = Info::new("readIORef", Entry::A2(Machine::read_reference));
static WRITE_REFERENCE: Info = Info::new("writeIORef", Entry::A3(Machine::write_reference));
static NAMED_REFERENCE: Info = Info::new("globalT", Entry::A2(Machine::reference_by_name));
static PERFORMED: Info =
    Info::new("unsafePerformIO", Entry::A1(|_, result| result.field(0))).after(&RESULT);

impl Machine {
    /// Prepares to perform an action. Its one value is the normal form of its result if that is
    /// wanted, and `()` otherwise.
    pub fn start_action(&mut self, action: Value, wants_result: bool) {
        self.io.is_running = true;
        self.search_depth_first();
        self.start(Value::UNIT);
        let arguments = [action, Value::boolean(wants_result)];
        self.branch.continuation = self.frame(id::RETRY_FRAME, Value::NIL, &MAIN, &arguments);
    }

    fn main_action(&mut self, action: Value, wants_result: Value) -> Value {
        let result = self.apply_lazily(action, &[Value::UNIT]);
        self.and_then(result, &[wants_result], &MAIN_RESULT)
    }

    fn main_result(&mut self, wants_result: Value, result: Value) -> Value {
        let result =
            self.normal_form(if wants_result.is_true() { result.field(0) } else { Value::UNIT });
        self.and_then(result, &[], &MAIN_END)
    }

    fn main_end(&mut self, result: Value) -> Value {
        if self.may_act() { result } else { self.retry(&[result], &MAIN_END) }
    }

    /// Whether an effect may take place now. If not, it starts to unwind.
    pub fn may_act(&mut self) -> bool {
        let is_alone = !self.io.is_running
            || self.current != 0
            || self.searches[0].alternatives.is_empty() && self.io.candidate.is_none();
        let may = (std::mem::take(&mut self.io.is_granted) || is_alone) && self.stopped.is_none();
        if !may {
            self.unwind(Reason::Commit, Value::NIL);
        }
        may
    }

    /// The running branch has come to an effect, while others are open or were.
    pub(crate) fn propose_effect(&mut self) -> Option<Event> {
        let is_unsafe = |frame| is_frame_of(frame, &PERFORMED);
        if self.io.has_performed && frames(self.branch.continuation).any(is_unsafe) {
            self.io.is_granted = true;
            return None;
        }
        if self.io.candidate.is_some() {
            self.raise(
                id::NONDET_ERROR,
                "an IO action is non-deterministic: it depends on a choice",
            );
            self.reason = Reason::None;
            return self.catch_error();
        }
        self.io.candidate = Some(self.park(None));
        self.next_branch()
    }

    /// No branch of an action is left to search.
    pub(crate) fn settle_effect(&mut self) -> Option<Event> {
        if let Some(candidate) = self.io.candidate.take() {
            self.unpark(candidate);
            self.scheduler.suspended = None;
            self.commit();
            return None;
        }
        if self.branch.handlers == Value::NIL || self.scheduler.suspended.is_some() {
            return Some(Event::Exhausted);
        }
        self.raise(id::FAIL_ERROR, "an IO action has no value");
        self.reason = Reason::None;
        self.catch_error()
    }

    /// Gives up every branch but the running one.
    fn commit(&mut self) {
        self.searches[0].alternatives.clear();
        self.io.candidate = None;
        self.commit_if_alone();
    }

    /// Keeps a long-running action from piling up levels.
    pub(crate) fn commit_if_alone(&mut self) {
        let is_alone = self.searches[0].alternatives.is_empty() && self.io.candidate.is_none();
        if self.io.is_running && is_alone && self.free_searches.len() + 1 == self.searches.len() {
            self.make_permanent();
        }
    }

    pub fn io_result(&mut self, result: Value) -> Value {
        self.data(id::IO_RESULT, &[result])
    }

    /// The action of that name, on a ground normal form.
    pub fn action(&mut self, name: &str, argument: Value) -> Value {
        let Some(action) = actions::find(name) else {
            return self.raise(id::USER_ERROR, &format!("the runtime has no action `{name}`"));
        };
        let argument = self.ground_normal_form(argument);
        self.and_then(argument, &[Value::index(action)], &ACT)
    }

    fn act_now(&mut self, action: Value, argument: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[action, argument], &ACT);
        }
        match actions::perform(action.as_index(), self, argument) {
            Ok(result) => self.io_result(result),
            Err(fault) => self.report(fault),
        }
    }

    fn report(&mut self, fault: Fault) -> Value {
        match fault {
            Fault::Io(message) => self.raise(id::IO_ERROR, &message),
            Fault::Stop(why) => self.stop(why),
        }
    }

    pub fn write(&mut self, handle: Value, mut text: Value, world: Value) -> Value {
        let mut line = String::new();
        loop {
            line.clear();
            let rest = if self.interrupted() { PENDING } else { self.next_line(text, &mut line) };
            if rest.is_pending() {
                // What stands before an error is written, if no other branch could act instead.
                let has_ended = matches!(self.reason, Reason::Raise | Reason::Fail);
                let (reason, value) = (self.reason, self.value);
                if has_ended && !line.is_empty() && self.may_act() {
                    let _ = self.world().write(handle.as_small(), &line);
                }
                (self.reason, self.value) = (reason, value);
            }
            if rest.is_pending() || !self.may_act() {
                return self.retry(&[handle, text, world], &WRITE);
            }
            if let Err(fault) = self.world().write(handle.as_small(), &line) {
                return self.report(fault);
            }
            if rest == Value::NIL {
                return self.io_result(Value::UNIT);
            }
            text = rest;
        }
    }

    /// Evaluates a line of `text` into `line`, and returns the rest, or `PENDING`.
    fn next_line(&mut self, mut text: Value, line: &mut String) -> Value {
        while line.len() < LONGEST_WRITE && !line.ends_with('\n') {
            text = self.eval(text, &OUTPUT);
            if text.is_pending() || text == Value::NIL {
                break;
            }
            match self.eval(text.field(0), &OUTPUT) {
                PENDING => return PENDING,
                code => line.push(character(code)),
            }
            text = text.field(1);
        }
        text
    }

    pub fn catch(&mut self, action: Value, handler: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[action, handler, world], &CATCH);
        }
        // An error drops the native frames, so the handler's has to be on the heap.
        self.unwind(Reason::Interrupt, world);
        self.then(&[action], &GUARDED);
        self.then(&[handler, self.branch.handlers], &CAUGHT)
    }

    fn guarded(&mut self, action: Value, world: Value) -> Value {
        self.branch.handlers = self.branch.continuation;
        self.apply_lazily(action, &[world])
    }

    fn end_catch(&mut self, handler: Value, outer: Value, result: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[handler, outer, result], &CAUGHT);
        }
        self.branch.handlers = outer;
        result
    }

    pub fn throw(&mut self, error: Value, _world: Value) -> Value {
        let error = self.ground_normal_form(error);
        self.and_then(error, &[], &THROW)
    }

    fn throw_now(&mut self, error: Value) -> Value {
        if self.may_act() {
            self.unwind(Reason::Raise, error)
        } else {
            self.retry(&[error], &THROW)
        }
    }

    pub fn error(&mut self, message: Value) -> Value {
        let message = self.ground_normal_form(message);
        self.and_then(message, &[], &ERROR)
    }

    /// Raises the `IOError` whose constructor has the ID `kind`.
    #[cold]
    pub fn raise(&mut self, kind: u32, message: &str) -> Value {
        let message = self.string(message, Value::NIL);
        let error = self.data(kind, &[message]);
        self.unwind(Reason::Raise, error)
    }

    /// Hands the error in `self.value` to the innermost handler.
    pub(crate) fn catch_error(&mut self) -> Option<Event> {
        while self.branch.handlers == Value::NIL && self.current != 0 {
            self.leave_with_error();
        }
        let (error, frame) = (self.value, self.branch.handlers);
        if frame == Value::NIL {
            let kind = match error.record_id() {
                id::IO_ERROR => "i/o error",
                id::USER_ERROR => "user error",
                id::FAIL_ERROR => "fail error",
                _ => "nondet error",
            };
            return Some(Event::Stopped(Stop::Raised { kind, message: self.text(error.field(0)) }));
        }
        (self.branch.continuation, self.branch.handlers) = (frame.field(0), frame.field(3));
        self.depends_on = self.top;
        let is_unsafe = self.io.has_performed && frames(frame).any(|f| is_frame_of(f, &PERFORMED));
        if self.io.is_running && self.current == 0 && !is_unsafe {
            self.branch.threads = Value::NIL;
            self.commit();
        }
        let action = self.thunk(&APPLICATION, &[frame.field(2), error]);
        let arguments = [action, Value::UNIT];
        self.branch.continuation =
            self.frame(id::RETRY_FRAME, self.branch.continuation, &APPLICATION, &arguments);
        None
    }

    pub fn new_reference(&mut self, content: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[content, world], &NEW_REFERENCE);
        }
        let reference = self.data(id::REFERENCE, &[content]);
        self.io_result(reference)
    }

    pub fn read_reference(&mut self, reference: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[reference, world], &READ_REFERENCE);
        }
        self.io_result(reference.field(0))
    }

    pub fn write_reference(&mut self, reference: Value, content: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[reference, content, world], &WRITE_REFERENCE);
        }
        reference.set_field(0, content);
        self.io_result(Value::UNIT)
    }

    pub fn named_reference(&mut self, name: Value, content: Value, _world: Value) -> Value {
        let name = self.ground_normal_form(name);
        self.and_then(name, &[content], &NAMED_REFERENCE)
    }

    fn reference_by_name(&mut self, content: Value, name: Value) -> Value {
        let (name, fresh) = (self.text(name), self.data(id::REFERENCE, &[content]));
        let reference = *self.io.references.entry(name).or_insert(fresh);
        self.io_result(reference)
    }

    pub fn perform(&mut self, action: Value) -> Value {
        self.io.has_performed = true;
        let result = self.apply_lazily(action, &[Value::UNIT]);
        self.and_then(result, &[], &PERFORMED)
    }
}
