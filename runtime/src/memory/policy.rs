//! When to collect, and when to give up.

use super::stack;
use crate::limits::{Stop, available_memory};
use crate::options::Options;

/// The words that may be allocated between two collections, at least.
const SMALLEST_ROOM: usize = 1 << 17;
/// Above this many live words, the system is asked how much memory there is.
const LARGE_HEAP: usize = 1 << 21;
/// How much all expendable constants may keep alive.
const EXPENDABLE_WORDS: usize = 1 << 18;

pub(crate) struct Policy {
    /// In bytes: the limit that was asked for, and what the system has, once it was asked.
    limit: Option<usize>,
    available: Option<usize>,
    stress: bool,
}

impl Policy {
    pub fn new(options: &Options) -> Self {
        Self { limit: options.max_memory, available: None, stress: options.stress }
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

    /// How much may be allocated before the next collection. All of it may survive, and then it is
    /// there twice. `held` is the bytes outside the heap, which are never copied.
    pub(super) fn room(
        &mut self,
        live: usize,
        held: usize,
        collections: u64,
    ) -> Result<usize, Stop> {
        let (bytes, complaint) = self.ceiling(8 * live + held);
        let most = (bytes.saturating_sub(held) / 16).saturating_sub(live);
        let wanted = match live {
            // Now and then more, or a call that allocates before it polls would never get going.
            _ if self.stress => {
                live * live / (live + 2048) / 2 + (8 << (collections.trailing_zeros() / 2).min(16))
            }
            _ => (3 * live).clamp(SMALLEST_ROOM, (live + LARGE_HEAP) / 2 * 3),
        };
        if most <= live / 8 { Err(complaint) } else { Ok(wanted.min(most)) }
    }
}
