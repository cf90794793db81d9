//! Conversion between Rust values and Curry terms.
//!
//! It recurses only as deep as Rust's types do. Lists are loops, and a recursive type passes through
//! a [`Nested`](super::Nested), which leaves what lies too deep for later.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::{Either, Error, ErrorKind};
use crate::Machine;
use crate::eval::View;
use crate::memory::Value;
use crate::memory::id;

/// A Rust type that stands for a Curry type, as Curry's class `Data` has it: values without functions.
///
/// It holds for `i64`, [`BigInt`], `f64`, `char`, `bool`, `String`, `Ordering`, for `Vec`, `Option`,
/// [`Either`] and tuples of such types, and for the types that curryc generates. It cannot be
/// implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no counterpart in Curry",
    note = "Curry takes i64, BigInt, f64, char, bool, String, Vec, Option, Either, tuples and its own data types"
)]
pub trait Data: Sized + Send + Sync + 'static {
    #[doc(hidden)]
    fn write(&self, writer: &mut Writer<'_>) -> Value;

    /// What `write` would give, if that is known to need no heap.
    #[doc(hidden)]
    fn immediate(&self, _: Seal) -> Option<Value> {
        None
    }

    /// `value` is a normal form of the matching type.
    #[doc(hidden)]
    fn read(reader: &mut Reader<'_>, value: Value) -> Result<Self, Error>;
}

/// Only generated code can name it, to implement a method; and only the runtime can make one.
pub struct Seal(pub(super) ());

pub struct Writer<'m> {
    pub(super) m: &'m mut Machine,
    /// How many `Nested` are open.
    pub(super) depth: usize,
}

type Postponed = Box<dyn FnOnce(&mut Reader<'_>) -> Result<(), Error>>;

pub struct Reader<'m> {
    m: &'m Machine,
    /// How many `Nested` are open.
    pub(super) depth: usize,
    pub(super) postponed: Vec<Postponed>,
}

pub(super) fn write<T: Data>(m: &mut Machine, value: &T) -> Value {
    value.write(&mut Writer { m, depth: 0 })
}

pub(super) fn read<T: Data>(m: &Machine, value: Value) -> Result<T, Error> {
    let mut reader = Reader { m, depth: 0, postponed: Vec::new() };
    let result = T::read(&mut reader, value)?;
    if !reader.postponed.is_empty() {
        reader.catch_up()?;
    }
    Ok(result)
}

impl Writer<'_> {
    pub fn data(&mut self, id: u32, fields: &[Value]) -> Value {
        self.m.data(id, fields)
    }

    fn list<T>(
        &mut self,
        elements: impl DoubleEndedIterator<Item = T>,
        write: fn(T, &mut Self) -> Value,
    ) -> Value {
        elements.rfold(Value::NIL, |rest, element| {
            let element = write(element, self);
            self.m.cons(element, rest)
        })
    }
}

impl Reader<'_> {
    /// A constructor's ID, and its fields.
    pub fn data(&self, value: Value) -> Result<(u32, &'static [Value]), Error> {
        match self.m.view(value) {
            View::Data(id, fields) => Ok((id, fields)),
            _ => Err(self.unbound()),
        }
    }

    /// The error for a normal form that is no constructor and no literal.
    pub fn unbound(&self) -> Error {
        let message = "the value holds a free variable; bind it, for instance with `aValue`";
        Error::new(ErrorKind::Conversion, message)
    }

    fn catch_up(&mut self) -> Result<(), Error> {
        while let Some(part) = self.postponed.pop() {
            part(self)?;
        }
        Ok(())
    }

    fn list<T: Data, C: FromIterator<T>>(&mut self, mut list: Value) -> Result<C, Error> {
        let next = || match self.data(list) {
            Ok((_, &[head, tail])) => {
                list = tail;
                Some(T::read(self, head))
            }
            end => end.err().map(Err),
        };
        std::iter::from_fn(next).collect()
    }
}

macro_rules! data {
    ($([$($parameter:ident)*] $type:ty:
        |$this:pat_param, $writer:pat_param| $write:expr, |$reader:pat_param, $value:pat_param| $read:expr
        $(, immediate |$own:pat_param| $immediate:expr)?;)*) => {$(
        impl<$($parameter: Data),*> Data for $type {
            fn write(&self, writer: &mut Writer<'_>) -> Value {
                let ($this, $writer) = (self, writer);
                $write
            }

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

data! {
    [] i64: |&number, w| w.m.int(number), |r, value| match r.m.view(value) {
        View::Int(number) => Ok(number),
        View::Big(number) => Self::try_from(&number).map_err(|_| too_large(&number)),
        _ => Err(r.unbound()),
    }, immediate |number| (Value::SMALLEST..=Value::LARGEST).contains(&number).then(|| Value::small(number));
    [] BigInt: |number, w| w.m.big(number), |r, value| match r.m.view(value) {
        View::Int(number) => Ok(number.into()),
        View::Big(number) => Ok(number),
        _ => Err(r.unbound()),
    };
    [] f64: |&number, w| w.m.float(number), |r, value| match r.m.view(value) {
        View::Float(number) => Ok(number),
        _ => Err(r.unbound()),
    };
    [] char: |&c, _| Value::character(c.into()), |r, value| match r.m.view(value) {
        View::Char(code) => Self::from_u32(code).ok_or_else(|| surrogate(code)),
        _ => Err(r.unbound()),
    }, immediate |c| Some(Value::character(c.into()));
    [] bool: |&truth, _| Value::boolean(truth), |r, value| Ok(r.data(value)?.0 == id::TRUE),
        immediate |truth| Some(Value::boolean(truth));
    [] (): |(), _| Value::UNIT, |r, value| r.data(value).map(drop);
    [] Ordering:
        |&order, _| Value::nullary(id::EQ.wrapping_add_signed(order as i32)),
        |r, value| Ok(r.data(value)?.0.cmp(&id::EQ));
    [] String: |text, w| w.list(text.chars(), |c, w| c.write(w)), |r, value| r.list::<char, _>(value);
    [T] Vec<T>: |elements, w| w.list(elements.iter(), T::write), |r, value| r.list(value);
    [T] Option<T>:
        |option, w| option.as_ref().map_or(Value::nullary(id::NOTHING), |content| wrap(id::JUST, content, w)),
        |r, value| r.data(value)?.1.first().map(|&content| T::read(r, content)).transpose();
    [L R] Either<L, R>:
        |either, w| match either {
            Self::Left(content) => wrap(id::LEFT, content, w),
            Self::Right(content) => wrap(id::RIGHT, content, w),
        },
        |r, value| match r.data(value)? {
            (id::LEFT, fields) => L::read(r, fields[0]).map(Self::Left),
            (_, fields) => R::read(r, fields[0]).map(Self::Right),
        };
}

/// Calls a macro with the components of each tuple that Rust's own traits cover.
macro_rules! for_each_tuple {
    ($each:ident) => {
        $each!(A 0 B 1);
        $each!(A 0 B 1 C 2);
        $each!(A 0 B 1 C 2 D 3);
        $each!(A 0 B 1 C 2 D 3 E 4);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10);
        $each!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
    };
}
pub(super) use for_each_tuple;

macro_rules! tuple {
    ($($part:ident $index:tt)*) => {
        data! {
            [$($part)*] ($($part),*):
                |tuple, w| {
                    let fields = [$(tuple.$index.write(w)),*];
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

fn wrap<T: Data>(id: u32, content: &T, writer: &mut Writer<'_>) -> Value {
    let content = content.write(writer);
    writer.data(id, &[content])
}

fn too_large(number: &BigInt) -> Error {
    let shown = match number.bits() {
        ..=256 => format!("the `Int` {number}"),
        bits => format!("an `Int` of {bits} bits"),
    };
    let way_out = "use `.big()`, or wrap it in `newtype BigInt = BigInt Int`";
    Error::new(ErrorKind::Conversion, format!("{shown} does not fit an `i64`; {way_out}"))
}

fn surrogate(code: u32) -> Error {
    Error::new(ErrorKind::Conversion, format!("the surrogate '\\{code}' is no Rust `char`"))
}
