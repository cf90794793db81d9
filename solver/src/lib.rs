//! A solver for constraints over finite domains of integers. It knows nothing of Curry.
//!
//! A [`Problem`] is a list of [`Term`]s. `model` turns it into variables in a `store`, and `propagators`
//! that narrow their domains. A `descent` runs those to a fixed point, splits a domain, and repeats. A [`Search`]
//! works for a bounded time at each call, so that its caller can keep limits of its own.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod descent;
mod engine;
mod labelling;
mod model;
mod problem;
mod propagators;
mod search;
mod store;

pub use descent::{Mode, Solution};
pub use labelling::{Labelling, Order, Selection, Split};
pub use problem::{LIMIT, Problem, Relation, Task, Term, TermId, TooLarge};
pub use search::{Search, Step};
