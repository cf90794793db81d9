//! How a generated function passes its arguments on.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::callback::{Callback, Named, lazy_list};
use super::class::{Show, Types};
use super::convert::{Convert, Reader, Seal, Writer};
use super::place::Blame;
use super::progress::{Progress, perform};
use super::request::{Implementations, Passed, Request};
use super::{Argument, Data, Error, Search};
use crate::Machine;
use crate::eval::{Info, Program};
use crate::memory::{Region, Value};

/// `In` is as in [`Data`].
pub struct Call<In>(Request, PhantomData<In>);

impl<In: 'static> Call<In> {
    #[inline]
    pub fn new(program: &'static Program, function: &'static Info, tag: u32) -> Self {
        let request = Request {
            program,
            function,
            blame: Blame::new(program.places, tag),
            arguments: Vec::with_capacity(function.arity()),
            borrowed: None,
            named_externals: None,
            given_externals: Vec::new(),
        };
        Self(request, PhantomData)
    }

    pub fn value<T: Data<In>>(self, value: T) -> Self {
        self.with(match <T as Convert<T::Form>>::immediate(&value, Seal(())) {
            Some(immediate) => Passed::Ready(immediate),
            None => Passed::Shared(Box::new(move |m| Writer::on_heap(m).value::<T, In>(&value))),
        })
    }

    /// A `Vec` is converted at once. Anything else is read only as far as it is needed.
    pub fn list<T: Data<In>>(self, items: impl IntoIterator<Item = T> + 'static) -> Self {
        let mut items = Some(items);
        match (&mut items as &mut dyn Any).downcast_mut::<Option<Vec<T>>>().and_then(Option::take) {
            Some(elements) => self.value(elements),
            None => self.with(Passed::Local(Box::new(|m| {
                lazy_list::<T, In>(m, items.into_iter().flatten())
            }))),
        }
    }

    pub fn argument<T: ?Sized, Kind>(self, argument: impl Argument<T, Kind, In>) -> Self {
        argument.pass(self)
    }

    pub(super) fn borrowed(mut self, write: impl FnOnce(&mut Writer<'_>) -> Value) -> Self {
        let region = self.0.borrowed.get_or_insert_with(|| Arc::new(Region::new()));
        let region = Arc::get_mut(region).expect("it is shared only once the call has started");
        let value = write(&mut Writer::frozen(region));
        self.with(Passed::Ready(value))
    }

    pub fn function(self, callback: Callback) -> Self {
        self.with(Passed::Local(Box::new(|m| callback.host(m))))
    }

    /// A function from a precedence and `Either T [T]` to the text that `Show` gives.
    pub fn shown<T: Show<In>>(self) -> Self {
        let show = |m: &mut Machine, arguments: &[Value]| {
            let precedence = Reader::value::<i64, ()>(m, arguments[0])?.clamp(0, 11) as u8;
            let (is_list, value) =
                (arguments[1].has_id(crate::memory::id::RIGHT), arguments[1].field(0));
            let mut types = Types::default();
            let describe = if is_list { <Vec<T> as Show<In>>::describe } else { T::describe };
            let ty = describe(&mut types);
            let text = crate::builtins::display::write(m, &types.table, ty, value, precedence);
            Ok(Writer::on_heap(m).text(&text))
        };
        self.with(Passed::Shared(Box::new(move |m| Callback::raw(show).host(m))))
    }

    pub fn named_externals(mut self, externals: &'static Named) -> Self {
        self.0.named_externals = Some(externals);
        self
    }

    pub fn given_externals(mut self, externals: Implementations) -> Self {
        self.0.given_externals = externals;
        self
    }

    pub fn search<T: Data<In>>(self) -> Search<T> {
        Search::new::<In>(Progress::waiting(self.0))
    }

    /// Runs an `IO` operation.
    pub fn perform<T: Data<In>>(self) -> Result<T, Error> {
        perform(self.0).and_then(|(run, result)| Reader::value::<T, In>(&run.m, result))
    }

    #[inline]
    fn with(mut self, argument: Passed) -> Self {
        self.0.arguments.push(argument);
        self
    }
}
