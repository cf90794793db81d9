//! Curry as a Rust library: what the macros, `build.rs` and `curryc build --lib` share.
//!
//! A module becomes two parts. The *program* is a private Rust module with the compiled code. The
//! *interface* has a Rust type for each data type and a function for each exported operation, which
//! hands its arguments to an *entry*: a Core function that adds dictionaries and wraps closures.

mod attributes;
mod build_script;
mod callbacks;
mod catalogue;
mod clash;
mod conversions;
#[cfg(feature = "cli")]
pub(crate) mod dependency;
mod docs;
mod entries;
mod exports;
mod externals;
mod functions;
mod graph;
mod habits;
pub mod inline;
mod library;
mod names;
#[cfg(feature = "cli")]
pub(crate) mod package;
mod rust;
mod signature;
mod spelling;
mod structural;
mod traits;
mod types;
mod writer;

pub use build_script::build;
