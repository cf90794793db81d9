//! When to collect, and when to give up.

use super::stack;
use crate::limits::{Stop, available_memory};
use crate::options::Options;

/// The words that may be allocated between two collections, at least.
const SMALLEST_ROOM: usize = 1 << 17;
/// Above this many live words, there are two generations, and the system is asked for its memory.
const LARGE_HEAP: usize = 1 << 21;
/// How much all expendable constants may keep alive.
const EXPENDABLE_WORDS: usize = 1 << 18;

/// The words that there were when a collection began.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    /// Since the one before.
    pub allocated: usize,
    /// The young ones that had outlived that, if it was one of a large heap.
    pub aged: usize,
    pub old: usize,
    /// The young ones that the one before left, whatever their age.
    pub young: usize,
    /// The bytes outside the heap that have outlived it. They are never copied.
    pub held: usize,
}

#[derive(Clone)]
pub(crate) struct Policy {
    /// In bytes: the limit that was asked for, and what the system has, once it was asked.
    limit: Option<usize>,
    available: Option<usize>,
    stress: bool,
    /// The room that data on its way to the old generation gets.
    nursery: usize,
    /// The old words that the last major collection left, and whether it found most new ones dead.
    old_survivors: usize,
    was_wasteful: bool,
    /// Whether most of what was allocated has survived, so that it had better be promoted at once.
    is_hasty: bool,
}

impl Policy {
    pub fn new(options: &Options) -> Self {
        let (limit, stress) = (options.max_memory, options.stress);
        Self {
            limit,
            available: None,
            stress,
            nursery: LARGE_HEAP,
            old_survivors: 0,
            was_wasteful: false,
            is_hasty: false,
        }
    }

    pub fn is_stressed(&self) -> bool {
        self.stress
    }

    pub(super) fn first_budget(&self) -> usize {
        if self.stress {
            8
        } else {
            SMALLEST_ROOM.min(self.limit.map_or(usize::MAX, |n| n / 16 + 8))
        }
    }

    pub fn expendable_words(&self) -> usize {
        let most = if self.stress { 64 } else { EXPENDABLE_WORDS };
        most.min(self.limit.map_or(usize::MAX, |bytes| bytes / 256))
    }

    /// Under stress, calls unwind early too.
    pub fn stack_floor(&self) -> usize {
        let floor = stack::floor();
        if self.stress { floor.max(stack::pointer().saturating_sub(24 << 10)) } else { floor }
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

    /// How many more bytes may be held outside the heap before the next collection, if so many are live.
    pub(super) fn room_beside(&self, live: usize) -> usize {
        let most = self.limit.or(self.available).map_or(usize::MAX, |bytes| bytes / 8);
        live.max(8 * SMALLEST_ROOM).min(most)
    }

    pub(super) fn is_large(&self, young: usize) -> bool {
        self.stress || young > LARGE_HEAP.min(self.limit.map_or(usize::MAX, |bytes| bytes / 64))
    }

    pub(super) fn wants_major(&self, old: usize, collections: u64) -> bool {
        let slack = if self.stress && collections.is_multiple_of(5) { 0 } else { LARGE_HEAP };
        let growth = if self.is_hasty && !self.stress { 12 } else { 7 };
        old > self.old_survivors / 4 * growth + slack
    }

    pub(super) fn note_major(&mut self, old: usize, live: usize) {
        self.was_wasteful = 2 * (old - live) > old.saturating_sub(self.old_survivors);
        self.old_survivors = live;
    }

    pub(super) fn wants_compaction(&self, old: usize, live: usize) -> bool {
        self.stress || 8 * (old - live) > old
    }

    pub(super) fn is_hasty(&self) -> bool {
        self.is_hasty
    }

    /// How much may be allocated before the next collection. All of it may survive, and then it is
    /// there twice, like all that is young.
    pub(super) fn room(
        &mut self,
        before: Census,
        young: usize,
        old: usize,
        collections: u64,
    ) -> Result<usize, Stop> {
        let (bytes, complaint) = self.ceiling(8 * (young + old) + before.held);
        let most = (bytes.saturating_sub(before.held + 8 * old) / 16).saturating_sub(young);
        let promoted = old.saturating_sub(before.old);
        if before.allocated > 0 {
            let survived = (young + promoted).saturating_sub(before.young);
            self.is_hasty = match self.stress {
                true => collections % 8 > 4,
                false => {
                    2 * survived > before.allocated
                        && !self.was_wasteful
                        && young + old > 2 * SMALLEST_ROOM
                }
            };
        }
        // What is copied again and again has to be paid for by allocation.
        let is_mostly_staying = 4 * promoted < before.aged || old == 0 && !self.is_large(young);
        let staying =
            if is_mostly_staying { young } else { young.min(before.aged.saturating_sub(promoted)) };
        let wanted = (3 * staying).clamp(SMALLEST_ROOM, (staying + LARGE_HEAP) / 2 * 3);
        // Beside much old data, more room makes little difference to the memory in all.
        let mut wanted = wanted.max((16 * staying).min(old / 10));
        if self.stress {
            // Now and then more, or a call that allocates before it polls would never get going.
            let live = young + old;
            wanted =
                live * live / (live + 2048) / 2 + (8 << (collections.trailing_zeros() / 2).min(16));
        } else if (old > 0 || self.is_large(young)) && before.allocated > 0 {
            // Where much survives, it gets more time to die. Otherwise the nursery fits the cache.
            let is_crowded = 12 * (young - staying) > before.allocated;
            let nursery = if is_crowded { 2 * self.nursery } else { self.nursery / 2 };
            self.nursery = nursery.clamp(SMALLEST_ROOM, LARGE_HEAP.max(old / 8));
            wanted = wanted.max(self.nursery);
        }
        if most <= young / 8 + old / 64 { Err(complaint) } else { Ok(wanted.min(most)) }
    }
}
