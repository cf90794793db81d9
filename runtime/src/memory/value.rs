//! Values as single words, and the layout of the objects that they point to.
//!
//! | low bits | the word is |
//! |---|---|
//! | `000` | a pointer to an evaluated object: a *record*, or *raw* bits |
//! | `001` | a small integer |
//! | `101` | a character, or a constructor without fields |
//! | `010` | a pointer to a *cell*: a thunk, a choice or a variable |
//! | `011` | a pointer to a trail entry; found only in the slot of a cell |
//!
//! An object is a header and its words. A cell's header points to its [`Descriptor`]; its first word, the
//! *slot*, holds its result, or [`PENDING`], or a chain of entries that end in one of those.
#![allow(unsafe_code)]

use curry_abi::layout::{LARGEST_INT, SMALLEST_INT};

use super::{Descriptor, Layout, id};

/// A Curry value, evaluated or not.
///
/// # Invariants
///
/// 1. *Live.* A pointer leads to a whole object in the heap of the machine that made it, or to a
///    frozen one. Objects move only in a collection, which runs only in `Machine::run` with no Curry
///    code on the native stack, and which updates every value that the machine holds. No other
///    value outlives it.
/// 2. *Typed.* An accessor is used only on the kind of value that it names, and within the object's
///    size. Curry's types guarantee that for generated code.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Value(u64);

/// As a result: evaluation cannot go on, and the native stack is unwinding. In a slot: no result.
pub const PENDING: Value = Value(2);

const TAG: u64 = 7;
const CELL: u64 = 2;
const ENTRY: u64 = 3;

impl Value {
    pub const FALSE: Self = Self::nullary(id::FALSE);
    pub const TRUE: Self = Self::nullary(id::TRUE);
    /// The empty list. The runtime also uses it for "none".
    pub const NIL: Self = Self::nullary(id::NIL);
    pub const UNIT: Self = Self::nullary(id::UNIT);
    pub const SMALLEST: i64 = SMALLEST_INT;
    pub const LARGEST: i64 = LARGEST_INT;

    /// An integer between [`Self::SMALLEST`] and [`Self::LARGEST`].
    #[inline(always)]
    pub const fn small(n: i64) -> Self {
        Self((n << 3) as u64 | 1)
    }

    #[inline(always)]
    pub const fn nullary(id: u32) -> Self {
        Self((id as u64) << 4 | 0b0101)
    }

    #[inline(always)]
    pub const fn character(code: u32) -> Self {
        Self((code as u64) << 4 | 0b1101)
    }

    #[inline(always)]
    pub const fn boolean(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    /// A count or an index that the runtime keeps in an object.
    #[inline(always)]
    pub(crate) const fn index(n: usize) -> Self {
        Self::small(n as i64)
    }

    /// Whether it is a cell, [`PENDING`] or an entry, rather than an evaluated value.
    #[inline(always)]
    pub const fn is_special(self) -> bool {
        self.0 & 2 != 0
    }

    #[inline(always)]
    pub const fn is_pending(self) -> bool {
        self.0 == PENDING.0
    }

    /// For an evaluated value: whether it is a pointer.
    #[inline(always)]
    pub const fn is_object(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub const fn is_true(self) -> bool {
        self.0 == Self::TRUE.0
    }

    /// Whether both are the same word, which for immediate values is equality.
    #[inline(always)]
    pub const fn is(self, other: Self) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    pub(crate) const fn is_small(self) -> bool {
        self.0 & TAG == 1
    }

    pub(crate) const fn is_character(self) -> bool {
        self.0 & 0b1111 == 0b1101
    }

    #[inline(always)]
    pub(crate) const fn is_entry(self) -> bool {
        self.0 & 3 == ENTRY
    }

    #[inline(always)]
    pub(crate) const fn is_cell(self) -> bool {
        self.0 & 3 == CELL && !self.is_pending()
    }

    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & 3 != 1 && !self.is_pending()
    }

    #[inline(always)]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    /// An immediate value from its word.
    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub(crate) const fn as_small(self) -> i64 {
        self.0 as i64 >> 3
    }

    #[inline(always)]
    pub(crate) const fn as_index(self) -> usize {
        self.as_small() as usize
    }

    /// The ID of a constructor without fields, or the code of a character.
    #[inline(always)]
    pub const fn immediate_id(self) -> u32 {
        (self.0 >> 4) as u32
    }

    /// The constructor's ID of a record.
    #[inline(always)]
    pub fn record_id(self) -> u32 {
        self.header().id()
    }

    /// For a record: whether it is that constructor.
    #[inline(always)]
    pub fn has_id(self, id: u32) -> bool {
        self.header().0 as u32 == Header::record(id, 0).0 as u32
    }

    /// For any evaluated constructor: whether it is that one, which has fields.
    #[inline(always)]
    pub fn is_record(self, id: u32) -> bool {
        self.is_object() && self.has_id(id)
    }

    /// An evaluated integer if it is immediate, and else a number that no immediate one is.
    #[inline(always)]
    pub const fn small_or_least(self) -> i64 {
        if self.is_object() { i64::MIN } else { self.as_small() }
    }

    /// The ID of any evaluated constructor.
    #[inline(always)]
    pub fn constructor_id(self) -> u32 {
        if self.is_object() { self.record_id() } else { self.immediate_id() }
    }

    /// A field of a record.
    #[inline(always)]
    pub fn field(self, index: usize) -> Self {
        read(self.0, 1 + index)
    }

    /// Only for an object that nothing has seen yet, or one that the runtime owns.
    #[inline(always)]
    pub fn set_field(self, index: usize, value: Self) {
        write(self.0, 1 + index, value);
    }

    #[inline(always)]
    pub(crate) fn set_fields<const N: usize>(self, first: usize, values: [Self; N]) {
        // SAFETY: by *Live* this is an object, and by *Typed* the fields lie in it.
        unsafe { *(self.0 as usize as *mut Self).add(1 + first).cast::<[Self; N]>() = values }
    }

    /// Sets the first fields of a new record, without a call, as `copy_words_from` does.
    #[inline(always)]
    pub(crate) fn copy_fields(self, values: &[Self]) {
        for (index, &value) in values.iter().enumerate() {
            // SAFETY: by *Live* this is an object, and by *Typed* the fields lie in it.
            unsafe { (self.0 as usize as *mut Self).add(1 + index).write_volatile(value) }
        }
    }

    /// Fills a new object with the words of another. Most objects are small, and for those a call
    /// of `memcpy`, which the compiler would make of a plain loop, costs more than the copy.
    #[inline(always)]
    pub(super) fn copy_words_from(self, other: Self, words: usize) {
        for index in 1..=words {
            let word = read(other.0, index);
            // SAFETY: by *Live* this is an object, and by *Typed* it has that many words.
            unsafe { (self.0 as usize as *mut Self).add(index).write_volatile(word) }
        }
    }

    /// The fields of a record. The slice is good until the next write or collection.
    #[inline(always)]
    pub fn fields(self) -> &'static [Self] {
        words(self.0 + 8, self.header().size())
    }

    /// An argument of a thunk, or a part of another cell.
    #[inline(always)]
    pub fn captured(self, index: usize) -> Self {
        read(self.0 - CELL, 2 + index)
    }

    /// Only for a cell that nothing has seen yet, or one that the runtime owns.
    #[inline(always)]
    pub fn set_captured(self, index: usize, value: Self) {
        write(self.0 - CELL, 2 + index, value);
    }

    /// The words of an untagged object of any kind, from `first` on.
    #[inline(always)]
    pub(crate) fn words_from(self, first: usize) -> &'static [Self] {
        &words(self.0 + 8, self.header().words())[first..]
    }

    #[inline(always)]
    pub(crate) fn slot(self) -> Self {
        read(self.0 - CELL, 1)
    }

    #[inline(always)]
    pub(crate) fn set_slot(self, value: Self) {
        write(self.0 - CELL, 1, value);
    }

    #[inline(always)]
    pub(crate) fn cell_header(self) -> Header {
        Header(read(self.0 - CELL, 0).0)
    }

    /// A cell's header, disguised as an integer so that the collector passes over it.
    #[inline(always)]
    pub(crate) fn disguise(header: Header) -> Self {
        Self(header.0 + 1)
    }

    #[inline(always)]
    pub(crate) fn disguised(self) -> Header {
        Header(self.0 - 1)
    }

    /// Whether an evaluated value is a constructor with fields.
    #[inline(always)]
    pub(crate) fn is_data(self) -> bool {
        self.is_object() && self.record_id() < id::INTERNAL
    }

    /// The same object, with any tag, seen as a record: its field 0 is a cell's slot.
    #[inline(always)]
    pub(crate) const fn untagged(self) -> Self {
        Self(self.0 & !TAG)
    }

    /// `untagged`, for an entry.
    #[inline(always)]
    pub(super) const fn as_entry(self) -> Self {
        Self(self.0 - ENTRY)
    }

    /// `untagged`, for a cell.
    #[inline(always)]
    pub(crate) const fn as_cell(self) -> Self {
        Self(self.0 - CELL)
    }

    #[inline(always)]
    pub(crate) const fn tagged_as_cell(self) -> Self {
        Self(self.0 + CELL)
    }

    #[inline(always)]
    pub(super) const fn tagged_as_entry(self) -> Self {
        Self(self.0 + ENTRY)
    }

    #[inline(always)]
    pub(crate) const fn tagged_like(self, other: Self) -> Self {
        Self(self.0 + (other.0 & TAG))
    }

    /// What follows an untagged object with so many words after its header.
    #[inline(always)]
    pub(super) const fn neighbour(self, words: usize) -> Self {
        Self(self.0 + 8 * (1 + words as u64))
    }

    /// The header of an untagged pointer.
    #[inline(always)]
    pub(crate) fn header(self) -> Header {
        Header(read(self.0, 0).0)
    }

    #[inline(always)]
    pub(crate) fn set_header(self, header: Header) {
        write(self.0, 0, Self(header.0));
    }

    #[inline(always)]
    pub fn as_float(self) -> f64 {
        f64::from_bits(self.field(0).0)
    }
}

/// The first word of an object. Its low bits tell a cell (`000`), a record (`001`), raw bits
/// (`101`) and, during a collection, an object that has moved (`111`). Records and raw objects have
/// an ID above that, then their size in words, then its age, then two flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Header(u64);

impl Header {
    const SIZE_BITS: u32 = 28;
    /// It has outlived a collection of a large heap.
    const AGED: u64 = 1 << 60;
    const OLD: u64 = 1 << 61;
    /// It lies outside every heap.
    const FROZEN: u64 = Self::AGED | Self::OLD;
    pub const LARGEST_SIZE: usize = (1 << Self::SIZE_BITS) - 1;

    #[inline(always)]
    pub const fn record(id: u32, size: usize) -> Self {
        Self((size as u64) << 32 | (id as u64) << 3 | 1)
    }

    #[inline(always)]
    pub const fn raw(id: u32, size: usize) -> Self {
        Self(Self::record(id, size).0 | 4)
    }

    #[inline(always)]
    pub fn cell<Code>(descriptor: &'static Descriptor<Code>) -> Self {
        Self(std::ptr::from_ref(descriptor).expose_provenance() as u64)
    }

    #[inline(always)]
    pub(super) const fn moved_to(object: Value) -> Self {
        Self(object.0 | TAG)
    }

    #[inline(always)]
    pub(super) const fn new_place(self) -> Option<Value> {
        if self.0 & TAG == TAG { Some(Value(self.0 - TAG)) } else { None }
    }

    #[inline(always)]
    pub const fn is_cell(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub const fn is_raw(self) -> bool {
        self.0 & 4 != 0
    }

    #[inline(always)]
    pub const fn id(self) -> u32 {
        self.0 as u32 >> 3
    }

    #[inline(always)]
    pub const fn size(self) -> usize {
        (self.0 >> 32) as usize & Self::LARGEST_SIZE
    }

    /// The words after the header, for an object of any kind.
    #[inline(always)]
    pub fn words(self) -> usize {
        if self.is_cell() { 1 + self.layout().captured() } else { self.size() }
    }

    /// For an object that is no cell. Two that are alike may differ in nothing but their age.
    #[inline(always)]
    pub const fn ageless(self) -> Self {
        Self(self.0 & !(Self::AGED | Self::OLD))
    }

    #[inline(always)]
    pub(super) const fn is_aged(self) -> bool {
        self.0 & Self::FROZEN == Self::AGED
    }

    #[inline(always)]
    pub(super) const fn is_old(self) -> bool {
        self.0 & Self::FROZEN == Self::OLD
    }

    #[inline(always)]
    pub(super) const fn is_frozen(self) -> bool {
        self.0 & Self::FROZEN == Self::FROZEN
    }

    #[inline(always)]
    pub(super) const fn frozen(self) -> Self {
        Self(self.0 | Self::FROZEN)
    }

    #[inline(always)]
    pub(super) const fn aged(self) -> Self {
        Self(self.0 | Self::AGED)
    }

    #[inline(always)]
    pub(super) const fn made_old(self) -> Self {
        Self(self.ageless().untried().0 | Self::OLD)
    }

    /// During a collection, the first flag of a constructor says that it was tried for promotion.
    #[inline(always)]
    pub(super) const fn tried(self) -> Self {
        self.with_flags(1)
    }

    #[inline(always)]
    pub(super) const fn is_tried(self) -> bool {
        self.flags() & 1 != 0
    }

    #[inline(always)]
    pub(super) const fn untried(self) -> Self {
        Self(self.0 & !Self(0).tried().0)
    }

    pub const fn flags(self) -> u8 {
        (self.0 >> 62) as u8
    }

    pub const fn with_flags(self, flags: u8) -> Self {
        Self(self.0 | (flags as u64) << 62)
    }

    #[inline(always)]
    pub fn layout(self) -> &'static Layout {
        // SAFETY: by *Typed* this is a cell's header, which `Header::cell` made from a static
        // descriptor, and every descriptor begins with its layout.
        unsafe { &*std::ptr::with_exposed_provenance(self.0 as usize) }
    }

    #[inline(always)]
    pub fn descriptor<Code>(self) -> &'static Descriptor<Code> {
        // SAFETY: as in `layout`; and by *Typed* it was made with this type of code.
        unsafe { &*std::ptr::with_exposed_provenance(self.0 as usize) }
    }
}

#[inline(always)]
fn read(address: u64, index: usize) -> Value {
    // SAFETY: by *Live* the address is that of an object, and by *Typed* the index lies in it.
    unsafe { *(address as usize as *const Value).add(index) }
}

#[inline(always)]
fn write(address: u64, index: usize, value: Value) {
    // SAFETY: as in `read`; and only the thread that owns the machine touches its heap.
    unsafe { *(address as usize as *mut Value).add(index) = value }
}

#[inline(always)]
fn words(address: u64, count: usize) -> &'static [Value] {
    // SAFETY: by *Live* and *Typed*, as the count comes from the object's header. Callers read the
    // slice before they write to that object or collect.
    unsafe { std::slice::from_raw_parts(address as usize as *const Value, count) }
}
