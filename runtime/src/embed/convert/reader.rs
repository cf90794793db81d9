//! Takes Curry terms apart.

use std::sync::Arc;

use super::{Convert, Floor, misfit};
use crate::Machine;
use crate::embed::{Data, Error};
use crate::eval::View;
use crate::limits::Stop;
use crate::memory::{Value, id};

type Postponed = Box<dyn FnOnce(&mut Reader<'_>) -> Result<(), Error>>;

pub struct Reader<'m> {
    pub(in crate::embed) m: &'m Machine,
    /// How many `Nested` are open.
    pub(in crate::embed) depth: usize,
    pub(in crate::embed) postponed: Vec<Postponed>,
    /// Whether the error on its way up names a field already.
    has_named_field: bool,
    floor: Floor,
}

impl<'m> Reader<'m> {
    #[inline]
    pub(in crate::embed) fn value<T: Data<In>, In>(
        m: &'m Machine,
        value: Value,
    ) -> Result<T, Error> {
        let (postponed, floor) = Default::default();
        let mut reader = Self { m, depth: 0, postponed, has_named_field: false, floor };
        let result = <T as Convert<T::Form>>::read(&mut reader, value)?;
        if reader.postponed.capacity() > 0 {
            reader.catch_up()?;
        } else {
            // It owns nothing, and its drop would not be inlined.
            std::mem::forget(reader);
        }
        Ok(result)
    }

    /// A constructor's ID, and its fields.
    #[inline]
    pub fn data(&self, value: Value) -> Result<(u32, &'static [Value]), Error> {
        let value = if value.is_special() { self.m.peek(value) } else { value };
        match value.is_special() {
            true => Err(self.unbound()),
            false if value.is_object() => Ok((value.record_id(), value.fields())),
            false => Ok((value.immediate_id(), &[])),
        }
    }

    /// A value of an `external data` type.
    #[inline]
    pub fn foreign<T: ?Sized + 'static>(&self, value: Value) -> Result<Arc<T>, Error> {
        let value = self.m.peek(value);
        let is_hosted = !value.is_special() && value.is_record(id::HOST);
        let foreign = is_hosted.then(|| self.m.memory.foreign(value)?.get());
        foreign.flatten().cloned().ok_or_else(|| self.unbound())
    }

    /// One level of a type that contains itself.
    pub fn deeper<T: Send>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let result = Floor::descend(self, |reader| &mut reader.floor, read);
        result.unwrap_or_else(|| Err(Error::from_stop(Stop::OutOfMemory)))
    }

    /// The error for a normal form that is no constructor and no literal.
    #[cold]
    pub fn unbound(&self) -> Error {
        misfit("the value holds a free variable; bind it, for instance with `aValue`".into())
    }

    #[inline]
    pub(super) fn view(&self, value: Value) -> View {
        match value {
            _ if value.is_small() => View::Int(value.as_small()),
            _ if value.is_character() => View::Char(value.immediate_id()),
            _ => self.m.view(value),
        }
    }

    /// Says in which field an error is, unless it says so already.
    #[cold]
    pub fn located(&mut self, error: Error, place: &str) -> Error {
        if std::mem::replace(&mut self.has_named_field, true) {
            return error;
        }
        Error::new(error.kind(), format!("in {place}, {error}"))
    }

    pub(super) fn catch_up(&mut self) -> Result<(), Error> {
        while let Some(part) = self.postponed.pop() {
            part(self)?;
        }
        Ok(())
    }

    pub(super) fn list<Form, T: Convert<Form>, C: FromIterator<T>>(
        &mut self,
        mut list: Value,
    ) -> Result<C, Error> {
        let next = || match self.data(list) {
            Ok((_, &[head, tail])) => {
                list = tail;
                Some(T::read(self, head))
            }
            end => end.err().map(Err),
        };
        std::iter::from_fn(next).collect()
    }
}
