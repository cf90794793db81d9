//! The code of the steps that compute.

use curry_abi::Operation;
use curry_runtime::abi::{Machine, Value, id};
use curryc_backend::flat::{Atom, Local};

use crate::compile::{Compiler, Rest, Start};
use crate::frame::{Near, Operand, Source};
use crate::operations;
use crate::routine::{Code, code};
use crate::sink::{Branch, Sink, Store, either};

impl Compiler {
    pub fn compute(&self, to: Local, operation: Operation, operands: &[Atom], rest: Rest) -> Code {
        let (target, operands) = (self.register(to), &*self.operands(operands).leak());
        let (perform, routine) = (operations::implementation(operation), self.routine);
        let sink = Store(target, rest.code);
        let general = code(move |m, f| {
            let value = perform(m, f, operands);
            if value.is_pending() { routine.retry(m, f) } else { sink.take(m, f, value) }
        });
        let branch = match rest.start {
            Start::Tests(on, branch) if on == to && self.locals[to].reads == 1 => Some(branch),
            _ => None,
        };
        let quick = |target| Quick { operation, store: Store(target, rest.code), branch, general };
        Near::new(target).and_then(|target| quick(target).on(operands)).unwrap_or(general)
    }
}

/// Makes the code for operands and a result that are immediate.
struct Quick {
    operation: Operation,
    store: Store<Near>,
    /// The test that comes next, if nothing else reads the result.
    branch: Option<Branch>,
    general: Code,
}

impl Quick {
    fn on(&self, operands: &[Operand]) -> Option<Code> {
        let &[a, b] = operands else { return None };
        match (Near::of(a), Near::of(b)) {
            (Some(a), Some(b)) => self.of(a, b),
            (Some(a), None) => self.of(a, Value::of(b)?),
            (None, b) => self.of(Value::of(a)?, b?),
        }
    }

    fn of(&self, a: impl Source, b: impl Source) -> Option<Code> {
        Some(match self.operation {
            Operation::IntAdd => self.number(a, b, Value::quick_add),
            Operation::IntSubtract => self.number(a, b, Value::quick_subtract),
            Operation::IntMultiply => self.number(a, b, Value::quick_multiply),
            Operation::IntDiv => self.number(a, b, Value::quick_div),
            Operation::IntMod => self.number(a, b, Value::quick_mod),
            Operation::IntQuot => self.number(a, b, Value::quick_quot),
            Operation::IntRem => self.number(a, b, Value::quick_rem),
            Operation::IntEqual | Operation::CharEqual => self.test(a, b, Value::is)?,
            Operation::IntLess => self.test(a, b, Machine::int_less)?,
            Operation::IntAtMost => self.test(a, b, Machine::int_at_most)?,
            Operation::CharLess => self.test(a, b, Machine::char_less)?,
            Operation::CharAtMost => self.test(a, b, Machine::char_at_most)?,
            _ => return None,
        })
    }

    fn number(
        &self,
        a: impl Source,
        b: impl Source,
        compute: impl Fn(Value, Value) -> Option<Value> + Sync + 'static,
    ) -> Code {
        let Self { store, general, .. } = *self;
        code(move |m, f| match compute(a.get(m, f), b.get(m, f)) {
            Some(value) => store.take(m, f, value),
            None => {
                is_rare();
                general(m, f)
            }
        })
    }

    fn test(
        &self,
        a: impl Source,
        b: impl Source,
        holds: impl Fn(Value, Value) -> bool + Sync + 'static,
    ) -> Option<Code> {
        let (Branch { constructor, yes, no }, general) = (self.branch?, self.general);
        let (yes, no) = if constructor == id::TRUE { (yes, no) } else { (no, yes) };
        Some(code(move |m, f| {
            let (a, b) = (a.get(m, f), b.get(m, f));
            if !a.are_immediate(b) {
                is_rare();
                return general(m, f);
            }
            either(holds(a, b), &yes, &no, m, f)
        }))
    }
}

#[cold]
#[inline]
fn is_rare() {}
