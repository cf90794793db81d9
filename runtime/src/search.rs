//! The driver: resumes frames, and decides what to do at a fork, a failure and a value.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::SeqCst;

use crate::limits::Stop;
use crate::machine::Machine;
use crate::normal::NORMALISE;
use crate::options::{Options, Strategy};
use crate::path::{Path, Side};
use crate::stack;
use crate::trail::Alternative;
use crate::value::Value;

/// Why the native stack is unwinding. `Machine::value` holds what is named here.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    Fail,
    /// An `IOError`.
    Raise,
    /// A thread of `&` has delivered its result.
    ThreadEnded,
    /// It is not unwinding.
    None,
    /// Whatever the frames wait for.
    Interrupt,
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

/// What a branch has still to do.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Branch {
    /// The other threads of `&`, if there ever were any.
    pub threads: Value,
    /// The frame of the innermost `catch`.
    pub handlers: Value,
    /// Last, so that it is copied on its own: it has often just been stored, and a wider load would
    /// stall on that.
    pub continuation: Value,
}

impl Branch {
    pub const EMPTY: Self =
        Self { continuation: Value::NIL, threads: Value::NIL, handlers: Value::NIL };
}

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

/// The state of the top-level search's strategy.
pub(crate) struct Scheduler {
    strategy: Strategy,
    /// Breadth-first and fair search: the parked branches.
    pub queue: VecDeque<Value>,
    /// Iterative deepening: the goal, to start from again.
    pub goal: Value,
    deepening: Deepening,
    /// How many decisions lead to the running branch.
    pub depth: usize,
    /// The decisions that are given: at the start, or by giving the other sides away.
    pub path: Path,
    /// How many more forks are made before `run` returns at one.
    forks_left: u64,
    reports_failures: bool,
    /// The operation that waited, if a branch has ended because all of its threads did.
    pub suspended: Option<&'static str>,
    next: Next,
}

/// What `run` begins with.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Resume,
    Fork,
    Backtrack,
    Nothing,
}

#[derive(Default)]
struct Deepening {
    /// Values above this depth were found in earlier rounds.
    found_below: usize,
    bound: usize,
    step: usize,
    was_cut: bool,
    forks: u64,
    earlier_forks: u64,
}

impl Deepening {
    /// Aims at a few times the work of the last round.
    fn deepen(&mut self) {
        if self.forks < 2 * self.earlier_forks {
            self.step *= 2;
        } else if self.forks > 8 * self.earlier_forks {
            self.step = self.step.div_ceil(2);
        }
        self.found_below = self.bound + 1;
        self.bound += self.step;
        (self.earlier_forks, self.forks, self.was_cut) = (self.forks, 0, false);
    }
}

impl Scheduler {
    pub fn new(options: &Options) -> Self {
        let given = options.path.len();
        Self {
            strategy: options.strategy,
            queue: VecDeque::new(),
            goal: Value::NIL,
            deepening: Deepening { bound: given + 8, step: 8, ..Deepening::default() },
            depth: 0,
            path: options.path.clone(),
            forks_left: u64::MAX,
            reports_failures: false,
            suspended: None,
            next: Next::Nothing,
        }
    }

    fn is_replaying(&self) -> bool {
        self.depth < self.path.len()
    }

    fn uses_queue(&self) -> bool {
        matches!(self.strategy, Strategy::BreadthFirst | Strategy::Fair)
    }
}

impl Machine {
    /// Prepares the search for the normal forms of `goal`.
    pub fn start(&mut self, goal: Value) {
        self.branch = Branch::EMPTY;
        self.push_frame(&NORMALISE, &[]);
        (self.value, self.scheduler.next) = (goal, Next::Resume);
        if self.scheduler.strategy == Strategy::IterativeDeepening {
            self.scheduler.goal = goal;
            self.open_level();
        }
    }

    /// Makes this a plain depth-first search of the whole tree, whatever the options say.
    pub(crate) fn search_depth_first(&mut self) {
        self.scheduler = Scheduler::new(&Options::default());
    }

    /// Searches until there is something to tell.
    pub fn run(&mut self) -> Event {
        let floor = self.memory.stack_floor(stack::floor());
        self.signal.stack_limit.store(floor, SeqCst);
        let mut event = match std::mem::replace(&mut self.scheduler.next, Next::Resume) {
            _ if self.stopped.is_some() => None,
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
                self.signal.stack_limit.store(floor, SeqCst);
                self.serve_requests()
            });
        };
        if matches!(event, Event::Exhausted | Event::Stopped(_)) {
            self.scheduler.next = Next::Nothing;
        }
        event
    }

    /// The loop that a search spends its time in.
    #[inline(never)]
    fn run_to_interrupt(&mut self) -> Option<Event> {
        loop {
            self.resume_frames();
            let reason = std::mem::replace(&mut self.reason, Reason::None);
            if self.stopped.is_some() {
                return None;
            }
            let event = match reason {
                Reason::Fork => self.fork(),
                Reason::Fail => self.end_branch(),
                _ => self.handle_rare_reason(reason),
            };
            if let Some(event) = event {
                return Some(event);
            }
            if self.interrupted() {
                return None;
            }
        }
    }

    #[inline(never)]
    fn handle_rare_reason(&mut self, reason: Reason) -> Option<Event> {
        match reason {
            Reason::None | Reason::Interrupt | Reason::Fork | Reason::Fail => None,
            Reason::Finished if self.current != 0 => self.deliver_value(),
            Reason::Finished => self.finish_branch(),
            Reason::Raise => self.catch_error(),
            Reason::Wait => {
                self.suspend_thread();
                self.go_on_or_flounder()
            }
            Reason::ThreadEnded => {
                self.branch.continuation = Value::NIL;
                self.go_on_or_flounder()
            }
            Reason::Enter => self.enter_search(),
            Reason::Fetch => self.leave_to_fetch(),
            Reason::Commit => self.propose_effect(),
        }
    }

    fn go_on_or_flounder(&mut self) -> Option<Event> {
        if self.branch.continuation != Value::NIL || self.next_thread() {
            return None;
        }
        self.scheduler.suspended = Some(self.waiting_operation());
        self.end_branch()
    }

    /// Does what a poll may have been interrupted for. The native stack is empty here.
    fn serve_requests(&mut self) -> Option<Event> {
        if self.memory.collection_is_due {
            self.collect();
            // Under stress, branches change in the middle of even the shortest work.
            if self.memory.stress && self.scheduler.strategy == Strategy::Fair {
                let turns = self.statistics.collections.is_multiple_of(3);
                self.signal.slice_is_over.fetch_or(turns, SeqCst);
            }
        }
        if self.cancel.as_ref().is_some_and(|cancel| cancel.is_cancelled()) {
            self.stopped = Some(Stop::Cancelled);
        }
        if self.signal.time_is_up.load(SeqCst) {
            self.stopped = self.timeout.map(Stop::Timeout);
        }
        if self.stopped.is_some() {
            return self.stopped.take().map(Event::Stopped);
        }
        let take =
            |flag: &std::sync::atomic::AtomicBool| flag.load(SeqCst) && flag.swap(false, SeqCst);
        if take(&self.signal.slice_is_over) && !self.scheduler.queue.is_empty() {
            self.leave_all_searches();
            let branch = self.park(None);
            self.scheduler.queue.push_back(branch);
            return self.next_branch();
        }
        take(&self.signal.pause).then_some(Event::Paused)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fork(&mut self) -> Option<Event> {
        if self.branch.threads != Value::NIL && self.yield_to_woken_thread() {
            return None;
        }
        if self.current != 0 {
            return self.fork_inside();
        }
        let scheduler = &mut self.scheduler;
        if let Some(&side) = scheduler.path.get(scheduler.depth) {
            scheduler.depth += 1;
            self.decide(side);
            return None;
        }
        if scheduler.forks_left == 0 {
            scheduler.next = Next::Fork;
            return Some(Event::Fork);
        }
        scheduler.forks_left -= 1;
        self.take_fork()
    }

    fn take_fork(&mut self) -> Option<Event> {
        if self.scheduler.uses_queue() {
            self.statistics.choices += 1;
            let sides = [self.park(Some(Side::Left)), self.park(Some(Side::Right))];
            self.scheduler.queue.extend(sides);
            return self.next_branch();
        }
        if self.scheduler.strategy == Strategy::IterativeDeepening {
            let deepening = &mut self.scheduler.deepening;
            deepening.forks += 1;
            if self.scheduler.depth == deepening.bound {
                deepening.was_cut = true;
                return self.next_branch();
            }
        }
        self.go_left();
        self.scheduler.depth += 1;
        None
    }

    /// Depth-first: takes the left side of the choice, and remembers the right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn go_left(&mut self) {
        self.statistics.choices += 1;
        let (choice, branch, level) = (self.value, self.branch, self.top);
        let alternative = Alternative { choice, branch, level, depth: self.scheduler.depth };
        self.search().alternatives.push(alternative);
        self.assume(choice, choice.captured(Side::Left as usize));
    }

    /// Depth-first: takes the newest alternative, and tells its depth. No other branch is left
    /// below the level of its choice, so the decision is recorded there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn go_right(&mut self) -> Option<usize> {
        let search = self.search();
        let alternative = search.alternatives.pop()?;
        search.cut_back(alternative.level);
        self.top = alternative.level;
        (self.value, self.branch) = (alternative.choice, alternative.branch);
        if self.current == 0 && self.io.candidate.is_some() {
            self.open_level();
        }
        self.decide(Side::Right);
        Some(alternative.depth)
    }

    /// Enters a side of the choice in `self.value` into the fingerprint.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decide(&mut self, side: Side) {
        self.assert(self.value, self.value.captured(side as usize));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_branch(&mut self) -> Option<Event> {
        self.statistics.failures += 1;
        if self.current != 0 {
            return self.fail_inside();
        }
        if self.scheduler.reports_failures {
            self.scheduler.next = Next::Backtrack;
            return Some(Event::Failure);
        }
        self.next_branch()
    }

    fn finish_branch(&mut self) -> Option<Event> {
        if self.scheduler.is_replaying() {
            return Some(Event::Stopped(Stop::NoSuchPath));
        }
        if self.scheduler.depth < self.scheduler.deepening.found_below {
            return self.next_branch();
        }
        self.scheduler.next = if self.io.is_running { Next::Nothing } else { Next::Backtrack };
        Some(Event::Value(self.value))
    }

    /// Leaves the running branch of the top-level search for good.
    pub(crate) fn next_branch(&mut self) -> Option<Event> {
        if self.scheduler.is_replaying() {
            return Some(Event::Stopped(Stop::NoSuchPath));
        }
        if let Some(depth) = self.go_right() {
            self.scheduler.depth = depth + 1;
        } else if let Some(parked) = self.scheduler.queue.pop_front() {
            self.unpark(parked);
        } else if self.scheduler.deepening.was_cut {
            self.scheduler.deepening.deepen();
            self.cut_back(0);
            (self.scheduler.depth, self.depends_on) = (0, 0);
            self.start(self.scheduler.goal);
        } else if self.io.is_running {
            return self.settle_effect();
        } else {
            return Some(Event::Exhausted);
        }
        None
    }

    /// The operation that waited, if some branch has ended with all of its threads waiting.
    pub fn suspended(&self) -> Option<&'static str> {
        self.scheduler.suspended
    }

    /// Makes `run` return [`Event::Fork`] before each fork but the next `forks`. The decisions of a
    /// given path do not count.
    pub fn pause_after_forks(&mut self, forks: u64) {
        self.scheduler.forks_left = forks;
    }

    pub fn report_failures(&mut self) {
        self.scheduler.reports_failures = true;
    }

    /// Gives up the running branch of the top-level search; at an [`Event::Fork`], both sides.
    pub fn abandon(&mut self) {
        self.scheduler.next = Next::Backtrack;
    }

    /// At an [`Event::Fork`]: goes on with the value and the continuation that were put in its place.
    pub(crate) fn pass_over_fork(&mut self) {
        self.scheduler.next = Next::Resume;
    }

    /// At an [`Event::Failure`]: the operation that waited, if that is why the branch has ended.
    pub(crate) fn take_suspension(&mut self) -> Option<&'static str> {
        self.scheduler.suspended.take().filter(|_| self.branch.threads != Value::NIL)
    }

    pub(crate) fn forks_left(&self) -> u64 {
        self.scheduler.forks_left
    }
}
