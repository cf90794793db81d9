//! Tells, without evaluating anything, whether a part of a model may hold evidence.
//!
//! Evidence counts even if nothing demands it, so a query has to look for it, and a model may be
//! endless. The compiler marks each function from which `Evidence` can be reached, and a value that
//! leads to no such function cannot hold any.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::Machine;
use crate::memory::{Kind, Value, id};

/// Whether a thunk or a closure has marked code, or an object has parts that cannot be seen.
pub(super) fn names_evidence(object: Value) -> bool {
    if object.is_special() {
        return object.info().weighs() || object.kind() == Kind::BlackHole;
    }
    object.has_id(id::PLAIN) || object.has_id(id::CLOSURE) && object.function().weighs()
}

impl Machine {
    /// Its operand. It marks the functions that lead to it.
    pub fn evidence(&mut self, value: Value) -> Value {
        value
    }

    pub fn may_hold_evidence(&mut self, value: Value) -> Value {
        let (mut seen, mut pending) = (FxHashSet::default(), VecDeque::from([value]));
        while let Some(object) = pending.pop_front() {
            let is_frozen = || !object.is_special() && object.is_frozen();
            if !object.is_pointer() || is_frozen() || !seen.insert(object) {
                continue;
            }
            if object.is_special() && self.search.has_result(object) {
                pending.push_front(self.search.read(object));
            } else if names_evidence(object) {
                return Value::TRUE;
            } else if object.is_special() {
                pending.extend(object.as_cell().words_from(1));
            } else if object.record_id() <= id::CLOSURE || object.has_id(id::REFERENCE) {
                pending.extend(object.fields());
            }
        }
        Value::FALSE
    }
}
