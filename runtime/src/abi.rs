//! What generated code may call, beside the methods of [`Machine`] and [`Value`].
//!
//! These functions have safe signatures, so that generated code needs no `unsafe`, but they trust
//! their caller: they are sound only for code that curryc made from a well-typed program. The
//! invariants that it keeps are stated on [`Value`].

pub use crate::machine::Machine;
pub use crate::program::{
    Constant, Constructor, Demand, Entry, Goal, GoalKind, Info, Pattern, Program, id,
};
pub use crate::term::{FromValue, IntoValue, View};
pub use crate::value::{PENDING, Value};
pub use num_bigint::BigInt;
