//! Branches that wait for their turn, in breadth-first and fair search, search trees and `IO`.
//!
//! A parked branch names its newest level by a *node*. Nodes form a tree, so branches share their
//! ancestors' trails. Changing branches undoes the levels down to the common ancestor, and installs
//! the other's. A trail that is not installed hangs on its node, and holds its cells strongly.

use super::Searcher;
use super::fingerprint::Level;
use crate::Machine;
use crate::eval::{Branch, StoredBranch};
use crate::memory::{Memory, Trail, TrailEntry, Value, record};
use crate::options::Side;

record! {
    pub(crate) struct Node: PLAIN {
        parent: Option<Node>,
        /// Its place among the levels of its search.
        place: usize,
        /// Oldest first, which is the order to install it in. This and the next two are kept here
        /// only while the level is not installed.
        trail: Trail => set_trail,
        serial: usize => set_serial,
        seals: u32 => set_seals,
    }
}

record! {
    pub(crate) struct Parked: PLAIN {
        node: Node,
        branch: StoredBranch,
        value: Value,
        /// If it stands at a fork: whether it goes right.
        goes_right: Option<bool>,
        depends_on: u32,
        /// What came of it, if it has run ahead of its turn.
        note: Value => set_note,
    }
}

impl Level {
    #[inline(never)]
    pub fn store_in(&self, node: Node) {
        node.set_trail(self.trail.reversed(TrailEntry::park));
        node.set_serial(self.serial);
        node.set_seals(self.seals);
    }

    fn install(node: Node, cost: &mut usize) -> Self {
        let trail = node.trail().reversed(|entry| {
            *cost += 1;
            entry.install();
        });
        node.set_trail(Trail::EMPTY);
        Self { trail, node: Some(node), serial: node.serial(), seals: node.seals() }
    }
}

impl Machine {
    /// The running branch as a value.
    pub(crate) fn park(&mut self) -> Parked {
        let branch = self.evaluator.branch().store(&mut self.memory);
        self.park_as(branch, None)
    }

    /// Like `park`, in a depth-first search that goes on meanwhile. Its later decisions keep off the
    /// levels of this branch, which can be resumed any number of times.
    pub(crate) fn park_for_good(&mut self) -> Parked {
        let levels = self.search.scope().levels.iter_mut().rev();
        levels.take_while(|level| level.node.is_none()).for_each(|level| level.seals += 1);
        self.park()
    }

    /// Resumes such a branch with a value, which is a decision of its own.
    #[inline]
    pub(crate) fn resume_with(&mut self, parked: Parked, value: Value) {
        self.unpark(parked);
        self.search.open_level();
        self.search.depend_on_all();
        self.evaluator.set_value(value);
    }

    /// At a fork: the branches that go left and right.
    pub(crate) fn park_sides(&mut self) -> [Parked; 2] {
        self.search.count_fork();
        let branch = self.evaluator.branch().store(&mut self.memory);
        [false, true].map(|goes_right| self.park_as(branch, Some(goes_right)))
    }

    fn park_as(&mut self, branch: StoredBranch, goes_right: Option<bool>) -> Parked {
        let (node, value) = (self.search.newest_node(&mut self.memory), self.evaluator.value());
        let depends_on = self.search.depends_on;
        Parked::new(&mut self.memory, node, branch, value, goes_right, depends_on, Value::NIL)
    }

    /// Leaves the running branch for a parked one of the same search. Returns how many levels and
    /// entries that had to install.
    pub(crate) fn unpark(&mut self, parked: Parked) -> usize {
        let search = &mut self.search;
        let cost = search.install(parked.node());
        search.depends_on = parked.depends_on();
        self.evaluator.switch(Branch::load(parked.branch()), parked.value());
        if let Some(goes_right) = parked.goes_right() {
            // The last branch of the top-level search has no other to keep apart from.
            if search.scopes.current != 0 || search.takes_turns() {
                search.open_level();
            }
            self.decide(if goes_right { Side::Right } else { Side::Left });
        }
        cost
    }
}

impl Searcher {
    /// Whether other branches of the top-level search wait for their turn.
    pub fn takes_turns(&self) -> bool {
        !self.scheduler.turns.is_empty()
    }

    fn newest_node(&mut self, memory: &mut Memory) -> Node {
        let levels = &mut self.scope().levels;
        let first_new = levels.iter().rposition(|it| it.node.is_some()).map_or(0, |it| it + 1);
        let mut node = levels[..first_new].last().and_then(|level| level.node);
        for (place, level) in levels.iter_mut().enumerate().skip(first_new) {
            node = Some(Node::new(memory, node, place, Trail::EMPTY, 0, 0));
            level.node = node;
        }
        node.expect("a search that runs has a level")
    }

    /// Installs the levels that lead to a node.
    fn install(&mut self, mut node: Node) -> usize {
        let scope = self.scope();
        let mut missing = Vec::new();
        // The first level has no parent, and is never undone.
        while let Some(parent) = node.parent()
            && scope.levels.get(node.place()).is_none_or(|level| level.node != Some(node))
        {
            missing.push(node);
            node = parent;
        }
        scope.cut_back(scope.first + node.place() as u32);
        let mut cost = missing.len();
        scope.levels.extend(missing.into_iter().rev().map(|node| Level::install(node, &mut cost)));
        self.top = scope.top();
        cost
    }
}
