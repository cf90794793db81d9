//! Depth-first search, and branch and bound.
//!
//! Once the labelled variables are fixed, the others are searched for one way to give them values, so
//! that each solution is a real one, and comes once.

use std::rc::Rc;

use crate::engine::Engine;
use crate::labelling::{Decision, Labelling, Split};
use crate::model::Model;
use crate::problem::{Problem, TooLarge};
use crate::store::{Mark, Var};

/// After so many ever better solutions, each must gain twice as much as the last had to.
const MOST_SMALL_GAINS: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Leaves the choice at each fork to the caller.
    Forks,
    All,
    /// Gives one solution, in which the last labelled expression is least.
    Least,
}

pub enum Event {
    /// The fuel has run out.
    Working,
    Solution(Solution),
    /// It goes on only once it is told a side.
    Fork(Alternative),
    Exhausted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// One for each labelled expression.
    pub values: Vec<i64>,
    /// How many choices have led to it.
    pub choices: u64,
}

#[derive(Clone)]
pub struct Descent {
    engine: Engine,
    plan: Rc<Plan>,
    position: Position,
    alternatives: Vec<Alternative>,
    has_failed: bool,
    bound: Option<Bound>,
}

struct Plan {
    mode: Mode,
    labelling: Labelling,
    labelled: Vec<Var>,
    /// The variables in the order in which they are fixed. The labelling is for the first `chosen`, and the
    /// first `shown` are those of a solution.
    order: Vec<Var>,
    chosen: usize,
    shown: usize,
}

#[derive(Clone, Copy, Default)]
struct Position {
    /// The variables before this place in the order are fixed.
    first: usize,
    depth: u64,
    choices: u64,
    /// The variable whose values are being enumerated.
    enumerated: Option<Var>,
}

#[derive(Clone)]
pub struct Alternative {
    mark: Mark,
    decision: Decision,
    position: Position,
}

#[derive(Clone)]
struct Bound {
    cost: Var,
    /// The start of this round. It is set once the problem is propagated.
    root: Option<Mark>,
    best: Option<Solution>,
    /// The greatest cost that is still looked for.
    most: i128,
    gains: u32,
}

impl Descent {
    pub fn new(problem: &Problem, labelling: Labelling, mode: Mode) -> Result<Self, TooLarge> {
        let Model { engine, labelled, all, has_failed } = Model::of(problem)?;
        let cost = labelled.last().copied().filter(|_| mode == Mode::Least);
        let bound =
            cost.map(|cost| Bound { cost, root: None, best: None, most: i128::MAX, gains: 0 });
        let (shown, order) = (labelled.len(), [&labelled[..], &all].concat());
        let plan = Plan {
            mode,
            labelling,
            labelled,
            order,
            chosen: shown - usize::from(cost.is_some()),
            shown,
        };
        Ok(Self {
            engine,
            plan: plan.into(),
            position: Position::default(),
            alternatives: Vec::new(),
            has_failed,
            bound,
        })
    }

    pub fn mode(&self) -> Mode {
        self.plan.mode
    }

    /// Goes back to a fork above it, and takes one side.
    pub fn enter(&mut self, fork: &mut Alternative, is_left: bool) {
        self.engine.clear();
        self.engine.store.undo(fork.mark);
        // A mark serves once.
        fork.mark = self.engine.store.mark();
        self.alternatives.clear();
        self.position = fork.position;
        self.take(fork.decision, is_left);
    }

    /// Roughly what it does not share with its copies.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.engine.bytes() + size_of_val(&*self.alternatives)
    }

    /// Goes on until there is something to tell. A unit of `fuel` is some nanoseconds of work.
    pub fn advance(&mut self, fuel: &mut i64) -> Event {
        loop {
            *fuel -= 4;
            if self.has_failed && !self.backtrack() {
                return self
                    .bound
                    .take()
                    .and_then(|bound| bound.best)
                    .map_or(Event::Exhausted, Event::Solution);
            }
            if self.has_failed {
                continue;
            }
            match self.engine.propagate(fuel) {
                Ok(true) => {}
                Ok(false) => return Event::Working,
                Err(_) => {
                    self.has_failed = true;
                    continue;
                }
            }
            if let Some(Bound { root: root @ None, .. }) = &mut self.bound {
                *root = Some(self.engine.store.mark());
            }
            let event = match self.decision(fuel) {
                Some(decision) => self.branch(decision),
                None => self.solved(),
            };
            if let Some(event) = event {
                return event;
            }
        }
    }

    #[inline]
    fn decision(&mut self, fuel: &mut i64) -> Option<Decision> {
        let (plan, store) = (&*self.plan, &self.engine.store);
        let is_open = |var: &Var| store.value(*var).is_none();
        let skipped = plan.order[self.position.first..].iter().position(is_open);
        self.position.first = skipped.map_or(plan.order.len(), |count| self.position.first + count);
        let Position { first, depth, enumerated, .. } = self.position;
        let var = *plan.order.get(first)?;
        if first >= plan.chosen {
            return Some(
                Labelling { split: Split::Bisect, ..Labelling::default() }
                    .decide(var, store, depth),
            );
        }
        let candidates = &plan.order[first..plan.chosen];
        *fuel -= candidates.len() as i64;
        self.position.enumerated = enumerated.filter(is_open);
        let var = self
            .position
            .enumerated
            .unwrap_or_else(|| plan.labelling.select(candidates, &self.engine, depth));
        Some(plan.labelling.decide(var, store, depth))
    }

    #[inline]
    fn branch(&mut self, decision: Decision) -> Option<Event> {
        let is_chosen = self.position.first < self.plan.chosen;
        self.position.depth += 1;
        self.position.choices += u64::from(is_chosen && self.position.enumerated.is_none());
        if let (Split::Enumerate, Decision::Equal(var, _)) = (self.plan.labelling.split, decision) {
            self.position.enumerated = Some(var);
        }
        let fork =
            Alternative { mark: self.engine.store.mark(), decision, position: self.position };
        if self.plan.mode == Mode::Forks && is_chosen {
            return Some(Event::Fork(fork));
        }
        self.alternatives.push(fork);
        self.take(decision, true);
        None
    }

    #[inline]
    fn take(&mut self, decision: Decision, holds: bool) {
        self.has_failed = decision.apply(holds, &mut self.engine.store).is_err();
    }

    fn solved(&mut self) -> Option<Event> {
        let store = &self.engine.store;
        let values = self.plan.labelled.iter().map(|&var| store.min(var)).collect();
        let solution = Solution { values, choices: self.position.choices };
        while self.alternatives.pop_if(|it| it.position.first >= self.plan.shown).is_some() {}
        self.has_failed = true;
        let Some(bound) = &mut self.bound else { return Some(Event::Solution(solution)) };
        bound.gains += 1;
        let gain = 1 << bound.gains.saturating_sub(MOST_SMALL_GAINS);
        (bound.most, bound.best) = (i128::from(store.min(bound.cost)) - gain, Some(solution));
        None
    }

    /// Tells whether anything was left to try.
    #[inline]
    fn backtrack(&mut self) -> bool {
        self.engine.clear();
        match self.alternatives.pop() {
            Some(Alternative { mark, decision, position }) => {
                self.engine.store.undo(mark);
                self.position = position;
                self.take(decision, false);
            }
            None if self.restart() => {}
            None => return false,
        }
        if let Some(bound) = &self.bound {
            self.has_failed |= self.engine.store.at_most(bound.cost, bound.most).is_err();
        }
        true
    }

    /// A round that has asked for large gains may have passed over small ones. It has shown that no cost is
    /// as low as it asked for last.
    fn restart(&mut self) -> bool {
        let Some(Bound { cost, root, best: Some(best), most, gains }) = &mut self.bound else {
            return false;
        };
        let (Some(mark), Some(&least)) =
            (root.take_if(|_| *gains > MOST_SMALL_GAINS), best.values.last())
        else {
            return false;
        };
        self.engine.store.undo(mark);
        self.has_failed = self.engine.store.at_least(*cost, *most + 1).is_err();
        (self.position, *most, *gains) = (Position::default(), i128::from(least) - 1, 0);
        true
    }
}
