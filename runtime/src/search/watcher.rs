//! Lets a room above see what the driver sees. Most searches have no watcher.
//!
//! With one, no fork is direct, so that each fork and each failure comes to the driver.

use super::Searcher;
use crate::Machine;
use crate::options::Strategy;

/// What the driver is about to deal with. The branch's continuation is still as it was.
#[derive(Clone, Copy)]
pub(crate) enum Sight {
    /// The evaluator holds the choice.
    Fork,
    Failure,
    /// The evaluator holds what a thread waits for.
    Wait,
    /// All threads of a branch of the top-level search wait.
    Suspension,
    Error,
    /// An effect is due, but other branches are open or were.
    Effect,
}

pub(super) type Watcher = fn(&mut Machine, Sight);

impl Machine {
    pub(super) fn tell(&mut self, sight: Sight) {
        if let Some(watcher) = self.search.watcher {
            watcher(self, sight);
        }
    }
}

impl Searcher {
    pub fn set_watcher(&mut self, watcher: Watcher) {
        self.watcher = Some(watcher);
    }

    /// How many decisions lead to the running branch, unless an encapsulated search runs.
    pub fn depth_at_top(&self) -> Option<usize> {
        (self.scopes.current == 0).then_some(self.scheduler.depth)
    }

    pub fn is_depth_first(&self) -> bool {
        !matches!(self.scheduler.strategy, Strategy::BreadthFirst | Strategy::Fair)
    }

    pub fn is_action(&self) -> bool {
        self.effects.is_action()
    }

    /// Whether a branch waits for its turn to act.
    pub fn has_candidate(&self) -> bool {
        self.effects.has_candidate()
    }
}
