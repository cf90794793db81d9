//! An `Int` is immediate if it fits, and only otherwise raw *limbs* on the heap, the lowest first and
//! without leading zeros. So equal integers look the same.
#![allow(unsafe_code)]

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::{Header, Memory, Value, id};

/// A new integer whose limbs have still to be written, each before it is read.
pub(crate) struct Draft(Value);

impl Memory {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int(&mut self, number: i64) -> Value {
        if (Value::SMALLEST..=Value::LARGEST).contains(&number) {
            return Value::small(number);
        }
        self.wide(number.into())
    }

    pub fn wide(&mut self, number: i128) -> Value {
        if (Value::SMALLEST.into()..=Value::LARGEST.into()).contains(&number) {
            return Value::small(number as i64);
        }
        let size = number.unsigned_abs();
        let limbs = [size as u64, (size >> 64) as u64].map(Value::from_bits);
        match limbs[1].bits() {
            0 => self.object(header(number < 0, 1), [limbs[0]], &[]),
            _ => self.object(header(number < 0, 2), limbs, &[]),
        }
    }

    pub fn big(&mut self, number: &BigInt) -> Value {
        if let Some(number) = number.to_i128() {
            return self.wide(number);
        }
        let digits = number.iter_u64_digits();
        let mut draft = self.draft(digits.len());
        draft.limbs().iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
        draft.finish(number.sign() == Sign::Minus)
    }

    #[inline]
    pub fn draft(&mut self, limbs: usize) -> Draft {
        Draft(self.allocate(header(false, limbs), limbs))
    }
}

#[inline(always)]
fn header(is_negative: bool, limbs: usize) -> Header {
    Header::raw(if is_negative { id::NEGATIVE_BIG } else { id::POSITIVE_BIG }, limbs)
}

impl Draft {
    #[inline(always)]
    pub fn limbs(&mut self) -> &mut [u64] {
        // SAFETY: by *Live* the object has the words that its header counts, and only this draft
        // knows of it.
        unsafe { std::slice::from_raw_parts_mut(self.0.first_limb(), self.0.header().size()) }
    }

    /// Its lowest limbs. The others stay behind as a gap, which no collection looks at.
    #[inline(always)]
    pub fn truncated(self, limbs: usize) -> Self {
        self.0.set_header(header(false, limbs.min(self.0.header().size())));
        self
    }

    #[inline]
    pub fn finish(mut self, is_negative: bool) -> Value {
        let limbs = self.limbs();
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        match limbs[..length] {
            [] => Value::small(0),
            [size] if size <= Value::LARGEST as u64 + u64::from(is_negative) => {
                Value::small(if is_negative { -(size as i64) } else { size as i64 })
            }
            _ => {
                self.0.set_header(header(is_negative, length));
                self.0
            }
        }
    }
}

impl Value {
    #[inline(always)]
    fn first_limb(self) -> *mut u64 {
        (self.bits() as usize as *mut u64).wrapping_add(1)
    }

    /// Of an integer that is not immediate. The slice is good until the next collection.
    #[inline(always)]
    pub(crate) fn limbs(self) -> &'static [u64] {
        // SAFETY: by *Live* and *Typed* the object has the words that its header counts, and a
        // finished integer is never written to.
        unsafe { std::slice::from_raw_parts(self.first_limb(), self.header().size()) }
    }

    /// Of any integer.
    #[inline(always)]
    pub(crate) fn is_negative(self) -> bool {
        if self.is_object() { self.record_id() == id::NEGATIVE_BIG } else { self.as_small() < 0 }
    }

    /// Any integer whose absolute value fits too.
    #[inline(always)]
    pub(crate) fn to_wide(self) -> Option<i128> {
        if !self.is_object() {
            return Some(self.as_small().into());
        }
        let size = match *self.limbs() {
            [low] => i128::from(low),
            [low, high] => i128::from(i64::try_from(high).ok()?) << 64 | i128::from(low),
            _ => return None,
        };
        Some(if self.is_negative() { -size } else { size })
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn compare_ints(self, other: Self) -> Ordering {
        let length = |n: Self| match n.is_object() {
            false => 0,
            true if n.record_id() == id::NEGATIVE_BIG => -(n.header().size() as i64),
            true => n.header().size() as i64,
        };
        let digits = |n: Self| n.limbs().iter().rev();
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
