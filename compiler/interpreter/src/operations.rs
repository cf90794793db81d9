//! The primitive operations, on boxed values.

use curry_abi::{Operation, with_operations};
use curry_runtime::abi::{Machine, Value};

use crate::frame::{Frame, Operand, Source};

pub type Implementation = fn(&mut Machine, &Frame, &[Operand]) -> Value;

macro_rules! read {
    (Float, $m:ident, $frame:ident, $operand:expr) => {
        match $operand {
            Operand::Float(number) => number,
            other => other.get($m, $frame).as_float(),
        }
    };
    ($other:ident, $m:ident, $frame:ident, $operand:expr) => {
        $operand.get($m, $frame)
    };
}

/// Reads one operand after the other, and then makes the call.
macro_rules! call {
    ($m:ident $frame:ident $next:ident [$form:ident $($rest:ident)*] [$($read:ident)*] $($row:tt)*) => {{
        let operand = read!($form, $m, $frame, $next());
        call!($m $frame $next [$($rest)*] [$($read)* operand] $($row)*)
    }};
    ($m:ident $frame:ident $next:ident [] [$($read:ident)*] Pure Float $name:ident) => {
        $m.float(Machine::$name($($read),*))
    };
    ($m:ident $frame:ident $next:ident [] [$($read:ident)*] Pure Bool $name:ident) => {
        Value::boolean(Machine::$name($($read),*))
    };
    ($m:ident $frame:ident $next:ident [] [$($read:ident)*] Pure Value $name:ident) => {
        Machine::$name($($read),*)
    };
    ($m:ident $frame:ident $next:ident [] [$($read:ident)*] $other:ident Value $name:ident) => {
        $m.$name($($read),*)
    };
}

macro_rules! dispatch {
    ($($(#[$doc:meta])* $variant:ident $shown:literal
        $name:ident($($operand:ident),*) -> $result:ident, $behaviour:ident;)*) => {
        pub fn implementation(operation: Operation) -> Implementation {
            match operation {
                $(Operation::$variant => |m, frame, operands| {
                    let mut operands = operands.iter();
                    let mut next = || *operands.next().expect("Core passes every operand");
                    call!(m frame next [$($operand)*] [] $behaviour $result $name)
                },)*
            }
        }
    };
}

with_operations!(dispatch);
