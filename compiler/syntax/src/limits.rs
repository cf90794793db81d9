//! How large a source may be. Beyond a limit it is refused, with a message that names the limit.

/// The most bytes in one file.
pub const FILE_SIZE: usize = 16 << 20;

/// How deep expressions, types and blocks may nest.
pub const NESTING: usize = 1000;

/// The most digits in one number.
pub const DIGITS: usize = 100_000;

/// The most syntax errors that are reported for one file.
pub const ERRORS: usize = 20;
