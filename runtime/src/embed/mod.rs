//! What a Rust program sees of Curry: searches, errors, and the types that cross between the two.
//!
//! `curry-lang` and every generated crate offer all of this at their roots.

mod argument;
mod call;
mod callback;
pub mod class;
mod constants;
mod convert;
mod data;
mod either;
mod error;
mod kept;
mod lend;
mod limits;
mod nested;
mod place;
mod progress;
mod request;
mod search;
mod stream;

pub use argument::Argument;
pub use callback::Answers;
pub use data::Data;
pub use either::Either;
pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use nested::Nested;
#[doc(no_inline)]
pub use num_bigint::BigInt;
pub use place::Place;
pub use search::Search;
pub use stream::Stream;

#[doc(inline)]
pub use crate::{limits::Cancel, options::Strategy};

/// What only generated code may use. It trusts that code as [`crate::abi`] does.
#[doc(hidden)]
pub mod generated {
    pub use super::call::Call;
    pub use super::callback::{Callback, Named, Plain, call_external, call_hosted};
    pub use super::class::Types;
    pub use super::convert::{Convert, Reader, Seal, Writer, form};
    pub use super::kept::Kept;
    pub use super::lend::{Exactly, Otherwise, Probe};
    pub use crate::memory::Value;
}
