//! Ways back to an earlier state of an encapsulated search that does not run.
//!
//! Its levels and alternatives change as it goes on, and several branches outside may want to go on
//! from the same state. A snapshot is a copy for any number of them. A mark costs nothing, but the
//! way back to it undoes what has happened since.

use super::Searcher;
use super::fingerprint::Level;
use super::scope::Alternative;
use crate::eval::{Branch, StoredBranch};
use crate::memory::{Collector, Link, Memory, Stamp, Trail, Value, Word, items, record};

record! {
    pub(crate) struct Snapshot: PLAIN {
        /// A list, oldest first, like the next.
        levels: Value,
        alternatives: Value,
        branch: StoredBranch,
        value: Value,
    }
}

record! {
    struct LevelCopy: PLAIN {
        /// Parked entries, oldest first.
        trail: Trail,
        serial: usize,
        seals: u32,
    }
}

record! {
    struct AlternativeCopy: PLAIN {
        cell: Value,
        value: Value,
        branch: StoredBranch,
        level: u32,
    }
}

pub(crate) struct Mark {
    /// The level that was opened at it.
    level: u32,
    branch: Branch,
    value: Value,
}

impl Mark {
    pub fn trace(&mut self, collector: &mut Collector) {
        self.branch.visit(collector);
        collector.visit(&mut self.value);
    }
}

impl Searcher {
    pub fn snapshot(&self, memory: &mut Memory, place: usize) -> Snapshot {
        let scope = &self.scopes[place];
        let levels = scope.levels.iter().rfold(Value::NIL, |newer, level| {
            let trail = level.trail.parked_copy(memory);
            let copy = LevelCopy::new(memory, trail, level.serial, level.seals);
            Link::new(memory, copy.word(), newer).word()
        });
        let alternatives = scope.alternatives.iter().rfold(Value::NIL, |newer, alternative| {
            let Alternative { cell, value, branch, level, .. } = *alternative;
            let branch = branch.store(memory);
            let copy = AlternativeCopy::new(memory, cell, value, branch, level);
            Link::new(memory, copy.word(), newer).word()
        });
        let branch = scope.branch.store(memory);
        Snapshot::new(memory, levels, alternatives, branch, scope.value)
    }

    /// Puts a new search into the state of a snapshot that was taken on the same base.
    pub fn restore(&mut self, memory: &mut Memory, place: usize, snapshot: Snapshot) {
        let scope = &mut self.scopes[place];
        scope.levels.clear();
        for (number, copy) in (scope.first..).zip(items::<LevelCopy>(snapshot.levels())) {
            // A sealed level stays as it is, so the searches on it may begin again on its copy.
            self.serials += 1;
            let serial = if copy.seals() > 0 { copy.serial() } else { self.serials };
            let mut level = Level { seals: copy.seals(), ..Level::new(serial) };
            for entry in copy.trail().entries() {
                level.trail.enter(memory, entry.cell(), entry.result(), Stamp::new(number, place));
            }
            scope.levels.push(level);
        }
        let alternatives = items::<AlternativeCopy>(snapshot.alternatives()).map(|copy| {
            let branch = Branch::load(copy.branch());
            Alternative {
                cell: copy.cell(),
                value: copy.value(),
                branch,
                level: copy.level(),
                depth: 0,
            }
        });
        scope.alternatives = alternatives.collect();
        (scope.branch, scope.value) = (Branch::load(snapshot.branch()), snapshot.value());
        scope.depends_on = scope.top();
    }

    /// Whether other searches count on a level of this one, from that mark on.
    pub fn has_seals(&self, place: usize, since: Option<&Mark>) -> bool {
        let scope = &self.scopes[place];
        let skipped = since.map_or(0, |mark| mark.level - scope.first) as usize;
        scope.levels[skipped..].iter().any(|level| level.seals > 0)
    }

    /// Opens a level, unless the search might itself go back below it or has others inside.
    pub fn mark(&mut self, place: usize, latest: Option<&Mark>) -> Option<Mark> {
        let scope = &self.scopes[place];
        let is_plain = scope.alternatives.is_empty() && scope.demander.is_none();
        if !is_plain || scope.levels.is_empty() || self.has_seals(place, latest) {
            return None;
        }
        self.serials += 1;
        let scope = &mut self.scopes[place];
        scope.levels.push(Level::new(self.serials));
        Some(Mark { level: scope.top(), branch: scope.branch, value: scope.value })
    }

    pub fn go_back(&mut self, place: usize, mark: Mark) {
        let scope = &mut self.scopes[place];
        scope.cut_back(mark.level - 1);
        scope.alternatives.clear();
        (scope.branch, scope.value, scope.depends_on) = (mark.branch, mark.value, mark.level - 1);
    }

    /// Gives a cell a result that only that search sees, until it goes back to the mark.
    pub fn record_at(
        &mut self,
        memory: &mut Memory,
        at: (usize, &Mark),
        cell: Value,
        result: Value,
    ) {
        let (place, level) = (at.0, at.1.level);
        self.scopes[place].level(level).trail.enter(memory, cell, result, Stamp::new(level, place));
    }
}
