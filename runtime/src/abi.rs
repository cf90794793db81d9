//! What generated code may call, beside the methods of [`Machine`] and [`Value`].
//!
//! These functions have safe signatures, so that generated code needs no `unsafe`, but they trust
//! their caller: they are sound only for code that curryc made from a well-typed program. The
//! invariants that it keeps are stated on [`Value`].

pub use num_bigint::BigInt;

pub use crate::Machine;
pub use crate::builtins::{FromValue, IntoValue};
pub use crate::eval::{
    Constant, Constructor, Demand, Entry, Goal, GoalKind, Info, Kept, Pattern, Program, Slot,
    Slots, View,
};
pub use crate::memory::{PENDING, Value, id};
pub use crate::search::Attempt;
