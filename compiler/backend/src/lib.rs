//! The back end of curryc: from Core to Rust.
//!
//! [`flatten`] turns Core into [`flat`] code, in which evaluation, allocation and the points where
//! a function may be suspended are explicit. The interpreter runs that. Or a [`Layout`] gives each
//! function a module and a name, and [`emit`] writes it as Rust. An [`image()`] is flat code as data.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod emit;
pub mod flat;
mod flatten;
mod fork;
mod image;
mod layout;
mod names;
mod references;

pub use flatten::flatten;
pub use image::image;
pub use layout::Layout;
pub use names::{is_keyword, stem};
