//! The driver: resumes frames, and decides what to do at a fork, a failure and a value.

use std::sync::Arc;

use super::Sight;
use super::strategy::Next;
use crate::Machine;
use crate::eval::{Branch, Frame, Reason};
use crate::limits::{Request, Signal, Stop};
use crate::logic::NORMALISE;
use crate::memory::Value;
use crate::options::Strategy;

/// Why [`Machine::run`] returned. After the last two, the search is over.
#[derive(Debug, PartialEq)]
pub enum Event {
    /// A normal form.
    Value(Value),
    /// The search stands before a fork, as [`Machine::pause_after_forks`] asked.
    Fork,
    /// A branch has ended without a value, and [`Machine::report_failures`] asked to be told.
    Failure,
    /// Another thread has asked for a pause.
    Paused,
    Exhausted,
    Stopped(Stop),
}

impl Machine {
    /// Prepares the search for the normal forms of `goal`.
    pub fn start(&mut self, goal: Value) {
        self.evaluator.switch(Branch::EMPTY, goal);
        self.push_then(&NORMALISE, &[]);
        self.search.scheduler.next = Next::Resume;
        if self.search.scheduler.strategy == Strategy::IterativeDeepening {
            self.search.scheduler.goal = goal;
            self.search.open_level();
        }
    }

    /// Searches until there is something to tell.
    pub fn run(&mut self) -> Event {
        let floor = self.memory.policy().stack_floor();
        self.limits.signal().set_stack_limit(floor);
        let mut event = match std::mem::replace(&mut self.search.scheduler.next, Next::Resume) {
            _ if self.limits.has_stopped() => None,
            Next::Resume => None,
            Next::Fork => self.take_fork(),
            Next::Backtrack => self.next_branch(),
            Next::Nothing => Some(Event::Exhausted),
        };
        event = event.or_else(|| self.serve_requests());
        let event = loop {
            if let Some(event) = event {
                break event;
            }
            event = self.run_to_interrupt().or_else(|| {
                self.limits.signal().set_stack_limit(floor);
                self.serve_requests()
            });
        };
        if matches!(event, Event::Exhausted | Event::Stopped(_)) {
            self.search.scheduler.next = Next::Nothing;
        }
        event
    }

    /// The loop that a search spends its time in.
    #[inline(never)]
    fn run_to_interrupt(&mut self) -> Option<Event> {
        loop {
            self.resume_frames();
            if self.search.unlinked > 0 {
                self.link_alternatives();
            }
            let reason = self.evaluator.take_reason();
            // A stop interrupts too, so it costs no test of its own.
            let is_interrupted = self.interrupted();
            if is_interrupted && self.limits.has_stopped() {
                return None;
            }
            let is_plain = self.search.is_direct && self.evaluator.threads() == Value::NIL;
            match reason {
                Reason::Resume => {}
                Reason::Fork if is_plain => {
                    self.go_left();
                    self.search.scheduler.depth += self.search.depth_step;
                }
                Reason::Fail if is_plain && !self.search.is_at_last_branch() => {
                    self.search.failures += 1;
                    let depth = self.go_right();
                    if let (Some(depth), 1) = (depth, self.search.depth_step) {
                        self.search.scheduler.depth = depth + 1;
                    }
                }
                _ => {
                    if let event @ Some(_) = self.handle_rare_reason(reason) {
                        return event;
                    }
                }
            }
            if is_interrupted {
                return None;
            }
        }
    }

    #[inline(never)]
    fn handle_rare_reason(&mut self, reason: Reason) -> Option<Event> {
        match reason {
            Reason::None | Reason::Resume => {}
            Reason::Fork => return self.fork(),
            Reason::Fail => {
                self.tell(Sight::Failure);
                return self.end_branch();
            }
            Reason::Finished if self.search.scopes.current != 0 => self.deliver_value(),
            Reason::Finished => return self.finish_branch(),
            Reason::Raise => {
                self.tell(Sight::Error);
                return self.catch_error();
            }
            Reason::Wait => {
                self.tell(Sight::Wait);
                self.suspend_thread();
                return self.go_on_or_flounder();
            }
            Reason::ThreadEnded => {
                self.evaluator.set_continuation(Frame::NONE);
                return self.go_on_or_flounder();
            }
            Reason::Discard => self.fail_inside(),
            Reason::Enter => self.enter_search(),
            Reason::Fetch => self.leave_to_fetch(),
            Reason::Commit => {
                self.tell(Sight::Effect);
                return self.propose_effect();
            }
        }
        None
    }

    fn go_on_or_flounder(&mut self) -> Option<Event> {
        if self.evaluator.continuation() != Frame::NONE || self.next_thread() {
            return None;
        }
        if self.search.scopes.current != 0 {
            self.wait_outside();
            return None;
        }
        self.tell(Sight::Suspension);
        self.search.scheduler.suspended = Some(self.waiting_operation());
        self.end_branch()
    }

    /// Does what a poll may have been interrupted for. The native stack is empty here.
    fn serve_requests(&mut self) -> Option<Event> {
        let mut slice_is_over = self.limits.signal().take(Request::EndSlice);
        if self.memory.collection_is_due() {
            self.collect();
            // Under stress, branches change in the middle of even the shortest work.
            slice_is_over |=
                self.memory.policy().is_stressed() && self.memory.collections().is_multiple_of(3);
        }
        if let Some(why) = self.limits.take_stop() {
            return self.stop_in_turn(why);
        }
        if slice_is_over && let Some(event) = self.tick() {
            return Some(event);
        }
        self.limits.signal().take(Request::Pause).then_some(Event::Paused)
    }

    fn fork(&mut self) -> Option<Event> {
        if self.evaluator.threads() != Value::NIL && self.yield_to_woken_thread() {
            return None;
        }
        self.tell(Sight::Fork);
        if self.search.scopes.current != 0 {
            self.fork_inside();
            return None;
        }
        self.fork_at_top()
    }

    fn end_branch(&mut self) -> Option<Event> {
        self.search.failures += 1;
        if self.search.scopes.current != 0 {
            self.fail_inside();
            return None;
        }
        if self.search.scheduler.reports_failures {
            self.search.scheduler.next = Next::Backtrack;
            return Some(Event::Failure);
        }
        self.next_branch()
    }

    /// Through this, another thread can ask for a pause.
    pub(crate) fn signal(&self) -> Arc<Signal> {
        self.limits.signal().clone()
    }

    /// The operation that waited, if some branch has ended with all of its threads waiting.
    pub fn suspended(&self) -> Option<&'static str> {
        self.search.scheduler.suspended
    }

    /// Makes `run` return [`Event::Fork`] before each fork but the next `forks`. The decisions of a
    /// given path do not count.
    pub fn pause_after_forks(&mut self, forks: u64) {
        self.search.forbid_direct_forks();
        self.search.scheduler.forks_left = forks;
    }

    pub fn report_failures(&mut self) {
        self.search.scheduler.reports_failures = true;
    }

    /// Gives up the running branch of the top-level search; at an [`Event::Fork`], both sides.
    pub fn abandon(&mut self) {
        self.search.scheduler.next = Next::Backtrack;
    }

    /// At an [`Event::Fork`]: goes on with the value and the continuation that were put in its place.
    #[cfg(feature = "executable")]
    pub(super) fn pass_over_fork(&mut self) {
        self.search.scheduler.next = Next::Resume;
    }

    /// At an [`Event::Failure`]: the operation that waited, if that is why the branch has ended.
    pub(crate) fn take_suspension(&mut self) -> Option<&'static str> {
        self.search.scheduler.suspended.take().filter(|_| self.evaluator.threads() != Value::NIL)
    }

    pub(crate) fn forks_left(&self) -> u64 {
        self.search.scheduler.forks_left
    }
}
