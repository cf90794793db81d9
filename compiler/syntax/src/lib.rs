//! Curry's syntax for curryc: sources, diagnostics, tokens and the parser.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod ast;
mod diagnostic;
pub mod limits;
mod source;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use source::{FileId, Position, SourceFile, Sources, Span};
