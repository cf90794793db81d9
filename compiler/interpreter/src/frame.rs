//! The registers of a running function, and the ways in which code reads and writes them.

use curry_runtime::abi::{Machine, Value};
use smallvec::SmallVec;

pub type Values = SmallVec<[Value; 16]>;

const NEAR: usize = 16;

/// A function finds its arguments in the first registers. Its direct calls use the same frame.
pub struct Frame {
    near: [Value; NEAR],
    /// Few functions need these.
    far: Vec<Value>,
}

impl Frame {
    #[inline(always)]
    pub fn new() -> Self {
        Self { near: [Value::NIL; NEAR], far: Vec::new() }
    }

    #[inline(always)]
    pub fn get(&self, register: usize) -> Value {
        if register < NEAR { self.near[register] } else { self.far[register - NEAR] }
    }

    #[inline(always)]
    pub fn set(&mut self, register: usize, value: Value) {
        if register < NEAR { self.near[register] = value } else { self.set_far(register, value) }
    }

    #[cold]
    fn set_far(&mut self, register: usize, value: Value) {
        self.far.resize(self.far.len().max(register - NEAR + 1), Value::NIL);
        self.far[register - NEAR] = value;
    }

    #[inline(always)]
    pub fn set_first(&mut self, values: &[Value]) {
        values.iter().enumerate().for_each(|(register, &value)| self.set(register, value));
    }

    pub fn with_first(&self, count: usize, user: impl FnOnce(&[Value]) -> Value) -> Value {
        match self.near.get(..count) {
            Some(values) => user(values),
            None => user(&[&self.near, &self.far[..count - NEAR]].concat()),
        }
    }

    pub fn gather(&self, m: &mut Machine, operands: &[Operand]) -> Values {
        operands.iter().map(|operand| operand.get(m, self)).collect()
    }
}

/// Where code gets a value from. The narrower the type, the less it has to test.
pub trait Source: Copy + Sync + 'static {
    fn of(operand: Operand) -> Option<Self>;

    fn get(self, m: &mut Machine, frame: &Frame) -> Value;

    fn all(operands: &[Operand]) -> Option<Vec<Self>> {
        operands.iter().map(|&operand| Self::of(operand)).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Register(usize),
    Immediate(Value),
    Float(f64),
}

impl Source for Operand {
    fn of(operand: Operand) -> Option<Self> {
        Some(operand)
    }

    #[inline(always)]
    fn get(self, m: &mut Machine, frame: &Frame) -> Value {
        match self {
            Self::Register(register) => frame.get(register),
            Self::Immediate(value) => value,
            Self::Float(number) => m.float(number),
        }
    }
}

/// One of the first registers. As an enum, it is an index that needs no check.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Near { R0, R1, R2, R3, R4, R5, R6, R7, R8, R9, R10, R11, R12, R13, R14, R15 }

impl Near {
    pub fn new(register: usize) -> Option<Self> {
        use Near::*;
        let all: [_; NEAR] = [R0, R1, R2, R3, R4, R5, R6, R7, R8, R9, R10, R11, R12, R13, R14, R15];
        all.get(register).copied()
    }

    #[inline(always)]
    pub fn set(self, frame: &mut Frame, value: Value) {
        frame.near[self as usize] = value;
    }
}

impl Source for Near {
    fn of(operand: Operand) -> Option<Self> {
        if let Operand::Register(register) = operand { Self::new(register) } else { None }
    }

    #[inline(always)]
    fn get(self, _: &mut Machine, frame: &Frame) -> Value {
        frame.near[self as usize]
    }
}

impl Source for Value {
    fn of(operand: Operand) -> Option<Self> {
        if let Operand::Immediate(value) = operand { Some(value) } else { None }
    }

    #[inline(always)]
    fn get(self, _: &mut Machine, _: &Frame) -> Value {
        self
    }
}

#[derive(Clone, Copy)]
pub enum NearOrImmediate {
    Near(Near),
    Immediate(Value),
}

impl Source for NearOrImmediate {
    fn of(operand: Operand) -> Option<Self> {
        Near::of(operand).map(Self::Near).or(Value::of(operand).map(Self::Immediate))
    }

    #[inline(always)]
    fn get(self, m: &mut Machine, frame: &Frame) -> Value {
        match self {
            Self::Near(register) => register.get(m, frame),
            Self::Immediate(value) => value,
        }
    }
}

#[inline(always)]
pub fn get_all<const N: usize>(of: &[impl Source; N], m: &mut Machine, f: &Frame) -> [Value; N] {
    let mut values = [Value::NIL; N];
    for index in 0..N {
        values[index] = of[index].get(m, f);
    }
    values
}

/// Calls `$make` with the operands as an array of the narrowest type, if there is one for them.
macro_rules! with_array {
    ($operands:expr, $make:ident $rest:tt) => {{
        use $crate::frame::{Near, NearOrImmediate, Source};
        match Near::all($operands) {
            Some(all) => with_array!(@lengths all, $make $rest, 0 1 2 3 4 5 6 7 8 9 10),
            None => NearOrImmediate::all($operands)
                .and_then(|all| with_array!(@lengths all, $make $rest, 1 2 3 4 5 6)),
        }
    }};
    (@lengths $all:ident, $make:ident $rest:tt, $($length:literal)*) => {
        match $all.len() {
            $($length => with_array!(@call $all, $length, $make $rest),)*
            _ => None,
        }
    };
    (@call $all:ident, $length:literal, $make:ident ($($rest:expr),*)) => {
        <[_; $length]>::try_from(&$all[..]).ok().map(|array| $make(array $(, $rest)*))
    };
}
pub(crate) use with_array;
