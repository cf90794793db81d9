//! What each kind of constraint can conclude about the domains of its variables.
//!
//! A propagator removes only values that are in no solution. Once all of its variables are fixed, it
//! reports a conflict exactly if they break its constraint.

mod arithmetic;
mod cumulative;
mod global;
mod linear;

pub use arithmetic::product_bounds;
pub use linear::{Linear, Test};

use crate::problem::Task;
use crate::store::{Conflict, Pruned, Store, Var, event};

pub enum Propagator {
    Linear(Linear, Test),
    /// The variable is 1 if the test holds, and else 0.
    Reified(Linear, Test, Var),
    /// `a = b + offset`, with the holes.
    Shift(Var, Var, i64),
    /// The result comes last, here and in the next two.
    Product(Var, Var, Var),
    Maximum(Var, Var, Var),
    Element(Var, Vec<Var>, Var),
    /// The first is nearer to zero than the second, and not of the opposite sign.
    Remainder(Var, Var),
    AllDifferent(Vec<Var>),
    Allowed(Vec<Var>, Vec<Vec<i64>>),
    Cumulative(Vec<Task<Var>>, i64),
    Circuit(Vec<Var>),
    /// Like `Reified`, for any constraint. It concludes nothing from a 0 until all else is fixed.
    Checked(Box<Propagator>, Var),
}

impl Propagator {
    #[inline]
    pub fn propagate(&self, store: &mut Store) -> Pruned {
        match self {
            Self::Linear(sum, test) => sum.enforce(*test, store),
            Self::Reified(sum, test, truth) => sum.reify(*test, *truth, store),
            &Self::Shift(a, b, offset) => arithmetic::shift(a, b, offset, store),
            &Self::Product(a, b, result) => arithmetic::product(a, b, result, store),
            &Self::Maximum(a, b, result) => arithmetic::maximum(a, b, result, store),
            Self::Element(index, list, result) => global::element(*index, list, *result, store),
            &Self::Remainder(remainder, divisor) => {
                arithmetic::remainder(remainder, divisor, store)
            }
            Self::AllDifferent(all) => global::all_different(all, store),
            Self::Allowed(all, rows) => global::allowed(all, rows, store),
            Self::Cumulative(tasks, capacity) => cumulative::propagate(tasks, *capacity, store),
            Self::Circuit(successors) => global::circuit(successors, store),
            Self::Checked(inner, truth) => inner.check(*truth, store),
        }
    }

    fn check(&self, truth: Var, store: &mut Store) -> Pruned {
        if store.value(truth) == Some(1) {
            self.propagate(store)
        } else if self.variables().iter().all(|&var| store.value(var).is_some()) {
            let holds = self.propagate(store).is_ok();
            store.fix(truth, holds.into())
        } else {
            Ok(())
        }
    }

    pub fn variables(&self) -> Vec<Var> {
        match self {
            Self::Linear(sum, _) => sum.variables().collect(),
            Self::Reified(sum, _, truth) => sum.variables().chain([*truth]).collect(),
            &Self::Shift(a, b, _) | &Self::Remainder(a, b) => vec![a, b],
            &Self::Product(a, b, result) | &Self::Maximum(a, b, result) => vec![a, b, result],
            Self::Element(index, list, result) => [&[*index, *result], &list[..]].concat(),
            Self::AllDifferent(all) | Self::Allowed(all, _) | Self::Circuit(all) => all.clone(),
            Self::Cumulative(tasks, _) => tasks.iter().map(|task| task.start).collect(),
            Self::Checked(inner, truth) => [inner.variables(), vec![*truth]].concat(),
        }
    }

    /// The event of any of its variables that wakes it.
    pub fn event(&self) -> u8 {
        match self {
            Self::Linear(_, Test::NotZero) | Self::AllDifferent(_) | Self::Circuit(_) => {
                event::FIXED
            }
            Self::Reified(sum, Test::Zero | Test::NotZero, _) if sum.terms.len() <= 2 => {
                event::VALUES
            }
            Self::Shift(..) | Self::Element(..) | Self::Allowed(..) => event::VALUES,
            Self::Checked(inner, _) => inner.event(),
            _ => event::BOUNDS,
        }
    }

    /// Whether it has nothing to add to what it has just concluded.
    #[inline]
    pub fn is_idempotent(&self) -> bool {
        matches!(self, Self::Linear(_, Test::NotPositive | Test::NotZero))
    }

    /// Whether it had better wait for the others.
    #[inline]
    pub fn is_costly(&self) -> bool {
        matches!(
            self,
            Self::Element(..)
                | Self::Allowed(..)
                | Self::Cumulative(..)
                | Self::Circuit(_)
                | Self::Checked(..)
        )
    }

    /// Roughly the steps of one run.
    #[inline]
    pub fn cost(&self) -> i64 {
        let steps = match self {
            Self::Linear(sum, _) | Self::Reified(sum, ..) => sum.terms.len(),
            Self::Element(_, all, _) | Self::Circuit(all) => all.len(),
            Self::AllDifferent(all) => all.len() * all.len(),
            Self::Allowed(all, rows) => all.len() * rows.len(),
            Self::Cumulative(tasks, _) => tasks.len() * tasks.len(),
            Self::Checked(inner, _) => return inner.cost(),
            _ => 16,
        };
        steps as i64 + 2
    }
}

fn require(condition: bool) -> Pruned {
    if condition { Ok(()) } else { Err(Conflict) }
}
