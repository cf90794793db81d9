//! The copying collector. It runs with no Curry code on the native stack, so its roots are exact.
//!
//! It traces from the past to the present: first everything that may need a thunk afresh (parked
//! searches and branches, handlers, constants), then the alternatives from the oldest on, and the
//! running branch last. What it meets for the first time in one of the later steps is out of reach
//! of all earlier ones, and so:
//!
//! - a thunk under evaluation there can drop its arguments and become a *black hole*;
//! - a result of a level that this step and all later ones keep is as good as permanent, and
//!   replaces its cell. So a search forgets the alternatives that it has closed.

use std::rc::Rc;

use crate::heap::{Cursor, Heap};
use crate::limits::{Stop, available_memory};
use crate::machine::Machine;
use crate::options::Options;
use crate::program::{Info, Kind, id};
use crate::search::Branch;
use crate::trail::{Search, entry, stamp};
use crate::value::{Header, Value};

static BLACK_HOLE: Info = Info::cell("a value under evaluation", Kind::BlackHole, 0);

/// The words that may be allocated between two collections, at least.
const SMALLEST_ROOM: usize = 1 << 17;
/// Above this many live words, the system is asked how much memory there is.
const LARGE_HEAP: usize = 1 << 21;
/// Results may lead in a circle, so only so many are skipped at once.
const LONGEST_SHORTCUT: usize = 64;

/// When to collect, and when to give up.
pub(crate) struct Policy {
    pub collection_is_due: bool,
    /// The words that the last collection left.
    pub survivors: usize,
    /// The room without which the interrupted function cannot go on.
    pub wanted: usize,
    /// In bytes: the limit that was asked for, and what the system has, once it was asked.
    limit: Option<usize>,
    available: Option<usize>,
    stress: bool,
}

impl Policy {
    pub fn new(options: &Options) -> Self {
        let (limit, stress) = (options.max_memory, options.stress);
        Self { collection_is_due: false, survivors: 0, wanted: 0, limit, available: None, stress }
    }

    pub fn first_budget(&self) -> usize {
        if self.stress {
            8
        } else {
            SMALLEST_ROOM.min(self.limit.map_or(usize::MAX, |n| n / 16 + 8))
        }
    }

    /// Under stress, calls unwind early too.
    pub fn stack_floor(&self, floor: usize) -> usize {
        if self.stress {
            floor.max(crate::stack::pointer().saturating_sub(24 << 10))
        } else {
            floor
        }
    }

    /// The bytes that there are for `bytes` in use, and the complaint if that is too much.
    pub fn ceiling(&mut self, bytes: usize) -> (usize, Stop) {
        if bytes > 8 * LARGE_HEAP && self.available.is_none() {
            self.available = Some(available_memory().map_or(usize::MAX, |free| free / 8 * 7));
        }
        match (self.limit, self.available.unwrap_or(usize::MAX)) {
            (Some(limit), available) if limit <= available => (limit, Stop::MemoryLimit(limit)),
            (_, available) => (available, Stop::OutOfMemory),
        }
    }

    /// How much may be allocated before the next collection. All of it may survive, and then it is
    /// there twice.
    fn room(&mut self, live: usize, collections: u64) -> Result<usize, Stop> {
        let (bytes, complaint) = self.ceiling(8 * live);
        let most = (bytes / 16).saturating_sub(live);
        let wanted = match live {
            // Now and then more, or a call that allocates before it polls would never get going.
            _ if self.stress => {
                live * live / (live + 2048) / 2 + (8 << (collections.trailing_zeros() / 2).min(16))
            }
            ..LARGE_HEAP => (3 * live).clamp(SMALLEST_ROOM, 3 * LARGE_HEAP / 2),
            _ => live + live / 2,
        };
        if most <= live / 8 { Err(complaint) } else { Ok(wanted.min(most).max(self.wanted)) }
    }
}

struct Collector<'heap> {
    heap: &'heap mut Heap,
    cursor: Cursor,
    /// The search, and its newest level, whose entries may replace their cells.
    horizon: Option<(usize, u32)>,
}

impl Machine {
    pub(crate) fn collect(&mut self) {
        self.statistics = self.statistics();
        self.statistics.collections += 1;
        let old_space = self.heap.flip();
        self.trace();
        self.forget_the_dead();

        let live = self.heap.used();
        let beside =
            self.searches.iter().map(Search::words).sum::<usize>() + self.scheduler.queue.len();
        let room = self.memory.room(live + beside, self.statistics.collections).unwrap_or_else(
            |complaint| {
                self.stopped = Some(complaint);
                0
            },
        );
        self.heap.settle(old_space, room, !self.memory.stress);
        (self.memory.survivors, self.memory.collection_is_due) = (live, false);
        self.statistics.most_live_bytes = self.statistics.most_live_bytes.max(8 * live as u64);
        self.commit_if_alone();
    }

    fn trace(&mut self) {
        self.search().branch = self.branch;
        let mut running = vec![self.current];
        while let Some(demander) = running.last().and_then(|&s| self.searches[s].capsule.demander) {
            running.push(demander);
        }

        let mut collector =
            Collector { heap: &mut self.heap, cursor: Cursor::default(), horizon: None };
        let roots = (self.constants.iter_mut().chain(&mut self.scheduler.queue))
            .chain([&mut self.scheduler.goal])
            .chain(&mut self.io.candidate)
            .chain(self.io.references.values_mut());
        roots.for_each(|root| collector.update(root));
        for (place, search) in self.searches.iter_mut().enumerate() {
            search.levels.iter_mut().for_each(|level| collector.update(&mut level.node));
            collector.update(&mut search.capsule.value);
            collector.update(&mut search.capsule.function);
            if place != 0 && search.capsule.demander.is_none() {
                for alternative in &mut search.alternatives {
                    collector.update(&mut alternative.choice);
                    collector.update_branch(&mut alternative.branch);
                }
                collector.update_branch(&mut search.branch);
            }
        }
        collector.scan();

        for &place in running.iter().rev() {
            let search = &mut self.searches[place];
            // An inner search may see less of an outer one than that sees itself.
            let is_innermost = place == self.current;
            collector.horizon = None;
            collector.update(&mut search.capsule.cursor);
            collector.scan();
            for alternative in &mut search.alternatives {
                collector.horizon = is_innermost.then_some((place, alternative.level));
                if is_innermost {
                    collector.trace_branch(&mut alternative.branch, Some(&mut alternative.choice));
                } else {
                    // A search that is older than this choice may need its thunks afresh.
                    collector.update(&mut alternative.choice);
                    collector.update_branch(&mut alternative.branch);
                    collector.scan();
                }
            }
            collector.horizon = is_innermost.then_some((place, search.top()));
            collector.trace_branch(&mut search.branch, is_innermost.then_some(&mut self.value));
        }
        self.branch = std::mem::replace(&mut self.search().branch, Branch::EMPTY);
    }

    /// Mends the weak references, while the old space still tells what has moved.
    fn forget_the_dead(&mut self) {
        for level in self.searches.iter_mut().flat_map(|search| &mut search.levels) {
            level.trail = surviving_trail(level.trail);
        }
        for place in 1..self.searches.len() {
            let search = &mut self.searches[place];
            if search.serial.is_some() {
                match moved(search.capsule.handle) {
                    Some(handle) => search.capsule.handle = handle,
                    None => self.close_search(place),
                }
            }
        }
        let mut kept = 0;
        self.hosts.retain_mut(|(object, _): &mut (Value, Rc<_>)| {
            let Some(new) = moved(*object) else { return false };
            new.set_field(0, Value::index(kept));
            (*object, kept) = (new, kept + 1);
            true
        });
    }
}

impl Search {
    fn words(&self) -> usize {
        (size_of::<Self>() + size_of_val(&*self.levels)) / 8 + 6 * self.alternatives.len()
    }
}

/// An installed entry survives with its cell, since only that leads to it.
fn surviving_trail(mut old: Value) -> Value {
    let (mut first, mut last) = (Value::NIL, None::<Value>);
    while old != Value::NIL {
        if let (Some(entry), Some(cell)) = (moved(old), moved(old.field(entry::CELL))) {
            entry.set_fields(entry::CELL, [cell, Value::NIL]);
            match last.replace(entry) {
                Some(last) => last.set_field(entry::NEXT_ON_TRAIL, entry),
                None => first = entry,
            }
        }
        old = old.field(entry::NEXT_ON_TRAIL);
    }
    first
}

#[inline(always)]
fn moved(pointer: Value) -> Option<Value> {
    pointer.untagged().header().new_place().map(|new| new.tagged_like(pointer))
}

impl Collector<'_> {
    fn update(&mut self, root: &mut Value) {
        *root = self.copy(*root);
    }

    fn update_branch(&mut self, branch: &mut Branch) {
        for root in [&mut branch.continuation, &mut branch.threads, &mut branch.handlers] {
            self.update(root);
        }
    }

    fn trace_branch(&mut self, branch: &mut Branch, value: Option<&mut Value>) {
        // A handler may enter again what an error left half evaluated.
        self.update(&mut branch.handlers);
        self.scan();
        let mut frame = branch.continuation;
        while frame != Value::NIL && moved(frame).is_none() {
            if frame.record_id() == id::UPDATE_FRAME && moved(frame.field(1)).is_none() {
                frame.field(1).untagged().set_header(Header::cell(&BLACK_HOLE));
            }
            frame = frame.field(0);
        }
        self.update(&mut branch.continuation);
        self.update(&mut branch.threads);
        value.into_iter().for_each(|value| self.update(value));
        self.scan();
    }

    /// Copies what the copied objects point to, until there is nothing more.
    fn scan(&mut self) {
        while let Some(object) = self.heap.object_at(&mut self.cursor) {
            let header = object.header();
            let words = header.words();
            self.cursor.skip(words);
            if header.is_cell() || !header.is_raw() && header.id() < id::UPDATE_FRAME {
                for index in 0..words {
                    object.set_field(index, self.copy(object.field(index)));
                }
            } else if !header.is_raw() {
                self.scan_special(object, header.id());
            }
        }
    }

    /// These name the very cell that they will write to, or hold it weakly.
    fn scan_special(&mut self, object: Value, kind: u32) {
        let (strong, cell): (&[usize], _) = match kind {
            id::UPDATE_FRAME => (&[0], Some(1)),
            id::INSTALLED_ENTRY => (&[entry::RESULT, entry::BELOW], None),
            _ => (&[entry::RESULT, entry::NEXT_ON_TRAIL], Some(entry::CELL)),
        };
        for &index in strong {
            object.set_field(index, self.copy(object.field(index)));
        }
        if let Some(index) = cell {
            let cell = object.field(index);
            object.set_field(index, moved(cell).unwrap_or_else(|| self.copy_object(cell)));
        }
    }

    #[inline(always)]
    fn copy(&mut self, mut value: Value) -> Value {
        let mut skipped = 0;
        loop {
            if !value.is_pointer() {
                return value;
            }
            if let Some(new) = moved(value) {
                return new;
            }
            if value.is_cell()
                && skipped < LONGEST_SHORTCUT
                && let Some(result) = self.lasting_result(value)
            {
                (value, skipped) = (result, skipped + 1);
                continue;
            }
            return self.copy_object(value);
        }
    }

    /// What may stand for a cell that has not moved.
    #[inline(always)]
    fn lasting_result(&self, cell: Value) -> Option<Value> {
        let (slot, kind) = (cell.slot(), cell.info().kind);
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
        let ((level, owner), (search, horizon)) = (stamp(slot.untagged()), self.horizon?);
        (owner == search && level <= horizon).then(|| slot.untagged().field(entry::RESULT))
    }

    #[inline(always)]
    fn copy_object(&mut self, pointer: Value) -> Value {
        let old = pointer.untagged();
        let header = old.header();
        let words = header.words();
        if self.heap.lacks(1 + words) {
            self.heap.make_room(1 + words);
        }
        let new = self.heap.bump(header, words);
        new.copy_words_from(old, words);
        old.set_header(Header::moved_to(new));
        new.tagged_like(pointer)
    }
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
