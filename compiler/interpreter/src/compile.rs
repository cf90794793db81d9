//! Turns a function of flat code into closures, from its last step to its first.
//!
//! Each step and each end has a general form. The common ones also have forms for near registers,
//! which test less, and which fall back on the general one when they meet a rare case.

use curry_runtime::abi::Value;
use curryc_backend::flat::{Atom, Block, End, FunctionId, Local, Step};

use crate::Image;
use crate::frame::Operand;
use crate::registers::{self, Usage};
use crate::routine::{Code, Routine};
use crate::sink::Branch;

pub fn function(image: &'static Image, id: FunctionId) -> Code {
    let function = &image.flat.functions[id];
    let locals = registers::allocate(function);
    let mut compiler = Compiler { image, routine: &image.routines[id], locals, joins: Vec::new() };
    compiler.block(&function.body).code
}

pub struct Compiler {
    pub image: &'static Image,
    pub routine: &'static Routine,
    pub locals: Vec<Usage>,
    /// Those around the block, each with its label, its parameters and its body.
    pub joins: Vec<(usize, &'static [Local], Code)>,
}

/// The code after a step, and what the step may know of it.
#[derive(Clone, Copy)]
pub struct Rest {
    pub code: Code,
    pub start: Start,
}

#[derive(Clone, Copy)]
pub enum Start {
    Returns(Local),
    Tests(Local, Branch),
    Other,
}

impl From<Code> for Rest {
    fn from(code: Code) -> Self {
        Self { code, start: Start::Other }
    }
}

impl Compiler {
    pub fn block(&mut self, block: &'static Block) -> Rest {
        let are_fields = |a: &Step, b: &Step| match (a, b) {
            (Step::Field { of: a, .. }, Step::Field { of: b, .. }) => a == b,
            _ => false,
        };
        let end = self.end(&block.end);
        block.steps.chunk_by(are_fields).rfold(end, |rest, steps| self.steps(steps, rest))
    }

    fn end(&mut self, end: &'static End) -> Rest {
        match end {
            End::Return(atom) => self.returning(*atom),
            End::Fail => failing().into(),
            End::Jump(call) => self.call(call).into(),
            End::Then { call, next, live } => self.then(call, *next, live).into(),
            End::Switch { on, arms, default } => self.switch(*on, arms, default.as_deref()),
            End::Join(join) => {
                let body = self.block(&join.body).code;
                self.joins.push((join.label, &join.parameters, body));
                let rest = self.block(&join.rest);
                self.joins.pop();
                rest
            }
            End::Goto { label, arguments } => self.goto(*label, arguments).into(),
        }
    }

    pub fn register(&self, local: Local) -> usize {
        self.locals[local].register
    }

    pub fn operand(&self, atom: Atom) -> Operand {
        match atom {
            Atom::Local(local) => Operand::Register(self.register(local)),
            Atom::Small(number) => Operand::Immediate(Value::small(number)),
            Atom::Char(code) => Operand::Immediate(Value::character(code)),
            Atom::Nullary(id) => Operand::Immediate(Value::nullary(id)),
            Atom::Float(bits) => Operand::Float(f64::from_bits(bits)),
        }
    }

    pub fn operands(&self, atoms: &[Atom]) -> Vec<Operand> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }
}

pub fn failing() -> Code {
    &|m, _| m.fail()
}
