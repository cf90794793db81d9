//! The primitive operations, on boxed values.

use curry_abi::{Operation, with_operations};
use curry_runtime::abi::{Machine, Value};

macro_rules! unbox {
    (Float, $value:expr) => {
        $value.as_float()
    };
    ($other:ident, $value:expr) => {
        $value
    };
}

macro_rules! call {
    ($m:ident, Pure, Float, $name:ident $operands:tt) => {
        $m.float(Machine::$name $operands)
    };
    ($m:ident, Pure, Bool, $name:ident $operands:tt) => {
        Value::boolean(Machine::$name $operands)
    };
    ($m:ident, Pure, Value, $name:ident $operands:tt) => {
        Machine::$name $operands
    };
    ($m:ident, $other:ident, Value, $name:ident $operands:tt) => {
        $m.$name $operands
    };
}

macro_rules! dispatch {
    ($($(#[$doc:meta])* $variant:ident $shown:literal
        $name:ident($($operand:ident),*) -> $result:ident, $behaviour:ident;)*) => {
        pub fn perform(m: &mut Machine, operation: Operation, operands: &[Value]) -> Value {
            let mut operands = operands.iter();
            let mut next = || *operands.next().expect("Core passes every operand");
            match operation {
                $(Operation::$variant => {
                    call!(m, $behaviour, $result, $name($(unbox!($operand, next())),*))
                })*
            }
        }
    };
}

with_operations!(dispatch);
