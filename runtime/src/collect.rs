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

use crate::heap::Heap;
use crate::limits::{Stop, available_memory};
use crate::machine::Machine;
use crate::options::Options;
use crate::program::{Constant, Info, Kind, id};
use crate::search::Branch;
use crate::trail::{Search, entry, stamp};
use crate::value::{Header, PENDING, Value};

static BLACK_HOLE: Info = Info::cell("a value under evaluation", Kind::BlackHole, 0);

/// The words that may be allocated between two collections, at least.
const SMALLEST_ROOM: usize = 1 << 17;
/// Above this many live words, the system is asked how much memory there is.
const LARGE_HEAP: usize = 1 << 21;
/// How much all expendable constants may keep alive.
const EXPENDABLE_WORDS: usize = 1 << 18;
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
    pub stress: bool,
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

    fn expendable_words(&self) -> usize {
        let most = if self.stress { 64 } else { EXPENDABLE_WORDS };
        most.min(self.limit.map_or(usize::MAX, |bytes| bytes / 256))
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
            _ => (3 * live).clamp(SMALLEST_ROOM, (live + LARGE_HEAP) / 2 * 3),
        };
        if most <= live / 8 { Err(complaint) } else { Ok(wanted.min(most).max(self.wanted)) }
    }
}

struct Collector {
    heap: Heap,
    /// The first of the copied objects whose fields are still the old ones.
    unscanned: Value,
    /// The search, and its newest level, whose entries may replace their cells.
    horizon: Option<(usize, u32)>,
    /// The installed entries that have survived, as one trail, the last one met first.
    entries: Value,
}

impl Machine {
    pub(crate) fn collect(&mut self) {
        self.statistics = self.statistics();
        self.statistics.collections += 1;
        let old_space = self.heap.flip();
        let entries = self.trace();
        self.rebuild_trails(entries);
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

    /// Copies all that lives, and returns the installed entries among it.
    fn trace(&mut self) -> Value {
        self.search().branch = self.branch;
        let mut running = vec![self.current];
        while let Some(demander) = running.last().and_then(|&s| self.searches[s].capsule.demander) {
            running.push(demander);
        }

        let (unscanned, heap) = (self.heap.frontier(), std::mem::take(&mut self.heap));
        let mut collector = Collector { heap, unscanned, horizon: None, entries: Value::NIL };
        self.trace_constants(&mut collector);
        let roots = (self.scheduler.queue.iter_mut())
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
        self.heap = collector.heap;
        collector.entries
    }

    /// Gives up each expendable constant that does not fit beside the earlier ones.
    fn trace_constants(&mut self, collector: &mut Collector) {
        let is_expendable =
            |index: usize| matches!(self.program.constants[index], Constant::Expendable(_));
        let all = self.constants.iter_mut().enumerate();
        all.filter(|it| !is_expendable(it.0)).for_each(|(_, root)| collector.update(root));
        collector.scan();
        let mut room = self.memory.expendable_words();
        for (index, root) in self.constants.iter_mut().enumerate().filter(|it| is_expendable(it.0))
        {
            let before = collector.heap.used();
            collector.update(root);
            collector.scan();
            match room.checked_sub(collector.heap.used() - before) {
                Some(left) => room = left,
                None => {
                    *root = PENDING;
                    self.given_up.push(index);
                }
            }
        }
    }

    /// Only its cell leads to an installed entry, and to newer ones first. So each trail gets a
    /// cell's entries in their old order, and the dead ones cost nothing.
    fn rebuild_trails(&mut self, mut entries: Value) {
        for level in self.searches.iter_mut().flat_map(|search| &mut search.levels) {
            level.trail = Value::NIL;
        }
        while entries != Value::NIL {
            let (entry, (level, search)) = (entries, stamp(entries));
            entries = entry.field(entry::NEXT_ON_TRAIL);
            let trail = &mut self.searches[search].level(level).trail;
            entry.set_field(entry::NEXT_ON_TRAIL, std::mem::replace(trail, entry));
        }
    }

    /// Mends the weak references, while the old space still tells what has moved.
    fn forget_the_dead(&mut self) {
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn moved(pointer: Value) -> Option<Value> {
    pointer.untagged().header().new_place().map(|new| new.tagged_like(pointer))
}

impl Collector {
    fn update(&mut self, root: &mut Value) {
        if root.is_pointer() {
            *root = self.copy(*root);
        }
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
    #[inline(never)]
    fn scan(&mut self) {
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

    /// These name the very cell that they write to. That of an installed entry has moved already.
    fn scan_special(&mut self, object: Value, kind: u32) {
        let (values, place): (&[usize], _) = match kind {
            id::UPDATE_FRAME => (&[0], 1),
            id::INSTALLED_ENTRY => {
                object
                    .set_field(entry::NEXT_ON_TRAIL, std::mem::replace(&mut self.entries, object));
                (&[entry::RESULT, entry::BELOW], entry::CELL)
            }
            _ => (&[entry::RESULT, entry::NEXT_ON_TRAIL], entry::CELL),
        };
        values.iter().for_each(|&index| self.update_field(object, index));
        let cell = object.field(place);
        object.set_field(place, moved(cell).unwrap_or_else(|| self.copy_object(cell)));
    }

    fn update_field(&mut self, object: Value, index: usize) {
        let mut field = object.field(index);
        self.update(&mut field);
        object.set_field(index, field);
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
        header.new_place().unwrap_or_else(|| self.move_object(value, header.size()))
    }

    /// What may stand for a cell that has not moved.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
