//! Sums of variables with coefficients, compared with zero.

use super::require;
use crate::store::{Pruned, Store, Var};

/// Each variable occurs once, and no coefficient is zero. No sum of its parts overflows.
#[derive(Clone)]
pub struct Linear {
    pub terms: Vec<(i64, Var)>,
    pub constant: i128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Zero,
    NotZero,
    NotPositive,
}

impl Linear {
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|&(_, var)| var)
    }

    #[inline]
    pub fn bounds(&self, store: &Store) -> (i128, i128) {
        self.terms.iter().fold((self.constant, self.constant), |(low, high), &(factor, var)| {
            let (min, max) = (store.min(var), store.max(var));
            let (least, most) = if factor > 0 { (min, max) } else { (max, min) };
            (
                low + i128::from(factor) * i128::from(least),
                high + i128::from(factor) * i128::from(most),
            )
        })
    }

    #[inline]
    pub fn enforce(&self, test: Test, store: &mut Store) -> Pruned {
        if test == Test::NotZero {
            return self.avoid_zero(store);
        }
        let (low, high) = self.bounds(store);
        self.limit(-low, if test == Test::Zero { high } else { i128::MAX }, store)
    }

    pub fn reify(&self, test: Test, truth: Var, store: &mut Store) -> Pruned {
        match (store.value(truth), test) {
            (Some(1), _) => self.enforce(test, store),
            (Some(_), Test::Zero) => self.enforce(Test::NotZero, store),
            (Some(_), Test::NotZero) => self.enforce(Test::Zero, store),
            (Some(_), Test::NotPositive) => self.limit(i128::MAX, self.bounds(store).1 - 1, store),
            (None, _) => {
                self.verdict(test, store).map_or(Ok(()), |holds| store.fix(truth, holds.into()))
            }
        }
    }

    /// Whether the test holds, if the domains show that.
    pub fn verdict(&self, test: Test, store: &Store) -> Option<bool> {
        let (low, high) = self.bounds(store);
        if test == Test::NotPositive {
            return (high <= 0 || low > 0).then_some(high <= 0);
        }
        let is_in_hole = || {
            let last = self.last_open(store);
            last.is_some_and(|(var, value)| value.is_none_or(|value| !store.contains(var, value)))
        };
        let is_zero = low == 0 && high == 0;
        (is_zero || low > 0 || high < 0 || is_in_hole()).then_some(is_zero == (test == Test::Zero))
    }

    /// The sum may `rise` so far above its least value, and `fall` so far below its greatest.
    #[inline]
    fn limit(&self, rise: i128, fall: i128, store: &mut Store) -> Pruned {
        let slack = rise.min(fall);
        require(slack >= 0)?;
        for &(factor, var) in &self.terms {
            let (min, max, size) = (store.min(var), store.max(var), i128::from(factor.abs()));
            let width = i128::from(factor.abs()) * i128::from(max - min);
            if width > slack {
                let steps =
                    |room: i128| if size == 1 { room.min(width) } else { room.min(width) / size };
                let (up, down) = if factor > 0 { (rise, fall) } else { (fall, rise) };
                store.narrow(var, i128::from(max) - steps(down), i128::from(min) + steps(up))?;
            }
        }
        Ok(())
    }

    fn avoid_zero(&self, store: &mut Store) -> Pruned {
        match self.last_open(store) {
            Some((var, Some(value))) => store.remove(var, value),
            Some(_) => Ok(()),
            None => require(self.bounds(store) != (0, 0)),
        }
    }

    /// If just one variable is not fixed: that, and the value at which the sum would be zero.
    fn last_open(&self, store: &Store) -> Option<(Var, Option<i64>)> {
        let (mut rest, mut open) = (self.constant, None);
        for &(factor, var) in &self.terms {
            match store.value(var) {
                Some(value) => rest += i128::from(factor) * i128::from(value),
                None if open.is_some() => return None,
                None => open = Some((i128::from(factor), var)),
            }
        }
        let (factor, var) = open?;
        let value = if factor.abs() == 1 { -rest * factor } else { -rest / factor };
        Some((var, i64::try_from(value).ok().filter(|_| value * factor == -rest)))
    }
}
