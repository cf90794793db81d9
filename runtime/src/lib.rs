//! The runtime of programs compiled by curryc.
//!
//! A [`Machine`] holds one heap and runs one search; nothing is shared between machines. Generated
//! code calls [`abi`]. `docs/runtime.md` in the repository explains how evaluation works.
//!
//! All but [`embed`] is for generated code and for curryc itself, and has no stable interface.
//! Applications depend on `curry-lang`, or on a generated crate.
#![cfg_attr(not(feature = "executable"), allow(dead_code))]

// Only the smallest functions are inlined in a debug build too. Copies of the others, each with its
// debug information, would slow down every build and link of the application.

#[doc(hidden)]
pub mod abi;
mod builtins;
mod constraints;
pub mod embed;
mod eval;
#[cfg(feature = "executable")]
mod executable;
mod inference;
mod limits;
mod logic;
mod machine;
mod memory;
mod options;
mod parallel;
#[cfg(feature = "executable")]
mod places;
mod search;
mod tables;
#[cfg(test)]
mod testing;

#[cfg(feature = "executable")]
#[doc(hidden)]
pub use executable::{Console, Incident, Outcome, admit_extras, main, run_goals};
#[doc(hidden)]
pub use {
    limits::{Cancel, Stop},
    machine::{Machine, Statistics},
    options::{Handover, Options, Path, Side, Strategy, TreeFormat},
    parallel::Parallel,
    search::Event,
};
