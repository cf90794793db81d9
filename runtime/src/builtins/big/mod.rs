//! Arithmetic on integers that are not immediate.
//!
//! Up to two words, it is that of `i128`. Beyond, it reads the operands' limbs where they are, and
//! writes the result's into a new object. Only long products and quotients, for which there are
//! better methods than the school's, are worth a copy to `num_bigint` and back.

mod limbs;
#[cfg(test)]
mod tests;

use std::slice;

use num_integer::Integer;

use crate::Machine;
use crate::memory::{Memory, Value, id};

/// From these lengths on, of both factors or of both divisor and quotient, `num_bigint` is faster.
const LONG_FACTOR: usize = 64;
const LONG_DIVISOR: usize = 256;
/// Operands of fewer limbs are not worth asking whether there is memory for them.
const COSTLY: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
}

/// An integer as its sign and its limbs, without leading zeros.
#[derive(Clone, Copy)]
struct Signed<'a> {
    is_negative: bool,
    limbs: &'a [u64],
}

impl Machine {
    /// Any operation on any integers. It is apart from the cold function that calls it, so that it
    /// is compiled for speed.
    #[inline(never)]
    pub(super) fn compute(&mut self, a: Value, b: Value, operator: Operator) -> Value {
        if operator.divides() && b == Value::small(0) {
            return self.raise(id::USER_ERROR, "division by zero");
        }
        match a.to_wide().zip(b.to_wide()).and_then(|(a, b)| operator.on_two_words(a, b)) {
            Some(result) => self.memory.wide(result),
            None => self.compute_on_limbs(a, b, operator),
        }
    }

    #[inline(never)]
    fn compute_on_limbs(&mut self, a: Value, b: Value, operator: Operator) -> Value {
        let sizes = [a, b].map(|n| n.as_small().unsigned_abs());
        let (x, y) = (Signed::of(a, &sizes[0]), Signed::of(b, &sizes[1]));
        let (long, short) = (x.limbs.len().max(y.limbs.len()), x.limbs.len().min(y.limbs.len()));
        if long >= COSTLY && !self.can_afford(long + short) {
            return Value::small(1);
        }
        let memory = &mut self.memory;
        let quotient_length = x.limbs.len().saturating_sub(y.limbs.len());
        match operator {
            Operator::Add => add(memory, x, y),
            Operator::Subtract => add(memory, x, Signed { is_negative: !y.is_negative, ..y }),
            Operator::Multiply if short < LONG_FACTOR => multiply(memory, x, y),
            Operator::Multiply => memory.big(&(a.to_big() * b.to_big())),
            _ if y.limbs.len().min(quotient_length) < LONG_DIVISOR => {
                divide(memory, x, y, operator)
            }
            Operator::Div => memory.big(&a.to_big().div_floor(&b.to_big())),
            Operator::Mod => memory.big(&a.to_big().mod_floor(&b.to_big())),
            Operator::Quot => memory.big(&(a.to_big() / b.to_big())),
            Operator::Rem => memory.big(&(a.to_big() % b.to_big())),
        }
    }

    /// An operation on this many words needs several times as many beside the heap. If they are not
    /// there, the search stops at its next poll, and before any effect.
    pub(super) fn can_afford(&mut self, words: usize) -> bool {
        if let Err(complaint) = self.memory.afford(6 * words) {
            self.limits.stop(complaint);
        }
        !self.limits.has_stopped()
    }
}

impl Operator {
    fn divides(self) -> bool {
        !matches!(self, Self::Add | Self::Subtract | Self::Multiply)
    }

    /// The result, if it fits too. No operand is the least `i128`.
    #[inline(always)]
    fn on_two_words(self, a: i128, b: i128) -> Option<i128> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => match (i64::try_from(a), i64::try_from(b)) {
                (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
                _ => a.checked_mul(b),
            },
            Self::Div | Self::Mod if b > 0 && b & (b - 1) == 0 => {
                Some(if self == Self::Div { a >> b.trailing_zeros() } else { a & (b - 1) })
            }
            Self::Div if (a < 0) != (b < 0) => Some(Integer::div_floor(&a, &b)),
            Self::Mod if (a < 0) != (b < 0) => Some(a.mod_floor(&b)),
            Self::Div | Self::Quot => Some(a / b),
            Self::Mod | Self::Rem => Some(a % b),
        }
    }
}

impl<'a> Signed<'a> {
    /// `size` is the absolute value, should the number be immediate.
    #[inline(always)]
    fn of(number: Value, size: &'a u64) -> Self {
        let limbs = match number.is_object() {
            true => number.limbs(),
            false => limbs::trimmed(slice::from_ref(size)),
        };
        Self { is_negative: number.is_negative(), limbs }
    }

    fn stored(self, memory: &mut Memory) -> Value {
        let mut copy = memory.draft(self.limbs.len());
        copy.limbs().copy_from_slice(self.limbs);
        copy.finish(self.is_negative)
    }
}

fn add(memory: &mut Memory, a: Signed, b: Signed) -> Value {
    let (a, b) = if limbs::compare(a.limbs, b.limbs).is_lt() { (b, a) } else { (a, b) };
    let grows = a.is_negative == b.is_negative;
    let mut sum = memory.draft(a.limbs.len() + usize::from(grows));
    if grows {
        limbs::add(sum.limbs(), a.limbs, b.limbs);
    } else {
        limbs::subtract(sum.limbs(), a.limbs, b.limbs);
    }
    sum.finish(a.is_negative)
}

fn multiply(memory: &mut Memory, a: Signed, b: Signed) -> Value {
    let (a, b) = if a.limbs.len() < b.limbs.len() { (b, a) } else { (a, b) };
    if b.limbs.is_empty() {
        return Value::small(0);
    }
    let mut product = memory.draft(a.limbs.len() + b.limbs.len());
    limbs::multiply(product.limbs(), a.limbs, b.limbs);
    product.finish(a.is_negative != b.is_negative)
}

fn divide(memory: &mut Memory, a: Signed, b: Signed, operator: Operator) -> Value {
    let is_negative = a.is_negative != b.is_negative;
    let wants_quotient = matches!(operator, Operator::Div | Operator::Quot);
    // A short quotient seldom depends on the low limbs: they take less than the quotient itself from
    // the remainder of the high ones, which is nearly always longer.
    let needed = (a.limbs.len() + 3).saturating_sub(b.limbs.len()).max(3);
    let mut skipped = if wants_quotient { b.limbs.len().saturating_sub(needed) } else { 0 };
    loop {
        let (dividend, divisor) = (a.limbs.get(skipped..).unwrap_or(&[]), &b.limbs[skipped..]);
        let mut work = memory.draft(dividend.len().max(divisor.len()) + 1);
        let (remainder, quotient) = divide_naturals(work.limbs(), dividend, divisor);
        if skipped > 0 && remainder.len() <= quotient.len() {
            skipped = 0;
            continue;
        }
        let rounds_away = is_negative && !remainder.is_empty();
        let remainder = Signed { is_negative: a.is_negative, limbs: remainder };
        return match operator {
            Operator::Mod if rounds_away => add(memory, remainder, b),
            Operator::Mod | Operator::Rem => work.truncated(divisor.len()).finish(a.is_negative),
            Operator::Div if rounds_away => {
                let one = Signed { is_negative, limbs: &[1] };
                add(memory, Signed { is_negative, limbs: quotient }, one)
            }
            _ => Signed { is_negative, limbs: quotient }.stored(memory),
        };
    }
}

/// The remainder and the quotient, which lie in `work`. That is one longer than the longer operand.
fn divide_naturals<'w>(work: &'w mut [u64], a: &[u64], b: &[u64]) -> (&'w [u64], &'w [u64]) {
    if let (&[limb], [_, ..]) = (b, a) {
        work[0] = limbs::divide_by_limb(&mut work[1..], a, limb);
    } else {
        work[..a.len()].copy_from_slice(a);
        if a.len() < b.len() {
            work[a.len()..].fill(0);
        } else {
            work[a.len()] = 0;
            limbs::divide(work, b);
        }
    }
    let (remainder, quotient) = work.split_at(b.len());
    (limbs::trimmed(remainder), limbs::trimmed(quotient))
}
