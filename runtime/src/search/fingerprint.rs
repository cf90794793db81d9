//! The fingerprint: levels of decisions, each with the trail of results that depend on it.
//!
//! A result that depends on no decision stands in its cell's slot, for every branch. Any other is
//! an *entry*, which is linked both into the slot and into the trail of its level. A slot's entries
//! are sorted newest level first, and a reader takes the first one that its search may see.
//!
//! Levels are numbered along the running branch. Level 0 is permanent.

use super::Searcher;
use super::park::Node;
use crate::memory::{Memory, Place, Stamp, Trail, TrailEntry, Value};

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Newest first.
    pub trail: Trail,
    /// Its record on the heap, if a parked branch needs one.
    pub node: Option<Node>,
    pub serial: usize,
    /// How many encapsulated searches count on it as it is. Later decisions open a new level.
    pub seals: u32,
}

impl Level {
    pub fn new(serial: usize) -> Self {
        Self { trail: Trail::EMPTY, node: None, serial, seals: 0 }
    }

    /// Takes its entries out of their cells. If it has a node, that keeps them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn uninstall(&self) {
        self.trail.entries().for_each(TrailEntry::unlink);
        if let Some(node) = self.node {
            self.store_in(node);
        }
    }
}

/// What a slot holds for the running branch.
pub(crate) struct Found {
    result: Value,
    level: u32,
    holder: Option<Place>,
}

impl Found {
    /// `PENDING` if nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn result(&self) -> Value {
        self.result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn level(&self) -> u32 {
        self.level
    }

    /// Where the result stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holder(&self) -> Option<Place> {
        self.holder
    }
}

/// The newest level, for a run of bindings during which nothing else happens.
pub(crate) struct TopLevel<'a> {
    trail: &'a mut Trail,
    stamp: Stamp,
    reader: Reader,
}

impl TopLevel<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow(&mut self, value: Value) -> Value {
        self.reader.follow(value)
    }

    /// For a cell with an empty slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        self.reader.newest = self.stamp;
        self.trail.enter(memory, cell, result, self.stamp);
    }
}

/// Reads results of the running search, and changes nothing. Whoever uses them depends on its level.
pub(crate) struct Reader {
    newest: Stamp,
}

/// What a value is at a glance.
pub(crate) enum Atom {
    Immediate(Value),
    /// One that no search has bound.
    Variable,
    Other,
}

impl Reader {
    /// It does not note what it reads, so only a failure may follow from it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn atom(&self, mut value: Value) -> Atom {
        for _ in 0..4 {
            if !value.is_special() {
                return if value.is_object() { Atom::Other } else { Atom::Immediate(value) };
            }
            let slot = value.slot();
            if slot.is_pending() {
                return if value.is_fresh_variable() { Atom::Variable } else { Atom::Other };
            } else if !slot.is_entry() {
                value = slot;
            } else if TrailEntry::of_slot(slot).stamp().has_owner_of(self.newest) {
                value = TrailEntry::of_slot(slot).result();
            } else {
                break;
            }
        }
        Atom::Other
    }

    /// Follows a few results.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow(&mut self, mut value: Value) -> Value {
        for _ in 0..3 {
            if !value.is_special() {
                break;
            }
            let slot = value.slot();
            if slot.is_pending() {
                break;
            } else if slot.is_entry() {
                let entry = TrailEntry::of_slot(slot);
                if !entry.stamp().has_owner_of(self.newest) {
                    break;
                }
                (value, self.newest) = (entry.result(), self.newest.max(entry.stamp()));
            } else {
                value = slot;
            }
        }
        value
    }

    pub fn level(&self) -> u32 {
        self.newest.level()
    }
}

impl Searcher {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reader(&self) -> Reader {
        Reader { newest: Stamp::new(0, self.scopes.current) }
    }

    /// `None` if the newest level is permanent or sealed. The running thunk depends on what `work`
    /// reads and binds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at_top_level<T>(&mut self, work: impl FnOnce(&mut TopLevel) -> T) -> Option<T> {
        let (stamp, reader) = (Stamp::new(self.top, self.scopes.current), self.reader());
        let level =
            self.scopes.running.levels.last_mut().filter(|it| it.seals == 0 && self.top != 0)?;
        let mut top = TopLevel { trail: &mut level.trail, stamp, reader };
        let result = work(&mut top);
        self.depends_on = self.depends_on.max(top.reader.level());
        Some(result)
    }

    /// The newest level of the running branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> u32 {
        self.top
    }

    /// The newest level that the thunk under evaluation has read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dependency(&self) -> u32 {
        self.depends_on
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_dependency(&mut self, level: u32) {
        self.depends_on = level;
    }

    /// A thunk begins, which has read nothing yet. Returns what the one around it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_dependency(&mut self) -> u32 {
        std::mem::take(&mut self.depends_on)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn depend_on(&mut self, level: u32) {
        self.depends_on = self.depends_on.max(level);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn depend_on_all(&mut self) {
        self.depends_on = self.top;
    }

    /// The level and the result of a slot's first entry, if it is the running search's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn own_result(&self, slot: Value) -> Option<(u32, Value)> {
        let entry = TrailEntry::of_slot(slot);
        entry.stamp().is_of(self.scopes.current).then(|| (entry.stamp().level(), entry.result()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_up(&self, cell: Value) -> Found {
        let mut slot = cell.slot();
        if !slot.is_entry() {
            return Found { result: slot, level: 0, holder: Some(Place::of_slot(cell)) };
        }
        while slot.is_entry() {
            let entry = TrailEntry::of_slot(slot);
            let (level, owner) = (entry.stamp().level(), entry.stamp().owner());
            if owner == self.scopes.current || level < self.scopes[owner].visible_below {
                let holder = Some(Place::of_result(entry));
                return Found { result: entry.result(), level, holder };
            }
            slot = entry.below();
        }
        Found { result: slot, level: 0, holder: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_result(&self, cell: Value) -> bool {
        !self.look_up(cell).result.is_pending()
    }

    /// The cell's result in this branch, on which the running thunk now depends; or `PENDING`.
    pub fn read(&mut self, cell: Value) -> Value {
        let found = self.look_up(cell);
        self.depend_on(found.level);
        found.result
    }

    /// Gives a thunk a result that holds for as long as what it has read does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        let level = self.depends_on;
        if level == 0 {
            return cell.set_permanently(result);
        }
        let mut owner = self.scopes.current;
        let mut scope = &mut *self.scopes.running;
        if level < scope.first {
            owner = self.owner_of(level);
            scope = &mut self.scopes[owner];
        }
        scope.level(level).trail.enter(memory, cell, result, Stamp::new(level, owner));
    }

    /// Records what does not follow from the decisions so far: a binding, or a last alternative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assert(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        match self.scopes.running.levels.last_mut() {
            Some(level) if level.seals == 0 && self.top != 0 => {
                level.trail.enter(memory, cell, result, Stamp::new(self.top, self.scopes.current));
                self.depends_on = self.top;
            }
            Some(level) if level.seals == 0 => {
                cell.set_permanently(result);
                self.depends_on = 0;
            }
            _ => self.assume_apart(memory, cell, result),
        }
    }

    /// A last alternative that no cell records: what follows depends on the newest level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decide_at_top(&mut self) {
        if self.scope().levels.last().is_none_or(|level| level.seals > 0) {
            self.open_level_apart();
        }
        self.depend_on_all();
    }

    #[inline(never)]
    fn open_level_apart(&mut self) {
        self.open_level();
    }

    /// Records a result on a new level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn assume(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        (self.serials, self.top) = (self.serials + 1, self.top + 1);
        self.depends_on = self.top;
        let mut level = Level::new(self.serials);
        level.trail.enter(memory, cell, result, Stamp::new(self.top, self.scopes.current));
        self.scope().levels.push(level);
    }

    #[inline(never)]
    fn assume_apart(&mut self, memory: &mut Memory, cell: Value, result: Value) {
        self.assume(memory, cell, result);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_level(&mut self) {
        self.serials += 1;
        let level = Level::new(self.serials);
        self.scope().levels.push(level);
        self.top += 1;
    }

    /// Undoes every level above `level`, which belongs to the running search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cut_back(&mut self, level: u32) {
        self.scope().cut_back(level);
        self.top = level;
    }

    /// For the top-level search, when it has no other branch: makes its decisions permanent, or
    /// gathers them on one level if some encapsulated search may not see them.
    pub(super) fn flatten(&mut self) {
        let levels = &mut self.scopes[0].levels;
        let target = levels.iter().rposition(|level| level.seals > 0).map_or(0, |it| it + 1);
        let Some(&(mut gathered)) = levels.get(target) else { return };
        for level in levels.drain(target + 1..) {
            for entry in level.trail.reversed(drop).entries() {
                entry.unlink();
                if target == 0 {
                    entry.cell().set_permanently(entry.result());
                } else {
                    entry.set_stamp(Stamp::new(target as u32, 0));
                    entry.link();
                    gathered.trail.push(entry);
                }
            }
        }
        levels[target] = Level { node: None, ..gathered };
        self.top = target as u32;
        self.depends_on = self.depends_on.min(self.top);
    }
}
