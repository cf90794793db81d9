//! A call that has not started: an operation, and its arguments as Rust values.

use std::rc::Rc;
use std::sync::Arc;

use super::callback::{Callback, Named};
use super::place::Blame;
use crate::Machine;
use crate::eval::{Info, Program};
use crate::memory::{Region, Value};

/// Builds a term on any number of machines, on any thread.
pub(super) type Shared = Box<dyn Fn(&mut Machine) -> Value + Send + Sync>;

/// The externals of a call, each with its number.
pub(super) type Implementations = Vec<(usize, Callback)>;

pub(super) enum Passed {
    /// It is immediate, or frozen among the borrowed ones.
    Ready(Value),
    Shared(Shared),
    Local(Box<dyn FnOnce(&mut Machine) -> Value>),
}

pub(super) struct Request {
    pub program: &'static Program,
    pub function: &'static Info,
    pub blame: Blame,
    pub arguments: Vec<Passed>,
    /// The arguments that were borrowed.
    pub borrowed: Option<Arc<Region>>,
    /// Those that are plain Rust functions, and those that are closures.
    pub named_externals: Option<&'static Named>,
    pub given_externals: Implementations,
}

impl Request {
    /// The call as a thunk on a machine's heap.
    pub fn goal(self, m: &mut Machine) -> Value {
        if let Some(borrowed) = self.borrowed {
            m.memory.pin(&borrowed);
        }
        if let Some(named) = self.named_externals {
            m.set_named_externals(named);
        }
        for (number, callback) in self.given_externals {
            m.set_external(number, Rc::new(callback));
        }
        let (mut few, mut many) = ([Value::NIL; 8], Vec::new());
        let values = few.get_mut(..self.arguments.len()).unwrap_or_else(|| {
            many.resize(self.arguments.len(), Value::NIL);
            &mut many
        });
        for (value, argument) in values.iter_mut().zip(self.arguments) {
            *value = match argument {
                Passed::Ready(value) => value,
                Passed::Shared(write) => write(m),
                Passed::Local(write) => write(m),
            };
        }
        m.thunk(self.function, values)
    }

    /// Like `goal`, for any number of machines. A closure or an iterator cannot be shared so.
    pub fn shared_goal(self) -> Option<Shared> {
        let Self { function, arguments, borrowed, named_externals, given_externals, .. } = self;
        let shared = arguments.into_iter().map(|argument| match argument {
            Passed::Ready(value) => Some(Box::new(move |_: &mut Machine| value) as Shared),
            Passed::Shared(write) => Some(write),
            Passed::Local(_) => None,
        });
        let shared: Vec<_> =
            shared.collect::<Option<_>>().filter(|_| given_externals.is_empty())?;
        Some(Box::new(move |m| {
            borrowed.iter().for_each(|region| m.memory.pin(region));
            named_externals.into_iter().for_each(|named| m.set_named_externals(named));
            let arguments: Vec<_> = shared.iter().map(|write| write(m)).collect();
            m.thunk(function, &arguments)
        }))
    }
}
