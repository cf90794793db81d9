//! Constraints as propagators. Each function that gives a sum gives the truth of its constraint: that
//! is the number 1 if the constraint is required, and so was posted.

use super::Builder;
use super::sum::{Checked, Sum};
use crate::engine::Shifted;
use crate::problem::{LIMIT, Relation, Task, Term};
use crate::propagators::{Linear, Propagator, Test};
use crate::store::Var;

impl Builder {
    pub(super) fn constraint(&mut self, term: &Term, mut parts: Vec<Sum>) -> Checked<Sum> {
        let one = Sum::number(1);
        match term {
            Term::Comparison(relation, ..) => {
                let right = parts.pop().unwrap_or_default();
                let difference = parts.pop().unwrap_or_default().minus(right)?;
                match relation {
                    Relation::Equal => self.test(&difference, Test::Zero),
                    Relation::Unequal => self.test(&difference, Test::NotZero),
                    Relation::AtMost => self.test(&difference, Test::NotPositive),
                    Relation::Less => self.test(&difference.plus(one)?, Test::NotPositive),
                }
            }
            Term::All(_) => self.all(parts),
            Term::Any(_) => self.test(&one.minus(Sum::total(parts)?)?, Test::NotPositive),
            Term::Not(_) => self.all(vec![one.minus(Sum::total(parts)?)?]),
            Term::AllDifferent(_) if self.is_required => {
                let members = parts.iter().map(|sum| self.shifted(sum)).collect::<Checked<_>>()?;
                self.post_group(members);
                Ok(one)
            }
            _ => {
                let all: Vec<Var> =
                    parts.iter().map(|sum| self.variable_for(sum)).collect::<Checked<_>>()?;
                let propagator = self.global(term, all);
                if self.is_required {
                    self.add(propagator);
                    return Ok(one);
                }
                let truth = self.variable(0, 1)?;
                self.add(Propagator::Checked(Box::new(propagator), truth));
                Ok(Sum::of(truth))
            }
        }
    }

    fn global(&mut self, term: &Term, all: Vec<Var>) -> Propagator {
        match term {
            Term::Allowed(_, rows) => Propagator::Allowed(all, rows.clone()),
            Term::Cumulative(tasks, capacity) => {
                let tasks =
                    tasks.iter().zip(all).filter(|(task, _)| task.duration > 0 && task.usage > 0);
                let tasks = tasks.map(|(&Task { duration, usage, .. }, start)| Task {
                    start,
                    duration,
                    usage,
                });
                Propagator::Cumulative(tasks.collect(), *capacity)
            }
            Term::Circuit(_) => {
                if self.is_required {
                    self.post_group(all.iter().map(|&var| (var, 0)).collect());
                }
                Propagator::Circuit(all)
            }
            _ => Propagator::AllDifferent(all),
        }
    }

    pub(super) fn all(&mut self, mut truths: Vec<Sum>) -> Checked<Sum> {
        if self.is_required {
            return truths
                .into_iter()
                .try_for_each(|truth| self.require(truth))
                .map(|()| Sum::number(1));
        } else if truths.len() == 1 {
            return Ok(truths.remove(0));
        }
        self.test(&Sum::number(truths.len() as i128).minus(Sum::total(truths)?)?, Test::NotPositive)
    }

    pub(super) fn require(&mut self, truth: Sum) -> Checked<()> {
        self.post(&Sum::number(1).minus(truth)?, Test::NotPositive)
    }

    pub(super) fn test(&mut self, sum: &Sum, test: Test) -> Checked<Sum> {
        if self.is_required {
            return self.post(sum, test).map(|()| Sum::number(1));
        }
        let linear = sum.linear(&self.store)?;
        if let Some(holds) = self.verdict(&linear, test) {
            return Ok(Sum::number(holds));
        }
        let truth = self.variable(0, 1)?;
        self.add(Propagator::Reified(linear, test, truth));
        Ok(Sum::of(truth))
    }

    pub(super) fn post(&mut self, sum: &Sum, test: Test) -> Checked<()> {
        let linear = sum.linear(&self.store)?;
        if let Some(holds) = self.verdict(&linear, test) {
            self.has_failed |= !holds;
            return Ok(());
        }
        match (&linear.terms[..], small(linear.constant), test) {
            ([_], ..) => {
                let pruned = linear.enforce(test, &mut self.store);
                self.note(pruned);
            }
            (&[(-1, a), (1, b)] | &[(1, b), (-1, a)], Some(offset), Test::NotZero) => {
                self.network.add_difference(&mut self.store, a, b, offset);
            }
            (&[(-1, a), (1, b)] | &[(1, b), (-1, a)], Some(offset), Test::Zero) => {
                self.add(Propagator::Shift(a, b, offset));
            }
            _ => self.add(Propagator::Linear(linear, test)),
        }
        Ok(())
    }

    /// Bounds alone would take as many steps as the domains have values to find that `2x = 2y + 1` cannot hold.
    fn verdict(&self, linear: &Linear, test: Test) -> Option<bool> {
        let divisor = linear.terms.iter().fold(0, |divisor, term| gcd(divisor, term.0.abs()));
        if test != Test::NotPositive && divisor > 1 && linear.constant % i128::from(divisor) != 0 {
            return Some(test == Test::NotZero);
        }
        linear.verdict(test, &self.store)
    }

    fn shifted(&mut self, sum: &Sum) -> Checked<Shifted> {
        let linear = sum.linear(&self.store)?;
        match (&linear.terms[..], small(linear.constant)) {
            (&[(1, var)], Some(offset)) => Ok((var, offset)),
            _ => Ok((self.variable_for(sum)?, 0)),
        }
    }

    /// It fails at once if a member is there twice, or if their bounds hold too few values.
    fn post_group(&mut self, mut members: Vec<Shifted>) {
        members.sort_unstable();
        let least = members.iter().map(|&(var, offset)| self.store.min(var) + offset).min();
        let most = members.iter().map(|&(var, offset)| self.store.max(var) + offset).max();
        let is_crowded =
            |(least, most): (i64, i64)| most.abs_diff(least) < members.len() as u64 - 1;
        self.has_failed |= least.zip(most).is_some_and(is_crowded)
            || members.windows(2).any(|two| two[0] == two[1]);
        self.network.add_group(&mut self.store, members);
    }
}

fn small(number: i128) -> Option<i64> {
    (number.abs() <= i128::from(LIMIT)).then_some(number as i64)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
