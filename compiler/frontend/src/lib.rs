//! The front end of curryc: from syntax trees to Core.
//!
//! [`Frontend`] loads a module and its imports. Each module goes through these passes, and none sees
//! what an earlier one has reported an error in:
//!
//! | pass | leaves |
//! |---|---|
//! | `scope` | what each name at the top level means, and what is exported |
//! | `declare` | types, classes and instances, with their kinds checked |
//! | `resolve`, `derive` | rules without fixities, whose names are told apart |
//! | `infer` | the [`typed`] tree, which passes dictionaries, and the [`Interface`] |
//! | `lower` | Core |
//!
//! This crate is an internal part of `curryc`, with no stable interface. It reads no file, prints
//! nothing, and recurses as deep as the program nests, so it needs a thread with a large stack.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod block;
mod builtin;
mod check;
mod coherence;
mod declare;
mod derive;
mod environment;
mod habits;
mod infer;
mod instances;
pub mod interface;
mod lazy;
pub mod limits;
mod load;
pub mod lower;
mod namespace;
mod report;
mod resolve;
mod scope;
mod solve;
mod table;
pub mod typed;
pub mod types;
mod unused;

pub use environment::{Environment, Module};
pub use interface::Interface;
pub use lazy::Lazy;
pub use load::{Frontend, Provider, Source};
