//! The optimiser of curryc: from Core to faster Core.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod prune;

use curryc_core::Program;

/// Rewrites a whole program into a faster one with the same values in the same order.
pub fn optimise(program: &mut Program) {
    prune::prune(program);
}
