//! A compiler from Curry, the lazy functional logic language, to Rust.
//!
//! Most people want the `curryc` command, or the crate `curry-lang` to call Curry from Rust. This
//! library is what those two share. Its stable interface is [`check`]; it prints nothing.
#![forbid(unsafe_code)]

mod check;
mod project;

#[doc(hidden)]
pub mod bundled;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod session;

pub use check::{Messages, check};
