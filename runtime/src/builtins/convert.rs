//! Converts the arguments and the results of actions.

use std::ffi::OsString;
use std::path::PathBuf;

use num_bigint::BigInt;

use super::names;
use super::text::Packed;
use crate::Machine;
use crate::eval::character;
use crate::memory::{Value, id};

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
    [] String: |m, value| m.text(value), |text, m| m.unpack(text);
    [] OsString:
        |m, list| names::from_code_points(m.elements(list).map(Value::immediate_id)),
        |name, m| names::code_points(&name).into_iter().rfold(Value::NIL, |rest, code| {
            m.cons(Value::character(code), rest)
        });
    [] PathBuf:
        |m, list| OsString::from_value(m, list).into(),
        |path, m| path.into_os_string().into_value(m);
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

impl FromValue for Packed {
    fn from_value(m: &Machine, value: Value) -> Self {
        m.packed(value)
    }
}

fn saturated(number: &BigInt) -> i64 {
    let nearest = if number.sign() == num_bigint::Sign::Minus { i64::MIN } else { i64::MAX };
    number.try_into().unwrap_or(nearest)
}
