//! The bounds that stand for Curry's classes in a generic function.
//!
//! A generated type meets [`Eq`], [`Ord`] or [`Show`] if Curry derives that instance for it, and for
//! all the types inside it. To use an instance that is written by hand, give the operation a
//! signature at that type. None of these traits can be implemented by hand.

use std::any::TypeId;
use std::cmp::Ordering;

use num_bigint::BigInt;

use super::convert::{Seal, for_each_tuple};
use super::{Data, Either, Nested};
use crate::builtins::display::Type;
use crate::eval::Program;

/// Curry's `Eq`.
#[diagnostic::on_unimplemented(message = "Curry derives no `Eq` for `{Self}`")]
pub trait Eq<In = ()>: Data<In> {
    #[doc(hidden)]
    fn only_curryc_implements_eq(_: Seal);
}

/// Curry's `Ord`.
#[diagnostic::on_unimplemented(message = "Curry derives no `Ord` for `{Self}`")]
pub trait Ord<In = ()>: Eq<In> {
    #[doc(hidden)]
    fn only_curryc_implements_ord(_: Seal);
}

/// Curry's `Show`.
#[diagnostic::on_unimplemented(message = "Curry derives no `Show` for `{Self}`")]
pub trait Show<In = ()>: Data<In> {
    #[doc(hidden)]
    fn describe(types: &mut Types) -> usize;
}

/// The classes that both `Int` and `Float` belong to, such as `Num`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not `i64`, `BigInt` or `f64`")]
pub trait Num: Data + sealed::Number {
    #[doc(hidden)]
    const IS_FLOAT: bool = false;
}

impl Num for i64 {}

impl Num for BigInt {}

impl Num for f64 {
    const IS_FLOAT: bool = true;
}

mod sealed {
    #[diagnostic::on_unimplemented(message = "`{Self}` is not `i64`, `BigInt` or `f64`")]
    pub trait Number {}

    impl Number for i64 {}

    impl Number for super::BigInt {}

    impl Number for f64 {}
}

/// The description of a type that [`crate::builtins::display`] needs, by the indices of its parts.
#[doc(hidden)]
#[derive(Default)]
pub struct Types {
    keys: Vec<TypeId>,
    pub(super) table: Vec<Type<'static>>,
}

type Describe = fn(&mut Types) -> usize;

impl Types {
    /// A data type of a program, with the fields of each constructor.
    pub fn declared<T: 'static>(
        &mut self,
        program: &'static Program,
        constructors: &[&[Describe]],
    ) -> usize {
        self.data::<T>(Some(program), constructors)
    }

    fn data<T: 'static>(
        &mut self,
        program: Option<&'static Program>,
        constructors: &[&[Describe]],
    ) -> usize {
        self.add::<T>(|types| {
            let mut indices =
                |fields: &[Describe]| fields.iter().map(|field| field(types)).collect();
            Type::Data(constructors.iter().map(|fields| indices(fields)).collect(), program)
        })
    }

    pub fn newtype<T: 'static>(
        &mut self,
        name: &'static str,
        labels: &[&'static str],
        content: Describe,
    ) -> usize {
        self.add::<T>(|types| Type::Newtype {
            content: content(types),
            name,
            label: labels.first().copied(),
        })
    }

    fn add<T: 'static>(&mut self, describe: impl FnOnce(&mut Self) -> Type<'static>) -> usize {
        self.keys.iter().position(|&key| key == TypeId::of::<T>()).unwrap_or_else(|| {
            let index = self.keys.len();
            self.keys.push(TypeId::of::<T>());
            self.table.push(Type::Unknown);
            self.table[index] = describe(self);
            index
        })
    }
}

macro_rules! instances {
    ($([$($parameter:ident)*] $type:ty: |$types:ident| $describe:expr;)*) => {$(
        impl<In, $($parameter: Eq<In>),*> Eq<In> for $type {
            fn only_curryc_implements_eq(_: Seal) {}
        }

        impl<In, $($parameter: Ord<In>),*> Ord<In> for $type {
            fn only_curryc_implements_ord(_: Seal) {}
        }

        impl<In, $($parameter: Show<In>),*> Show<In> for $type {
            fn describe($types: &mut Types) -> usize {
                $describe
            }
        }
    )*};
}

macro_rules! plain {
    ($($type:ty),*) => {
        instances!($([] $type: |types| types.data::<Self>(None, &[]);)*);
    };
}

macro_rules! tuple {
    ($($part:ident $form:ident $index:tt)*) => {
        instances!([$($part)*] ($($part),*): |types| types.data::<Self>(None, &[&[$($part::describe),*]]););
    };
}

plain!(i64, BigInt, f64, char, bool, (), Ordering);
for_each_tuple!(tuple);
instances! {
    [] String: |types| types.add::<Self>(|_| Type::String);
    [T] Vec<T>: |types| match TypeId::of::<T>() == TypeId::of::<char>() {
        true => <String as Show>::describe(types),
        false => types.data::<Self>(None, &[&[], &[T::describe, <Self as Show<In>>::describe]]),
    };
    [T] Option<T>: |types| types.data::<Self>(None, &[&[], &[T::describe]]);
    [L R] Either<L, R>: |types| types.data::<Self>(None, &[&[L::describe], &[R::describe]]);
    [T] Nested<T>: |types| T::describe(types);
}
