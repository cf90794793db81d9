//! Arguments that may be borrowed.
//!
//! A search outlives the call that makes it, so what is borrowed is converted at once, into frozen data.

use super::Data;
use super::call::Call;
use super::convert::Convert;

/// What may be passed where Curry expects a `T`, in a module that takes borrowed arguments.
///
/// | `T` | takes |
/// |---|---|
/// | any but a list | `T` and `&T` |
/// | `String` | `&str` too |
/// | `[A]` | `&[A]`, `&Vec<A>`, `&[A; N]`, and any `IntoIterator` of `A` |
/// | `[String]` | the same references with `&str` in them |
///
/// `Kind` only tells these apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "Curry expects `{T}` for this argument, not `{Self}`",
    note = "pass that, or a reference to it"
)]
pub trait Argument<T: ?Sized, Kind = (), In = ()> {
    #[doc(hidden)]
    fn pass(self, call: Call<In>) -> Call<In>;
}

pub enum Iterated {}
pub enum Borrowed {}

#[diagnostic::do_not_recommend]
impl<In: 'static, T: Data<In>> Argument<T, (), In> for T {
    fn pass(self, call: Call<In>) -> Call<In> {
        call.value(self)
    }
}

#[diagnostic::do_not_recommend]
impl<In: 'static, T: Data<In>> Argument<T, (), In> for &T {
    fn pass(self, call: Call<In>) -> Call<In> {
        call.borrowed(|writer| <T as Convert<T::Form>>::write(self, writer))
    }
}

#[diagnostic::do_not_recommend]
impl<In: 'static> Argument<String, (), In> for &str {
    fn pass(self, call: Call<In>) -> Call<In> {
        call.borrowed(|writer| writer.text(self))
    }
}

#[diagnostic::do_not_recommend]
impl<In: 'static, I, T> Argument<[T], Iterated, In> for I
where
    I: IntoIterator<Item = T> + 'static,
    T: Data<In>,
{
    fn pass(self, call: Call<In>) -> Call<In> {
        call.list(self)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty as $element:ty: $write:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<In: 'static, $($generics)*> Argument<[$element], Borrowed, In> for &$type {
            fn pass(self, call: Call<In>) -> Call<In> {
                call.borrowed(|writer| writer.list(self, $write))
            }
        }
    )*};
}

lists! {
    [T: Data<In>] [T] as T: <T as Convert<T::Form>>::write;
    [T: Data<In>] Vec<T> as T: <T as Convert<T::Form>>::write;
    [T: Data<In>, const N: usize] [T; N] as T: <T as Convert<T::Form>>::write;
    [] [&str] as String: |text, writer| writer.text(text);
    [] Vec<&str> as String: |text, writer| writer.text(text);
}

/// Not for every length, or `&[]` would be ambiguous.
macro_rules! arrays_of_texts {
    ($($length:literal)*) => {
        lists!($([] [&str; $length] as String: |text, writer| writer.text(text);)*);
    };
}

arrays_of_texts!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
