//! Hashes and compares ground terms.
//!
//! A term here may still hold cells, but only those with permanent results. So it reads the same in
//! every branch, and a table can keep it as it is.

use std::cmp::Ordering;
use std::rc::Rc;

use super::index::mix;
use crate::memory::{Foreign, Memory, Value, id};

/// In constructors with fields.
const LARGE_FROZEN: usize = 64;

/// Why a table cannot take a term as it is.
#[derive(Clone, Copy)]
pub(super) enum Flaw {
    Unevaluated,
    /// It holds a function or an `IORef`.
    Opaque,
}

/// Walks over terms. It only keeps its stacks from one walk to the next.
#[derive(Default)]
pub(super) struct Walker {
    parts: Vec<Value>,
    pairs: Vec<(Value, Value)>,
}

/// Follows permanent results.
#[inline]
pub(super) fn settled(mut value: Value) -> Value {
    // `let x = x` leads in a circle.
    for _ in 0..64 {
        if !value.is_special() || value.slot().is_pending() || value.slot().is_entry() {
            break;
        }
        value = value.slot();
    }
    value
}

impl Walker {
    /// The hash of a term, and how many words it has. Unless it `is_normal`, it may have a cycle.
    #[inline]
    pub fn hash(
        &mut self,
        memory: &Memory,
        term: Value,
        is_normal: bool,
    ) -> Result<(u64, usize), Flaw> {
        self.hash_parts::<false>(memory, term, is_normal)
    }

    /// Like `hash`, but a large frozen part counts by its address, so that its size costs nothing.
    /// An equal argument at another address then gets a table of its own, with the same values.
    #[inline]
    pub fn hash_argument(
        &mut self,
        memory: &Memory,
        term: Value,
        is_normal: bool,
    ) -> Result<(u64, usize), Flaw> {
        self.hash_parts::<true>(memory, term, is_normal)
    }

    #[inline]
    fn hash_parts<const BY_ADDRESS: bool>(
        &mut self,
        memory: &Memory,
        term: Value,
        is_normal: bool,
    ) -> Result<(u64, usize), Flaw> {
        if !term.is_pointer() {
            return Ok((mix(0, term.bits()), 1));
        }
        let most = if is_normal { usize::MAX } else { memory.used_words() };
        let (mut hash, mut words) = (0, 0);
        // From this height of the stack on, parts lie in a frozen one that is small.
        let mut in_small = usize::MAX;
        self.parts.clear();
        self.parts.push(term);
        while let Some(part) = self.parts.pop() {
            let part = settled(part);
            words += 1;
            if BY_ADDRESS && self.parts.len() < in_small {
                in_small = usize::MAX;
            }
            if part.is_special() || words > most {
                return Err(Flaw::Unevaluated);
            } else if !part.is_object() {
                hash = mix(hash, part.bits());
                continue;
            }
            if BY_ADDRESS && in_small == usize::MAX && part.is_frozen() {
                let mut budget = LARGE_FROZEN;
                if !fits(part, &mut budget) {
                    (hash, words) = (mix(hash, part.bits()), words + LARGE_FROZEN);
                    continue;
                }
                in_small = self.parts.len();
            }
            hash = mix(hash, part.record_id().into());
            if part.is_data() {
                self.parts.extend(part.fields().iter().rev());
            } else if part.header().is_raw() {
                hash = part.fields().iter().fold(hash, |hash, word| mix(hash, word.bits()));
                words += part.header().size();
            } else if part.has_id(id::HOST) {
                hash = mix(hash, host_identity(memory, part) as u64);
            } else {
                return Err(Flaw::Opaque);
            }
        }
        Ok((hash, words))
    }

    /// For terms that have a hash.
    #[inline]
    pub fn are_equal(&mut self, memory: &Memory, a: Value, b: Value) -> bool {
        let hosts = |a, b| host_identity(memory, a).cmp(&host_identity(memory, b));
        a == b || a.is_pointer() && self.compare(a, b, hosts).is_eq()
    }

    /// Puts terms that have a hash into the order of derived instances of `Ord`.
    pub fn sort(&mut self, terms: &mut [Value]) {
        if terms.iter().all(|term| !term.is_pointer()) {
            terms.sort_unstable_by_key(|term| term.bits() as i64);
        } else if terms.iter().all(|&term| flat(term).is_some()) {
            terms.sort_by_cached_key(|&term| flat(term));
        } else {
            terms.sort_by(|&a, &b| self.compare(a, b, |_, _| Ordering::Equal));
        }
    }

    fn compare(
        &mut self,
        a: Value,
        b: Value,
        hosts: impl Fn(Value, Value) -> Ordering,
    ) -> Ordering {
        self.pairs.clear();
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            let (a, b) = (settled(a), settled(b));
            let order = match (sort_of(a), sort_of(b)) {
                _ if a == b => continue,
                (id::POSITIVE_BIG, id::POSITIVE_BIG) => a.compare_ints(b),
                (id::FLOAT, id::FLOAT) => a.as_float().total_cmp(&b.as_float()),
                (id::HOST, id::HOST) => hosts(a, b),
                (x, y) if x != y => x.cmp(&y),
                _ if !a.is_object() || !b.is_object() => a.bits().cmp(&b.bits()),
                _ => {
                    let fields = a.fields().iter().copied().zip(b.fields().iter().copied());
                    self.pairs.extend(fields.rev());
                    continue;
                }
            };
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}

/// Whether a frozen term has no more constructors with fields than that.
fn fits(term: Value, budget: &mut usize) -> bool {
    !term.is_data()
        || budget.checked_sub(1).is_some_and(|left| {
            *budget = left;
            term.fields().iter().all(|&field| fits(field, budget))
        })
}

/// A constructor with up to three fields, all immediate: its ID, and at the end the fields.
#[inline]
pub(super) fn flat(term: Value) -> Option<[i64; 4]> {
    if !term.is_data() || term.header().size() > 3 {
        return None;
    }
    let mut row = [term.record_id().into(), 0, 0, 0];
    for (word, &field) in row.iter_mut().rev().zip(term.fields().iter().rev()) {
        *word = Some(settled(field)).filter(|field| !field.is_pointer())?.bits() as i64;
    }
    Some(row)
}

/// A constructor's ID, and one ID each for all integers and for all characters.
fn sort_of(value: Value) -> u32 {
    if value.is_small() || value.is_object() && value.record_id() == id::NEGATIVE_BIG {
        id::POSITIVE_BIG
    } else if value.is_character() {
        id::PLAIN
    } else {
        value.constructor_id()
    }
}

fn host_identity(memory: &Memory, host: Value) -> usize {
    memory.foreign(host).map_or_else(|| Rc::as_ptr(memory.hosted(host)).addr(), Foreign::address)
}

/// A guess at where a term stands in its order: the first number or constant in it.
pub(super) fn rank(mut term: Value) -> f64 {
    for _ in 0..8 {
        term = settled(term);
        if term.is_small() {
            return term.as_small() as f64;
        } else if !term.is_object() {
            return term.immediate_id().into();
        }
        match term.record_id() {
            id::FLOAT => return term.as_float(),
            id::POSITIVE_BIG | id::NEGATIVE_BIG => return term.big_to_float(),
            _ if term.is_data() => term = term.field(0),
            _ => break,
        }
    }
    0.0
}
