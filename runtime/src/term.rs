//! Reading and building Curry terms from Rust.

use num_bigint::BigInt;

use crate::machine::Machine;
use crate::program::{Kind, id};
use crate::value::Value;

/// What a value is in the running branch, as far as it is evaluated.
#[derive(Debug)]
pub enum View {
    Int(i64),
    /// An integer that is not immediate. It may still fit an `i64`.
    Big(BigInt),
    Float(f64),
    Char(u32),
    /// A constructor's ID, and its fields.
    Data(u32, &'static [Value]),
    /// A function's name, and the arguments so far.
    Function(&'static str, &'static [Value]),
    /// An unbound variable. The older of two has the smaller number.
    Variable(i64),
    /// An `IORef`, or a Rust value.
    Opaque,
    Unevaluated,
}

impl Machine {
    pub fn view(&self, value: Value) -> View {
        let value = self.peek(value);
        if value.is_special() {
            let is_variable = value.info().kind == Kind::Variable;
            return if is_variable {
                View::Variable(value.captured(0).as_small())
            } else {
                View::Unevaluated
            };
        }
        if value.is_small() {
            return View::Int(value.as_small());
        }
        if value.is_character() {
            return View::Char(value.immediate_id());
        }
        match value.constructor_id() {
            id if !value.is_object() => View::Data(id, &[]),
            id @ ..id::INTERNAL => View::Data(id, value.fields()),
            id::FLOAT => View::Float(value.as_float()),
            id::POSITIVE_BIG | id::NEGATIVE_BIG => View::Big(value.to_big()),
            id::CLOSURE => View::Function(value.field(0).as_info().name, &value.fields()[1..]),
            _ => View::Opaque,
        }
    }

    /// The elements of a list, as far as it is evaluated.
    pub fn elements(&self, mut list: Value) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let cell = self.peek(list);
            (!cell.is_special() && cell.is_object()).then(|| {
                list = cell.field(1);
                self.peek(cell.field(0))
            })
        })
    }

    /// An evaluated string. A surrogate becomes the replacement character.
    pub fn text(&self, string: Value) -> String {
        self.elements(string).map(character).collect()
    }

    /// The characters of `text` before the string `rest`.
    pub fn string(&mut self, text: &str, rest: Value) -> Value {
        text.chars().rev().fold(rest, |rest, c| self.cons(Value::character(c.into()), rest))
    }

    pub fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rev().fold(Value::NIL, |rest, &element| self.cons(element, rest))
    }
}

pub(crate) fn character(value: Value) -> char {
    let code = if value.is_character() { value.immediate_id() } else { u32::MAX };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// A Rust type that a ground normal form of the matching Curry type converts to.
pub trait FromValue: Sized {
    fn from_value(m: &Machine, value: Value) -> Self;
}

/// A Rust type that converts to a Curry value.
pub trait IntoValue {
    fn into_value(self, m: &mut Machine) -> Value;
}

macro_rules! conversions {
    ($($(#[$doc:meta])* [$($parameter:ident)*] $type:ty:
        |$reader:pat_param, $value:pat_param| $from:expr, |$this:pat_param, $writer:pat_param| $into:expr;)*) => {$(
        $(#[$doc])*
        impl<$($parameter: FromValue),*> FromValue for $type {
            fn from_value(m: &Machine, value: Value) -> Self {
                let ($reader, $value) = (m, m.peek(value));
                $from
            }
        }

        impl<$($parameter: IntoValue),*> IntoValue for $type {
            fn into_value(self, m: &mut Machine) -> Value {
                let ($this, $writer) = (self, m);
                $into
            }
        }
    )*};
}

conversions! {
    [] Value: |_, value| value, |value, _| value;
    [] (): |_, _| {}, |(), _| Value::UNIT;
    [] bool: |_, value| value.is_true(), |truth, _| Value::boolean(truth);
    [] char: |_, value| character(value), |c, _| Value::character(c.into());
    /// An integer that does not fit becomes the nearest one that does.
    [] i64: |_, n| if n.is_object() { saturated(&n.to_big()) } else { n.as_small() }, |n, m| m.int(n);
    [] f64: |_, value| value.as_float(), |number, m| m.float(number);
    [] String: |m, value| m.text(value), |text, m| m.string(&text, Value::NIL);
    [A] Vec<A>:
        |m, list| m.elements(list).map(|element| A::from_value(m, element)).collect(),
        |elements, m| elements.into_iter().rev().fold(Value::NIL, |rest, element| {
            let element = element.into_value(m);
            m.cons(element, rest)
        });
    [A] Option<A>:
        |m, value| value.is_object().then(|| A::from_value(m, value.field(0))),
        |option, m| option.map_or(Value::nullary(id::NOTHING), |content| {
            let content = content.into_value(m);
            m.data(id::JUST, &[content])
        });
    [A B] (A, B):
        |m, pair| (A::from_value(m, pair.field(0)), B::from_value(m, pair.field(1))),
        |(a, b), m| {
            let fields = [a.into_value(m), b.into_value(m)];
            m.data(id::UNIT + 2, &fields)
        };
    [A B C] (A, B, C):
        |m, t| (A::from_value(m, t.field(0)), B::from_value(m, t.field(1)), C::from_value(m, t.field(2))),
        |(a, b, c), m| {
            let fields = [a.into_value(m), b.into_value(m), c.into_value(m)];
            m.data(id::UNIT + 3, &fields)
        };
}

fn saturated(number: &BigInt) -> i64 {
    let nearest = if number.sign() == num_bigint::Sign::Minus { i64::MIN } else { i64::MAX };
    number.try_into().unwrap_or(nearest)
}
