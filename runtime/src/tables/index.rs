//! Finds things that are kept elsewhere by their hashes.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasherDefault, Hash, Hasher};

use curry_abi::layout::TAG_BITS;

/// Takes one more word into a hash.
#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// For keys that are hashes already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix(hash, byte.into()));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

/// The numbers of the things. Of two with one hash, the later stands under a hash of that.
#[derive(Default)]
pub(super) struct Index(HashMap<u64, usize, BuildHasherDefault<Unchanged>>);

impl Index {
    /// The number of the thing that `is_it` knows. If there is none, that is `new` from now on.
    #[inline]
    pub fn number(
        &mut self,
        mut hash: u64,
        new: usize,
        mut is_it: impl FnMut(usize) -> bool,
    ) -> usize {
        loop {
            match self.0.entry(hash) {
                Entry::Vacant(place) => return *place.insert(new),
                Entry::Occupied(place) if is_it(*place.get()) => return *place.get(),
                Entry::Occupied(_) => hash = rehash(hash),
            }
        }
    }

    pub fn find(&self, mut hash: u64, is_it: impl Fn(usize) -> bool) -> Option<usize> {
        loop {
            match self.0.get(&hash) {
                Some(&number) if !is_it(number) => hash = rehash(hash),
                found => return found.copied(),
            }
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * 20
    }
}

/// A set of rows of words. Those whose last words are neighbouring immediate values share a place,
/// so that a dense set fits into the cache.
pub(super) struct Rows<const N: usize>(HashMap<Block<N>, u64, BuildHasherDefault<Unchanged>>);

#[derive(PartialEq, Eq)]
struct Block<const N: usize>([i64; N]);

impl<const N: usize> Hash for Block<N> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.iter().fold(0, |hash, &word| mix(hash, word as u64)));
    }
}

impl<const N: usize> Default for Rows<N> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<const N: usize> Rows<N> {
    /// Tells whether it is new.
    #[inline]
    pub fn insert(&mut self, mut row: [i64; N]) -> bool {
        let bit = 1 << (row[N - 1] >> TAG_BITS & 63);
        row[N - 1] &= !(63 << TAG_BITS);
        let members = self.0.entry(Block(row)).or_default();
        std::mem::replace(members, *members | bit) & bit == 0
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * (12 + 9 * N)
    }
}

/// It comes to every word before it comes back.
fn rehash(hash: u64) -> u64 {
    hash.wrapping_add(0x9e37_79b9_7f4a_7c15)
}
