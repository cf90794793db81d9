//! Curry's syntax for curryc: sources, diagnostics, tokens and the parser.
//!
//! Parsing recurses as deep as the text nests, up to [`limits::NESTING`], for which an unoptimised
//! build needs a stack of some tens of megabytes.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod ast;
mod attributes;
mod conditional;
mod decode;
mod diagnostic;
mod lexer;
pub mod limits;
mod literate;
mod parse;
mod parser;
mod pragmas;
mod rust_tokens;
mod source;
mod token;

pub use decode::{decode, with_unix_breaks};
pub use diagnostic::{Diagnostic, Fix, Label, Severity};
pub use lexer::{is_name, is_operator, is_symbol, prefix_form, typeset_letter};
pub use parse::{
    bare_code, code_spans, mend_module, parse_entry, parse_goal, parse_module, parse_type,
};
pub use parser::{Damage, Mended};
pub use rust_tokens::RustTokens;
pub use source::{FileId, Position, SourceFile, Sources, Span};
