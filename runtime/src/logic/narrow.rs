//! Narrowing: a rule that needs a variable's constructor binds it to a choice among some.

use crate::Machine;
use crate::eval::{FAILURE, Pattern};
use crate::memory::{Header, PENDING, Value, id};

impl Machine {
    /// Binds a variable to a choice among the patterns, or forks between them and is `PENDING`.
    #[inline(never)]
    pub(crate) fn narrow(&mut self, variable: Value, patterns: &'static [Pattern]) -> Value {
        let guesses = match patterns.split_first().filter(|_| !self.is_rigid(variable)) {
            None => self.thunk(&FAILURE, &[]),
            Some((only, [])) => self.instance(only),
            Some((first, [others @ .., last])) => {
                // The last first: the ages of their variables decide which way two are aliased.
                let mut rest = self.instance(last);
                for pattern in others.iter().rev() {
                    let guess = self.instance(pattern);
                    rest = self.choice(guess, rest);
                }
                let first = self.instance(first);
                if self.may_fork() {
                    return self.guess(variable, first, rest);
                }
                self.choice(first, rest)
            }
        };
        self.bind(variable, guesses);
        guesses
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instance(&mut self, pattern: &'static Pattern) -> Value {
        match pattern {
            Pattern::Data(id, arity) => self.with_fresh_fields(*id, *arity),
            Pattern::Literal(literal) => self.build(literal),
        }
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
