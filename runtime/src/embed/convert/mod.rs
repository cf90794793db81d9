//! Conversion between Rust values and Curry terms.
//!
//! One Curry type may have many Rust types: an `Int` can be an `i64`, a `u8` or a `Box<usize>`. So a
//! conversion is chosen by the Rust type together with a *form*, which stands for the Curry type.
//! Generated code then converts the fields of the application's own types without knowing their
//! Rust types.
//!
//! It recurses only as deep as Rust's types do. Lists are loops, and a recursive type passes through
//! a [`Nested`](super::Nested), which leaves what lies too deep for later, or through `deeper`.

mod collections;
mod plain;
mod reader;
mod trees;
mod writer;

pub(super) use plain::for_each_tuple;
pub use reader::Reader;
pub use writer::Writer;

use super::{Error, ErrorKind};
use crate::memory::{Value, stack};

/// A Rust type that can hold the values of a Curry type.
#[diagnostic::on_unimplemented(
    message = "the Rust type `{Self}` cannot stand for Curry's `{Form}`",
    label = "Rust and Curry disagree on this type",
    note = "an `Int` can be any integer, a `Float` an `f32`, a list a set, a list of pairs a map, and anything a `Box` or an `Arc` of it"
)]
pub trait Convert<Form>: Sized + Send + Sync + 'static {
    fn write(&self, writer: &mut Writer<'_>) -> Value;

    /// What `write` would give, if that is known to need no heap.
    fn immediate(&self, _: Seal) -> Option<Value> {
        None
    }

    /// `value` is a normal form of the matching type.
    fn read(reader: &mut Reader<'_>, value: Value) -> Result<Self, Error>;
}

/// Only generated code can name it, to implement a method; and only the runtime can make one.
pub struct Seal(pub(super) ());

/// The forms that are no Rust types themselves. `bool`, `char`, `String`, `Ordering`, `Either`, tuples
/// and generated types are their own forms.
pub mod form {
    use std::marker::PhantomData;

    pub enum Int {}
    pub enum Float {}
    pub struct List<F>(PhantomData<F>);
    pub struct Maybe<F>(PhantomData<F>);
    /// `Data.Map`'s, with keys whose order is derived. `TIP` is the ID of its first constructor.
    pub struct Map<K, V, const TIP: u32>(PhantomData<(K, V)>);
}

/// How far a conversion may take the native stack. It is looked up when that first matters.
#[derive(Default)]
struct Floor(Option<usize>);

impl Floor {
    /// Does `work`, on a fresh stack if this one is used up.
    fn descend<C, T: Send>(
        converter: &mut C,
        floor: fn(&mut C) -> &mut Self,
        work: impl FnOnce(&mut C) -> T,
    ) -> Option<T> {
        let own = *floor(converter).0.get_or_insert_with(stack::floor);
        if stack::pointer() > own {
            return Some(work(converter));
        }
        let result = stack::on_fresh_stack(|fresh| {
            floor(converter).0 = Some(fresh);
            work(converter)
        });
        floor(converter).0 = Some(own);
        result
    }
}

fn misfit(message: String) -> Error {
    Error::new(ErrorKind::Conversion, message)
}
