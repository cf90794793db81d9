//! Numbers, text, sums, tuples and pointers.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;

use super::form::{Float, Int, List, Maybe};
use super::{Convert, Reader, Seal, Writer, misfit};
use crate::embed::{Either, Error};
use crate::eval::View;
use crate::memory::{Value, id};

/// Each row has the generics, the Rust type, the form, and how to write and to read.
macro_rules! conversions {
    ($([$($generics:tt)*] $type:ty as $form:ty:
        |$this:pat_param, $writer:pat_param| $write:expr, |$reader:pat_param, $value:pat_param| $read:expr
        $(, immediate |$own:pat_param| $immediate:expr)?;)*) => {$(
        impl<$($generics)*> Convert<$form> for $type {
            #[inline]
            fn write(&self, writer: &mut Writer<'_>) -> Value {
                let ($this, $writer) = (self, writer);
                $write
            }

            #[inline]
            fn read(reader: &mut Reader<'_>, value: Value) -> Result<Self, Error> {
                let ($reader, $value) = (reader, value);
                $read
            }

            $(#[inline]
            fn immediate(&self, _: Seal) -> Option<Value> {
                let $own = *self;
                $immediate
            })?
        }
    )*};
}
pub(super) use conversions;

macro_rules! integers {
    ($($type:ident $article:literal),*) => {
        conversions!($([] $type as Int:
            |&number, w| w.integer(number),
            |r, value| integer(r, value, concat!($article, " `", stringify!($type), "`"));
        )*);
    };
}

integers!(i8 "an", i16 "an", i32 "an", i128 "an", isize "an");
integers!(u8 "a", u16 "a", u32 "a", u64 "a", u128 "a", usize "a");

macro_rules! texts {
    ($($type:ty),*) => {
        conversions!($([] $type as String:
            |text, w| w.text(text), |r, value| r.list::<char, char, String>(value).map(Self::from);
        )*);
    };
}

texts!(String, Box<str>, Arc<str>, Cow<'static, str>);

macro_rules! sums {
    ($($sum:ident<$($parameter:ident),*>: $left:ident $right:ident;)*) => {
        conversions!($([FL, FR, L: Convert<FL>, R: Convert<FR>] $sum<$($parameter),*> as Either<FL, FR>:
            |either, w| match either {
                Self::$left(content) => wrap::<FL>(id::LEFT, content, w),
                Self::$right(content) => wrap::<FR>(id::RIGHT, content, w),
            },
            |r, value| match r.data(value)? {
                (id::LEFT, fields) => L::read(r, fields[0]).map(Self::$left),
                (_, fields) => R::read(r, fields[0]).map(Self::$right),
            };
        )*);
    };
}

sums!(Either<L, R>: Left Right; Result<R, L>: Err Ok;);

conversions! {
    [] i64 as Int: |&number, w| w.integer(number),
        |r, value| integer(r, value, "an `i64`; use `.big()`, or wrap it in `newtype BigInt = BigInt Int`"),
        immediate |number| (Value::SMALLEST..=Value::LARGEST).contains(&number).then(|| Value::small(number));
    [] BigInt as Int: |number, w| w.big(number), |r, value| match r.view(value) {
        View::Int(number) => Ok(number.into()),
        View::Big(number) => Ok(number),
        _ => Err(r.unbound()),
    };
    [] f64 as Float: |&number, w| w.float(number), |r, value| match r.view(value) {
        View::Float(number) => Ok(number),
        _ => Err(r.unbound()),
    };
    [] f32 as Float: |&number, w| w.float(number.into()), |r, value| match f64::read(r, value)? {
        wide if wide.is_finite() && (wide as Self).is_infinite() => {
            Err(misfit(format!("the `Float` {wide:e} does not fit an `f32`")))
        }
        wide => Ok(wide as Self),
    };
    [] char as char: |&c, _| Value::character(c.into()), |r, value| match r.view(value) {
        View::Char(code) => Self::from_u32(code).ok_or_else(|| surrogate(code)),
        _ => Err(r.unbound()),
    }, immediate |c| Some(Value::character(c.into()));
    [] bool as bool: |&truth, _| Value::boolean(truth), |r, value| Ok(r.data(value)?.0 == id::TRUE),
        immediate |truth| Some(Value::boolean(truth));
    [] () as (): |(), _| Value::UNIT, |r, value| r.data(value).map(drop);
    [] Ordering as Ordering:
        |&order, _| Value::nullary(id::EQ.wrapping_add_signed(order as i32)),
        |r, value| Ok(r.data(value)?.0.cmp(&id::EQ));
    [] String as List<char>: |text, w| w.text(text), |r, value| r.list::<char, char, _>(value);
    [] Vec<char> as String:
        |text, w| w.list(text, char::write), |r, value| r.list::<char, char, _>(value);
    [F, T: Convert<F>] Option<T> as Maybe<F>:
        |option, w| option.as_ref().map_or(Value::nullary(id::NOTHING), |it| wrap::<F>(id::JUST, it, w)),
        |r, value| r.data(value)?.1.first().map(|&content| T::read(r, content)).transpose();
    [F, T: Convert<F>] Box<T> as F: |it, w| T::write(it, w), |r, value| T::read(r, value).map(Self::new);
    [F, T: Convert<F>] Arc<T> as F: |it, w| T::write(it, w), |r, value| T::read(r, value).map(Self::new);
}

/// Calls a macro with the components of each tuple that Rust's own traits cover: a name for the type
/// of each, one for its form, and its index.
macro_rules! for_each_tuple {
    ($each:ident) => {
        for_each_tuple!($each [A FA 0] B FB 1 C FC 2 D FD 3 E FE 4 F FF 5 G FG 6 H FH 7 I FI 8 J FJ 9 K FK 10 L FL 11);
    };
    ($each:ident [$($done:tt)*] $part:ident $form:ident $index:tt $($rest:tt)*) => {
        $each!($($done)* $part $form $index);
        for_each_tuple!($each [$($done)* $part $form $index] $($rest)*);
    };
    ($each:ident [$($done:tt)*]) => {};
}
pub(in crate::embed) use for_each_tuple;

macro_rules! tuple {
    ($($part:ident $form:ident $index:tt)*) => {
        conversions! {
            [$($form, $part: Convert<$form>),*] ($($part),*) as ($($form),*):
                |tuple, w| {
                    let fields = [$($part::write(&tuple.$index, w)),*];
                    w.data(id::UNIT + fields.len() as u32, &fields)
                },
                |r, value| {
                    let (_, fields) = r.data(value)?;
                    Ok(($($part::read(r, fields[$index])?),*))
                };
        }
    };
}

for_each_tuple!(tuple);

fn wrap<F>(id: u32, content: &impl Convert<F>, writer: &mut Writer<'_>) -> Value {
    let content = content.write(writer);
    writer.data(id, &[content])
}

#[inline]
fn integer<N: TryFrom<i64> + for<'a> TryFrom<&'a BigInt>>(
    reader: &Reader<'_>,
    value: Value,
    target: &str,
) -> Result<N, Error> {
    match value.is_small().then(|| N::try_from(value.as_small())) {
        Some(Ok(number)) => Ok(number),
        _ => rare_integer(reader, value, target),
    }
}

#[cold]
fn rare_integer<N: TryFrom<i64> + for<'a> TryFrom<&'a BigInt>>(
    reader: &Reader<'_>,
    value: Value,
    target: &str,
) -> Result<N, Error> {
    match reader.view(value) {
        View::Int(number) => N::try_from(number).map_err(|_| too_large(&number.into(), target)),
        View::Big(number) => N::try_from(&number).map_err(|_| too_large(&number, target)),
        _ => Err(reader.unbound()),
    }
}

fn too_large(number: &BigInt, target: &str) -> Error {
    let shown = match number.bits() {
        ..=256 => format!("the `Int` {number}"),
        bits => format!("an `Int` of {bits} bits"),
    };
    misfit(format!("{shown} does not fit {target}"))
}

fn surrogate(code: u32) -> Error {
    misfit(format!("the surrogate '\\{code}' is no Rust `char`"))
}
