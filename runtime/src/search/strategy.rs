//! Forks, and the order in which the top-level search takes its branches.

use super::Event;
use super::turns::{Note, Turns};
use crate::Machine;
use crate::limits::Stop;
use crate::memory::{Collector, Value};
use crate::options::{Options, Path, Strategy};

pub(super) struct Scheduler {
    pub strategy: Strategy,
    pub turns: Turns,
    /// Iterative deepening: the goal, to start from again.
    pub goal: Value,
    deepening: Deepening,
    /// How many decisions lead to the running branch.
    pub depth: usize,
    /// The decisions that are given: at the start, or by giving the other sides away.
    pub path: Path,
    /// How many more forks are made before `run` returns at one.
    pub forks_left: u64,
    pub reports_failures: bool,
    /// The operation that waited, if a branch has ended because all of its threads did.
    pub suspended: Option<&'static str>,
    /// The same, for a branch that an action has gone on without.
    pub passed_over: Option<&'static str>,
    pub next: Next,
}

/// What `run` begins with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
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
            turns: Turns::default(),
            goal: Value::NIL,
            deepening: Deepening { bound: given + 8, step: 8, ..Deepening::default() },
            depth: 0,
            path: options.path.clone(),
            forks_left: u64::MAX,
            reports_failures: false,
            suspended: None,
            passed_over: None,
            next: Next::Nothing,
        }
    }

    fn is_replaying(&self) -> bool {
        self.depth < self.path.len()
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.turns.trace(collector);
        collector.visit(&mut self.goal);
    }
}

impl Machine {
    /// The top-level search has come to a choice that is not decided.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fork_at_top(&mut self) -> Option<Event> {
        let scheduler = &mut self.search.scheduler;
        if let Some(&side) = scheduler.path.get(scheduler.depth) {
            scheduler.depth += 1;
            self.decide(side);
            return None;
        }
        if scheduler.forks_left == 0 {
            scheduler.next = Next::Fork;
            return Some(Event::Fork);
        }
        scheduler.forks_left -= u64::from(scheduler.forks_left != u64::MAX);
        self.take_fork()
    }

    pub(super) fn take_fork(&mut self) -> Option<Event> {
        let scheduler = &mut self.search.scheduler;
        match scheduler.strategy {
            Strategy::BreadthFirst | Strategy::Fair => {
                self.queue_sides();
                return self.next_turn();
            }
            Strategy::IterativeDeepening => {
                scheduler.deepening.forks += 1;
                if scheduler.depth == scheduler.deepening.bound {
                    scheduler.deepening.was_cut = true;
                    return self.next_branch();
                }
            }
            Strategy::DepthFirst | Strategy::Parallel => {
                let is_watched = scheduler.forks_left != u64::MAX || scheduler.reports_failures;
                self.search.is_direct = !is_watched
                    && self.search.watcher.is_none()
                    && !self.search.effects.has_candidate();
            }
        }
        self.go_left();
        self.search.scheduler.depth += 1;
        None
    }

    /// A branch of the top-level search has come to a normal form.
    pub(super) fn finish_branch(&mut self) -> Option<Event> {
        let scheduler = &self.search.scheduler;
        if scheduler.is_replaying() {
            return Some(Event::Stopped(Stop::NoSuchPath));
        }
        if scheduler.depth < scheduler.deepening.found_below {
            return self.next_branch();
        }
        if self.note(Note::Found(self.evaluator.value())) {
            return self.next_turn();
        }
        self.search.scheduler.next =
            if self.search.effects.is_action() { Next::Nothing } else { Next::Backtrack };
        Some(Event::Value(self.evaluator.value()))
    }

    /// Leaves the running branch of the top-level search for good.
    pub(super) fn next_branch(&mut self) -> Option<Event> {
        if self.search.scheduler.is_replaying() {
            return Some(Event::Stopped(Stop::NoSuchPath));
        }
        if let Some(depth) = self.go_right() {
            self.search.scheduler.depth = depth + 1;
        } else if !self.search.scheduler.turns.is_empty() {
            return self.next_turn();
        } else if self.search.scheduler.deepening.was_cut {
            self.search.scheduler.deepening.deepen();
            self.search.cut_back(0);
            (self.search.scheduler.depth, self.search.depends_on) = (0, 0);
            self.start(self.search.scheduler.goal);
        } else if self.search.effects.is_action() {
            return self.settle_effect();
        } else {
            return Some(Event::Exhausted);
        }
        None
    }
}
