//! What a Rust program sees of Curry: searches, errors, and the types that cross between the two.
//!
//! `curry-lang` and every generated crate offer all of this at their roots.

mod call;
mod callback;
pub mod class;
mod data;
mod either;
mod error;
mod nested;
mod progress;
mod request;
mod search;

pub use callback::Answers;
pub use data::Data;
pub use either::Either;
pub use error::{Error, ErrorKind};
pub use nested::Nested;
#[doc(no_inline)]
pub use num_bigint::BigInt;
pub use search::Search;

#[doc(inline)]
pub use crate::{limits::Cancel, options::Strategy};

/// What only generated code may use. It trusts that code as [`crate::abi`] does.
#[doc(hidden)]
pub mod generated {
    pub use super::call::Call;
    pub use super::callback::{Callback, Plain, call_external, call_hosted};
    pub use super::class::Types;
    pub use super::data::{Reader, Seal, Writer};
    pub use crate::memory::Value;
}
