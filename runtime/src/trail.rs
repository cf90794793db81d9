//! The fingerprint: levels of decisions, each with the trail of results that depend on it.
//!
//! A result that depends on no decision stands in its cell's slot, for every branch. Any other is
//! an *entry*, which is linked both into the slot and into the trail of its level. A slot's entries
//! are sorted newest level first, and a reader takes the first one that its search may see.
//!
//! Levels are numbered along the running branch. Level 0 is permanent. An encapsulated search goes
//! on counting from its *base*, the newest level of its parent when it started, and sees no later
//! level of that parent.

use crate::capsule::Capsule;
use crate::heap::Heap;
use crate::machine::Machine;
use crate::program::id;
use crate::search::Branch;
use crate::value::{Header, PENDING, Value};

/// The fields of an entry.
pub(crate) mod entry {
    pub const RESULT: usize = 0;
    /// What the slot holds without this entry.
    pub const BELOW: usize = 1;
    /// Its level, and the search that this belongs to.
    pub const STAMP: usize = 2;
    /// Weak while the entry is installed, like the next.
    pub const CELL: usize = 3;
    pub const NEXT_ON_TRAIL: usize = 4;
    pub const SIZE: usize = 5;
}

pub(crate) struct Search {
    /// Tells it from later searches in the same place. A free place has none.
    pub serial: Option<usize>,
    /// The number of its first level.
    pub first: u32,
    /// The running search sees this one's levels below this number.
    pub visible_below: u32,
    pub levels: Vec<Level>,
    /// The right sides that depth-first search has yet to take, oldest first.
    pub alternatives: Vec<Alternative>,
    /// Where it goes on, while another search runs.
    pub branch: Branch,
    pub depends_on: u32,
    pub capsule: Capsule,
}

#[derive(Clone, Copy)]
pub(crate) struct Level {
    /// Its newest entry, untagged.
    pub trail: Value,
    /// Its record on the heap, if a parked branch needs one.
    pub node: Value,
    pub serial: usize,
    /// How many unfinished searches have it as their base. They must not see later decisions, so
    /// those open a new level.
    pub seals: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Alternative {
    pub choice: Value,
    pub branch: Branch,
    /// The newest level when the choice was met.
    pub level: u32,
    /// How many decisions lead to the choice.
    pub depth: usize,
}

/// What a slot holds for the running branch.
pub(crate) struct Found {
    /// `PENDING` if nothing.
    pub result: Value,
    pub level: u32,
    /// The object that has the result as its field 0.
    pub holder: Option<Value>,
}

impl Search {
    pub fn new(serial: usize, first: u32, capsule: Capsule) -> Self {
        Self {
            serial: Some(serial),
            first,
            visible_below: 0,
            levels: vec![Level::new(serial)],
            alternatives: Vec::new(),
            branch: Branch::EMPTY,
            depends_on: 0,
            capsule,
        }
    }

    pub fn top_level() -> Self {
        Self { visible_below: u32::MAX, ..Self::new(0, 0, Capsule::default()) }
    }

    pub fn top(&self) -> u32 {
        self.first + self.levels.len() as u32 - 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn level(&mut self, number: u32) -> &mut Level {
        &mut self.levels[(number - self.first) as usize]
    }

    /// Takes back all that it has decided, and forgets its branches.
    pub fn undo(&mut self) {
        self.levels.drain(..).rev().for_each(|level| level.uninstall());
        self.alternatives.clear();
        self.branch = Branch::EMPTY;
    }

    /// Undoes every level above `level`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut_back(&mut self, level: u32) {
        let kept = (level + 1 - self.first) as usize;
        while self.levels.len() > kept {
            self.levels[self.levels.len() - 1].uninstall();
            self.levels.pop();
        }
    }
}

impl Level {
    pub fn new(serial: usize) -> Self {
        Self { trail: Value::NIL, node: Value::NIL, serial, seals: 0 }
    }

    /// Gives a cell a result. The heap has the room for an entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, heap: &mut Heap, cell: Value, result: Value, (level, search): Stamp) {
        let entry = heap.bump(Header::record(id::INSTALLED_ENTRY, entry::SIZE), entry::SIZE);
        let stamp = Value::from_bits(u64::from(level) << 32 | mark(search) as u64);
        entry.set_fields(0, [result, PENDING, stamp, cell, self.trail]);
        self.trail = entry;
        if cell.slot().is_pending() { cell.set_slot(entry.tagged_as_entry()) } else { link(entry) }
    }

    /// Takes its entries out of their cells. If it has a node, that keeps them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn uninstall(&self) {
        let mut entry = self.trail;
        while entry != Value::NIL {
            unlink(entry);
            entry = entry.field(entry::NEXT_ON_TRAIL);
        }
        if self.node != Value::NIL {
            self.store_in_node();
        }
    }
}

/// The level and the search of an entry.
pub(crate) type Stamp = (u32, usize);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn stamp(entry: Value) -> Stamp {
    let stamp = entry.field(entry::STAMP).bits();
    ((stamp >> 32) as u32, (stamp as u32 >> 3) as usize)
}

/// The low half of a search's stamps.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mark(search: usize) -> u32 {
    (search as u32) << 3 | 1
}

/// The level and the result of an entry, if it is that search's.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn own_entry(entry: Value, search: usize) -> Option<(u32, Value)> {
    let stamp = entry.field(entry::STAMP).bits();
    (stamp as u32 == mark(search)).then(|| ((stamp >> 32) as u32, entry.field(entry::RESULT)))
}

/// Puts an entry into its cell's slot, before those of its own level and of older ones.
#[inline(never)]
pub(crate) fn link(entry: Value) {
    let level = stamp(entry).0;
    let (mut holder, mut field) = (entry.field(entry::CELL).untagged(), 0);
    while holder.field(field).is_entry() && stamp(holder.field(field).untagged()).0 > level {
        (holder, field) = (holder.field(field).untagged(), entry::BELOW);
    }
    entry.set_field(entry::BELOW, holder.field(field));
    holder.set_field(field, entry.tagged_as_entry());
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unlink(entry: Value) {
    let (mut holder, mut field) = (entry.field(entry::CELL).untagged(), 0);
    while holder.field(field) != entry.tagged_as_entry() {
        (holder, field) = (holder.field(field).untagged(), entry::BELOW);
    }
    holder.set_field(field, entry.field(entry::BELOW));
}

/// Gives a cell the result that every branch sees unless an entry hides it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn set_permanently(cell: Value, result: Value) {
    let (mut holder, mut field) = (cell.untagged(), 0);
    while holder.field(field).is_entry() {
        (holder, field) = (holder.field(field).untagged(), entry::BELOW);
    }
    holder.set_field(field, result);
}

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search(&mut self) -> &mut Search {
        &mut self.searches[self.current]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn look_up(&self, cell: Value) -> Found {
        let mut slot = cell.slot();
        if !slot.is_entry() {
            return Found { result: slot, level: 0, holder: Some(cell.untagged()) };
        }
        while slot.is_entry() {
            let entry = slot.untagged();
            let (level, search) = stamp(entry);
            if search == self.current || level < self.searches[search].visible_below {
                return Found { result: entry.field(entry::RESULT), level, holder: Some(entry) };
            }
            slot = entry.field(entry::BELOW);
        }
        Found { result: slot, level: 0, holder: None }
    }

    /// The cell's result in this branch, on which the running thunk now depends; or `PENDING`.
    pub(crate) fn read(&mut self, cell: Value) -> Value {
        let found = self.look_up(cell);
        self.depends_on = self.depends_on.max(found.level);
        found.result
    }

    /// The search that a level of the running branch belongs to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn owner_of(&self, level: u32) -> usize {
        let mut owner = self.current;
        while level < self.searches[owner].first {
            owner = self.searches[owner].capsule.parent;
        }
        owner
    }

    /// Gives a cell a result that holds for as long as `level` does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&mut self, cell: Value, result: Value, level: u32) {
        if level == 0 {
            return set_permanently(cell, result);
        }
        self.reserve(1 + entry::SIZE);
        let mut owner = self.current;
        let mut search = &mut self.searches[owner];
        if level < search.first {
            owner = self.owner_of(level);
            search = &mut self.searches[owner];
        }
        search.level(level).enter(&mut self.heap, cell, result, (level, owner));
    }

    /// Records what does not follow from the decisions so far: a binding, or a last alternative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn assert(&mut self, cell: Value, result: Value) {
        self.reserve(1 + entry::SIZE);
        match self.searches[self.current].levels.last_mut() {
            Some(level) if level.seals == 0 && self.top != 0 => {
                level.enter(&mut self.heap, cell, result, (self.top, self.current));
                self.depends_on = self.top;
            }
            Some(level) if level.seals == 0 => {
                set_permanently(cell, result);
                self.depends_on = 0;
            }
            _ => self.assume_apart(cell, result),
        }
    }

    /// Records a result on a new level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn assume(&mut self, cell: Value, result: Value) {
        self.reserve(1 + entry::SIZE);
        (self.serials, self.top) = (self.serials + 1, self.top + 1);
        self.depends_on = self.top;
        let mut level = Level::new(self.serials);
        level.enter(&mut self.heap, cell, result, (self.top, self.current));
        self.search().levels.push(level);
    }

    #[inline(never)]
    fn assume_apart(&mut self, cell: Value, result: Value) {
        self.assume(cell, result);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open_level(&mut self) {
        self.serials += 1;
        let level = Level::new(self.serials);
        self.search().levels.push(level);
        self.top += 1;
    }

    /// Undoes every level above `level`, which belongs to the running search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cut_back(&mut self, level: u32) {
        self.search().cut_back(level);
        self.top = level;
    }

    /// Makes the running branch permanent. Only for the top-level search, when it has no other
    /// branch and no encapsulated search is left.
    pub(crate) fn make_permanent(&mut self) {
        for level in self.searches[0].levels.drain(1..) {
            let mut entries = Vec::new();
            let mut entry = level.trail;
            while entry != Value::NIL {
                entries.push(entry);
                entry = entry.field(entry::NEXT_ON_TRAIL);
            }
            for &entry in entries.iter().rev() {
                unlink(entry);
                set_permanently(entry.field(entry::CELL), entry.field(entry::RESULT));
            }
        }
        self.searches[0].levels[0] = Level::new(0);
        (self.top, self.depends_on) = (0, 0);
    }
}
