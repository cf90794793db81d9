//! The primitives of a twin. It reaches the extra ones only through [`admit_extras`], so that the
//! linker leaves them out of a program that does not call that.

use std::sync::OnceLock;

use curry_abi::{Operation, with_operations};

use crate::Machine;
use crate::limits::Stop;
use crate::memory::Value;

/// Takes its row and its operands.
type Implementation = fn(&mut Machine, usize, &[Value]) -> Value;
type Action = fn(&mut Machine, &str, Value) -> Value;

static EXTRAS: OnceLock<(&[Implementation], Action)> = OnceLock::new();

pub fn admit_extras() {
    EXTRAS.get_or_init(|| (ALL, Machine::extra_action));
}

fn extra(m: &mut Machine, row: usize, operands: &[Value]) -> Value {
    match EXTRAS.get() {
        Some((all, _)) => all[row](m, row, operands),
        None => m.stop(Stop::Cancelled),
    }
}

pub(super) fn extra_action(m: &mut Machine, name: &str, argument: Value) -> Value {
    match EXTRAS.get() {
        Some((_, act)) => act(m, name, argument),
        None => m.stop(Stop::Cancelled),
    }
}

/// An operand or a result, in the form that a row gives.
macro_rules! unboxed {
    (Float, $value:expr) => {
        $value.as_float()
    };
    ($other:ident, $value:expr) => {
        $value
    };
}

macro_rules! boxed {
    ($m:ident, Pure Float, $name:ident $operands:tt) => {
        $m.float(Machine::$name $operands)
    };
    ($m:ident, Pure Bool, $name:ident $operands:tt) => {
        Value::boolean(Machine::$name $operands)
    };
    ($m:ident, Pure Value, $name:ident $operands:tt) => {
        Machine::$name $operands
    };
    ($m:ident, $other:ident Value, $name:ident $operands:tt) => {
        $m.$name $operands
    };
}

macro_rules! tables {
    ($($(#[$doc:meta])* $variant:ident $shown:literal
        $name:ident($($form:ident),*) -> $result:ident, $behaviour:ident;)*) => {
        const ALL: &[Implementation] = &[$(|_m, _, mut operands| {
            let mut next = || *operands.split_off_first().expect("Core passes every operand");
            boxed!(_m, $behaviour $result, $name($(unboxed!($form, next())),*))
        }),*];

        /// By the rows of the table.
        pub(super) static COMMON: &[Implementation] = &[$(
            if Operation::$variant.is_extra() { extra } else { ALL[Operation::$variant as usize] }
        ),*];
    };
}

with_operations!(tables);
