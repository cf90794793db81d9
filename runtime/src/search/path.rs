//! Paths: the names of the parts of a depth-first search, for other workers and for later runs.
//!
//! A search does not record its decisions. They are read off its open alternatives when asked for.

use super::scope::Alternative;
use crate::Machine;
use crate::options::{Path, Side};

impl Machine {
    /// The decisions that lead to the running branch of a depth-first search.
    pub(crate) fn path(&self) -> Path {
        self.path_of_length(self.search.scheduler.depth.max(self.search.scheduler.path.len()))
    }

    /// Beyond the given decisions, a branch went left exactly where an alternative is open.
    fn path_of_length(&self, length: usize) -> Path {
        let mut path = self.search.scheduler.path.clone();
        path.resize(length, Side::Right);
        let depths = self.search.scopes[0].alternatives.iter().map(|alternative| alternative.depth);
        depths.take_while(|&depth| depth < length).for_each(|depth| path[depth] = Side::Left);
        path
    }

    /// Gives up the oldest alternative, which is the largest as a rule, and returns its path.
    pub(crate) fn give_away(&mut self) -> Option<Path> {
        let oldest = *self.search.scopes[0].alternatives.first()?;
        let path = self.path_to(&oldest);
        self.search.scheduler.path = self.path_of_length(path.len());
        self.search.scopes[0].alternatives.remove(0);
        Some(path)
    }

    pub(crate) fn has_alternatives(&self) -> bool {
        !self.search.scopes[0].alternatives.is_empty()
    }

    /// The paths of the alternatives, in the order in which they would be taken.
    pub(crate) fn alternatives(&self) -> impl Iterator<Item = Path> {
        self.search.scopes[0].alternatives.iter().rev().map(|alternative| self.path_to(alternative))
    }

    fn path_to(&self, alternative: &Alternative) -> Path {
        let mut path = self.path_of_length(alternative.depth);
        path.push(Side::Right);
        path
    }
}
