//! Depth-first forks, through a choice on the heap or directly.
//!
//! A choice is a cell so that branches can share it, and the work in its sides. But if the running
//! thunk has read the newest level, no other branch is ever going to see what it returns. Then a
//! function that would return a choice forks *directly*: it tries the left side at once, on a new
//! level and on the native stack. If that fails, it undoes the level and goes on with the right
//! side, and no frame is saved. Only if the left side gets further does the stack unwind, so that
//! the right one has a continuation. Either way the fork counts, in the same place.

use super::scope::Alternative;
use crate::Machine;
use crate::eval::{Demand, Frame, Info, Reason};
use crate::memory::{PENDING, Value};
use crate::options::Side;

/// A direct fork whose left side runs: the newest level before it, and how many decisions lead to it.
#[derive(Clone, Copy)]
pub struct Attempt {
    level: u32,
    depth: usize,
}

impl Machine {
    /// Whether a function may fork directly. It polls, too.
    #[inline(always)]
    pub fn may_fork(&self) -> bool {
        self.search.depends_on == self.search.top
            && self.search.is_direct
            && self.evaluator.threads() == Value::NIL
            && !self.interrupted()
    }

    /// The caller goes on with the left side, and then calls `has_failed` or a `keep_` method.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(&mut self) -> Attempt {
        let search = &mut self.search;
        let attempt = Attempt { level: search.top, depth: search.scheduler.depth };
        search.scheduler.depth += search.depth_step;
        search.forks += 1;
        search.attempts += 1;
        search.open_level();
        search.depend_on_all();
        attempt
    }

    /// Whether the left side has failed. If so, the caller goes on with the right one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_failed(&mut self, left: Value, attempt: Attempt) -> bool {
        // After a stop, the paths that remain have to hold the left side.
        if !left.is_pending() || self.evaluator.reason() != Reason::Fail || self.interrupted() {
            return false;
        }
        self.evaluator.take_reason();
        let search = &mut self.search;
        search.scheduler.depth = attempt.depth + search.depth_step;
        search.failures += 1;
        search.attempts -= 1;
        search.cut_back(attempt.level);
        search.decide_at_top();
        true
    }

    /// Counts a direct fork whose left side is seen to fail. The caller goes on with the right one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass_left_side(&mut self) {
        let search = &mut self.search;
        search.scheduler.depth += search.depth_step;
        search.forks += 1;
        search.failures += 1;
        search.decide_at_top();
    }

    /// The head normal form if the running search has it at hand, and else some cell. Only for the
    /// way to a direct fork, which depends on every level anyway.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn glance(&self, value: Value) -> Value {
        if !value.is_special() {
            return value;
        }
        let slot = value.slot();
        if slot.is_entry() { self.search.own_result(slot).map_or(value, |it| it.1) } else { slot }
    }

    /// Ends a direct fork whose right side is a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_call(
        &mut self,
        left: Value,
        attempt: Attempt,
        right: &'static Info,
        with: &[Value],
    ) -> Value {
        let call = Frame::retry(&mut self.memory, Frame::NONE, right, with);
        self.keep(left, attempt, call, Value::NIL, Value::NIL)
    }

    /// Ends a direct fork whose right side is a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_value(&mut self, left: Value, attempt: Attempt, right: Value) -> Value {
        self.keep(left, attempt, Frame::NONE, Value::NIL, right)
    }

    /// Forks directly between two bindings of a variable that no thread waits for.
    pub(crate) fn guess(&mut self, variable: Value, left: Value, right: Value) -> Value {
        let attempt = self.attempt();
        self.search.assert(&mut self.memory, variable, left);
        self.keep(left, attempt, Frame::NONE, variable, right)
    }

    /// Evaluation has come to a choice that is not decided. Left sides that are thunks are tried on
    /// the native stack in the same way, for as long as they fail.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn meet_choice(&mut self, choice: Value, demand: &'static Demand) -> Value {
        if self.search.is_direct && choice.side(Side::Left).is_special() {
            return self.try_sides(choice, demand);
        }
        self.unwind(Reason::Fork, choice)
    }

    #[inline(never)]
    fn try_sides(&mut self, mut choice: Value, demand: &'static Demand) -> Value {
        while self.evaluator.threads() == Value::NIL && !self.interrupted() {
            let (left, right) = (choice.side(Side::Left), choice.side(Side::Right));
            let attempt = self.attempt();
            self.search.assert(&mut self.memory, choice, left);
            let left = self.eval(left, demand);
            if !self.has_failed(left, attempt) {
                return self.keep(left, attempt, Frame::NONE, choice, right);
            }
            self.search.assert(&mut self.memory, choice, right);
            choice = self.known(right);
            if !choice.is_undecided_choice() {
                return self.eval(choice, demand);
            }
        }
        self.unwind(Reason::Fork, choice)
    }

    #[inline(never)]
    fn keep(
        &mut self,
        left: Value,
        attempt: Attempt,
        call: Frame,
        cell: Value,
        value: Value,
    ) -> Value {
        if !left.is_pending() {
            self.unwind(Reason::Resume, left);
        } else if !self.evaluator.reason().keeps_frames() {
            self.put_off_ending();
        }
        let search = &mut self.search;
        search.attempts -= 1;
        search.unlinked += 1;
        let branch = self.evaluator.branch_to_link(call);
        let Attempt { level, depth } = attempt;
        let alternative = Alternative { cell, value, branch, level, depth };
        search.scope().alternatives.push(alternative);
        PENDING
    }

    /// The stack has unwound: gives the alternatives of direct forks their continuations.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn link_alternatives(&mut self) {
        let search = &mut self.search;
        let alternatives = &mut search.scopes.running.alternatives;
        match (std::mem::take(&mut search.unlinked), &mut alternatives[..]) {
            (1, [.., only]) => self.evaluator.link(&mut only.branch),
            (count, all) => {
                let first = all.len() - count;
                all[first..].iter_mut().for_each(|it| self.evaluator.link(&mut it.branch));
                // The innermost was kept first.
                all[first..].reverse();
            }
        }
    }

    /// Takes the left side of the choice that the evaluator holds, and remembers the right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn go_left(&mut self) {
        let search = &mut self.search;
        search.forks += 1;
        let (cell, branch) = (self.evaluator.value(), self.evaluator.branch());
        let (left, value) = (cell.side(Side::Left), cell.side(Side::Right));
        let (level, depth) = (search.top, search.scheduler.depth);
        search.scope().alternatives.push(Alternative { cell, value, branch, level, depth });
        search.assume(&mut self.memory, cell, left);
        self.evaluator.set_value(left);
    }

    /// Takes the newest alternative, and tells its depth. No other branch is left below the level
    /// of its fork, so the decision is recorded there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn go_right(&mut self) -> Option<usize> {
        let search = &mut self.search;
        let alternative = search.scope().alternatives.pop()?;
        search.cut_back(alternative.level);
        self.evaluator.switch(alternative.branch, alternative.value);
        if search.scopes.current == 0 && search.effects.has_candidate() {
            search.open_level();
        }
        if alternative.cell == Value::NIL {
            search.decide_at_top();
        } else {
            search.assert(&mut self.memory, alternative.cell, alternative.value);
        }
        Some(alternative.depth)
    }

    /// At a fork: enters a side of its choice into the fingerprint.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decide(&mut self, side: Side) {
        let choice = self.evaluator.value();
        self.search.assert(&mut self.memory, choice, choice.side(side));
    }
}
