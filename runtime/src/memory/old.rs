//! The old generation: data that is evaluated throughout, and has outlived two collections.
//!
//! Such an object never changes and holds no cell, so it cannot come to point to a young one, and
//! no write needs a barrier. It is promoted after its parts, so all pointers here lead backwards.
//! One pass from the end therefore finds all that the marked objects reach, and one from the start
//! slides the live ones together, in place.

use super::heap::Chunk;
use super::{Header, Value};

/// A block is aligned to its size, and its first word is its place in the list.
const BLOCK_WORDS: usize = Chunk::ALIGNED_WORDS;
/// Aligning wastes as many addresses as a block has, so several are allocated together.
const BLOCKS_PER_CHUNK: usize = 16;
/// A larger object stays young.
pub(super) const LARGEST_OBJECT: usize = BLOCK_WORDS / 16;

#[derive(Default)]
pub(super) struct Old {
    chunks: Vec<Chunk>,
    blocks: Vec<Block>,
    words: usize,
}

struct Block {
    start: Value,
    used: usize,
    /// The rest is for a major collection. A bit for the header of each live object, and for each
    /// of its words.
    headers: Vec<u64>,
    live: Vec<u64>,
    /// The live words before each 64.
    before: Vec<u32>,
    /// The block and the word to which its first live object moves.
    target: (usize, usize),
}

impl Block {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self, index: usize) -> Value {
        Value::from_bits(self.start.bits() + 8 * index as u64)
    }
}

/// The place of an object's block, and the object's word in it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn locate(object: Value) -> (usize, usize) {
    let word = object.bits() as usize / 8 % BLOCK_WORDS;
    let first = Value::from_bits(object.bits() - 8 * word as u64);
    (first.header().size(), word)
}

impl Old {
    /// Dead or alive.
    pub fn words(&self) -> usize {
        self.words
    }

    /// Copies a record whose fields are immediate or old.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn promote(&mut self, young: Value, size: usize) -> Value {
        if self.blocks.last().is_none_or(|block| block.used + 1 + size > BLOCK_WORDS) {
            self.add_block();
        }
        let block = self.blocks.last_mut().expect("there is one now");
        let old = block.word(block.used);
        (block.used, self.words) = (block.used + 1 + size, self.words + 1 + size);
        old.set_header(young.header().made_old());
        old.copy_words_from(young, size);
        old
    }

    #[cold]
    fn add_block(&mut self) {
        let place = self.blocks.len();
        if place == self.chunks.len() * BLOCKS_PER_CHUNK {
            self.chunks.push(Chunk::aligned(BLOCKS_PER_CHUNK));
        }
        let chunk = &self.chunks[place / BLOCKS_PER_CHUNK];
        let start = chunk.word(place % BLOCKS_PER_CHUNK * BLOCK_WORDS);
        start.set_header(Header::raw(0, place));
        let (headers, live, before) = Default::default();
        self.blocks.push(Block { start, used: 1, headers, live, before, target: (0, 0) });
    }

    pub fn begin_marking(&mut self) {
        for block in &mut self.blocks {
            block.headers = vec![0; block.used.div_ceil(64)];
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&mut self, object: Value) {
        let (block, word) = locate(object);
        self.blocks[block].headers[word / 64] |= 1 << (word % 64);
    }

    /// Marks all that the marked objects reach, and decides where each is going to move. Tells
    /// how many words are live.
    pub fn plan(&mut self) -> usize {
        for place in (0..self.blocks.len()).rev() {
            let mut live = vec![0; self.blocks[place].headers.len()];
            for group in (0..live.len()).rev() {
                let mut unseen = u64::MAX;
                while let Some(bit) = (self.blocks[place].headers[group] & unseen).checked_ilog2() {
                    unseen = (1 << bit) - 1;
                    let word = 64 * group + bit as usize;
                    let object = self.blocks[place].word(word);
                    set_bits(&mut live, word, 1 + object.header().size());
                    pointers(object).for_each(|index| self.mark(object.field(index)));
                }
            }
            self.blocks[place].live = live;
        }
        let (mut target, mut live) = ((0, 1), 0);
        for block in &mut self.blocks {
            let mut words = 0;
            let count = |bits: &u64| {
                words += bits.count_ones();
                words - bits.count_ones()
            };
            block.before = block.live.iter().map(count).collect();
            if target.1 + words as usize > BLOCK_WORDS {
                target = (target.0 + 1, 1);
            }
            block.target = target;
            target.1 += words as usize;
            live += words as usize;
        }
        live
    }

    /// Where a live object is going to be, by the plan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new_place(&self, object: Value) -> Value {
        let (block, word) = locate(object);
        let block = &self.blocks[block];
        let earlier = (block.live[word / 64] & ((1 << (word % 64)) - 1)).count_ones();
        let offset = (block.before[word / 64] + earlier) as usize;
        self.blocks[block.target.0].word(block.target.1 + offset)
    }

    /// Carries the plan out. An object moves only over dead ones and those that have moved.
    pub fn compact(&mut self) {
        let mut used = vec![1; self.blocks.len()];
        for block in &self.blocks {
            let (target, mut next) = (&self.blocks[block.target.0], block.target.1);
            for (group, mut bits) in block.headers.iter().copied().enumerate() {
                while bits != 0 {
                    let object = block.word(64 * group + bits.trailing_zeros() as usize);
                    let (header, moved) = (object.header(), target.word(next));
                    moved.set_header(header);
                    moved.copy_words_from(object, header.size());
                    for index in pointers(moved) {
                        moved.set_field(index, self.new_place(moved.field(index)));
                    }
                    (bits, next) = (bits & (bits - 1), next + 1 + header.size());
                }
            }
            used[block.target.0] = next;
        }
        self.blocks.truncate(used.iter().rposition(|&used| used > 1).map_or(0, |last| last + 1));
        self.chunks.truncate(self.blocks.len().div_ceil(BLOCKS_PER_CHUNK));
        self.words = used.iter().map(|used| used - 1).sum();
        for (block, used) in self.blocks.iter_mut().zip(used) {
            (block.headers, block.live, block.before) = Default::default();
            block.used = used;
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn pointers(object: Value) -> impl Iterator<Item = usize> {
    let size = if object.header().is_raw() { 0 } else { object.header().size() };
    (0..size).filter(move |&index| object.field(index).is_object())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn set_bits(bits: &mut [u64], mut first: usize, mut count: usize) {
    while count > 0 {
        let here = count.min(64 - first % 64);
        bits[first / 64] |= u64::MAX >> (64 - here) << (first % 64);
        (first, count) = (first + here, count - here);
    }
}
