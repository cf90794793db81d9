//! The search: the fingerprint and its trails, forks, strategies, paths, and the turn of effects.
//!
//! The driver resumes frames through `eval`. What happens inside an encapsulated search, and to
//! threads that wait, it leaves to `logic`.

mod driver;
mod effects;
mod fingerprint;
mod fork;
mod handlers;
mod park;
mod path;
#[cfg(feature = "executable")]
mod pull_tab;
mod roots;
mod scope;
mod snapshot;
mod strategy;
mod supposition;
#[cfg(test)]
mod tests;
mod turns;
mod watcher;

pub use driver::Event;
pub(crate) use fingerprint::{Atom, TopLevel};
pub use fork::Attempt;
pub(crate) use park::Parked;
pub(crate) use scope::LevelId;
pub(crate) use snapshot::{Mark, Snapshot};
pub(crate) use watcher::Sight;

use crate::options::Options;
use effects::Effects;
use scope::Scopes;
use strategy::Scheduler;

pub(crate) struct Searcher {
    /// The newest level that the thunk under evaluation has read; 0 for none.
    depends_on: u32,
    /// The newest level of the running branch.
    top: u32,
    /// Whether the running search goes depth first, and nothing looks at its forks.
    is_direct: bool,
    /// What a fork adds to the depth, which only those of the top-level search do.
    depth_step: usize,
    /// The direct forks whose left sides are on the native stack.
    attempts: usize,
    /// How many of their alternatives the unwinding has come past. They have no continuation yet.
    unlinked: usize,
    scopes: Scopes,
    free_places: Vec<usize>,
    /// The encapsulated searches whose levels the running one sees, from the outermost to itself.
    lineage: Vec<usize>,
    /// Counts levels and searches, to tell each from those that later take its place.
    serials: usize,
    scheduler: Scheduler,
    effects: Effects,
    forks: u64,
    failures: u64,
    watcher: Option<watcher::Watcher>,
}

impl Searcher {
    pub fn new(options: &Options) -> Self {
        Self {
            depends_on: 0,
            top: 0,
            is_direct: false,
            depth_step: 1,
            attempts: 0,
            unlinked: 0,
            scopes: Scopes::new(),
            free_places: Vec::new(),
            lineage: Vec::new(),
            serials: 0,
            scheduler: Scheduler::new(options),
            effects: Effects::default(),
            forks: 0,
            failures: 0,
            watcher: None,
        }
    }

    pub fn forks(&self) -> u64 {
        self.forks
    }

    pub fn count_fork(&mut self) {
        self.forks += 1;
    }

    pub fn failures(&self) -> u64 {
        self.failures
    }
}
