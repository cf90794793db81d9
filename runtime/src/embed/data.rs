//! The one Rust type that each Curry type has in a signature.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::convert::form::{Float, Int, List, Maybe};
use super::convert::{Convert, for_each_tuple};
use super::{Either, Nested};

/// A Rust type that stands for a Curry type, as Curry's class `Data` has it: values without functions.
///
/// It holds for `i64`, [`BigInt`], `f64`, `char`, `bool`, `String`, `Ordering`, for `Vec`, `Option`,
/// [`Either`] and tuples of such types, and for the types that curryc generates. It cannot be
/// implemented by hand.
///
/// A type that `#[rust(PATH)]` names is known only to the module that names it, which `In` stands for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no counterpart in Curry",
    note = "Curry takes i64, BigInt, f64, char, bool, String, Vec, Option, Either, tuples and its own data types",
    note = "for a type of your own, write `#[rust(PATH)]` before a `data` declaration"
)]
pub trait Data<In = ()>: Convert<<Self as Data<In>>::Form> {
    #[doc(hidden)]
    type Form: 'static;
}

macro_rules! data {
    ($([$($parameter:ident)*] $type:ty: $form:ty;)*) => {$(
        impl<In, $($parameter: Data<In>),*> Data<In> for $type {
            type Form = $form;
        }
    )*};
}

data! {
    [] i64: Int;
    [] BigInt: Int;
    [] f64: Float;
    [] char: Self;
    [] bool: Self;
    [] (): Self;
    [] Ordering: Self;
    [] String: Self;
    [T] Vec<T>: List<T::Form>;
    [T] Option<T>: Maybe<T::Form>;
    [L R] Either<L, R>: Either<L::Form, R::Form>;
    [T] Nested<T>: T::Form;
}

macro_rules! tuple {
    ($($part:ident $form:ident $index:tt)*) => {
        data!([$($part)*] ($($part),*): ($($part::Form),*););
    };
}

for_each_tuple!(tuple);
