//! Lets the Rust function behind an external borrow its arguments, and names it when it does not fit.
//!
//! Generated code asks a [`Probe`] for a mode. Method lookup finds [`Exactly`] first, if the function
//! takes the very types that Curry passes, as a generic function does. Otherwise it borrows the
//! probe once more and finds [`Otherwise`], and then each parameter's own type says what to pass.

use std::marker::PhantomData;
use std::sync::Arc;

use super::Answers;
use super::convert::for_each_tuple;

pub struct Probe<F, Arguments>(PhantomData<(F, Arguments)>);
pub struct Giving<F>(PhantomData<F>);
pub struct Lending<F>(PhantomData<F>);

pub trait Exactly<F> {
    fn mode(&self) -> Giving<F> {
        Giving(PhantomData)
    }
}

pub trait Otherwise<F> {
    fn mode(&self) -> Lending<F> {
        Lending(PhantomData)
    }
}

impl<F, Arguments> Probe<F, Arguments> {
    pub fn new(_: &F) -> Self {
        Self(PhantomData)
    }
}

macro_rules! exactly {
    ($($part:ident $form:ident $index:tt)*) => {
        impl<Function: Fn($($part),*) -> R, R, $($part),*> Exactly<Function> for Probe<Function, ($($part,)*)> {}
    };
}

exactly!();
exactly!(A FA 0);
for_each_tuple!(exactly);

impl<F, Arguments> Otherwise<F> for &Probe<F, Arguments> {}

impl<F> Giving<F> {
    pub fn pass<T>(&self, argument: &mut Option<T>) -> T {
        <T as Parameter<T, F>>::from(argument)
    }
}

impl<F> Lending<F> {
    pub fn pass<'a, T, P: Parameter<'a, T, F>>(&self, argument: &'a mut Option<T>) -> P {
        P::from(argument)
    }
}

/// The type of a parameter of `F` to which Curry can pass a `T`.
#[diagnostic::on_unimplemented(
    message = "Curry passes `{T}` to the function `{F}`, which takes `{Self}` there",
    label = "the Rust function does not fit this external",
    note = "let it take `{T}`, or borrow that"
)]
pub trait Parameter<'a, T, F> {
    fn from(argument: &'a mut Option<T>) -> Self;
}

macro_rules! parameters {
    ($([$($generics:tt)*] $type:ty as $given:ty: $access:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, F, $($generics)*> Parameter<'a, $given, F> for $type {
            fn from(argument: &'a mut Option<$given>) -> Self {
                Option::$access(argument).expect("generated code passes each argument once")
            }
        }
    )*};
}

parameters! {
    [T] T as T: take;
    [T] &'a T as T: as_ref;
    [] &'a str as String: as_deref;
    [T] &'a [T] as Vec<T>: as_deref;
    [T: ?Sized] &'a T as Arc<T>: as_deref;
}

/// Like [`Answers`], with a message that names the function.
#[diagnostic::on_unimplemented(
    message = "Curry expects `{T}` from the function `{F}`, which returns `{Self}`",
    label = "the Rust function does not fit this external",
    note = "return `{T}`, an `Option` or a `Result` of it, or an iterator over it"
)]
pub trait Returns<T, Kind, In, F>: Answers<T, Kind, In> {}

#[diagnostic::do_not_recommend]
impl<R: Answers<T, Kind, In>, T, Kind, In, F> Returns<T, Kind, In, F> for R {}
