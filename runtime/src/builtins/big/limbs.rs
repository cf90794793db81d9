//! Schoolbook arithmetic on natural numbers, as slices of 64-bit *limbs*, the lowest first.
//!
//! No crate computes on slices that it does not own, and for short numbers the copies would cost
//! more than the work. An output that is not also an input is written before it is read.

use std::cmp::Ordering;

/// Neither has a leading zero.
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Without its leading zeros.
pub fn trimmed(number: &[u64]) -> &[u64] {
    &number[..number.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline(always)]
fn halves(wide: u128) -> (u64, u64) {
    (wide as u64, (wide >> 64) as u64)
}

#[inline(always)]
fn joined(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Adds or subtracts limb by limb, and returns the last carry. `b` is no longer than `a`.
#[inline(always)]
fn ripple(out: &mut [u64], a: &[u64], b: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let mut carry = false;
    let mut limb = |a, b| {
        let (partial, first) = step(a, b);
        let (whole, second) = step(partial, carry.into());
        carry = first | second;
        whole
    };
    let ((out, out_high), (a, a_high)) = (out.split_at_mut(b.len()), a.split_at(b.len()));
    // Within a block, the carry stays in the processor's flag.
    let (out_blocks, out_rest) = out.as_chunks_mut::<8>();
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    for (out, (a, b)) in out_blocks.iter_mut().zip(a_blocks.iter().zip(b_blocks)) {
        for index in 0..8 {
            out[index] = limb(a[index], b[index]);
        }
    }
    for (out, (&a, &b)) in out_rest.iter_mut().zip(a_rest.iter().zip(b_rest)) {
        *out = limb(a, b);
    }
    for (out, &a) in out_high.iter_mut().zip(a_high) {
        (*out, carry) = step(a, carry.into());
    }
    carry
}

/// `b` is no longer than `a`, and `sum` is one longer.
pub fn add(sum: &mut [u64], a: &[u64], b: &[u64]) {
    sum[a.len()] = ripple(sum, a, b, u64::overflowing_add).into();
}

/// `b` is no greater than `a`, and `difference` is as long.
pub fn subtract(difference: &mut [u64], a: &[u64], b: &[u64]) {
    ripple(difference, a, b, u64::overflowing_sub);
}

/// `out` is as long as both together, and `b` is not empty.
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    let mut carry = 0;
    for (out, &limb) in out.iter_mut().zip(a) {
        (*out, carry) = halves(product(limb, b[0]) + u128::from(carry));
    }
    out[a.len()] = carry;
    for (row, &factor) in b.iter().enumerate().skip(1) {
        out[row + a.len()] = add_multiple(&mut out[row..], a, factor);
    }
}

/// Returns what is carried out of as many limbs as `a` has.
#[inline(always)]
fn add_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (out, &limb) in out.iter_mut().zip(a) {
        // The carry comes last, so that only one addition waits for the limb before.
        let (low, high) = halves(product(limb, factor) + u128::from(*out));
        let (low, overflows) = low.overflowing_add(carry);
        (*out, carry) = (low, high + u64::from(overflows));
    }
    carry
}

/// Returns what is borrowed beyond as many limbs as `a` has.
#[inline(always)]
fn subtract_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    for (out, &limb) in out.iter_mut().zip(a) {
        // `x - y` is `!(!x + y)`.
        let (low, high) = halves(product(limb, factor) + u128::from(!*out));
        let (low, overflows) = low.overflowing_add(borrow);
        (*out, borrow) = (!low, high + u64::from(overflows));
    }
    borrow
}

/// A limb whose top bit is set, and its reciprocal, so that dividing by it takes two
/// multiplications: the method of Möller and Granlund.
#[derive(Clone, Copy)]
struct Divisor {
    limb: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(limb: u64) -> Self {
        Self { limb, reciprocal: (joined(u64::MAX, !limb) / u128::from(limb)) as u64 }
    }

    /// The quotient and the remainder. `high` is less than the divisor.
    #[inline(always)]
    fn divide(self, low: u64, high: u64) -> (u64, u64) {
        let (fraction, whole) = halves(product(self.reciprocal, high) + joined(low, high));
        let mut quotient = whole.wrapping_add(1);
        let mut rest = low.wrapping_sub(quotient.wrapping_mul(self.limb));
        if rest > fraction {
            (quotient, rest) = (quotient.wrapping_sub(1), rest.wrapping_add(self.limb));
        }
        if rest >= self.limb { (quotient + 1, rest - self.limb) } else { (quotient, rest) }
    }
}

/// What `high` becomes when both are shifted to the left.
#[inline(always)]
fn shifted(low: u64, high: u64, shift: u32) -> u64 {
    halves(joined(low, high) << (shift % 64)).1
}

/// Returns the remainder. `quotient` is as long as `a`.
pub fn divide_by_limb(quotient: &mut [u64], a: &[u64], limb: u64) -> u64 {
    let shift = limb.leading_zeros();
    let (divisor, mut rest) = (Divisor::new(limb << shift), 0);
    for (quotient, &limb) in quotient.iter_mut().zip(a).rev() {
        let (low, high) = halves(u128::from(limb) << (shift % 64));
        (*quotient, rest) = divisor.divide(low, rest | high);
    }
    rest >> shift
}

/// Long division in place, by two limbs or more. `work` is the dividend and a leading zero, and is
/// longer than `b`. Afterwards it is the remainder, as long as `b`, and above that the quotient.
///
/// This is Knuth's algorithm D, but only the limbs that go into an estimate are normalised.
pub fn divide(work: &mut [u64], b: &[u64]) {
    let length = b.len();
    let shift = b[length - 1].leading_zeros();
    let third = |limbs: &[u64]| length.checked_sub(3).map_or(0, |index| limbs[index]);
    let first = Divisor::new(shifted(b[length - 2], b[length - 1], shift));
    let second = shifted(third(b), b[length - 2], shift);
    for place in (0..work.len() - length).rev() {
        let window = &mut work[place..=place + length];
        let high = shifted(window[length - 1], window[length], shift);
        let middle = shifted(window[length - 2], window[length - 1], shift);
        let low = shifted(third(window), window[length - 2], shift);
        let mut digit = estimate([low, middle, high], second, first);
        if digit != 0 && subtract_multiple(window, b, digit) > window[length] {
            add_multiple(window, b, 1);
            digit -= 1;
        }
        window[length] = digit;
    }
}

/// The quotient of three limbs by two, which is the next digit or one more.
#[inline(always)]
fn estimate([low, middle, high]: [u64; 3], second: u64, first: Divisor) -> u64 {
    let (mut digit, mut rest) = if high < first.limb {
        let (digit, rest) = first.divide(middle, high);
        (digit, Some(rest))
    } else {
        (u64::MAX, middle.checked_add(first.limb))
    };
    while let Some(left) = rest.filter(|&left| product(digit, second) > joined(low, left)) {
        (digit, rest) = (digit - 1, left.checked_add(first.limb));
    }
    digit
}
