//! When an effect may take place.
//!
//! An action is a function that takes `()` and returns an `IOResult`. The world cannot be copied,
//! so an effect takes place only in the one branch that is left. If others are open, the branch
//! that has come to an effect is parked as the *candidate*, and they are searched first: a second
//! one that arrives raises a `NondetError`, and if all fail the candidate goes on.

use super::strategy::Scheduler;
use super::{Event, Parked};
use crate::Machine;
use crate::eval::{Demand, Entry, Frame, Info, Reason};
use crate::memory::{Collector, Value, id};
use crate::options::Options;

pub(super) static RESULT: Demand = Demand::Wait("an IO action");

static MAIN: Info = Info::new("main", Entry::A2(Machine::main_action));
static MAIN_RESULT: Info = Info::new("main", Entry::A2(Machine::main_result)).after(&RESULT);
static MAIN_END: Info = Info::new("main", Entry::A1(Machine::main_end));
static PERFORMED: Info =
    Info::new("unsafePerformIO", Entry::A1(|_, result| result.field(0))).after(&RESULT);

#[derive(Default)]
pub(super) struct Effects {
    /// Whether the goal is an action.
    is_action: bool,
    candidate: Option<Parked>,
    /// Whether the next effect takes place whatever else is open.
    is_granted: bool,
    has_performed: bool,
}

impl Effects {
    pub fn is_action(&self) -> bool {
        self.is_action
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_candidate(&self) -> bool {
        self.candidate.is_some()
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        collector.visit(&mut self.candidate);
    }
}

impl Machine {
    /// Prepares to perform an action, depth first whatever the options say. Its one value is the
    /// normal form of its result if that is wanted, and `()` otherwise.
    pub fn start_action(&mut self, action: Value, wants_result: bool) {
        self.search.effects.is_action = true;
        self.search.scheduler = Scheduler::new(&Options::default());
        self.start(Value::UNIT);
        self.evaluator.set_continuation(Frame::NONE);
        self.push_retry(&MAIN, &[action, Value::boolean(wants_result)]);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn io_result(&mut self, result: Value) -> Value {
        self.data(id::IO_RESULT, &[result])
    }

    /// Whether an effect may take place now. If not, it starts to unwind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_act(&mut self) -> bool {
        let is_usual = self.is_alone() && !self.search.effects.is_granted;
        is_usual && !self.limits.has_stopped() || self.may_act_among_others()
    }

    #[cold]
    #[inline(never)]
    fn may_act_among_others(&mut self) -> bool {
        let is_alone =
            self.is_alone() || !self.search.effects.is_action || self.search.scopes.current != 0;
        let is_granted = std::mem::take(&mut self.search.effects.is_granted);
        let may = (is_granted || is_alone) && !self.limits.has_stopped();
        if !may {
            self.unwind(Reason::Commit, Value::NIL);
        }
        may
    }

    #[inline]
    fn is_alone(&self) -> bool {
        let search = &self.search;
        search.scopes[0].alternatives.is_empty()
            && search.attempts == 0
            && !search.effects.has_candidate()
    }

    pub fn perform(&mut self, action: Value) -> Value {
        self.search.effects.has_performed = true;
        let result = self.apply_lazily(action, &[Value::UNIT]);
        self.and_then(result, &[], &PERFORMED)
    }

    /// Whether `unsafePerformIO` has run, so that a replay of the search would repeat an effect.
    pub(crate) fn has_performed(&self) -> bool {
        self.search.effects.has_performed
    }

    /// Whether these frames are inside `unsafePerformIO`.
    pub(super) fn is_performing(&self, continuation: Frame) -> bool {
        self.has_performed() && continuation.frames().any(|frame| frame.is_of(&PERFORMED))
    }

    /// The running branch has come to an effect, while others are open or were.
    pub(super) fn propose_effect(&mut self) -> Option<Event> {
        if self.is_performing(self.evaluator.continuation()) {
            self.search.effects.is_granted = true;
            return None;
        }
        if self.search.effects.has_candidate() {
            let message = "an IO action is non-deterministic: it depends on a choice";
            return self.raise_in_driver(id::NONDET_ERROR, message);
        }
        self.search.effects.candidate = Some(self.park());
        self.search.forbid_direct_forks();
        self.next_branch()
    }

    /// No branch of an action is left to search.
    pub(super) fn settle_effect(&mut self) -> Option<Event> {
        if let Some(candidate) = self.search.effects.candidate.take() {
            self.unpark(candidate);
            let scheduler = &mut self.search.scheduler;
            scheduler.passed_over = scheduler.suspended.take().or(scheduler.passed_over);
            self.commit();
            return None;
        }
        if self.evaluator.handlers() == Frame::NONE || self.search.scheduler.suspended.is_some() {
            return Some(Event::Exhausted);
        }
        self.raise_in_driver(id::FAIL_ERROR, "an IO action has no value")
    }

    fn raise_in_driver(&mut self, kind: u32, message: &str) -> Option<Event> {
        let error = self.io_error(kind, message);
        self.evaluator.set_value(error);
        self.catch_error()
    }

    /// The operation that waited, if an action has gone on while another branch was suspended.
    pub(crate) fn passed_over(&self) -> Option<&'static str> {
        self.search.scheduler.passed_over.or(self.search.scheduler.suspended)
    }

    /// Gives up every branch but the running one.
    pub(super) fn commit(&mut self) {
        self.search.scopes[0].alternatives.clear();
        self.search.effects.candidate = None;
        self.commit_if_alone();
    }

    /// Keeps a long-running action from piling up levels.
    pub(crate) fn commit_if_alone(&mut self) {
        if self.search.effects.is_action && self.search.scopes.current == 0 && self.is_alone() {
            self.search.flatten();
        }
    }
}
