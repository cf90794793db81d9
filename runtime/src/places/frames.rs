//! The primitives that give an evaluation or a variable its place.

use super::number;
use crate::Machine;
use crate::eval::{Demand, Entry, Info, Reason};
use crate::memory::{Value, id};

/// Takes what a [`Blame`] has, and the result. Its demand is the least, so it changes no meaning.
static WITHIN: Info = Info::new("", Entry::A4(Machine::leave_place)).after(&Demand::Pattern);

#[derive(Clone, Copy)]
pub(super) struct Blame {
    /// In the user's code.
    pub place: usize,
    /// What was given `arguments`, which are a list.
    pub cause: Option<usize>,
    pub arguments: Value,
}

impl Machine {
    pub fn within(&mut self, place: Value, cause: Value, arguments: Value, body: Value) -> Value {
        // A failure drops the native frames, so this one has to be on the heap.
        self.unwind(Reason::Resume, body);
        self.then(&[place, cause, arguments], &WITHIN)
    }

    fn leave_place(
        &mut self,
        _place: Value,
        _cause: Value,
        _arguments: Value,
        result: Value,
    ) -> Value {
        let has_acted = !result.is_special() && result.is_object() && result.has_id(id::IO_RESULT);
        if let (true, Some(watch)) = (has_acted, &mut self.watch)
            && self.search.is_action()
        {
            watch.close_failures();
        }
        result
    }

    pub fn declared(&mut self, place: Value, _variable: Value) -> Value {
        self.labelled_variable(place)
    }

    /// The innermost evaluation that has a place.
    pub(super) fn blame(&self) -> Option<Blame> {
        let frames = self.evaluator.continuation().frames();
        frames.filter(|frame| frame.is_of(&WITHIN)).find_map(|frame| {
            let &[place, cause, arguments] = frame.arguments() else { return None };
            Some(Blame { place: number(place)?, cause: number(cause), arguments })
        })
    }
}
