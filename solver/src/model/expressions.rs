//! Expressions as sums.

use super::Builder;
use super::sum::{Checked, Sum};
use crate::problem::Term;
use crate::propagators::{Propagator, Test, product_bounds};

impl Builder {
    pub(super) fn expression(&mut self, term: &Term, parts: Vec<Sum>) -> Checked<Sum> {
        if let Term::Sum(_) = term {
            return Sum::total(parts);
        }
        let mut parts = parts.into_iter();
        let mut next = || parts.next().unwrap_or_default();
        match *term {
            Term::Number(number) => Ok(Sum::number(number)),
            Term::Variable(min, max) => self.variable(min.into(), max.into()).map(Sum::of),
            Term::Negation(_) => next().times(-1),
            Term::Product(..) => self.product(next(), next()),
            Term::Quotient(..) => Ok(self.division(next(), next())?.0),
            Term::Remainder(..) => Ok(self.division(next(), next())?.1),
            Term::Maximum(..) => self.maximum(next(), next()),
            Term::Minimum(..) => self.maximum(next().times(-1)?, next().times(-1)?)?.times(-1),
            Term::Absolute(_) => {
                let own = Sum::of(self.variable_for(&next())?);
                let size = self.maximum(own.clone(), own.times(-1)?)?;
                self.post(&size.clone().times(-1)?, Test::NotPositive).map(|()| size)
            }
            _ => {
                let index = next();
                self.element(index, parts.collect())
            }
        }
    }

    fn product(&mut self, a: Sum, b: Sum) -> Checked<Sum> {
        for (factor, other) in [(&a, &b), (&b, &a)] {
            let factor = factor.linear(&self.store)?;
            if factor.terms.is_empty() {
                return other.clone().times(factor.constant);
            }
        }
        let (a, b) = (self.variable_for(&a)?, self.variable_for(&b)?);
        let (min, max) = product_bounds(a, b, &self.store);
        let result = self.variable(min, max)?;
        self.add(Propagator::Product(a, b, result));
        Ok(Sum::of(result))
    }

    /// The quotient and the remainder. Where the divisor may be 0, it is replaced by 1.
    fn division(&mut self, dividend: Sum, divisor: Sum) -> Checked<(Sum, Sum)> {
        let is_defined = self.condition(&divisor, Test::NotZero)?;
        let divisor = self.variable_for(&divisor.plus(Sum::number(1))?.minus(is_defined)?)?;
        let (least, most) = dividend.linear(&self.store)?.bounds(&self.store);
        let ((min, max), size) = (self.store.bounds(divisor), least.abs().max(most.abs()));
        let (below, above) = ((min + 1).min(0), (max - 1).max(0));
        let (quotient, remainder) = (self.variable(-size, size)?, self.variable(below, above)?);
        self.add(Propagator::Remainder(remainder, divisor));
        let whole = if min == max {
            Sum::of(quotient).times(min)?
        } else {
            let whole = self.variable(least - above, most - below)?;
            self.add(Propagator::Product(quotient, divisor, whole));
            Sum::of(whole)
        };
        self.post(&whole.plus(Sum::of(remainder))?.minus(dividend)?, Test::Zero)?;
        Ok((Sum::of(quotient), Sum::of(remainder)))
    }

    fn maximum(&mut self, a: Sum, b: Sum) -> Checked<Sum> {
        let (a, b) = (self.variable_for(&a)?, self.variable_for(&b)?);
        let ((a_min, a_max), (b_min, b_max)) = (self.store.bounds(a), self.store.bounds(b));
        let result = self.variable(a_min.max(b_min), a_max.max(b_max))?;
        self.add(Propagator::Maximum(a, b, result));
        Ok(Sum::of(result))
    }

    /// An index that may lie outside is replaced by 0 there.
    fn element(&mut self, index: Sum, list: Vec<Sum>) -> Checked<Sum> {
        let last = Sum::number(list.len() as i128 - 1);
        let from_below = self.condition(&index.clone().times(-1)?, Test::NotPositive)?;
        let from_above = self.condition(&index.clone().minus(last)?, Test::NotPositive)?;
        if list.is_empty() {
            return Ok(Sum::default());
        }
        let index =
            self.product(index, from_below).and_then(|index| self.product(index, from_above))?;
        let index = self.variable_for(&index)?;
        let list: Vec<_> = list.iter().map(|sum| self.variable_for(sum)).collect::<Checked<_>>()?;
        let bounds = list.iter().map(|&var| self.store.bounds(var));
        let (min, max) = bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let result = self.variable(min, max)?;
        self.add(Propagator::Element(index, list, result));
        Ok(Sum::of(result))
    }

    /// The expression at hand has a value only if the test holds. Gives whether it does.
    fn condition(&mut self, sum: &Sum, test: Test) -> Checked<Sum> {
        let truth = self.test(sum, test)?;
        self.conditions.extend((!self.is_required).then(|| truth.clone()));
        Ok(truth)
    }
}
