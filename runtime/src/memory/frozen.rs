//! Frozen data: evaluated terms outside every heap, which any number of machines read at once.
//!
//! # Invariant
//!
//! *Frozen.* An object whose header is frozen lies in a [`Region`], holds no cell, and points only to
//! frozen objects of that region and of its parts. Once the region is shared, nothing writes to it.
//! A machine that can reach it holds the region, unless that is never dropped.
#![allow(unsafe_code)]

use std::any::Any;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::heap::Heap;
use super::{Header, Memory, Value, id};

/// What a region weighs beside its objects, in words.
const OVERHEAD: usize = 128;

/// A Rust value that Curry only passes on.
#[derive(Clone)]
pub(crate) struct Foreign {
    /// It holds the user's `Arc`, whose content may have no size.
    shared: Arc<dyn Any + Send + Sync>,
    address: usize,
}

impl Foreign {
    pub fn new<T: ?Sized + Send + Sync + 'static>(value: &Arc<T>) -> Self {
        Self { shared: Arc::new(value.clone()), address: Arc::as_ptr(value).addr() }
    }

    pub fn get<T: ?Sized + 'static>(&self) -> Option<&Arc<T>> {
        self.shared.downcast_ref()
    }

    /// The same for all clones of the user's `Arc`.
    pub fn address(&self) -> usize {
        self.address
    }
}

pub(crate) struct Region {
    heap: Heap,
    /// An object holds the address of each.
    foreign: Vec<Arc<Foreign>>,
    /// The regions that its objects point into.
    parts: Vec<Arc<Region>>,
    /// The words in all that its parts keep alive.
    inherited: usize,
    /// The words of the largest region among those that has no parts.
    base: usize,
}

impl Region {
    pub fn new() -> Self {
        let (foreign, parts) = Default::default();
        Self { heap: Heap::new(usize::MAX), foreign, parts, inherited: 0, base: 0 }
    }

    #[inline]
    fn object(&mut self, header: Header, words: &[Value]) -> Value {
        if self.heap.lacks(1 + words.len()) {
            self.heap.make_room(1 + words.len());
        }
        let object = self.heap.bump(header.frozen(), words.len(), drop);
        object.copy_fields(words);
        object
    }

    #[inline]
    pub fn record(&mut self, id: u32, fields: &[Value]) -> Value {
        self.object(Header::record(id, fields.len()), fields)
    }

    /// Of a record or a number. The caller has to replace the pointers in it.
    pub fn copy(&mut self, original: Value) -> Value {
        self.object(original.header(), original.fields())
    }

    pub fn float(&mut self, number: f64) -> Value {
        self.object(Header::raw(id::FLOAT, 1), &[Value::from_bits(number.to_bits())])
    }

    pub fn big(&mut self, number: &BigInt) -> Value {
        if let Some(small @ Value::SMALLEST..=Value::LARGEST) = number.to_i64() {
            return Value::small(small);
        }
        let limbs: Vec<_> = number.iter_u64_digits().map(Value::from_bits).collect();
        let id = if number.sign() == Sign::Minus { id::NEGATIVE_BIG } else { id::POSITIVE_BIG };
        self.object(Header::raw(id, limbs.len()), &limbs)
    }

    pub fn foreign(&mut self, value: Foreign) -> Value {
        let held = Arc::new(value);
        let address = Arc::as_ptr(&held).expose_provenance();
        self.foreign.push(held);
        self.record(id::HOST, &[Value::index(address)])
    }

    /// Lets its objects point into another region.
    pub fn include(&mut self, part: &Arc<Self>) {
        if !is_recent(&self.parts, part) {
            self.inherited = self.inherited.saturating_add(part.weight());
            self.base = self.base.max(part.base());
            self.parts.push(part.clone());
        }
    }

    /// The words that it keeps alive.
    pub fn weight(&self) -> usize {
        self.inherited.saturating_add(self.heap.used() + OVERHEAD)
    }

    fn base(&self) -> usize {
        if self.parts.is_empty() { self.weight() } else { self.base }
    }
}

/// Each version of a value may be a part of the next, so the chain can be long.
impl Drop for Region {
    fn drop(&mut self) {
        while let Some(part) = self.parts.pop() {
            if let Some(mut last) = Arc::into_inner(part) {
                self.parts.append(&mut last.parts);
            }
        }
    }
}

fn is_recent(regions: &[Arc<Region>], region: &Arc<Region>) -> bool {
    regions.iter().rev().take(16).any(|own| Arc::ptr_eq(own, region))
}

impl Memory {
    /// Lets the heap point into a region, for as long as the machine lives.
    pub fn pin(&mut self, region: &Arc<Region>) {
        if !is_recent(&self.pinned, region) {
            self.pinned.push(region.clone());
        }
    }

    pub fn pinned(&self) -> &[Arc<Region>] {
        &self.pinned
    }

    /// Whether a new region had better copy what it needs of the pinned ones than keep them alive:
    /// they have doubled since the last such copy, so much of them may be garbage.
    pub fn pins_too_much(&self) -> bool {
        let sum = |measure: fn(&Region) -> usize| {
            self.pinned.iter().fold(0_usize, |sum, region| sum.saturating_add(measure(region)))
        };
        sum(Region::weight) / 2 > sum(Region::base)
    }

    /// What a hosted object stands for, if it was made of a [`Foreign`].
    #[inline]
    pub fn foreign(&self, object: Value) -> Option<&Foreign> {
        if !object.is_frozen() {
            return self.hosted(object).downcast_ref();
        }
        let address = std::ptr::with_exposed_provenance(object.field(0).as_index());
        // SAFETY: only `Region::foreign` makes a frozen host, with the address of a value that its
        // region holds. By *Frozen*, that region lives as long as this memory.
        Some(unsafe { &*address })
    }
}

impl Value {
    /// Of an evaluated object.
    #[inline(always)]
    pub(crate) fn is_frozen(self) -> bool {
        self.header().is_frozen()
    }
}
