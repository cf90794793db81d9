//! The constructors that the compiler and the runtime know by name.
//!
//! Lists, the unit and tuples are syntax; their types and constructors count as the Prelude's.
//! An `IO a` is a function that takes `()`, acts, and returns `IOResult a`. Nothing but the order
//! of evaluation orders the effects, so an expression with [`Effect::Acts`](crate::Effect::Acts)
//! is never moved, copied or dropped.

pub use curry_abi::constructors::LARGEST_TUPLE;

use crate::Name;

pub fn boolean(value: bool) -> Name {
    Name::prelude(if value { "True" } else { "False" })
}

/// The empty list, and the type of lists.
pub fn nil() -> Name {
    Name::prelude("[]")
}

pub fn cons() -> Name {
    Name::prelude(":")
}

/// The constructor and the type of the unit, with 0, or of a tuple, with 2 or more.
pub fn tuple(components: usize) -> Name {
    Name::prelude(&format!("({})", ",".repeat(components.saturating_sub(1))))
}

pub fn io_result() -> Name {
    Name::prelude("IOResult")
}
