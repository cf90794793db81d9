//! What the compiler and the runtime both know, written once.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]
#![no_std]

pub mod constructors;
pub mod image;
pub mod layout;
mod operations;
pub mod places;
pub mod varint;

pub use operations::{Behaviour, Effect, Form, Operation};
