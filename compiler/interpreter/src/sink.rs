//! What code does with a value that it has made. A step takes this as a type, so that the return or
//! the test after it is part of the same closure.

use curry_runtime::abi::{Machine, Value};

use crate::frame::{Frame, Near};
use crate::routine::Code;

pub trait Sink: Copy + Sync + 'static {
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value;
}

#[derive(Clone, Copy)]
pub struct Return;

impl Sink for Return {
    #[inline(always)]
    fn take(&self, _: &mut Machine, _: &mut Frame, value: Value) -> Value {
        value
    }
}

/// Drops the value.
impl Sink for Code {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, _: Value) -> Value {
        self(m, frame)
    }
}

/// Writes the value to a register, and passes it on.
#[derive(Clone, Copy)]
pub struct Store<Register, Next = Code>(pub Register, pub Next);

impl<Next: Sink> Sink for Store<Near, Next> {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value {
        self.0.set(frame, value);
        self.1.take(m, frame, value)
    }
}

impl Sink for Store<usize> {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value {
        frame.set(self.0, value);
        self.1(m, frame)
    }
}

/// Goes one of two ways, by the constructor of an evaluated value.
#[derive(Clone, Copy)]
pub struct Branch {
    pub constructor: u32,
    pub yes: Code,
    pub no: Code,
}

impl Sink for Branch {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value {
        either(value.constructor_id() == self.constructor, &self.yes, &self.no, m, frame)
    }
}

#[inline(always)]
pub fn either(holds: bool, yes: &Code, no: &Code, m: &mut Machine, frame: &mut Frame) -> Value {
    if holds {
        return yes(m, frame);
    }
    // Keeps this a branch. Were the code selected, all that follows would wait for the test.
    std::hint::black_box(());
    no(m, frame)
}
