//! A call that has not started: an operation, and its arguments as Rust values.

use std::any::Any;
use std::rc::Rc;

use super::callback::{Callback, lazy_list};
use super::class::{Show, Types};
use super::{Data, Error, Search, data};
use crate::machine::Machine;
use crate::options::Options;
use crate::program::{Info, Program};
use crate::search::Event;
use crate::value::Value;

/// An argument that any number of machines can take, on any thread.
type Shared = Box<dyn Fn(&mut Machine) -> Value + Send + Sync>;

/// The externals of a call, each with its number.
type Implementations = Vec<(usize, Callback)>;

enum Argument {
    Shared(Shared),
    Local(Box<dyn FnOnce(&mut Machine) -> Value>),
}

pub struct Call {
    pub(super) program: &'static Program,
    function: &'static Info,
    arguments: Vec<Argument>,
    /// Those that are plain Rust functions, and those that are closures.
    named_externals: fn() -> Implementations,
    given_externals: Implementations,
}

impl Call {
    pub fn new(program: &'static Program, function: &'static Info) -> Self {
        let arguments = Vec::with_capacity(function.arity);
        Self {
            program,
            function,
            arguments,
            named_externals: Vec::new,
            given_externals: Vec::new(),
        }
    }

    pub fn value<T: Data>(self, value: T) -> Self {
        self.with(Argument::Shared(Box::new(move |m| data::write(m, &value))))
    }

    /// A `Vec` is converted at once. Anything else is read only as far as it is needed.
    pub fn list<T: Data>(self, items: impl IntoIterator<Item = T> + 'static) -> Self {
        let mut items = Some(items);
        match (&mut items as &mut dyn Any).downcast_mut::<Option<Vec<T>>>().and_then(Option::take) {
            Some(elements) => self.value(elements),
            None => {
                self.with(Argument::Local(Box::new(|m| lazy_list(m, items.into_iter().flatten()))))
            }
        }
    }

    pub fn function(self, callback: Callback) -> Self {
        self.with(Argument::Local(Box::new(|m| callback.host(m))))
    }

    /// A function from a precedence and `Either T [T]` to the text that `Show` gives.
    pub fn shown<T: Show>(self) -> Self {
        let show = |m: &mut Machine, arguments: &[Value]| {
            let precedence = data::read::<i64>(m, arguments[0])?.clamp(0, 11) as u8;
            let (is_list, value) =
                (arguments[1].has_id(crate::program::id::RIGHT), arguments[1].field(0));
            let mut types = Types::default();
            let ty = if is_list { Vec::<T>::describe(&mut types) } else { T::describe(&mut types) };
            let text = crate::display::write(m, &types.table, ty, value, precedence);
            Ok(data::write(m, &text))
        };
        self.with(Argument::Shared(Box::new(move |m| Callback::raw(show).host(m))))
    }

    pub fn named_externals(self, named_externals: fn() -> Implementations) -> Self {
        Self { named_externals, ..self }
    }

    pub fn given_externals(self, given_externals: Implementations) -> Self {
        Self { given_externals, ..self }
    }

    pub fn search<T: Data>(self) -> Search<T> {
        Search::new(self)
    }

    /// Runs an `IO` operation.
    pub fn perform<T: Data>(self) -> Result<T, Error> {
        let mut m = Machine::new(self.program, &Options::default());
        let action = self.goal(&mut m);
        m.start_action(action, true);
        loop {
            match m.run() {
                Event::Value(result) => return data::read(&m, result),
                Event::Stopped(why) => return Err(Error::from_stop(why)),
                Event::Exhausted => {
                    return Err(m.suspended().map_or_else(Error::no_value, Error::suspended));
                }
                _ => {}
            }
        }
    }

    fn with(mut self, argument: Argument) -> Self {
        self.arguments.push(argument);
        self
    }

    /// The call as a thunk on a machine's heap.
    pub(super) fn goal(self, m: &mut Machine) -> Value {
        install(m, (self.named_externals)());
        install(m, self.given_externals);
        let arguments = self.arguments.into_iter().map(|argument| match argument {
            Argument::Shared(write) => write(m),
            Argument::Local(write) => write(m),
        });
        let arguments: Vec<_> = arguments.collect();
        m.thunk(self.function, &arguments)
    }

    /// Like `goal`, for any number of machines. A closure or an iterator cannot be shared so.
    pub(super) fn shared_goal(self) -> Option<Shared> {
        let Self { function, arguments, named_externals, given_externals, .. } = self;
        let shared = arguments.into_iter().map(|argument| match argument {
            Argument::Shared(write) => Some(write),
            Argument::Local(_) => None,
        });
        let shared: Vec<_> =
            shared.collect::<Option<_>>().filter(|_| given_externals.is_empty())?;
        Some(Box::new(move |m| {
            install(m, named_externals());
            let arguments: Vec<_> = shared.iter().map(|write| write(m)).collect();
            m.thunk(function, &arguments)
        }))
    }
}

fn install(m: &mut Machine, implementations: Implementations) {
    for (number, callback) in implementations {
        m.externals.resize(m.externals.len().max(number + 1), None);
        m.externals[number] = Some(Rc::new(callback));
    }
}
