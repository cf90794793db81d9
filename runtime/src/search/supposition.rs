//! Results that are only supposed for a while, by whoever resumes frames in the driver's place.

use super::Searcher;
use crate::memory::{Kind, Memory, Value};

impl Searcher {
    /// Keeps suppositions and bindings off the newest level, and tells its number. From now on a
    /// fork of the running search unwinds.
    pub fn begin_supposing(&mut self) -> u32 {
        self.is_direct = false;
        self.seal(self.top).number()
    }

    /// Gives a cell a result on a new level.
    pub fn suppose(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        let dependency = self.depends_on;
        self.assume(memory, cell, result);
        self.depends_on = dependency;
    }

    /// Gives a cell a result that lasts as long as `base`, whatever is supposed now.
    pub fn record_on(&mut self, base: u32, memory: &mut Memory, cell: Value, result: Value) {
        let dependency = std::mem::replace(&mut self.depends_on, base);
        self.record(memory, cell, result);
        self.depends_on = dependency;
    }

    /// Takes back all that rests on a level after `base`.
    pub fn retract(&mut self, base: u32) {
        self.cut_back(base);
        self.depends_on = 0;
    }

    /// Whether the running search has forked, or has bound a variable on a level after `base`.
    pub fn has_decided_after(&mut self, base: u32) -> bool {
        let is_binding = |cell: Value| matches!(cell.kind(), Kind::Variable | Kind::Choice);
        !self.is_at_last_branch()
            || (base + 1..=self.top).any(|level| {
                self.scope().level(level).trail.entries().any(|it| is_binding(it.cell()))
            })
    }
}
