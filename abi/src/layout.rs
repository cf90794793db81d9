//! The range of immediate integers, and the sizes of objects in words, headers included.

/// The bits of a word that say what kind of value it is.
pub const TAG_BITS: u32 = 3;
pub const SMALLEST_INT: i64 = i64::MIN >> TAG_BITS;
pub const LARGEST_INT: i64 = i64::MAX >> TAG_BITS;

/// A function with more parameters takes them as a slice.
pub const MOST_ARGUMENTS: usize = 8;

pub const FLOAT_WORDS: usize = record_words(1);
/// It captures its two sides and its ID.
pub const CHOICE_WORDS: usize = cell_words(3);
/// It captures its ID and the threads that wait for it.
pub const VARIABLE_WORDS: usize = cell_words(2);

pub const fn record_words(fields: usize) -> usize {
    1 + fields
}

/// A thunk, a choice or a variable has a slot for its result before what it captures.
pub const fn cell_words(captured: usize) -> usize {
    2 + captured
}

/// A closure has its function before the arguments so far.
pub const fn closure_words(arguments: usize) -> usize {
    record_words(1 + arguments)
}
