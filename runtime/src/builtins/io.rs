//! The primitives of `IO`: actions, output, errors and references.

use super::actions::{COMMON, EXTRA, Fault, Table};
use crate::Machine;
use crate::eval::{Demand, Entry, Info, Reason, View, character};
use crate::memory::{PENDING, Value, Word, id, record};

/// A line that is longer than this is written in pieces.
const LONGEST_WRITE: usize = 1024;

record! {
    /// An `IORef`.
    pub(crate) struct Reference: REFERENCE {
        content: Value => set_content,
    }
}

static OUTPUT: Demand = Demand::Wait("putStr");

static ACT: Info =
    Info::new("an IO action", Entry::A2(|m, action, on| m.act_now(&COMMON, &ACT, action, on)));
static ACT_EXTRA: Info =
    Info::new("an IO action", Entry::A2(|m, action, on| m.act_now(&EXTRA, &ACT_EXTRA, action, on)));
static WRITE: Info = Info::new("putStr", Entry::A3(Machine::write));
static THROW: Info = Info::new("ioError", Entry::A1(Machine::throw_now));
static ERROR: Info = Info::new("error", Entry::A1(Machine::error_now));
static NEW_REFERENCE: Info = Info::new("newIORef", Entry::A2(Machine::new_reference));
static READ_REFERENCE: Info = Info::new("readIORef", Entry::A2(Machine::read_reference));
static WRITE_REFERENCE: Info = Info::new("writeIORef", Entry::A3(Machine::write_reference));
static NAMED_REFERENCE: Info = Info::new("globalT", Entry::A2(Machine::reference_by_name));

impl Machine {
    /// The action of that name, on a ground normal form.
    pub fn action(&mut self, name: &str, argument: Value) -> Value {
        self.prepare_action(&COMMON, &ACT, name, argument)
    }

    /// Like [`Self::action`], for `action_extra_NAME`.
    pub fn extra_action(&mut self, name: &str, argument: Value) -> Value {
        self.prepare_action(&EXTRA, &ACT_EXTRA, name, argument)
    }

    /// `act` performs the actions of `table`.
    fn prepare_action(
        &mut self,
        table: &Table,
        act: &'static Info,
        name: &str,
        argument: Value,
    ) -> Value {
        let Some(action) = table.find(name) else {
            return self.raise(id::USER_ERROR, &format!("the runtime has no action `{name}`"));
        };
        let argument = self.ground_normal_form(argument);
        self.and_then(argument, &[Value::index(action)], act)
    }

    fn act_now(
        &mut self,
        table: &Table,
        act: &'static Info,
        action: Value,
        argument: Value,
    ) -> Value {
        if !self.may_act() {
            return self.retry(&[action, argument], act);
        }
        match self.answer(action.as_index(), |m| table.perform(action.as_index(), m, argument)) {
            Ok(result) => self.io_result(result),
            Err(fault) => self.report(fault),
        }
    }

    fn report(&mut self, fault: Fault) -> Value {
        match fault {
            Fault::Io(message) => self.raise(id::IO_ERROR, &message),
            Fault::Stop(why) => self.stop(why),
        }
    }

    pub fn write(&mut self, handle: Value, mut text: Value, world: Value) -> Value {
        let mut line = String::new();
        loop {
            line.clear();
            let rest = if self.interrupted() { PENDING } else { self.next_line(text, &mut line) };
            if rest.is_pending() {
                // What stands before an error is written, if no other branch could act instead.
                let (reason, value) = (self.evaluator.reason(), self.evaluator.value());
                let has_ended = matches!(reason, Reason::Raise | Reason::Fail);
                if has_ended && !line.is_empty() && self.may_act() {
                    let _ = self.put(handle.as_small(), &line);
                }
                self.unwind(reason, value);
            }
            if rest.is_pending() || !self.may_act() {
                return self.retry(&[handle, text, world], &WRITE);
            }
            if let Err(fault) = self.put(handle.as_small(), &line) {
                return self.report(fault);
            }
            if rest == Value::NIL {
                return self.io_result(Value::UNIT);
            }
            text = rest;
        }
    }

    /// Evaluates a line of `text` into `line`, and returns the rest, or `PENDING`.
    fn next_line(&mut self, mut text: Value, line: &mut String) -> Value {
        while line.len() < LONGEST_WRITE && !line.ends_with('\n') {
            text = self.eval(text, &OUTPUT);
            if text.is_pending() || text == Value::NIL {
                break;
            }
            match self.eval(text.field(0), &OUTPUT) {
                PENDING => return PENDING,
                code => line.push(character(code)),
            }
            text = text.field(1);
        }
        text
    }

    pub fn throw(&mut self, error: Value, _world: Value) -> Value {
        let error = self.ground_normal_form(error);
        self.and_then(error, &[], &THROW)
    }

    fn throw_now(&mut self, error: Value) -> Value {
        if self.may_act() {
            self.unwind(Reason::Raise, error)
        } else {
            self.retry(&[error], &THROW)
        }
    }

    pub fn error(&mut self, message: Value) -> Value {
        let message = self.ground_normal_form(message);
        self.and_then(message, &[], &ERROR)
    }

    /// The tag of a place may stand before the message.
    fn error_now(&mut self, mut message: Value) -> Value {
        if let View::Data(id::CONS, &[first, rest]) = self.view(message)
            && let View::Int(tag) = self.view(first)
        {
            self.note_tag(Value::small(tag));
            message = rest;
        }
        let error = self.data(id::USER_ERROR, &[message]);
        self.unwind(Reason::Raise, error)
    }

    pub(crate) fn reference(&mut self, content: Value) -> Value {
        Reference::new(&mut self.memory, content).word()
    }

    pub fn new_reference(&mut self, content: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry(&[content, world], &NEW_REFERENCE);
        }
        let reference = self.reference(content);
        self.io_result(reference)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_reference(&mut self, reference: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry2(reference, world, &READ_REFERENCE);
        }
        self.io_result(Reference::from_word(reference).content())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_reference(&mut self, reference: Value, content: Value, world: Value) -> Value {
        if !self.may_act() {
            return self.retry3(reference, content, world, &WRITE_REFERENCE);
        }
        Reference::from_word(reference).set_content(content);
        self.io_result(Value::UNIT)
    }

    pub fn named_reference(&mut self, name: Value, content: Value, _world: Value) -> Value {
        let name = self.ground_normal_form(name);
        self.and_then(name, &[content], &NAMED_REFERENCE)
    }

    fn reference_by_name(&mut self, content: Value, name: Value) -> Value {
        let (name, fresh) = (self.text(name), self.reference(content));
        let reference = *self.builtins.references.entry(name).or_insert(fresh);
        self.io_result(reference)
    }
}
