//! The IDs in the headers of objects: those of constructors, and then the runtime's own.

pub use curry_abi::constructors::id::*;

/// An `Info`, then the arguments so far.
pub(crate) const CLOSURE: u32 = INTERNAL;
pub(crate) const FLOAT: u32 = INTERNAL + 1;
pub(crate) const POSITIVE_BIG: u32 = INTERNAL + 2;
pub(crate) const NEGATIVE_BIG: u32 = INTERNAL + 3;
/// An `IORef`.
pub(crate) const REFERENCE: u32 = INTERNAL + 4;
/// The place of a Rust value in the machine's table.
pub(crate) const HOST: u32 = INTERNAL + 5;
/// Bookkeeping, whose fields are all values.
pub(crate) const PLAIN: u32 = INTERNAL + 6;
pub(crate) const RETRY_FRAME: u32 = INTERNAL + 7;
pub(crate) const THEN_FRAME: u32 = INTERNAL + 8;
/// From here on, records that the collector treats specially.
pub(crate) const UPDATE_FRAME: u32 = INTERNAL + 9;
pub(crate) const INSTALLED_ENTRY: u32 = INTERNAL + 10;
pub(crate) const PARKED_ENTRY: u32 = INTERNAL + 11;
