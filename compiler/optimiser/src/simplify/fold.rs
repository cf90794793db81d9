//! Constant folding. An operation that would raise an error is left for the run.

use curryc_core::{Expr, Literal, Operation};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::terms::{KNOWN, boolean};

/// The result of `operation`, if it is plain from its evaluated operands.
pub fn fold(operation: Operation, operands: &[Expr]) -> Option<Expr> {
    use Literal::{Char, Float, Int};
    use Operation::*;
    Some(match (operation, operands) {
        (_, [Expr::Literal(Int(a)), Expr::Literal(Int(b))]) => integers(operation, a, b)?,
        (_, [Expr::Literal(Float(a)), Expr::Literal(Float(b))]) => floats(operation, *a, *b)?,
        (CharEqual, [Expr::Literal(Char(a)), Expr::Literal(Char(b))]) => boolean(a == b),
        (CharLess, [Expr::Literal(Char(a)), Expr::Literal(Char(b))]) => boolean(a < b),
        (CharAtMost, [Expr::Literal(Char(a)), Expr::Literal(Char(b))]) => boolean(a <= b),
        (CharToInt, [Expr::Literal(Char(code))]) => Expr::Literal(Int((*code).into())),
        (IntToFloat, [Expr::Literal(Int(n))]) => Expr::Literal(Float(n.to_i32()?.into())),
        (FloatNegate, [Expr::Literal(Float(x))]) => Expr::Literal(Float(-x)),
        (IntAdd | IntSubtract, [x, Expr::Literal(Int(n))])
        | (IntAdd, [Expr::Literal(Int(n)), x])
            if n.is_zero() =>
        {
            x.clone()
        }
        (IntMultiply, [x, Expr::Literal(Int(n))] | [Expr::Literal(Int(n)), x]) if n.is_one() => {
            x.clone()
        }
        _ => return None,
    })
}

fn integers(operation: Operation, a: &BigInt, b: &BigInt) -> Option<Expr> {
    const MOST_BITS: u64 = 256;
    let result = match operation {
        Operation::IntEqual => return Some(boolean(a == b)),
        Operation::IntLess => return Some(boolean(a < b)),
        Operation::IntAtMost => return Some(boolean(a <= b)),
        Operation::IntAdd => a + b,
        Operation::IntSubtract => a - b,
        Operation::IntMultiply if a.bits() + b.bits() <= MOST_BITS => a * b,
        _ if b.is_zero() => return None,
        Operation::IntDiv => a.div_floor(b),
        Operation::IntMod => a.mod_floor(b),
        Operation::IntQuot => a / b,
        Operation::IntRem => a % b,
        _ => return None,
    };
    Some(Expr::Literal(Literal::Int(result)))
}

fn floats(operation: Operation, a: f64, b: f64) -> Option<Expr> {
    let result = match operation {
        Operation::FloatEqual => return Some(boolean(a == b)),
        Operation::FloatLess => return Some(boolean(a < b)),
        Operation::FloatAtMost => return Some(boolean(a <= b)),
        Operation::FloatAdd => a + b,
        Operation::FloatSubtract => a - b,
        Operation::FloatMultiply => a * b,
        Operation::FloatDivide => a / b,
        _ => return None,
    };
    result.is_finite().then_some(Expr::Literal(Literal::Float(result)))
}

/// A string as a list, one cell deep.
pub fn unpack(text: &str) -> Expr {
    let mut characters = text.chars();
    match characters.next() {
        None => Expr::Construct(KNOWN.nil, Vec::new()),
        Some(first) => {
            let fields = [Literal::Char(first.into()), Literal::String(characters.as_str().into())];
            Expr::Construct(KNOWN.cons, fields.map(Expr::Literal).into())
        }
    }
}
