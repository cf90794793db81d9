//! A compiler from Curry, the lazy functional logic language, to Rust.
//!
//! Most people want the `curryc` command, or the crate `curry-lang` to call Curry from Rust. This
//! library is what those two share. Its stable interface is [`check`], and [`build`] for
//! build scripts.
#![forbid(unsafe_code)]
// These macros panic where a stream is closed or full.
#![warn(clippy::print_stderr, clippy::print_stdout)]
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod check;
#[cfg(feature = "cli")]
mod describe;
mod digest;
#[cfg(feature = "cli")]
mod lsp;
mod project;
#[cfg(feature = "cli")]
mod shipped;
#[cfg(feature = "cli")]
mod tether;

#[doc(hidden)]
pub mod bundled;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod embed;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod session;

pub use check::{Messages, check};
#[doc(inline)]
pub use embed::build;
