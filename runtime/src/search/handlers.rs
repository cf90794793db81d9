//! `catch`, and the way of an error to its handler.

use super::Event;
use super::effects::RESULT;
use crate::Machine;
use crate::eval::{APPLICATION, Entry, Frame, Info, Reason};
use crate::limits::Stop;
use crate::memory::{Value, Word, id};

static CATCH: Info = Info::new("catch", Entry::A3(Machine::catch));
static GUARDED: Info = Info::new("catch", Entry::A2(Machine::guarded));
/// Takes the handler, the frame of the `catch` around it, and the action's result.
static CAUGHT: Info = Info::new("catch", Entry::A3(Machine::end_catch)).after(&RESULT);

impl Machine {
    pub fn catch(&mut self, action: Value, handler: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[action, handler, world], &CATCH);
        }
        // An error drops the native frames, so the handler's has to be on the heap.
        self.unwind(Reason::Resume, world);
        self.then(&[action], &GUARDED);
        self.then(&[handler, self.evaluator.handlers().word()], &CAUGHT)
    }

    fn guarded(&mut self, action: Value, world: Value) -> Value {
        self.evaluator.set_handlers(self.evaluator.continuation());
        self.apply_lazily(action, &[world])
    }

    fn end_catch(&mut self, handler: Value, outer: Value, result: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[handler, outer, result], &CAUGHT);
        }
        self.evaluator.set_handlers(Frame::from_word(outer));
        result
    }

    /// Hands the error that the evaluator holds to the innermost handler.
    pub(super) fn catch_error(&mut self) -> Option<Event> {
        while self.evaluator.handlers() == Frame::NONE && self.search.scopes.current != 0 {
            self.leave_with_error();
        }
        let (error, frame) = (self.evaluator.value(), self.evaluator.handlers());
        if frame == Frame::NONE {
            let kind = match error.record_id() {
                id::IO_ERROR => "i/o error",
                id::USER_ERROR => "user error",
                id::FAIL_ERROR => "fail error",
                _ => "nondet error",
            };
            return self.stop_in_turn(Stop::Raised { kind, message: self.text(error.field(0)) });
        }
        let [handler, outer] = [0, 1].map(|index| frame.arguments()[index]);
        self.evaluator.set_continuation(frame.next());
        self.evaluator.set_handlers(Frame::from_word(outer));
        self.search.depend_on_all();
        let search = &self.search;
        if search.effects.is_action() && search.scopes.current == 0 && !self.is_performing(frame) {
            self.evaluator.set_threads(Value::NIL);
            self.commit();
        }
        let action = self.thunk(&APPLICATION, &[handler, error]);
        self.push_retry(&APPLICATION, &[action, Value::UNIT]);
        None
    }
}
