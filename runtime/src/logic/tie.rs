//! An encapsulated search that has learnt something from outside, and the branches that have not.
//!
//! A set function fetches its arguments, and any search may wait for a variable. If the answer rests
//! on a level newer than the search's base, the search is *tied* to that level. A branch without the
//! level *rewinds* the search to before the answer, where that is cheap. Or else it starts the search
//! again from its *origin*, on the same base so that the same choices are open, and skips to its cursor.

use super::capsule::{Capsule, Progress, Shape};
use super::cursor::Cursor;
use crate::Machine;
use crate::memory::{Collector, Value, items};
use crate::options::Side;
use crate::search::{LevelId, Mark, Snapshot};

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// A list does not keep its expression, which would keep all that is computed of it.
    Forgotten,
    Expression(Value),
    /// A set function's closure, which takes a token.
    Function(Value),
    /// The state in which a list first waited.
    Midway(Snapshot, Progress),
}

/// The state of a search before it was tied to a newer level.
pub(super) struct Stage {
    pub mark: Mark,
    progress: Progress,
    tie: Option<LevelId>,
}

impl Origin {
    pub fn trace(&mut self, collector: &mut Collector) {
        match self {
            Self::Forgotten => {}
            Self::Expression(value) | Self::Function(value) => collector.visit(value),
            Self::Midway(snapshot, _) => collector.visit(snapshot),
        }
    }
}

impl Machine {
    pub(super) fn tie_holds(&self, place: usize) -> bool {
        self.holds(self.logic.capsules[place].tie)
    }

    fn holds(&self, tie: Option<LevelId>) -> bool {
        tie.is_none_or(|tie| self.search.has_level(tie))
    }

    /// The search is about to learn something that rests on all that the running thunk has read.
    pub(super) fn tie(&mut self, place: usize) {
        let (capsule, level) = (&mut self.logic.capsules[place], self.search.dependency());
        if level <= capsule.tied_level().max(self.search.base_of(place).number()) {
            return;
        }
        let latest = capsule.stages.last().map(|stage| &stage.mark);
        if capsule.shape != Shape::Tree
            && let Some(mark) = self.search.mark(place, latest)
        {
            capsule.stages.push(Stage { mark, progress: capsule.progress, tie: capsule.tie });
        }
        capsule.was_tied = true;
        self.set_tie(place, Some(level));
    }

    pub(super) fn set_tie(&mut self, place: usize, level: Option<u32>) {
        let tie = level.map(|level| self.search.seal(level));
        if let Some(old) = std::mem::replace(&mut self.logic.capsules[place].tie, tie) {
            self.search.unseal(old);
        }
    }

    /// Before a list is first tied: it needs an origin, and so do the lists inside it.
    pub(super) fn keep_origins(&mut self, outer: usize) {
        if !matches!(self.logic.capsules[outer].origin, Origin::Forgotten) {
            return;
        }
        let has_others = self.search.has_seals(outer, None);
        for place in if has_others { 1..self.logic.capsules.len() } else { outer..outer + 1 } {
            let capsule = &mut self.logic.capsules[place];
            let lacks_one = capsule.handle.is_some() && matches!(capsule.origin, Origin::Forgotten);
            if lacks_one && self.search.is_within(place, outer) {
                let snapshot = self.search.snapshot(&mut self.memory, place);
                capsule.origin = Origin::Midway(snapshot, capsule.progress);
            }
        }
    }

    /// Takes a list back to a stage from which it can come to the cursor, if there is one.
    ///
    /// Branches that take turns might rewind each other's work for ever, so they do not.
    pub(super) fn rewind(&mut self, place: usize, cursor: Cursor) -> bool {
        let capsule = &self.logic.capsules[place];
        let is_in_use = self.search.takes_turns() && !capsule.has_ended();
        if capsule.stages.is_empty() || is_in_use || self.tie_holds(place) {
            return false;
        }
        if self.search.is_entered(place) || self.search.is_orphan(place) {
            return false;
        }
        let position = cursor.position().as_index();
        let suits = |stage: &Stage| stage.progress.passed() <= position && self.holds(stage.tie);
        let Some(index) = capsule.stages.iter().rposition(suits) else { return false };
        let capsule = &mut self.logic.capsules[place];
        let Some(stage) = capsule.stages.drain(index..).next() else { return false };
        (capsule.progress, capsule.news) = (stage.progress.skipping_to(position), Value::NIL);
        self.search.go_back(place, stage.mark);
        self.set_tie(place, stage.tie.map(LevelId::number));
        true
    }

    pub(super) fn start_again(&mut self, old: usize, position: Value) -> Value {
        let Capsule { origin, shape, last_rigid_id, has_loose_parts, family, .. } =
            self.logic.capsules[old];
        let base = self.search.base_of(old);
        let base = match origin {
            Origin::Forgotten => return self.outlived(),
            _ if self.search.has_level(base) => base.number(),
            Origin::Expression(_) | Origin::Midway(..) => return self.outlived(),
            // The set was carried out of the search that began it.
            Origin::Function(_) => self.search.top(),
        };
        let place = self.open_search(base, origin, shape);
        let capsule = &mut self.logic.capsules[place];
        if let Origin::Midway(_, progress) = origin {
            (capsule.progress, capsule.family) = (progress, family);
        }
        (capsule.last_rigid_id, capsule.has_loose_parts) = (last_rigid_id, has_loose_parts);
        if shape == Shape::Tree {
            let side = |goes_right| if goes_right { Side::Right } else { Side::Left };
            capsule.replay = items(position).map(side).collect();
        } else {
            capsule.progress = capsule.progress.skipping_to(position.as_index());
        }
        self.enter_new(place, position)
    }
}
