//! The program's closed terms, which each machine builds when it first needs them.

use num_bigint::BigInt;

use super::{Constant, Evaluator, Program};
use crate::Machine;
use crate::memory::{Collector, PENDING, Value};

impl Machine {
    pub fn program(&self) -> &'static Program {
        self.evaluator.program
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, index: usize) -> Value {
        match self.evaluator.constants.get(index) {
            Some(&value) if !value.is_pending() => value,
            _ => self.first_use(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn first_use(&mut self, index: usize) -> Value {
        let constants = self.evaluator.program.constants;
        self.evaluator.constants.resize(constants.len(), PENDING);
        let value = self.build(&constants[index]);
        if !self.evaluator.given_up.contains(&index) {
            self.evaluator.constants[index] = value;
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

impl Evaluator {
    /// Gives up each expendable constant that does not fit into `room` beside the earlier ones.
    pub fn trace_constants(&mut self, collector: &mut Collector, mut room: usize) {
        let is_expendable =
            |index: usize| matches!(self.program.constants[index], Constant::Expendable(_));
        let all = self.constants.iter_mut().enumerate();
        all.filter(|it| !is_expendable(it.0)).for_each(|(_, root)| collector.visit(root));
        collector.scan();
        for (index, root) in self.constants.iter_mut().enumerate().filter(|it| is_expendable(it.0))
        {
            let before = collector.live_words();
            collector.visit(root);
            collector.scan();
            match room.checked_sub(collector.live_words() - before) {
                Some(left) => room = left,
                None => {
                    *root = PENDING;
                    self.given_up.push(index);
                }
            }
        }
    }
}
