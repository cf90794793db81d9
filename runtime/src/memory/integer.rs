//! An `Int` is immediate if it fits, and only otherwise raw digits on the heap, so equal integers
//! look the same.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::{Header, Memory, Value, id};

impl Memory {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int(&mut self, number: i64) -> Value {
        if (Value::SMALLEST..=Value::LARGEST).contains(&number) {
            return Value::small(number);
        }
        self.big(&number.into())
    }

    pub fn big(&mut self, number: &BigInt) -> Value {
        if let Some(small @ Value::SMALLEST..=Value::LARGEST) = number.to_i64() {
            return Value::small(small);
        }
        let kind = if number.sign() == Sign::Minus { id::NEGATIVE_BIG } else { id::POSITIVE_BIG };
        let digits = number.iter_u64_digits();
        let big = self.allocate(Header::raw(kind, digits.len()), digits.len());
        digits.enumerate().for_each(|(index, digit)| big.set_field(index, Value::from_bits(digit)));
        big
    }
}

impl Value {
    #[cold]
    #[inline(never)]
    pub(crate) fn compare_ints(self, other: Self) -> Ordering {
        let length = |n: Self| match n.is_object() {
            false => 0,
            true if n.record_id() == id::NEGATIVE_BIG => -(n.header().size() as i64),
            true => n.header().size() as i64,
        };
        let digits = |n: Self| n.fields().iter().rev().map(|digit| digit.bits());
        length(self).cmp(&length(other)).then_with(|| match length(self) {
            0 => self.as_small().cmp(&other.as_small()),
            1.. => digits(self).cmp(digits(other)),
            _ => digits(other).cmp(digits(self)),
        })
    }

    #[cold]
    pub(crate) fn big_to_float(self) -> f64 {
        self.to_big().to_f64().unwrap_or(f64::NAN)
    }

    pub(crate) fn to_big(self) -> BigInt {
        if !self.is_object() {
            return self.as_small().into();
        }
        let mut halves = vec![0; 2 * self.header().size()];
        for (pair, digit) in halves.chunks_exact_mut(2).zip(self.fields()) {
            pair.copy_from_slice(&[digit.bits() as u32, (digit.bits() >> 32) as u32]);
        }
        let sign = if self.record_id() == id::NEGATIVE_BIG { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, BigUint::new(halves))
    }
}
