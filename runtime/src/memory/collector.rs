//! The copying collector. It runs with no Curry code on the native stack, so its roots are exact.
//!
//! It knows no roots itself: each room visits its own. Their order matters, because what is met for
//! the first time after a [`Collector::scan`] is out of reach of all earlier roots.

use super::heap::{Chunk, Heap};
use super::old::{LARGEST_OBJECT, Old};
use super::{Header, Kind, Stamp, Trail, TrailEntry, Update, Value, Word, id};

/// Results may lead in a circle, so only so many are skipped at once.
const LONGEST_SHORTCUT: usize = 64;

/// What a collection does about the old generation.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// Nothing: the heap is small.
    Plain,
    Promoting,
    /// Promotes new data too.
    Hasty,
    /// The two passes of a major collection.
    Marking,
    Moving,
}

pub(crate) struct Collector {
    heap: Heap,
    /// It tells what has moved, until the collection ends.
    from_space: Vec<Chunk>,
    /// The first of the copied objects whose fields are still the old ones.
    unscanned: Value,
    old: Old,
    pass: Pass,
    /// The records that wait for their parts to be promoted, each with the next field to look at.
    promoting: Vec<(Value, usize)>,
    horizon: Option<Stamp>,
    /// The installed entries that have survived, the last one met first.
    entries: Trail,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn moved(pointer: Value) -> Option<Value> {
    pointer.untagged().header().new_place().map(|new| new.tagged_like(pointer))
}

impl Collector {
    pub(super) fn begin(mut heap: Heap, old: Old, pass: Pass) -> Self {
        let (from_space, promoting, entries) = (heap.flip(), Vec::new(), Trail::EMPTY);
        let unscanned = heap.frontier();
        Self { heap, from_space, unscanned, old, pass, promoting, horizon: None, entries }
    }

    pub(super) fn end(self) -> (Heap, Vec<Chunk>, Old) {
        (self.heap, self.from_space, self.old)
    }

    /// Keeps a root alive. What it points to is copied by the next `scan`.
    pub fn visit<T: Word>(&mut self, root: &mut T) {
        *root = self.kept(*root);
    }

    fn kept<T: Word>(&mut self, root: T) -> T {
        if root.word().is_pointer() { T::from_word(self.copy(root.word())) } else { root }
    }

    /// From now on, an entry of that owner, at that level or an older one, replaces its cell.
    pub fn set_horizon(&mut self, horizon: Option<Stamp>) {
        self.horizon = horizon;
    }

    /// The new place of an object, if it has been reached so far.
    pub fn survivor<T: Word>(&self, old: T) -> Option<T> {
        moved(old.word()).map(T::from_word)
    }

    /// Whether a cell that has moved was shown before with the same object. Its old slot remembers.
    pub fn meets_again(&self, old_cell: Value, object: Value) -> bool {
        let (mark, slot) = (object.tagged_as_entry(), old_cell.slot());
        old_cell.set_slot(mark);
        slot == mark
    }

    /// The words that have been reached so far.
    pub fn live_words(&self) -> usize {
        self.heap.used()
    }

    /// Only its cell leads to an installed entry, and to newer ones first. So of one cell's entries
    /// the oldest comes first here, and the dead ones cost nothing.
    pub fn take_installed_entries(&mut self) -> Trail {
        std::mem::replace(&mut self.entries, Trail::EMPTY)
    }

    /// Copies what the copied objects point to, until there is nothing more.
    #[inline(never)]
    pub fn scan(&mut self) {
        let mut object = self.unscanned;
        while object != self.heap.frontier() {
            let header = object.header();
            if let Some(next_chunk) = header.new_place() {
                object = next_chunk;
                continue;
            }
            let words = header.words();
            if header.is_cell() || !header.is_raw() && header.id() < id::UPDATE_FRAME {
                for index in 0..words {
                    let field = object.field(index);
                    if field.is_pointer() {
                        object.set_field(index, self.copy(field));
                    }
                }
            } else if !header.is_raw() {
                self.scan_special(object, header.id());
            }
            object = object.neighbour(words);
        }
        self.unscanned = object;
    }

    fn scan_special(&mut self, object: Value, kind: u32) {
        if kind == id::UPDATE_FRAME {
            let frame = Update::from_word(object);
            frame.set_next(self.kept(frame.next()));
            return frame.set_cell(self.very_cell(frame.cell()));
        }
        let entry = TrailEntry::from_word(object);
        entry.set_result(self.kept(entry.result()));
        if kind == id::INSTALLED_ENTRY {
            self.entries.push(entry);
            entry.set_below(self.kept(entry.below()));
        } else {
            entry.set_next(self.kept(entry.next()));
        }
        entry.set_cell(self.very_cell(entry.cell()));
    }

    fn very_cell(&mut self, cell: Value) -> Value {
        moved(cell).unwrap_or_else(|| self.copy_object(cell))
    }

    /// The new place of a pointer's object, or what stands for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(&mut self, mut value: Value) -> Value {
        let mut skipped = 0;
        while value.is_special() {
            if let Some(new) = moved(value) {
                return new;
            }
            let result = if value.is_cell() { self.lasting_result(value) } else { None };
            match result.filter(|_| skipped < LONGEST_SHORTCUT) {
                Some(result) if !result.is_pointer() => return result,
                Some(result) => (value, skipped) = (result, skipped + 1),
                None => return self.copy_object(value),
            }
        }
        let header = value.header();
        match header.new_place() {
            Some(new) => new,
            None if header.is_frozen() => value,
            None if self.pass == Pass::Plain => self.move_object(value, header.size()),
            None => self.copy_by_age(value),
        }
    }

    #[inline(never)]
    fn copy_by_age(&mut self, record: Value) -> Value {
        let header = record.header();
        if header.is_old() {
            match self.pass {
                Pass::Marking => self.old.mark(record),
                Pass::Moving => return self.old.new_place(record),
                Pass::Plain | Pass::Promoting | Pass::Hasty => {}
            }
            return record;
        }
        let is_promoting = matches!(self.pass, Pass::Promoting | Pass::Hasty);
        let promoted = (is_promoting && self.may_promote(header)).then(|| self.promote(record));
        promoted.flatten().unwrap_or_else(|| {
            let new = self.move_object(record, header.size());
            new.set_header(if is_lasting(header) { header.untried().aged() } else { header });
            new
        })
    }

    /// Promotes the parts of a record, and then the record, unless it reaches something that may not
    /// be promoted. What is tried is marked, so it is tried once, and a cycle fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn promote(&mut self, mut record: Value) -> Option<Value> {
        let mut index = 0;
        record.set_header(record.header().tried());
        self.promoting.clear();
        loop {
            let header = record.header();
            if header.is_raw() || index == header.size() {
                let old = self.old.promote(record, header.size());
                record.set_header(Header::moved_to(old));
                let Some(holder) = self.promoting.pop() else { return Some(old) };
                (record, index) = holder;
                record.set_field(index, old);
                index += 1;
                continue;
            }
            let mut field = record.field(index);
            if field.is_special() {
                field = self.evaluated(field)?;
                record.set_field(index, field);
            }
            if field.is_object() {
                let now = field.header().new_place().unwrap_or(field);
                if now.header().is_old() {
                    record.set_field(index, now);
                } else if now == field && self.may_promote(field.header()) {
                    self.promoting.push((record, index));
                    field.set_header(field.header().tried());
                    (record, index) = (field, 0);
                    continue;
                } else {
                    return None;
                }
            }
            index += 1;
        }
    }

    /// Whether it is of a kind that may grow old, is old enough, and has not been tried yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_promote(&self, header: Header) -> bool {
        let is_due = header.is_aged() || self.pass == Pass::Hasty && !header.is_frozen();
        is_due && is_lasting(header) && !header.is_tried()
    }

    /// The evaluated value that may stand for a cell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluated(&self, mut cell: Value) -> Option<Value> {
        for _ in 0..LONGEST_SHORTCUT {
            if moved(cell).is_some() {
                break;
            }
            cell = self.lasting_result(cell)?;
            if !cell.is_special() {
                return Some(cell);
            }
        }
        None
    }

    /// What may stand for a cell that has not moved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lasting_result(&self, cell: Value) -> Option<Value> {
        let (slot, kind) = (cell.slot(), cell.cell_header().layout().kind());
        if slot.is_pending() {
            let Kind::Selector { id, field } = kind else { return None };
            return selected(cell.captured(0), id, field as usize);
        }
        if kind == Kind::Waiters {
            return None;
        }
        if !slot.is_entry() {
            return Some(slot);
        }
        let (entry, horizon) = (TrailEntry::of_slot(slot), self.horizon?);
        let lasts =
            entry.stamp().is_of(horizon.owner()) && entry.stamp().level() <= horizon.level();
        lasts.then(|| entry.result())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy_object(&mut self, pointer: Value) -> Value {
        let old = pointer.untagged();
        self.move_object(old, old.header().words()).tagged_like(pointer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_object(&mut self, old: Value, words: usize) -> Value {
        if self.heap.lacks(1 + words) {
            self.heap.make_room(1 + words);
        }
        let new = self.heap.copy(old, words);
        old.set_header(Header::moved_to(new));
        new
    }
}

/// Whether it is a constructor, a closure or a number, none of which ever changes, and not too large.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_lasting(header: Header) -> bool {
    header.id() <= id::NEGATIVE_BIG && header.size() <= LARGEST_OBJECT
}

/// The field that a selector would take, if its argument has a permanent result with that field.
/// An object that has moved still has its old fields.
fn selected(mut from: Value, id: u32, field: usize) -> Option<Value> {
    for _ in 0..LONGEST_SHORTCUT {
        if from.is_entry() || !from.is_pointer() {
            return None;
        }
        if !from.is_special() {
            return (moved(from).unwrap_or(from).record_id() == id).then(|| from.field(field));
        }
        from = from.slot();
    }
    None
}
