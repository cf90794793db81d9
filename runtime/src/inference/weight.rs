//! The two kinds of number: rounded ones that never underflow, and fractions.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// A positive number as Curry passes it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Number {
    /// The bits of the mantissa of a [`Scaled`], and its power.
    Rounded(u64, i64),
    Exact(BigUint, BigUint),
}

/// A positive number. Zero is a row that is missing.
pub(super) trait Weight: Clone + 'static {
    fn one() -> Self;
    fn of(number: &Number) -> Self;
    fn number(self) -> Number;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    /// Numbers that differ only by rounding are equal.
    fn compare(&self, other: &Self) -> Ordering;
}

/// `mantissa * UNIT ^ power`, as in `PFLP.Internal.Weight`.
#[derive(Clone, Copy)]
pub(super) struct Scaled {
    mantissa: f64,
    power: i64,
}

/// 2 ^ 256
const UNIT: f64 = 1.157920892373162e77;
const ROUNDING: f64 = 1e-12;

impl Scaled {
    pub fn new(mut mantissa: f64, mut power: i64) -> Self {
        while mantissa < 1.0 / UNIT && mantissa > 0.0 {
            (mantissa, power) = (mantissa * UNIT, power - 1);
        }
        while mantissa > UNIT && mantissa.is_finite() {
            (mantissa, power) = (mantissa / UNIT, power + 1);
        }
        Self { mantissa, power }
    }

    /// Its mantissa for a power that is at least its own.
    fn at(&self, power: i64) -> f64 {
        (0..(power - self.power).min(8)).fold(self.mantissa, |mantissa, _| mantissa / UNIT)
    }

    /// For one that is at most 1.
    pub fn probability(&self) -> f64 {
        if self.power > 0 { self.mantissa * UNIT } else { self.at(0) }
    }
}

impl Weight for Scaled {
    fn one() -> Self {
        Self { mantissa: 1.0, power: 0 }
    }

    fn of(number: &Number) -> Self {
        match *number {
            Number::Rounded(bits, power) => Self::new(f64::from_bits(bits), power),
            Number::Exact(..) => Self::one(),
        }
    }

    fn number(self) -> Number {
        Number::Rounded(self.mantissa.to_bits(), self.power)
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.power + other.power)
    }

    fn over(&self, other: &Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.power - other.power)
    }

    fn plus(&self, other: &Self) -> Self {
        let power = self.power.max(other.power);
        Self::new(self.at(power) + other.at(power), power)
    }

    fn compare(&self, other: &Self) -> Ordering {
        let power = self.power.max(other.power);
        let (left, right) = (self.at(power), other.at(power));
        if (left - right).abs() <= ROUNDING * left {
            return Ordering::Equal;
        }
        left.total_cmp(&right)
    }
}

/// A fraction that need not be in lowest terms. The denominators of one table have most of their
/// factors in common, so Euclid's algorithm is quick on them, and would not be on a numerator.
#[derive(Clone)]
pub(super) struct Ratio(BigUint, BigUint);

fn greatest_divisor(mut a: BigUint, mut b: BigUint) -> BigUint {
    while !b.is_zero() {
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a
}

impl Weight for Ratio {
    fn one() -> Self {
        Self(BigUint::one(), BigUint::one())
    }

    fn of(number: &Number) -> Self {
        match number {
            Number::Exact(above, below) if !below.is_zero() => Self(above.clone(), below.clone()),
            _ => Self::one(),
        }
    }

    fn number(self) -> Number {
        Number::Exact(self.0, self.1)
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0, &self.1 * &other.1)
    }

    fn over(&self, other: &Self) -> Self {
        Self(&self.0 * &other.1, &self.1 * &other.0)
    }

    fn plus(&self, other: &Self) -> Self {
        if self.1 == other.1 {
            return Self(&self.0 + &other.0, self.1.clone());
        }
        let common = greatest_divisor(self.1.clone(), other.1.clone());
        let (left, right) = (&other.1 / &common, &self.1 / &common);
        Self(&self.0 * &left + &other.0 * right, &self.1 * left)
    }

    fn compare(&self, other: &Self) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }
}
