//! Copies a value out of an encapsulated search.
//!
//! A normal form needs this only for its variables and functions. Whatever those reach is copied
//! with the search's decisions resolved, so that it reads the same once the search has moved on.

use std::collections::HashMap;

use super::cursor::STEP;
use crate::Machine;
use crate::memory::{Kind, PENDING, Value, id};

#[derive(Default)]
struct Copies {
    of: HashMap<Value, Value>,
    /// Those whose fields are still the originals'.
    unfinished: Vec<Value>,
}

impl Machine {
    pub(super) fn copy_out(&mut self, value: Value) -> Value {
        let mut copies = Copies::default();
        let root = self.copy_of(value, &mut copies);
        while let Some(copy) = copies.unfinished.pop() {
            let object = copy.untagged();
            for index in usize::from(copy.is_special())..object.header().words() {
                let field = self.copy_of(object.field(index), &mut copies);
                object.set_field(index, field);
            }
        }
        root
    }

    fn copy_of(&mut self, value: Value, copies: &mut Copies) -> Value {
        let value = self.peek(value);
        if !value.is_pointer() {
            return value;
        }
        if let Some(&copy) = copies.of.get(&value) {
            return copy;
        }
        let copy = if value.is_special() {
            match value.kind() {
                Kind::Variable => self.variable(),
                Kind::Proxy => return self.own_argument(value).unwrap_or(value),
                Kind::Thunk if std::ptr::eq(value.info(), &STEP) => return value,
                Kind::Thunk | Kind::Selector { .. } | Kind::Choice => {
                    let copy = self.memory.duplicate(value);
                    copy.set_slot(PENDING);
                    copies.unfinished.push(copy);
                    copy
                }
                _ => return value,
            }
        } else if value.record_id() <= id::CLOSURE {
            let copy = self.memory.duplicate(value);
            copies.unfinished.push(copy);
            copy
        } else {
            return value;
        };
        copies.of.insert(value, copy);
        copy
    }
}
