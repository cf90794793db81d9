//! The program's closed terms, which each machine builds when it first needs them.

use num_bigint::BigInt;

use crate::machine::Machine;
use crate::program::Constant;
use crate::value::{PENDING, Value};

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, index: usize) -> Value {
        match self.constants.get(index) {
            Some(&value) if !value.is_pending() => value,
            _ => self.first_use(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn first_use(&mut self, index: usize) -> Value {
        let constants = self.program.constants;
        self.constants.resize(constants.len(), PENDING);
        let value = self.build(&constants[index]);
        if !self.given_up.contains(&index) {
            self.constants[index] = value;
        }
        value
    }

    pub(crate) fn build(&mut self, constant: &'static Constant) -> Value {
        match constant {
            Constant::Int(number) => self.int(*number),
            Constant::Big(digits) => {
                self.big(&digits.parse::<BigInt>().expect("the compiler wrote these digits"))
            }
            Constant::Float(number) => self.float(*number),
            Constant::Char(code) => Value::character(*code),
            Constant::Text(text) => self.string(text, Value::NIL),
            Constant::Data(id, fields) => {
                let fields = self.build_all(fields);
                self.data(*id, &fields)
            }
            Constant::List(elements) => {
                let elements = self.build_all(elements);
                self.list(&elements)
            }
            Constant::Closure(function, first) => {
                let first = self.build_all(first);
                self.closure(function, &first)
            }
            Constant::Thunk(function) | Constant::Expendable(function) => self.thunk(function, &[]),
            Constant::Shared(index) => self.constant(*index),
        }
    }

    fn build_all(&mut self, constants: &'static [Constant]) -> Vec<Value> {
        constants.iter().map(|constant| self.build(constant)).collect()
    }
}
