//! Builds Curry terms, on a machine's heap or frozen.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Convert, Floor};
use crate::Machine;
use crate::embed::Data;
use crate::memory::{Foreign, Region, Value, id};

pub struct Writer<'m> {
    target: Target<'m>,
    /// How many `Nested` are open.
    pub(in crate::embed) depth: usize,
    /// Whether all that is written has to be evaluated.
    pub(super) is_eager: bool,
    floor: Floor,
}

enum Target<'m> {
    Heap(&'m mut Machine),
    Frozen(&'m mut Region),
}

impl<'m> Writer<'m> {
    #[inline]
    pub(in crate::embed) fn on_heap(m: &'m mut Machine) -> Self {
        Self { target: Target::Heap(m), depth: 0, is_eager: false, floor: Floor::default() }
    }

    #[inline]
    pub(in crate::embed) fn frozen(region: &'m mut Region) -> Self {
        Self { target: Target::Frozen(region), depth: 0, is_eager: true, floor: Floor::default() }
    }

    pub(in crate::embed) fn value<T: Data<In>, In>(mut self, value: &T) -> Value {
        <T as Convert<T::Form>>::write(value, &mut self)
    }

    #[inline]
    pub fn data(&mut self, id: u32, fields: &[Value]) -> Value {
        match &mut self.target {
            Target::Heap(m) => m.data(id, fields),
            Target::Frozen(_) if fields.is_empty() => Value::nullary(id),
            Target::Frozen(region) => region.record(id, fields),
        }
    }

    /// A value of an `external data` type.
    pub fn foreign<T: ?Sized + Send + Sync + 'static>(&mut self, value: &Arc<T>) -> Value {
        let value = Foreign::new(value);
        match &mut self.target {
            Target::Heap(m) => m.host(Rc::new(value)),
            Target::Frozen(region) => region.foreign(value),
        }
    }

    /// One level of a type that contains itself.
    pub fn deeper(&mut self, write: impl FnOnce(&mut Self) -> Value) -> Value {
        Floor::descend(self, |writer| &mut writer.floor, write)
            .unwrap_or_else(|| std::alloc::handle_alloc_error(std::alloc::Layout::new::<Value>()))
    }

    /// The machine, if a part may be left as a thunk on its heap.
    pub(in crate::embed) fn lazily(&mut self) -> Option<&mut Machine> {
        match &mut self.target {
            Target::Heap(m) if !self.is_eager => Some(m),
            _ => None,
        }
    }

    /// Lets the term point into a region.
    pub(in crate::embed) fn include(&mut self, part: &Arc<Region>) {
        match &mut self.target {
            Target::Heap(m) => m.memory.pin(part),
            Target::Frozen(region) => region.include(part),
        }
    }

    #[inline]
    pub(super) fn integer<N: Copy + TryInto<i64> + Into<BigInt>>(&mut self, number: N) -> Value {
        match number.try_into() {
            Ok(small @ Value::SMALLEST..=Value::LARGEST) => Value::small(small),
            _ => self.big(&number.into()),
        }
    }

    pub(super) fn big(&mut self, number: &BigInt) -> Value {
        match &mut self.target {
            Target::Heap(m) => m.big(number),
            Target::Frozen(region) => region.big(number),
        }
    }

    pub(super) fn float(&mut self, number: f64) -> Value {
        match &mut self.target {
            Target::Heap(m) => m.float(number),
            Target::Frozen(region) => region.float(number),
        }
    }

    pub(in crate::embed) fn text(&mut self, text: &str) -> Value {
        self.list(text.chars(), |c, _| Value::character(c.into()))
    }

    pub(in crate::embed) fn list<T>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        write: impl Fn(T, &mut Self) -> Value,
    ) -> Value {
        let (mut first, mut last) = (Value::NIL, Value::NIL);
        for element in elements {
            let element = write(element, self);
            let cell = self.data(id::CONS, &[element, Value::NIL]);
            if last.is_object() {
                last.set_field(1, cell)
            } else {
                first = cell
            }
            last = cell;
        }
        first
    }
}
