//! A call that has not started: an operation, and its arguments as Rust values.

use std::rc::Rc;

use super::callback::Callback;
use crate::Machine;
use crate::eval::{Info, Program};
use crate::memory::Value;

/// Builds a term on any number of machines, on any thread.
pub(super) type Shared = Box<dyn Fn(&mut Machine) -> Value + Send + Sync>;

/// The externals of a call, each with its number.
pub(super) type Implementations = Vec<(usize, Callback)>;

pub(super) enum Argument {
    /// It needs no heap.
    Immediate(Value),
    Shared(Shared),
    Local(Box<dyn FnOnce(&mut Machine) -> Value>),
}

pub(super) struct Request {
    pub program: &'static Program,
    pub function: &'static Info,
    pub arguments: Vec<Argument>,
    /// Those that are plain Rust functions, and those that are closures.
    pub named_externals: Option<fn() -> Implementations>,
    pub given_externals: Implementations,
}

impl Request {
    /// The call as a thunk on a machine's heap.
    pub fn goal(self, m: &mut Machine) -> Value {
        if let Some(named) = self.named_externals {
            install(m, named());
        }
        if !self.given_externals.is_empty() {
            install(m, self.given_externals);
        }
        let (mut few, mut many) = ([Value::NIL; 8], Vec::new());
        let values = few.get_mut(..self.arguments.len()).unwrap_or_else(|| {
            many.resize(self.arguments.len(), Value::NIL);
            &mut many
        });
        for (value, argument) in values.iter_mut().zip(self.arguments) {
            *value = match argument {
                Argument::Immediate(value) => value,
                Argument::Shared(write) => write(m),
                Argument::Local(write) => write(m),
            };
        }
        m.thunk(self.function, values)
    }

    /// Like `goal`, for any number of machines. A closure or an iterator cannot be shared so.
    pub fn shared_goal(self) -> Option<Shared> {
        let Self { function, arguments, named_externals, given_externals, .. } = self;
        let shared = arguments.into_iter().map(|argument| match argument {
            Argument::Immediate(value) => Some(Box::new(move |_: &mut Machine| value) as Shared),
            Argument::Shared(write) => Some(write),
            Argument::Local(_) => None,
        });
        let shared: Vec<_> =
            shared.collect::<Option<_>>().filter(|_| given_externals.is_empty())?;
        Some(Box::new(move |m| {
            install(m, named_externals.map_or_else(Vec::new, |named| named()));
            let arguments: Vec<_> = shared.iter().map(|write| write(m)).collect();
            m.thunk(function, &arguments)
        }))
    }
}

fn install(m: &mut Machine, implementations: Implementations) {
    for (number, callback) in implementations {
        m.set_external(number, Rc::new(callback));
    }
}
