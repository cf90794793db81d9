//! Narrowing: a rule that needs a variable's constructor binds it to a choice among some.

use crate::Machine;
use crate::eval::{FAILURE, Pattern};
use crate::memory::{Header, PENDING, Value, id};

impl Machine {
    /// Binds a variable to a choice among the patterns.
    #[inline(never)]
    pub(crate) fn narrow(&mut self, variable: Value, patterns: &'static [Pattern]) {
        let mut guesses = PENDING;
        for pattern in patterns.iter().rev() {
            let guess = match pattern {
                Pattern::Data(id, arity) => self.with_fresh_fields(*id, *arity),
                Pattern::Literal(literal) => self.build(literal),
            };
            guesses = if guesses.is_pending() { guess } else { self.choice(guess, guesses) };
        }
        if guesses.is_pending() || self.is_rigid(variable) {
            guesses = self.thunk(&FAILURE, &[]);
        }
        self.bind(variable, guesses);
    }

    /// A constructor whose fields are new variables.
    pub(super) fn with_fresh_fields(&mut self, id: u32, arity: usize) -> Value {
        debug_assert!(id < id::INTERNAL);
        if arity == 0 {
            return Value::nullary(id);
        }
        let record = self.memory.allocate(Header::record(id, arity), arity);
        for index in 0..arity {
            let variable = self.variable();
            record.set_field(index, variable);
        }
        record
    }

    /// Binds a variable to a choice among all constructors of the type that has this one.
    pub(super) fn narrow_to_type(&mut self, variable: Value, member: u32) {
        let constructor = self.program().constructor(member);
        let first = member - constructor.index;
        let mut guesses = PENDING;
        for id in (first..first + constructor.siblings).rev() {
            let guess = self.with_fresh_fields(id, self.program().constructor(id).arity);
            guesses = if guesses.is_pending() { guess } else { self.choice(guess, guesses) };
        }
        self.bind(variable, guesses);
    }
}
