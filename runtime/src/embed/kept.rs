//! Curry values that stay: frozen once, and then passed to any call on any thread as a pointer.

use std::any::TypeId;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

use super::Error;
use super::convert::{Reader, Writer};
use crate::Machine;
use crate::memory::{Region, Value, id};

/// What is inside `T`, the Rust type of a `#[curry(keep)]` type.
pub struct Kept<T> {
    root: Value,
    region: Arc<Region>,
    /// Of its form. One Rust type may have several, as an argument of `T` in an own type's field.
    form: TypeId,
    owner: PhantomData<fn(T) -> T>,
}

impl<T> Kept<T> {
    pub fn write<Form: 'static>(&self, writer: &mut Writer<'_>) -> Value {
        assert!(self.form == TypeId::of::<Form>(), "this kept value has another type in Curry");
        writer.include(&self.region);
        self.root
    }

    pub fn read<Form: 'static>(reader: &mut Reader<'_>, value: Value) -> Result<Self, Error> {
        let (m, value) = (reader.m, reader.m.peek(value));
        let is_frozen = !value.is_special() && value.is_object() && value.is_frozen();
        let frozen = freeze(m, value, is_frozen || !m.memory.pins_too_much(), usize::MAX);
        let (root, region) = frozen.ok_or_else(|| reader.unbound())?;
        Ok(Self { root, region: Arc::new(region), form: TypeId::of::<Form>(), owner: PhantomData })
    }
}

impl<T> Clone for Kept<T> {
    fn clone(&self) -> Self {
        Self { region: self.region.clone(), ..*self }
    }
}

/// `None` unless the value is evaluated throughout, is finite, has no variable, and fits into so many
/// words.
///
/// If it `shares` what is frozen already, a small change to a large value is cheap, but the result
/// keeps alive all that the machine has pinned.
pub(super) fn freeze(
    m: &Machine,
    value: Value,
    shares: bool,
    most_words: usize,
) -> Option<(Value, Region)> {
    let (copies, unfinished) = Default::default();
    let region = Region::new();
    let mut freezer = Freezer { m, region, shares, has_shared: false, copies, unfinished };
    let root = freezer.copy(value)?;
    while let Some((_, copy, next)) = freezer.unfinished.last_mut() {
        let (copy, index) = (*copy, std::mem::replace(next, *next + 1));
        if index < copy.header().size() {
            copy.set_field(index, freezer.copy(copy.field(index))?);
            continue;
        }
        freezer.unfinished.pop();
        (freezer.region.weight() <= most_words).then_some(())?;
    }
    let Freezer { mut region, has_shared, .. } = freezer;
    if has_shared {
        m.memory.pinned().iter().for_each(|part| region.include(part));
    }
    Some((root, region))
}

struct Freezer<'m> {
    m: &'m Machine,
    region: Region,
    /// Whether it may point to other frozen objects, and whether it does.
    shares: bool,
    has_shared: bool,
    /// Each with its number.
    copies: HashMap<Value, (usize, Value), BuildHasherDefault<AddressHasher>>,
    /// The copies that lead to the next field: the number of each, and its first field that is still
    /// the original's.
    unfinished: Vec<(usize, Value, usize)>,
}

impl Freezer<'_> {
    fn copy(&mut self, value: Value) -> Option<Value> {
        let value = Some(self.m.peek(value)).filter(|value| !value.is_special())?;
        if !value.is_object() {
            return Some(value);
        }
        if self.shares && value.is_frozen() {
            self.has_shared = true;
            return Some(value);
        }
        if let Some(&(number, copy)) = self.copies.get(&value) {
            let is_cycle = self.unfinished.binary_search_by_key(&number, |it| it.0).is_ok();
            return (!is_cycle).then_some(copy);
        }
        let copy = match value.record_id() {
            ..=id::NEGATIVE_BIG => self.region.copy(value),
            id::HOST => self.region.foreign(self.m.memory.foreign(value)?.clone()),
            _ => return None,
        };
        let number = self.copies.len();
        self.unfinished.extend((!copy.header().is_raw()).then_some((number, copy, 0)));
        self.copies.insert(value, (number, copy));
        Some(copy)
    }
}

/// Nobody chooses addresses, so one multiplication spreads them well enough.
#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(self.0 ^ u64::from(byte)));
    }

    fn write_u64(&mut self, address: u64) {
        self.0 = address.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
