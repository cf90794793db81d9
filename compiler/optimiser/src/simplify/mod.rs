//! The simplifier: local rewrites, inlining, specialisation and fusion, in one traversal.
//!
//! It takes an expression apart and carries a context down: what will be done with the value.
//! A constructor that meets a case, or a lambda that meets arguments, is reduced on the spot.
//! Every piece of the input is consumed once, so one flat table holds all that is known of the
//! variables. Code is copied with new variables first.
//!
//! Nothing here duplicates an evaluation, changes the order of two, or moves work into a lambda or
//! across a possible fork. So no rewrite needs to know whether the program is deterministic.

mod bind;
mod call;
mod case;
mod context;
mod fold;
mod fuse;
mod joins;
mod round;
mod scan;
mod specialise;
mod state;
mod store;
mod summary;
mod traverse;

pub use self::round::simplify;
pub use self::store::Rewrites;
