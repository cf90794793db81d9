//! The front end of curryc: from syntax trees to Core.
//!
//! [`Frontend`] loads a module and its imports. Each module goes through these passes, and none reports
//! on what an earlier one has found an error in:
//!
//! | pass | leaves |
//! |---|---|
//! | `scope` | what each name at the top level means, and what is exported |
//! | `declare` | types, classes and instances, with their kinds checked |
//! | `resolve`, `derive` | rules without fixities, whose names are told apart |
//! | `infer` | the [`typed`] tree, which passes dictionaries, and the [`Interface`] |
//! | `lower` | Core |
//!
//! `load` runs them. They share `solve` (unification and constraints), `environment` (the modules that
//! are loaded) and `report` (diagnostics and limits). An editor gets a [`Draft`] instead, and asks
//! [`index`] and [`determinism`].
//!
//! This crate is an internal part of `curryc`, with no stable interface. It reads no file, prints
//! nothing, and recurses as deep as the program nests, so it needs a thread with a large stack.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod declare;
mod derive;
pub mod determinism;
mod environment;
pub mod index;
mod infer;
mod load;
pub mod lower;
pub mod places;
mod report;
mod resolve;
mod scope;
mod solve;
pub mod typed;
pub mod types;

pub use environment::interface::{self, Interface};
pub use environment::{Environment, Lazy, Module};
pub use load::{Draft, Frontend, Provider, Source, is_advisable, root_name};
pub use report::limits;
