//! Writes flat code as Rust.
//!
//! Each function of flat code is one Rust function, in the module that the layout gives it. After
//! the functions, a module has these modules of its own, as far as it needs them:
//!
//! | module | holds |
//! |---|---|
//! | `info` | what the runtime needs to know of each function |
//! | `cached` | the one thunk of each top-level constant |
//! | `constant` | strings and other closed terms |
//! | `demand` | what an evaluation does at an unbound variable |
//! | `con` | the IDs of constructors |
//!
//! Curry's names and strings reach the output only as identifiers that `names` has made, as
//! literals, or as comments of printable ASCII.

mod code;
mod description;
pub mod executable;
mod function;
mod module;
mod modules;
mod paths;
mod statics;
mod survey;

pub use modules::{ALLOWED_LINTS, PROGRAM, modules, nested};
pub use survey::{Signatures, Surroundings};
