//! The two kinds of record that name the very cell that they write to.
//!
//! The collector replaces any other pointer to an evaluated cell by the result.

use super::{Header, Memory, PENDING, Value, Word, id, record, wraps_a_word};

record! {
    /// The frame that gives a thunk its result.
    pub(crate) struct Update: UPDATE_FRAME {
        next: Value => set_next,
        cell: Value => set_cell,
        /// What the thunk around this one had read so far.
        outer: u32,
    }
}

/// Says under which assumptions a result holds: a level, and the owner of that level.
/// Those of one owner are ordered by their levels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct Stamp(u64);

impl Stamp {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(level: u32, owner: usize) -> Self {
        Self(u64::from(level) << 32 | u64::from(Self::mark(owner)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn level(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn owner(self) -> usize {
        (self.0 as u32 >> 3) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_of(self, owner: usize) -> bool {
        self.0 as u32 == Self::mark(owner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_owner_of(self, other: Self) -> bool {
        self.0 as u32 == other.0 as u32
    }

    /// The low half, tagged as an integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(owner: usize) -> u32 {
        (owner as u32) << 3 | 1
    }
}

impl Word for Stamp {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(self) -> Value {
        Value::from_bits(self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_word(word: Value) -> Self {
        Self(word.bits())
    }
}

record! {
    /// A result that holds only where its stamp does. While it is *installed* it stands in the slot
    /// of its cell, before those of older levels, and its trail holds it weakly. A *parked* one
    /// stands in no slot, and keeps its cell and its trail alive.
    pub(crate) struct TrailEntry: INSTALLED_ENTRY {
        result: Value => set_result,
        /// What the slot holds without this entry.
        below: Value => set_below,
        stamp: Stamp => set_stamp,
        cell: Value => set_cell,
        next: Trail => set_next,
    }
}

/// A list of entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Trail(Value);

wraps_a_word!(Trail);

impl Trail {
    pub const EMPTY: Self = Self(Value::NIL);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, entry: TrailEntry) {
        entry.set_next(std::mem::replace(self, Self(entry.word())));
    }

    /// Installs a new entry, and puts it first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, memory: &mut Memory, cell: Value, result: Value, stamp: Stamp) {
        let entry = TrailEntry::new(memory, result, PENDING, stamp, cell, *self);
        *self = Self(entry.word());
        if cell.slot().is_pending() { cell.set_slot(entry.in_slot()) } else { entry.link() }
    }

    /// Each entry may be put on another trail before the next is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn entries(mut self) -> impl Iterator<Item = TrailEntry> {
        std::iter::from_fn(move || {
            let entry = Option::<TrailEntry>::from_word(self.0)?;
            self = entry.next();
            Some(entry)
        })
    }

    /// New entries that are parked, in the opposite order.
    pub fn parked_copy(self, memory: &mut Memory) -> Self {
        let mut copies = Self::EMPTY;
        for entry in self.entries() {
            let copy = TrailEntry(memory.duplicate(entry.0));
            copy.park();
            copies.push(copy);
        }
        copies
    }

    /// The same entries in the opposite order.
    pub fn reversed(self, mut visit: impl FnMut(TrailEntry)) -> Self {
        let mut reversed = Self::EMPTY;
        for entry in self.entries() {
            reversed.push(entry);
            visit(entry);
        }
        reversed
    }
}

impl TrailEntry {
    /// The newest entry of a slot that holds some.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_slot(slot: Value) -> Self {
        Self(slot.as_entry())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_slot(self) -> Value {
        self.0.tagged_as_entry()
    }

    /// Puts it into its cell's slot, before those of its own level and of older ones.
    #[inline(never)]
    pub fn link(self) {
        let level = self.stamp().level();
        let place = Place::of_slot(self.cell()).first(|entry| entry.stamp().level() <= level);
        self.set_below(place.get());
        place.set(self.in_slot());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unlink(self) {
        let mut place = Place::of_slot(self.cell());
        while place.get() != self.in_slot() {
            place = Place::below(Self::of_slot(place.get()));
        }
        place.set(self.below());
    }

    /// For one that is unlinked.
    pub fn park(self) {
        self.set_below(PENDING);
        self.0.set_header(Header::record(id::PARKED_ENTRY, self.0.header().size()));
    }

    pub fn install(self) {
        self.0.set_header(Header::record(id::INSTALLED_ENTRY, self.0.header().size()));
        self.link();
    }
}

/// A word that holds a result or an entry: a slot, or a part of an entry.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    object: Value,
    field: usize,
}

impl Place {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_slot(cell: Value) -> Self {
        Self { object: cell.as_cell(), field: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_result(entry: TrailEntry) -> Self {
        Self { object: entry.0, field: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn below(entry: TrailEntry) -> Self {
        Self { object: entry.0, field: 1 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(self) -> Value {
        self.object.field(self.field)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(self, value: Value) {
        self.object.set_field(self.field, value);
    }

    /// The first place from here down that holds no entry, or a wanted one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first(mut self, is_wanted: impl Fn(TrailEntry) -> bool) -> Self {
        while self.get().is_entry() && !is_wanted(TrailEntry::of_slot(self.get())) {
            self = Self::below(TrailEntry::of_slot(self.get()));
        }
        self
    }
}

impl Value {
    /// Whether a cell has a permanent result, or an entry of that owner.
    pub(crate) fn has_result_for(self, owner: usize) -> bool {
        !Place::of_slot(self).first(|entry| entry.stamp().is_of(owner)).get().is_pending()
    }

    /// Gives a cell the result that every branch sees unless an entry hides it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_permanently(self, result: Self) {
        Place::of_slot(self).first(|_| false).set(result);
    }
}
