//! Builds the objects of Curry's heap, and names their parts.

use std::any::Any;
use std::rc::Rc;

use curry_abi::layout::{CHOICE_WORDS, FLOAT_WORDS, VARIABLE_WORDS};
use num_bigint::BigInt;

use super::Info;
use crate::Machine;
use crate::memory::{Header, Kind, PENDING, Value, id};
use crate::options::Side;

static CHOICE: Info = Info::cell("?", Kind::Choice, 3);
static LABELLED_CHOICE: Info = Info::cell("?", Kind::Choice, 4);
static VARIABLE: Info = Info::cell("a variable", Kind::Variable, 2);
static LABELLED_VARIABLE: Info = Info::cell("a variable", Kind::Variable, 3);

impl Machine {
    /// Whether the room for `words` is missing. If it is there, the `put_` methods may use it, up
    /// to the next call of any other method. `curry_abi::layout` says how much each takes.
    #[inline(always)]
    pub fn lacks(&self, words: usize) -> bool {
        self.memory.lacks(words)
    }

    /// Makes sure of the room for `words`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reserve(&mut self, words: usize) {
        self.memory.reserve(words);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_record<const N: usize>(&mut self, id: u32, fields: [Value; N]) -> Value {
        self.memory.bump(Header::record(id, N), N, |record| record.set_fields(0, fields))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_thunk<const N: usize>(&mut self, of: &'static Info, captured: [Value; N]) -> Value {
        let cell = self.memory.bump(Header::cell(of), 1 + N, |cell| {
            cell.set_field(0, PENDING);
            cell.set_fields(1, captured);
        });
        cell.tagged_as_cell()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_closure<const N: usize>(&mut self, of: &'static Info, first: [Value; N]) -> Value {
        self.memory.bump(Header::record(id::CLOSURE, 1 + N), 1 + N, |closure| {
            closure.set_field(0, Value::from_info(of));
            closure.set_fields(1, first);
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_choice(&mut self, left: Value, right: Value) -> Value {
        let id = self.new_id();
        self.put_thunk(&CHOICE, [left, right, id])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_variable(&mut self) -> Value {
        let id = self.new_id();
        self.put_thunk(&VARIABLE, [id, Value::NIL])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_float(&mut self, number: f64) -> Value {
        let bits = Value::from_bits(number.to_bits());
        self.memory.bump(Header::raw(id::FLOAT, 1), 1, |float| float.set_field(0, bits))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new_id(&mut self) -> Value {
        self.evaluator.ids += 1;
        Value::small(self.evaluator.ids)
    }

    /// A constructor with its fields, or without any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn data(&mut self, id: u32, fields: &[Value]) -> Value {
        if fields.is_empty() {
            return Value::nullary(id);
        }
        self.memory.object(Header::record(id, fields.len()), [], fields)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        self.data(id::CONS, &[head, tail])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn thunk(&mut self, of: &'static Info, arguments: &[Value]) -> Value {
        debug_assert_eq!(of.arity(), arguments.len());
        self.memory.object(Header::cell(of), [PENDING], arguments).tagged_as_cell()
    }

    /// Like `data`, for code that had better be small than fast.
    #[inline(never)]
    pub fn new_data(&mut self, id: u32, fields: &[Value]) -> Value {
        self.data(id, fields)
    }

    /// Like `thunk`, for code that had better be small than fast.
    #[inline(never)]
    pub fn new_thunk(&mut self, of: &'static Info, arguments: &[Value]) -> Value {
        self.thunk(of, arguments)
    }

    pub fn closure(&mut self, of: &'static Info, first: &[Value]) -> Value {
        let header = Header::record(id::CLOSURE, 1 + first.len());
        self.memory.object(header, [Value::from_info(of)], first)
    }

    pub fn choice(&mut self, left: Value, right: Value) -> Value {
        self.reserve(CHOICE_WORDS);
        self.put_choice(left, right)
    }

    pub fn labelled_choice(&mut self, label: Value, left: Value, right: Value) -> Value {
        let id = self.new_id();
        self.thunk(&LABELLED_CHOICE, &[left, right, id, label])
    }

    pub(crate) fn labelled_variable(&mut self, label: Value) -> Value {
        let id = self.new_id();
        self.thunk(&LABELLED_VARIABLE, &[id, Value::NIL, label])
    }

    pub fn variable(&mut self) -> Value {
        self.reserve(VARIABLE_WORDS);
        self.put_variable()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(&mut self, number: f64) -> Value {
        self.reserve(FLOAT_WORDS);
        self.put_float(number)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int(&mut self, number: i64) -> Value {
        self.memory.int(number)
    }

    pub fn big(&mut self, number: &BigInt) -> Value {
        self.memory.big(number)
    }

    /// Keeps a Rust value for as long as the heap holds the result.
    pub fn host(&mut self, value: Rc<dyn Any>) -> Value {
        self.memory.host(value, 0)
    }

    pub fn hosted(&self, object: Value) -> Rc<dyn Any> {
        self.memory.hosted(object).clone()
    }
}

impl Value {
    /// Of a cell.
    #[inline(always)]
    pub(crate) fn info(self) -> &'static Info {
        self.cell_header().descriptor()
    }

    /// Of a cell.
    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        self.info().kind()
    }

    #[inline(always)]
    pub(super) fn from_info(info: &'static Info) -> Self {
        Self::disguise(Header::cell(info))
    }

    #[inline(always)]
    pub(super) fn as_info(self) -> &'static Info {
        self.disguised().descriptor()
    }

    /// Of a closure.
    #[inline(always)]
    pub(crate) fn function(self) -> &'static Info {
        self.field(0).as_info()
    }

    /// Of a closure: those that it has got so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn arguments(self) -> &'static [Self] {
        &self.fields()[1..]
    }

    /// Of a choice.
    #[inline(always)]
    pub(crate) fn side(self, side: Side) -> Self {
        self.captured(side as usize)
    }

    /// Of a choice: its ID, and the string or the place that labels it.
    pub(crate) fn id_and_label(self) -> (i64, Option<Self>) {
        (self.captured(2).as_small(), (self.info().arity() > 3).then(|| self.captured(3)))
    }

    /// Of a variable. The older of two has the smaller one.
    #[inline(always)]
    pub(crate) fn variable_id(self) -> i64 {
        self.captured(0).as_small()
    }

    /// Of a variable.
    pub(crate) fn variable_label(self) -> Option<Self> {
        (self.info().arity() > 2).then(|| self.captured(2))
    }

    /// Of a binding that `=:<=` made.
    #[inline(always)]
    pub(crate) fn bound_term(self) -> Self {
        self.captured(0)
    }
}
