//! The machine, which only holds the rooms and takes the collector through them.

use crate::builtins::Builtins;
use crate::eval::{Evaluator, Program};
use crate::inference::Inference;
use crate::limits::Limits;
use crate::logic::Logic;
use crate::memory::{Memory, Policy};
use crate::options::{Options, Strategy};
use crate::search::Searcher;
use crate::tables::Tables;

/// A heap, and the search that runs on it. It stays on the thread that made it.
///
/// Build the goal, give it to [`Self::start`] or [`Self::start_action`], and call [`Self::run`]
/// until the search is over. A value that the caller holds is good until the next `run`.
pub struct Machine {
    pub(crate) memory: Memory,
    pub(crate) limits: Limits,
    pub(crate) evaluator: Evaluator,
    pub(crate) search: Searcher,
    pub(crate) logic: Logic,
    pub(crate) builtins: Builtins,
    pub(crate) inference: Inference,
    pub(crate) tables: Option<Box<Tables>>,
    #[cfg(feature = "executable")]
    pub(crate) watch: Option<Box<crate::places::Watch>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub allocated_bytes: u64,
    pub most_live_bytes: u64,
    pub collections: u64,
    pub choices: u64,
    pub failures: u64,
}

impl Statistics {
    /// Adds the work of another machine.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.allocated_bytes += other.allocated_bytes;
        self.most_live_bytes = self.most_live_bytes.max(other.most_live_bytes);
        self.collections += other.collections;
        self.choices += other.choices;
        self.failures += other.failures;
    }
}

impl Machine {
    pub fn new(program: &'static Program, options: &Options) -> Self {
        let has_slices = options.strategy == Strategy::Fair;
        let limits = Limits::new(options.timeout, options.cancel.clone(), has_slices);
        Self {
            memory: Memory::new(Policy::new(options), limits.signal().clone()),
            limits,
            evaluator: Evaluator::new(program),
            search: Searcher::new(options),
            logic: Logic::default(),
            builtins: Builtins::new(options),
            inference: Inference::default(),
            tables: None,
            #[cfg(feature = "executable")]
            watch: None,
        }
    }

    pub fn statistics(&self) -> Statistics {
        Statistics {
            allocated_bytes: 8 * self.memory.allocated_words(),
            most_live_bytes: 8 * self.memory.most_live_words() as u64,
            collections: self.memory.collections(),
            choices: self.search.forks(),
            failures: self.search.failures(),
        }
    }

    pub(crate) fn collect(&mut self) {
        while self.memory.collection_is_due() {
            self.trace();
        }
        self.commit_if_alone();
    }

    /// The searches come last: what they alone reach, they may forget in part.
    fn trace(&mut self) {
        let mut collector = self.memory.begin_collection();
        self.evaluator.trace_constants(&mut collector, self.memory.policy().expendable_words());
        self.builtins.trace(&mut collector);
        self.logic.trace(&mut collector);
        self.inference.trace(&mut collector);
        let (roots, bytes) = self.tables.as_mut().map_or((0, 0), |it| it.trace(&mut collector));
        self.memory.hold(bytes);
        self.trace_searches(&mut collector);
        self.close_dead_capsules(&collector);
        self.inference.close_dead_queries(&collector);
        let beside = self.search.words() + self.logic.words() + self.inference.words() + roots;
        if let Err(complaint) = self.memory.end_collection(collector, beside) {
            self.limits.stop(complaint);
        }
    }
}
