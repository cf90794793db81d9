//! Demands: which variables an expression may as well evaluate before anything else.
//!
//! In Curry it is not enough that a variable is surely needed. Its choices, its failure and its
//! errors have to come in the same order as before, so a demand is a sequence, and a variable moves
//! to the front only past what it commutes with.

use curryc_core::Var;

use crate::flow::Effects;

/// The most variables that a demand keeps track of.
const LONGEST: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Need {
    pub var: Var,
    pub effects: Effects,
    /// Whether it is wanted as an operand, rather than for its fields.
    pub is_operand: bool,
}

/// The expression means the same as evaluating `first`, in order, and then the expression.
#[derive(Clone, Debug, Default)]
pub struct Demand {
    pub first: Vec<Need>,
    /// What the expression may still do after that.
    pub rest: Effects,
    /// Whether it never returns, and so does not care what is evaluated.
    pub stops: bool,
}

/// Whether an evaluation with the effects `moved` may go before one with the effects `passed`.
///
/// Looping is the one effect that may be traded for another. A fork does not move even past that:
/// the work that it passed would be done in each branch.
pub fn commutes(moved: Effects, passed: Effects) -> bool {
    let loops_or_fails = Effects::DIVERGES | Effects::FAILS;
    moved == Effects::NONE
        || passed == Effects::NONE
        || (passed == Effects::DIVERGES && moved.is_within(loops_or_fails | Effects::RAISES))
        || (moved == Effects::FAILS && passed.is_within(loops_or_fails))
}

fn union(needs: &[Need]) -> Effects {
    needs.iter().fold(Effects::NONE, |all, need| all | need.effects)
}

impl Demand {
    pub fn of(need: Need) -> Self {
        Self { first: vec![need], ..Self::default() }
    }

    pub fn doing(rest: Effects) -> Self {
        Self { rest, ..Self::default() }
    }

    pub fn stopping(rest: Effects) -> Self {
        Self { first: Vec::new(), rest, stops: true }
    }

    pub fn position(&self, var: Var) -> Option<usize> {
        self.first.iter().position(|need| need.var == var)
    }

    /// One expression after the other.
    pub fn then(mut self, next: Self) -> Self {
        if !self.stops {
            next.first.into_iter().for_each(|need| self.push(need));
            self.rest |= next.rest;
            self.stops = next.stops;
        }
        self
    }

    fn push(&mut self, need: Need) {
        match self.position(need.var) {
            Some(earlier) => self.first[earlier].is_operand |= need.is_operand,
            None if commutes(need.effects, self.rest) && self.first.len() < LONGEST => {
                self.first.push(need)
            }
            None => self.rest |= need.effects,
        }
    }

    /// One expression or the other.
    pub fn or(self, mut other: Self) -> Self {
        if self.stops && !other.stops {
            return other.or(self);
        }
        let mut both = Self::default();
        for mut need in self.first {
            let position = other.position(need.var);
            let passed = match position {
                Some(position) => Some(union(&other.first[..position])),
                None => other.stops.then(|| union(&other.first) | other.rest),
            };
            if passed.is_some_and(|passed| commutes(need.effects, passed | both.rest)) {
                need.is_operand |= position.is_some_and(|at| other.first.remove(at).is_operand);
                both.first.push(need);
            } else {
                both.rest |= need.effects;
            }
        }
        both.rest |= self.rest | other.rest | union(&other.first);
        Self { stops: self.stops && other.stops, ..both }
    }

    /// Replaces each variable for which `replacement` has a demand.
    pub fn substitute(&self, mut replacement: impl FnMut(Need) -> Option<Self>) -> Self {
        let mut result = Self::default();
        for &need in &self.first {
            match replacement(need) {
                Some(demand) => result = result.then(demand),
                None if result.stops => {}
                None => result.push(need),
            }
        }
        result.then(Self { first: Vec::new(), ..*self })
    }

    /// The demand as it is seen from outside the scope of `vars`.
    pub fn without(self, vars: &[Var]) -> Self {
        if !self.first.iter().any(|need| vars.contains(&need.var)) {
            return self;
        }
        self.substitute(|need| vars.contains(&need.var).then(|| Self::doing(need.effects)))
    }

    /// What has to be evaluated, in order, so that those that are `wanted` are.
    pub fn evaluations(&self, mut wanted: impl FnMut(Need) -> bool) -> Vec<Need> {
        let mut chosen: Vec<Need> = Vec::new();
        for &need in self.first.iter().rev() {
            if wanted(need) || chosen.iter().any(|later| !commutes(later.effects, need.effects)) {
                chosen.push(need);
            }
        }
        chosen.reverse();
        chosen
    }

    /// Whether `other` says the same, perhaps in another order where the order does not matter.
    pub fn is_implied_by(&self, other: &Self) -> bool {
        let mut remaining = other.first.clone();
        (self.rest, self.stops, self.first.len()) == (other.rest, other.stops, other.first.len())
            && self.first.iter().all(|need| {
                remaining.iter().position(|it| it == need).is_some_and(|position| {
                    remaining.remove(position);
                    commutes(need.effects, union(&remaining[..position]))
                })
            })
    }
}
