//! Memory for objects: bump allocation in chunks.
//!
//! The first chunk is small, so that a short search is cheap to start, and later ones grow with the
//! heap. Running out of budget never stops an allocation; it only asks for a collection.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};

use super::{Header, Value};

const WORD: usize = size_of::<Value>();
/// The words that the collector copies at once.
const BLOCK: usize = 4;
const FIRST_CHUNK: usize = 120;
const LARGEST_CHUNK: usize = 1 << 20;

/// # Invariants
///
/// 1. *Room.* The words from `next` to `end` lie in the `newest` chunk, and no object uses them.
/// 2. *Slack.* A chunk has a `BLOCK` more than its `words`, which no object uses. The word after
///    its last object, once it is not the newest, is a forwarding address to the next one.
#[derive(Default)]
pub(super) struct Heap {
    next: usize,
    end: usize,
    /// Apart from the others, so that a short search allocates no list of chunks.
    newest: Option<Chunk>,
    older: Vec<Chunk>,
    spare: Vec<Chunk>,
    /// The words in use in the older chunks.
    filled: usize,
    /// How many words may be in use before a collection is due.
    budget: usize,
}

pub(super) struct Chunk {
    start: usize,
    words: usize,
    layout: Layout,
}

impl Chunk {
    pub const ALIGNED_WORDS: usize = 1 << 16;

    fn new(words: usize) -> Self {
        Self::with(words, (words + BLOCK) * WORD, WORD)
    }

    /// One of so many parts that are aligned to their size. It has no *Slack*.
    pub fn aligned(parts: usize) -> Self {
        let words = parts * Self::ALIGNED_WORDS;
        Self::with(words, words * WORD, Self::ALIGNED_WORDS * WORD)
    }

    /// The place of an object that begins at that word.
    #[inline(always)]
    pub fn word(&self, index: usize) -> Value {
        debug_assert!(index < self.words);
        Value::from_bits((self.start + index * WORD) as u64)
    }

    fn with(words: usize, bytes: usize, alignment: usize) -> Self {
        let layout =
            Layout::from_size_align(bytes, alignment).expect("an object is smaller than memory");
        // SAFETY: no chunk is empty, so the layout's size is not zero.
        let start = unsafe { alloc::alloc(layout) };
        if start.is_null() {
            alloc::handle_alloc_error(layout);
        }
        #[cfg(target_os = "linux")]
        ask_for_huge_pages(start, layout.size());
        Self { start: start.expose_provenance(), words, layout }
    }
}

/// A large heap otherwise spends much of its time on page faults and address translation.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(start: *mut u8, bytes: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: i32 = 14;
    unsafe extern "C" {
        fn madvise(start: *mut u8, bytes: usize, advice: i32) -> i32;
    }
    let skipped = start.align_offset(HUGE_PAGE);
    let covered = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if covered > 0 {
        // SAFETY: the range lies in a chunk that we own, and this advice changes no contents.
        unsafe { madvise(start.add(skipped), covered, MADV_HUGEPAGE) };
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        let start = std::ptr::with_exposed_provenance_mut(self.start);
        // SAFETY: `Chunk::with` allocated it with this layout, and by *Live* nothing points into it.
        unsafe { alloc::dealloc(start, self.layout) }
    }
}

impl Heap {
    pub fn new(budget: usize) -> Self {
        Self { budget, ..Self::default() }
    }

    #[inline(always)]
    pub fn lacks(&self, words: usize) -> bool {
        self.next + words * WORD > self.end
    }

    /// Takes room for a header and `size` words, which `lacks` has shown to be there. The frontier
    /// moves only after `fill`, so that a run of objects reads and writes it once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump(&mut self, header: Header, size: usize, fill: impl FnOnce(Value)) -> Value {
        debug_assert!(!self.lacks(1 + size));
        let object = self.frontier();
        object.set_header(header);
        fill(object);
        self.next = object.neighbour(size).bits() as usize;
        object
    }

    /// Finds room for `words`, and tells whether that is over budget.
    #[cold]
    pub fn make_room(&mut self, words: usize) -> bool {
        let used = self.used();
        let over_budget = used + words > self.budget;
        let fits = |chunk: &Chunk| self.next + words * WORD <= chunk.start + chunk.words * WORD;
        if !self.newest.as_ref().is_some_and(fits) {
            self.add_chunk(words, used);
        }
        self.limit_room(if over_budget { usize::MAX } else { self.budget - used });
        over_budget
    }

    fn add_chunk(&mut self, words: usize, used: usize) {
        self.filled = used;
        let chunk = match self.spare.iter().rposition(|chunk| chunk.words >= words) {
            Some(place) => self.spare.remove(place),
            None => {
                let growth = match used {
                    ..0x8000 => 3 * used,
                    0x8000..0x10_0000 => (used / 4).max(0x1_0000),
                    _ => LARGEST_CHUNK,
                };
                Chunk::new(growth.clamp(FIRST_CHUNK, LARGEST_CHUNK).max(words))
            }
        };
        if let Some(full) = self.newest.take() {
            self.frontier().set_header(Header::moved_to(Value::from_bits(chunk.start as u64)));
            self.older.push(full);
        }
        self.next = chunk.start;
        self.newest = Some(chunk);
    }

    fn limit_room(&mut self, words: usize) {
        self.end = self.newest.as_ref().map_or(0, |chunk| {
            let wanted = self.next.saturating_add(words.saturating_mul(WORD));
            wanted.min(chunk.start + chunk.words * WORD)
        });
    }

    /// The words that objects take up.
    pub fn used(&self) -> usize {
        self.filled + self.newest.as_ref().map_or(0, |chunk| (self.next - chunk.start) / WORD)
    }

    /// Starts an empty space for the collector to copy into, and returns the old one.
    pub fn flip(&mut self) -> Vec<Chunk> {
        (self.next, self.end, self.filled, self.budget) = (0, 0, 0, usize::MAX);
        let mut old = std::mem::take(&mut self.older);
        old.extend(self.newest.take());
        self.make_room(1);
        old
    }

    /// Ends a collection. Of the old space, it keeps so many words for the next cycle.
    pub fn settle(&mut self, old: Vec<Chunk>, room: usize, spare_words: usize) {
        let live = self.used();
        self.budget = live + room;
        self.limit_room(room);
        self.spare.extend(old.into_iter().rev().filter(|_| spare_words > 0));
        let (mut kept, needed) = (0, spare_words + (1 << 16));
        let surplus = self.spare.iter().rposition(|chunk| {
            kept += chunk.words;
            kept > needed
        });
        self.spare.drain(..surplus.unwrap_or(0));
    }

    /// Copies an object of `size` words after its header into room that `lacks` has shown.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy(&mut self, object: Value, size: usize) -> Value {
        let (from, to) = (object.bits() as usize, self.next);
        self.next += (1 + size) * WORD;
        let copy = |words| {
            // SAFETY: these words start at the object (*Live*) and at the room for it (*Room*). They
            // are less than a block too many, which by *Slack* lie in the chunks and do no harm.
            unsafe { std::ptr::copy_nonoverlapping(from as *const Value, to as *mut Value, words) }
        };
        // A constant length makes a few moves of it, and not a call.
        if size < BLOCK {
            copy(BLOCK);
        } else if size < 2 * BLOCK {
            copy(2 * BLOCK);
        } else {
            copy(1 + size);
        }
        Value::from_bits(to as u64)
    }

    /// Where the next object is going to be, or a forwarding address to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn frontier(&self) -> Value {
        Value::from_bits(self.next as u64)
    }
}
