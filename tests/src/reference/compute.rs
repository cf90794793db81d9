//! The operations on numbers and characters.

use curryc_core::{Literal, Operation};
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::NoVerdict;
use super::heap::{Address, Heap, Node};

/// An integer of more bits would make one step slow.
const MOST_BITS: u64 = 4096;

impl Heap<'_> {
    pub fn compute(
        &mut self,
        operation: Operation,
        operands: &[Address],
    ) -> Result<Address, NoVerdict> {
        use Literal::{Char, Float, Int};
        use Operation::*;

        let strict = operands[..operation.strict_arguments()].iter();
        let literals: Vec<_> = strict
            .filter_map(|operand| match self.get(*operand) {
                Node::Literal(literal) => Some(literal.clone()),
                _ => None,
            })
            .collect();
        let literal = match (operation, literals.as_slice()) {
            (_, [Int(a), ..] | [_, Int(a)]) if a.bits() > MOST_BITS => {
                return Err(NoVerdict::TooLong);
            }
            (IntAdd, [Int(a), Int(b)]) => Int(a + b),
            (IntSubtract, [Int(a), Int(b)]) => Int(a - b),
            (IntMultiply, [Int(a), Int(b)]) => Int(a * b),
            (IntDiv | IntMod | IntQuot | IntRem, [_, Int(b)]) if b.is_zero() => {
                return Err(NoVerdict::Raises);
            }
            (IntDiv, [Int(a), Int(b)]) => Int(a.div_floor(b)),
            (IntMod, [Int(a), Int(b)]) => Int(a.mod_floor(b)),
            (IntQuot, [Int(a), Int(b)]) => Int(a / b),
            (IntRem, [Int(a), Int(b)]) => Int(a % b),
            (IntEqual | CharEqual | FloatEqual, [a, b]) => return Ok(self.boolean(a == b)),
            (IntLess, [Int(a), Int(b)]) => return Ok(self.boolean(a < b)),
            (IntAtMost, [Int(a), Int(b)]) => return Ok(self.boolean(a <= b)),
            (IntToFloat, [Int(a)]) => Float(a.to_f64().unwrap_or(f64::NAN)),
            (IntToChar, [Int(a)]) => {
                Char(a.clamp(&0.into(), &u32::from(char::MAX).into()).to_u32().unwrap_or_default())
            }
            (IntShows, [Int(a)]) => return Ok(self.string(&a.to_string(), Some(operands[1]))),
            (CharToInt, [Char(a)]) => Int((*a).into()),
            (CharLess, [Char(a), Char(b)]) => return Ok(self.boolean(a < b)),
            (CharAtMost, [Char(a), Char(b)]) => return Ok(self.boolean(a <= b)),
            (FloatAdd, [Float(a), Float(b)]) => Float(a + b),
            (FloatSubtract, [Float(a), Float(b)]) => Float(a - b),
            (FloatMultiply, [Float(a), Float(b)]) => Float(a * b),
            (FloatDivide, [Float(a), Float(b)]) => Float(a / b),
            (FloatNegate, [Float(a)]) => Float(-a),
            (FloatTruncate, [Float(a)]) => {
                Int(FromPrimitive::from_f64(*a).ok_or(NoVerdict::Raises)?)
            }
            (FloatLess, [Float(a), Float(b)]) => return Ok(self.boolean(a < b)),
            (FloatAtMost, [Float(a), Float(b)]) => return Ok(self.boolean(a <= b)),
            // In this range, Rust and Haskell write the same.
            (FloatShows, [Float(a)]) if *a == 0.0 || (0.1..1e7).contains(&a.abs()) => {
                return Ok(self.string(&format!("{a:?}"), Some(operands[1])));
            }
            (Drawing, _) => return Ok(self.boolean(false)),
            _ => return Err(NoVerdict::Unsupported(operation.name())),
        };
        Ok(self.add(Node::Literal(literal)))
    }
}
