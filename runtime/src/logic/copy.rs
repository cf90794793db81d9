//! Copies values between searches, with the decisions of the running one resolved, so that they
//! read the same where those are not seen.

use std::collections::HashMap;

use super::cursor::STEP;
use crate::Machine;
use crate::memory::{Kind, PENDING, Value, id};

#[derive(Default)]
struct Copies {
    /// Whether cells without a result are shared rather than copied.
    shares_cells: bool,
    of: HashMap<Value, Value>,
    /// Those whose fields are still the originals'.
    unfinished: Vec<Value>,
}

impl Machine {
    /// A value that outlives its branch. Its variables become new ones. A normal form needs this
    /// only if it has variables or functions.
    pub(crate) fn copy_out(&mut self, value: Value) -> Value {
        self.copy(value, Copies::default())
    }

    /// The evaluated part of a value, for a search that began before it was evaluated.
    pub(super) fn copy_in(&mut self, value: Value) -> Value {
        self.copy(value, Copies { shares_cells: true, ..Copies::default() })
    }

    fn copy(&mut self, value: Value, mut copies: Copies) -> Value {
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
        if !value.is_pointer() || copies.shares_cells && value.is_special() {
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
        } else if value.record_id() <= id::CLOSURE && !value.is_frozen() {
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
