//! Reading and building Curry terms from Rust.

use num_bigint::BigInt;

use crate::Machine;
use crate::memory::{Kind, Value, id};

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
            let is_variable = value.kind() == Kind::Variable;
            return if is_variable {
                View::Variable(value.variable_id())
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
            id::CLOSURE => View::Function(value.function().code().name, value.arguments()),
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
