//! Shows the collector the branches of all searches.
//!
//! It goes from the past to the present: first everything that may need a thunk afresh (parked
//! searches and branches), then the alternatives from the oldest on, and the running branch last.
//! What is met for the first time in one of the later steps is out of reach of all earlier ones:
//!
//! - a thunk under evaluation there can drop its arguments;
//! - a result of a level that this step and all later ones keep is as good as permanent, and
//!   replaces its cell. So a search forgets the alternatives that it has closed.

use super::Searcher;
use super::scope::{Alternative, Scope};
use crate::Machine;
use crate::eval::Branch;
use crate::limits::Stop;
use crate::memory::{Collector, Stamp, Trail, Value};

impl Machine {
    /// All other roots must have been visited.
    pub(crate) fn trace_searches(&mut self, collector: &mut Collector) {
        let scope = self.search.scope();
        (scope.branch, scope.value) = (self.evaluator.branch(), self.evaluator.value());
        self.search.trace_parked(collector);
        if let Err(why) = self.search.trace_entered(collector) {
            self.limits.stop(why);
        }
        self.search.rebuild_trails(collector.take_installed_entries());
        let scope = self.search.scope();
        let branch = std::mem::replace(&mut scope.branch, Branch::EMPTY);
        self.evaluator.switch(branch, std::mem::replace(&mut scope.value, Value::NIL));
    }
}

impl Searcher {
    fn trace_parked(&mut self, collector: &mut Collector) {
        self.scheduler.trace(collector);
        self.effects.trace(collector);
        for place in self.scopes.places() {
            let scope = &mut self.scopes[place];
            scope.levels.iter_mut().for_each(|level| collector.visit(&mut level.node));
            if place != 0 && scope.demander.is_none() {
                scope.alternatives.iter_mut().for_each(|it| it.visit(collector));
                scope.branch.visit(collector);
                collector.visit(&mut scope.value);
            }
        }
        collector.scan();
    }

    /// Tells if the running branch is found to loop.
    fn trace_entered(&mut self, collector: &mut Collector) -> Result<(), Stop> {
        let demander = |&place: &usize| self.scopes[place].demander;
        let outer: Vec<_> =
            std::iter::successors(demander(&self.scopes.current), demander).collect();
        // An inner search may see less of an outer one than that sees itself, and if it is older
        // than a choice it may need that one's thunks afresh.
        for &place in outer.iter().rev() {
            let scope = &mut self.scopes[place];
            scope.alternatives.iter_mut().for_each(|it| it.visit(collector));
            _ = scope.branch.visit_last(collector);
            collector.scan();
        }
        let (place, top) = (self.scopes.current, self.top);
        let scope = self.scope();
        let mut last = |level, branch: &mut Branch, values: &mut [&mut Value]| {
            collector.set_horizon(Some(Stamp::new(level, place)));
            let verdict = branch.visit_last(collector);
            values.iter_mut().for_each(|value| collector.visit(*value));
            collector.scan();
            verdict
        };
        for alternative in &mut scope.alternatives {
            _ = last(
                alternative.level,
                &mut alternative.branch,
                &mut [&mut alternative.value, &mut alternative.cell],
            );
        }
        last(top, &mut scope.branch, &mut [&mut scope.value])
    }

    fn rebuild_trails(&mut self, survivors: Trail) {
        for place in self.scopes.places() {
            self.scopes[place].levels.iter_mut().for_each(|level| level.trail = Trail::EMPTY);
        }
        for entry in survivors.entries() {
            self.scopes[entry.stamp().owner()].level(entry.stamp().level()).trail.push(entry);
        }
    }

    /// What the searches hold outside the heap.
    pub fn words(&self) -> usize {
        let bytes = |scope: &Scope| {
            size_of::<Scope>() + size_of_val(&*scope.levels) + size_of_val(&*scope.alternatives)
        };
        let open = self
            .scopes
            .places()
            .map(|place| &self.scopes[place])
            .filter(|scope| scope.serial.is_some());
        open.map(bytes).sum::<usize>() / 8 + self.scheduler.turns.words()
    }
}

impl Alternative {
    fn visit(&mut self, collector: &mut Collector) {
        collector.visit(&mut self.cell);
        collector.visit(&mut self.value);
        self.branch.visit(collector);
    }
}
