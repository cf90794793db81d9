//! Core, the intermediate language of curryc.
//!
//! The front end lowers each module to Core, the optimiser rewrites whole programs of it, and the
//! back end turns it into Rust. Core is untyped, and knows nothing of source text or of the runtime.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod builtin;
mod check;
mod expr;
pub mod graph;
mod name;
mod primitive;
mod print;
mod program;
mod symbol;
mod visit;

pub use check::{Malformed, check};
pub use curry_abi::{Behaviour, Effect, Operation, image, places, varint};
pub use expr::{Arm, Case, Expr, Literal, Mode, Pattern};
pub use name::{Name, Var};
pub use primitive::Primitive;
pub use program::{
    Associativity, Constructor, DataType, Fixity, Function, FunctionKind, Goal, GoalKind, Heat,
    Origin, Program,
};
pub use symbol::Symbol;
pub use visit::VarSupply;

/// A map that iterates in the order of insertion, so that output is repeatable.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in the order of insertion, so that output is repeatable.
pub type OrderedSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
