//! The back end of curryc: from Core to Rust.
//!
//! [`flatten`] turns Core into [`flat`] code, in which evaluation, allocation and the points where
//! a function may be suspended are explicit. [`emit`] writes that as Rust; the interpreter runs it.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod emit;
pub mod flat;
mod flatten;

pub use emit::emit_executable;
pub use flatten::flatten;
