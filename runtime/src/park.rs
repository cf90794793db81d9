//! Branches that wait for their turn, in breadth-first and fair search, search trees and `IO`.
//!
//! A parked branch names its newest level by a *node*. Nodes form a tree, so branches share their
//! ancestors' trails. Changing branches undoes the levels down to the common ancestor, and installs
//! the other's. A trail that is not installed hangs on its node, and holds its cells strongly.

use crate::machine::Machine;
use crate::path::Side;
use crate::program::id;
use crate::search::Branch;
use crate::trail::{Level, entry, link};
use crate::value::{Header, PENDING, Value};

mod node {
    pub const PARENT: usize = 0;
    /// Its place among the levels of its search.
    pub const PLACE: usize = 1;
    /// This and the next two are kept here only while the level is not installed.
    pub const TRAIL: usize = 2;
    pub const SERIAL: usize = 3;
    pub const SEALS: usize = 4;
}

impl Level {
    /// Stores the entries oldest first, which is the order to install them in.
    #[inline(never)]
    pub fn store_in_node(&self) {
        let trail = reverse(self.trail, id::PARKED_ENTRY, |entry| {
            entry.set_field(entry::BELOW, PENDING);
        });
        let (serial, seals) = (Value::index(self.serial), Value::index(self.seals as usize));
        self.node.set_fields(node::TRAIL, [trail, serial, seals]);
    }

    fn install(node: Value) -> Self {
        let trail = reverse(node.field(node::TRAIL), id::INSTALLED_ENTRY, link);
        node.set_field(node::TRAIL, Value::NIL);
        let (serial, seals) = (node.field(node::SERIAL), node.field(node::SEALS));
        Self { trail, node, serial: serial.as_index(), seals: seals.as_index() as u32 }
    }
}

fn reverse(mut trail: Value, kind: u32, mut visit: impl FnMut(Value)) -> Value {
    let mut reversed = Value::NIL;
    while trail != Value::NIL {
        let entry = trail;
        trail = entry.field(entry::NEXT_ON_TRAIL);
        entry.set_header(Header::record(kind, entry::SIZE));
        entry.set_field(entry::NEXT_ON_TRAIL, std::mem::replace(&mut reversed, entry));
        visit(entry);
    }
    reversed
}

impl Machine {
    /// The running branch as a value. With a side, the branch is at a fork and will go that way.
    pub(crate) fn park(&mut self, side: Option<Side>) -> Value {
        let node = self.newest_node();
        let Branch { continuation, threads, handlers } = self.branch;
        let side = side.map_or(Value::NIL, |side| Value::boolean(side == Side::Right));
        let depends_on = Value::index(self.depends_on as usize);
        self.plain([node, continuation, threads, handlers, self.value, side, depends_on])
    }

    /// Leaves the running branch for a parked one of the same search.
    pub(crate) fn unpark(&mut self, parked: Value) {
        let [node, continuation, threads, handlers, value, side, depends_on] =
            std::array::from_fn(|index| parked.field(index));
        self.install(node);
        (self.branch, self.value) = (Branch { continuation, threads, handlers }, value);
        self.depends_on = depends_on.as_index() as u32;
        if side != Value::NIL {
            // The last branch of the top-level search has no other to keep apart from.
            if self.current != 0 || !self.scheduler.queue.is_empty() {
                self.open_level();
            }
            self.decide(if side.is_true() { Side::Right } else { Side::Left });
        }
    }

    fn newest_node(&mut self) -> Value {
        let levels = &self.searches[self.current].levels;
        let known = levels.iter().rposition(|level| level.node != Value::NIL);
        let mut node = known.map_or(Value::NIL, |place| levels[place].node);
        for place in known.map_or(0, |place| place + 1)..levels.len() {
            let none = Value::index(0);
            node = self.plain([node, Value::index(place), Value::NIL, none, none]);
            self.search().levels[place].node = node;
        }
        node
    }

    /// Installs the levels that lead to a node.
    pub(crate) fn install(&mut self, newest: Value) {
        let search = self.search();
        let mut missing = Vec::new();
        let mut node = newest;
        let common = loop {
            let place = node.field(node::PLACE).as_index();
            // The first level is never undone.
            if place == 0 || search.levels.get(place).is_some_and(|level| level.node == node) {
                break place;
            }
            missing.push(node);
            node = node.field(node::PARENT);
        };
        search.cut_back(search.first + common as u32);
        search.levels.extend(missing.into_iter().rev().map(Level::install));
        self.top = search.top();
    }
}
