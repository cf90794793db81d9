//! A linear expression while it is being built, in numbers that are checked.

use crate::propagators::Linear;
use crate::store::{Store, Var};

/// A number would not fit.
pub struct Overflow;

pub type Checked<T> = Result<T, Overflow>;

/// No propagator's arithmetic overflows on a sum whose parts add up to less.
const LARGEST_SUM: i128 = 1 << 124;

/// A variable may occur several times.
#[derive(Clone, Default)]
pub struct Sum {
    terms: Vec<(i128, Var)>,
    constant: i128,
}

impl Sum {
    pub fn number(constant: impl Into<i128>) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }

    pub fn of(var: Var) -> Self {
        Self { terms: vec![(1, var)], constant: 0 }
    }

    pub fn total(parts: impl IntoIterator<Item = Self>) -> Checked<Self> {
        parts.into_iter().try_fold(Self::default(), Self::plus)
    }

    pub fn plus(mut self, mut other: Self) -> Checked<Self> {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        self.constant = self.constant.checked_add(other.constant).ok_or(Overflow)?;
        Ok(self)
    }

    pub fn minus(self, other: Self) -> Checked<Self> {
        self.plus(other.times(-1)?)
    }

    pub fn times(mut self, factor: i128) -> Checked<Self> {
        for number in self.terms.iter_mut().map(|term| &mut term.0).chain([&mut self.constant]) {
            *number = number.checked_mul(factor).ok_or(Overflow)?;
        }
        Ok(self)
    }

    /// With each variable once, and without those that are fixed.
    pub fn linear(&self, store: &Store) -> Checked<Linear> {
        let mut all = self.terms.clone();
        all.sort_unstable_by_key(|&(_, var)| var);
        let mut linear = Linear { terms: Vec::new(), constant: self.constant };
        let mut room = LARGEST_SUM - self.constant.checked_abs().ok_or(Overflow)?;
        for same in all.chunk_by(|a, b| a.1 == b.1) {
            let factor = same.iter().try_fold(0, |sum, term| term.0.checked_add(sum));
            let factor = factor.and_then(|it| i64::try_from(it).ok()).filter(|&it| it != i64::MIN);
            let (factor, var) = (factor.ok_or(Overflow)?, same[0].1);
            let (min, max) = store.bounds(var);
            room = room.saturating_sub(i128::from(factor).abs() * min.abs().max(max.abs()));
            match factor {
                _ if room < 0 => return Err(Overflow),
                0 => {}
                _ if min == max => linear.constant += i128::from(factor) * min,
                _ => linear.terms.push((factor, var)),
            }
        }
        if room < 0 { Err(Overflow) } else { Ok(linear) }
    }
}
