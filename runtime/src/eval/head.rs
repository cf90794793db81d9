//! Evaluation to head normal form: forcing thunks, following decided choices and bound variables.

use super::{Demand, Reason};
use crate::Machine;
use crate::limits::Stop;
use crate::memory::{Kind, PENDING, Place, Value};

/// The last result on a path of cells that may be pointed further along it.
///
/// A result may skip the ones that outlive it, which are those of its own level and older ones.
/// That keeps `1 ? 2 ? ... ? n` linear when each branch reads it from the start.
struct Shortcut {
    holder: Place,
    level: u32,
}

impl Machine {
    /// The head normal form, or `PENDING`. Only the demands that say so return a variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eval(&mut self, value: Value, demand: &'static Demand) -> Value {
        if !value.is_special() {
            return value;
        }
        let slot = value.slot();
        if !slot.is_special() {
            return slot;
        }
        (value.info().code().enter)(self, value, demand)
    }

    /// Like `eval`, for a value that may well have a result of the running search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eval_in_search(&mut self, value: Value, demand: &'static Demand) -> Value {
        if !value.is_special() {
            return value;
        }
        let slot = value.slot();
        if !slot.is_special() {
            return slot;
        }
        if slot.is_entry()
            && let Some((level, result)) = self.search.own_result(slot)
            && !result.is_special()
        {
            self.search.depend_on(level);
            return result;
        }
        let enter = if slot.is_pending() { value.info().code().enter } else { Self::follow };
        enter(self, value, demand)
    }

    /// The body of a thunk's entry. Deep recursion is much faster when each hot thunk has a copy
    /// of its own, because the processor then predicts the returns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn force(
        &mut self,
        cell: Value,
        demand: &'static Demand,
        body: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        if !cell.slot().is_pending() {
            return self.follow(cell, demand);
        }
        // Apart from the test above, so that the function sets up its frame only after that.
        if self.interrupted() {
            return self.resolve(cell, demand);
        }
        let outer = self.search.take_dependency();
        let result = body(self, cell);
        if result.is_special() || self.search.dependency() != 0 {
            return self.finish(cell, demand, outer, result);
        }
        cell.set_slot(result);
        self.search.set_dependency(outer);
        result
    }

    #[inline(never)]
    pub(super) fn enter_thunk(&mut self, cell: Value, demand: &'static Demand) -> Value {
        self.force(cell, demand, |m, cell| m.call_stored(cell.info(), cell.as_cell(), 1))
    }

    #[inline(never)]
    fn finish(&mut self, cell: Value, demand: &'static Demand, outer: u32, result: Value) -> Value {
        if result.is_pending() {
            return self.suspend_update(cell, outer);
        }
        if self.search.dependency() == 0 {
            return self.pursue(cell, demand, outer, result);
        }
        self.finish_dependent(cell, demand, outer, result)
    }

    #[inline(never)]
    fn finish_dependent(
        &mut self,
        cell: Value,
        demand: &'static Demand,
        outer: u32,
        result: Value,
    ) -> Value {
        let result = self.update(cell, outer, result);
        if result.is_special() { self.follow(cell, demand) } else { result }
    }

    /// A thunk that read no decision has returned another cell. Runs such thunks one after the
    /// other, and keeps the first pointing to the latest.
    #[inline(never)]
    fn pursue(
        &mut self,
        first: Value,
        demand: &'static Demand,
        outer: u32,
        mut cell: Value,
    ) -> Value {
        loop {
            first.set_slot(cell);
            let mut result = cell.slot();
            if result.is_pending() && cell.info().is_thunk() && !self.interrupted() {
                result = self.call_stored(cell.info(), cell.as_cell(), 1);
                if result.is_pending() || self.search.dependency() != 0 {
                    return self.finish(cell, demand, outer, result);
                }
                cell.set_slot(result);
            } else if result.is_special() {
                self.search.set_dependency(outer);
                if cell.is_undecided_choice() {
                    return self.meet_choice(cell, demand);
                }
                return self.resolve(first, demand);
            }
            if !result.is_special() {
                first.set_slot(result);
                self.search.set_dependency(outer);
                return result;
            }
            cell = result;
        }
    }

    /// Gives a thunk its result. If another branch was there first, that result stands, or the two
    /// would disagree on the choices inside it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn update(&mut self, cell: Value, outer: u32, mut result: Value) -> Value {
        let earlier = if cell.slot().is_pending() { PENDING } else { self.search.read(cell) };
        if earlier.is_pending() {
            self.search.record(&mut self.memory, cell, result);
        } else {
            result = earlier;
        }
        self.search.depend_on(outer);
        result
    }

    /// `resolve`, for a call site that is to be laid out for plain results.
    #[cold]
    #[inline(never)]
    pub fn settle(&mut self, result: Value, demand: &'static Demand) -> Value {
        if result.is_pending() { result } else { self.follow(result, demand) }
    }

    /// `resolve` for a cell. It does the common cases of a search without a frame of its own: a
    /// few results of the running search that lead to a value, an open choice or a thunk.
    #[inline(never)]
    pub(super) fn follow(&mut self, start: Value, demand: &'static Demand) -> Value {
        let (mut cell, mut level) = (start, self.search.dependency());
        for _ in 0..3 {
            let mut next = cell.slot();
            if next.is_entry() {
                let Some(found) = self.search.own_result(next) else { break };
                (level, next) = (level.max(found.0), found.1);
            } else if next.is_pending() {
                if cell.kind() == Kind::Choice {
                    return self.meet_choice(cell, demand);
                }
                if !cell.info().is_thunk() {
                    break;
                }
                self.search.set_dependency(level);
                return (cell.info().code().enter)(self, cell, demand);
            }
            if !next.is_special() {
                self.search.set_dependency(level);
                return next;
            }
            cell = next;
        }
        self.resolve(start, demand)
    }

    /// Follows a few results of the running search, and evaluates nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn known(&mut self, mut value: Value) -> Value {
        let mut steps = 0;
        while value.is_special() && steps < 8 {
            let slot = value.slot();
            if slot.is_entry() {
                let Some((level, result)) = self.search.own_result(slot) else { break };
                self.search.depend_on(level);
                value = result;
            } else if slot.is_pending() {
                break;
            } else {
                value = slot;
            }
            steps += 1;
        }
        value
    }

    /// Like `eval`, for the result of a call, which may be `PENDING`.
    #[inline(never)]
    pub fn resolve(&mut self, mut value: Value, demand: &'static Demand) -> Value {
        if value.is_pending() {
            return PENDING;
        }
        let mut shortcut: Option<Shortcut> = None;
        let mut steps = 0u32;
        while value.is_special() {
            let found = self.search.look_up(value);
            if !found.result().is_pending() {
                self.search.depend_on(found.level());
                match &shortcut {
                    Some(from) if found.level() <= from.level => {
                        from.holder.set(found.result());
                    }
                    _ => {
                        shortcut =
                            found.holder().map(|holder| Shortcut { holder, level: found.level() })
                    }
                }
                if found.result() == value {
                    return self.stop(Stop::Loop);
                }
                value = found.result();
                steps = steps.wrapping_add(1);
                if steps.is_multiple_of(1024) && self.interrupted() {
                    return self.unwind(Reason::Resume, value);
                }
                continue;
            }
            match value.kind() {
                Kind::Thunk | Kind::Selector { .. } => {
                    if self.run_thunk(value).is_pending() {
                        return PENDING;
                    }
                }
                Kind::Choice => return self.meet_choice(value, demand),
                Kind::Variable => {
                    // Another branch may have bound it.
                    self.search.depend_on_all();
                    match demand {
                        Demand::Head | Demand::Pattern => return value,
                        Demand::Wait(operation) => return self.wait_for(value, operation),
                        Demand::Narrow(patterns) => {
                            if self.narrow(value, patterns).is_pending() {
                                return PENDING;
                            }
                        }
                    }
                }
                Kind::LazyBinding if matches!(demand, Demand::Pattern) => return value,
                Kind::LazyBinding => (value, shortcut) = (value.bound_term(), None),
                Kind::Promise => return self.wait_for_promise(value),
                Kind::Proxy => {
                    if self.fetch(value, demand).is_pending() {
                        return PENDING;
                    }
                }
                Kind::BlackHole | Kind::Waiters => return self.stop(Stop::Loop),
            }
        }
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_thunk(&mut self, cell: Value) -> Value {
        if self.interrupted() {
            return self.unwind(Reason::Resume, cell);
        }
        let outer = self.search.take_dependency();
        match self.call_stored(cell.info(), cell.as_cell(), 1) {
            PENDING => self.suspend_update(cell, outer),
            result => self.update(cell, outer, result),
        }
    }

    /// Follows the results that are there already, and evaluates nothing.
    pub(crate) fn peek(&self, mut value: Value) -> Value {
        let (mut landmark, mut steps) = (value, 0u64);
        while value.is_special() {
            value = match self.search.look_up(value).result() {
                PENDING if value.kind() == Kind::LazyBinding => value.bound_term(),
                PENDING => break,
                result => result,
            };
            // `let x = 0 ? x` can lead in a circle.
            if value == landmark {
                break;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = value;
            }
        }
        value
    }
}

impl Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_undecided_choice(self) -> bool {
        self.is_special() && self.slot().is_pending() && self.kind() == Kind::Choice
    }

    /// Of a cell: whether it is a variable that no search has bound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_fresh_variable(self) -> bool {
        self.slot().is_pending() && self.kind() == Kind::Variable
    }

    /// Its result if it has a plain one, else itself. A function returns a variable this way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shortened(self) -> Self {
        if self.is_special() && !self.slot().is_special() { self.slot() } else { self }
    }
}
