//! The program's closed terms, which each machine builds when it first needs them.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use num_bigint::BigInt;

use super::{Constant, Evaluator, Kept, Program};
use crate::Machine;
use crate::memory::{Collector, PENDING, Value};

#[derive(Default)]
pub(super) struct Constants {
    /// By slot, with `PENDING` for those that this machine does not have.
    values: Vec<Value>,
    /// The slots of the expendable ones that are kept, in the order of their first use.
    expendable: Vec<usize>,
    /// The slots of those that are not kept any more.
    given_up: Vec<usize>,
    /// Those that this machine has had to build, and when, unless nobody tries to freeze them.
    built: Vec<(&'static Kept, Instant)>,
}

impl Machine {
    pub fn program(&self) -> &'static Program {
        self.evaluator.program
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, kept: &'static Kept) -> Value {
        match self.evaluator.constants.values.get(kept.slot.number.load(Relaxed)) {
            Some(&value) if !value.is_pending() => value,
            _ => self.first_use(kept),
        }
    }

    /// Like `constant`, for code that had better be small than fast.
    #[inline(never)]
    pub fn look_up_constant(&mut self, kept: &'static Kept) -> Value {
        self.constant(kept)
    }

    #[cold]
    #[inline(never)]
    fn first_use(&mut self, kept: &'static Kept) -> Value {
        let slot = self.evaluator.program.slots.fill(&kept.slot);
        let frozen = kept.slot.frozen();
        // Only a library, which has no goals, is called again.
        let may_last = frozen.is_none()
            && self.evaluator.program.goals.is_empty()
            && kept.slot.threshold().load(Relaxed) != u64::MAX;
        let start = may_last.then(Instant::now);
        let value = frozen.unwrap_or_else(|| self.build(&kept.term));
        let Constants { values, expendable, given_up, built } = &mut self.evaluator.constants;
        if !given_up.contains(&slot) {
            built.extend(start.map(|start| (kept, start)));
            values.resize(values.len().max(slot + 1), PENDING);
            values[slot] = value;
            expendable.extend(matches!(kept.term, Constant::Expendable(_)).then_some(slot));
        }
        value
    }

    /// The constants that it has built since this was last asked, with the time at which it began each.
    pub(crate) fn take_built_constants(&mut self) -> Vec<(&'static Kept, Instant)> {
        std::mem::take(&mut self.evaluator.constants.built)
    }

    pub(crate) fn build(&mut self, constant: &'static Constant) -> Value {
        match constant {
            Constant::Int(number) => self.int(*number),
            Constant::Big(digits) => {
                self.big(&digits.parse::<BigInt>().expect("the compiler wrote these digits"))
            }
            Constant::Float(number) => self.float(*number),
            Constant::Char(code) => Value::character(*code),
            Constant::Text(text) => self.string(text, Value::NIL),
            Constant::Data(id, fields) => {
                let fields = self.build_all(fields);
                self.data(*id, &fields)
            }
            Constant::List(elements) => {
                let elements = self.build_all(elements);
                self.list(&elements)
            }
            Constant::Closure(function, first) => {
                let first = self.build_all(first);
                self.closure(function, &first)
            }
            Constant::Thunk(function) | Constant::Expendable(function) => self.thunk(function, &[]),
            Constant::Shared(kept) => self.constant(kept),
        }
    }

    fn build_all(&mut self, constants: &'static [Constant]) -> Vec<Value> {
        constants.iter().map(|constant| self.build(constant)).collect()
    }
}

impl Evaluator {
    /// Gives up each expendable constant that does not fit into `room` beside the earlier ones.
    pub fn trace_constants(&mut self, collector: &mut Collector, mut room: usize) {
        let Constants { values, expendable, given_up, .. } = &mut self.constants;
        let set_aside = |slot: usize| (slot, std::mem::replace(&mut values[slot], PENDING));
        let candidates: Vec<_> = expendable.drain(..).map(set_aside).collect();
        values.iter_mut().for_each(|root| collector.visit(root));
        collector.scan();
        for (slot, mut root) in candidates {
            let before = collector.live_words();
            collector.visit(&mut root);
            collector.scan();
            match room.checked_sub(collector.live_words() - before) {
                Some(left) => {
                    (room, values[slot]) = (left, root);
                    expendable.push(slot);
                }
                None => given_up.push(slot),
            }
        }
    }
}
