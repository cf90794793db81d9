//! How a generated function passes its arguments on.

use std::any::Any;

use super::callback::{Callback, lazy_list};
use super::class::{Show, Types};
use super::progress::{Progress, perform};
use super::request::{Argument, Implementations, Request};
use super::{Data, Error, Search, data};
use crate::Machine;
use crate::eval::{Info, Program};
use crate::memory::Value;

pub struct Call(Request);

impl Call {
    #[inline]
    pub fn new(program: &'static Program, function: &'static Info) -> Self {
        Self(Request {
            program,
            function,
            arguments: Vec::with_capacity(function.arity()),
            named_externals: None,
            given_externals: Vec::new(),
        })
    }

    pub fn value<T: Data>(self, value: T) -> Self {
        self.with(match value.immediate(data::Seal(())) {
            Some(immediate) => Argument::Immediate(immediate),
            None => Argument::Shared(Box::new(move |m| data::write(m, &value))),
        })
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
                (arguments[1].has_id(crate::memory::id::RIGHT), arguments[1].field(0));
            let mut types = Types::default();
            let ty = if is_list { Vec::<T>::describe(&mut types) } else { T::describe(&mut types) };
            let text = crate::builtins::display::write(m, &types.table, ty, value, precedence);
            Ok(data::write(m, &text))
        };
        self.with(Argument::Shared(Box::new(move |m| Callback::raw(show).host(m))))
    }

    pub fn named_externals(mut self, externals: fn() -> Implementations) -> Self {
        self.0.named_externals = Some(externals);
        self
    }

    pub fn given_externals(mut self, externals: Implementations) -> Self {
        self.0.given_externals = externals;
        self
    }

    pub fn search<T: Data>(self) -> Search<T> {
        Search::new(Progress::waiting(self.0))
    }

    /// Runs an `IO` operation.
    pub fn perform<T: Data>(self) -> Result<T, Error> {
        perform(self.0).and_then(|(m, result)| data::read(&m, result))
    }

    #[inline]
    fn with(mut self, argument: Argument) -> Self {
        self.0.arguments.push(argument);
        self
    }
}
