//! Calls through an `Info`, and the application of closures.

use super::{Demand, Entry, Info, Reason};
use crate::Machine;
use crate::memory::{Header, Value, id};

static FUNCTION: Demand = Demand::Wait("the application of a function");

/// Takes a record of arguments, and then the function.
static APPLY: Info =
    Info::new("apply", Entry::A2(|m, arguments, function| m.apply(function, arguments.fields())))
        .after(&FUNCTION);

/// Calls an entry with the first fields of a record and then the given arguments.
macro_rules! dispatch {
    ($m:ident, $info:ident, $get:expr, $last:tt, $($variant:ident($($index:literal)*))*; $other:expr) => {
        match $info.code().entry {
            $(Entry::$variant(code) => dispatch!(@call $m, code, [$($get($index)),*], $last),)*
            _ => $other,
        }
    };
    (@call $m:ident, $code:ident, [$($first:expr),*], [$($last:ident),*]) => {
        $code($m $(, $first)* $(, $last)*)
    };
}

impl Machine {
    /// Calls a function with all of its arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&mut self, function: &'static Info, arguments: &[Value]) -> Value {
        dispatch!(self, function, |i: usize| arguments[i], [],
            A0() A1(0) A2(0 1) A3(0 1 2) A4(0 1 2 3) A5(0 1 2 3 4) A6(0 1 2 3 4 5)
            A7(0 1 2 3 4 5 6) A8(0 1 2 3 4 5 6 7);
            self.call_many(function, arguments, &[]))
    }

    /// Like `call`, with the last argument apart.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_with(
        &mut self,
        function: &'static Info,
        first: &[Value],
        last: Value,
    ) -> Value {
        dispatch!(self, function, |i: usize| first[i], [last],
            A1() A2(0) A3(0 1) A4(0 1 2) A5(0 1 2 3) A6(0 1 2 3 4) A7(0 1 2 3 4 5)
            A8(0 1 2 3 4 5 6);
            self.call_joined(function, first, last))
    }

    /// Like `call`, with the arguments that an untagged object holds from its word `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_stored(
        &mut self,
        function: &'static Info,
        object: Value,
        first: usize,
    ) -> Value {
        dispatch!(self, function, |i: usize| object.field(first + i), [],
            A0() A1(0) A2(0 1) A3(0 1 2) A4(0 1 2 3) A5(0 1 2 3 4) A6(0 1 2 3 4 5)
            A7(0 1 2 3 4 5 6) A8(0 1 2 3 4 5 6 7);
            self.call_many(function, object.words_from(first), &[]))
    }

    /// Like `call_stored`, with the last argument apart.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_stored_with(
        &mut self,
        function: &'static Info,
        object: Value,
        first: usize,
        last: Value,
    ) -> Value {
        dispatch!(self, function, |i: usize| object.field(first + i), [last],
            A1() A2(0) A3(0 1) A4(0 1 2) A5(0 1 2 3) A6(0 1 2 3 4) A7(0 1 2 3 4 5)
            A8(0 1 2 3 4 5 6);
            self.call_joined(function, object.words_from(first), last))
    }

    #[inline(never)]
    fn call_joined(&mut self, function: &'static Info, first: &[Value], last: Value) -> Value {
        self.call_many(function, first, &[last])
    }

    #[inline(never)]
    fn call_many(&mut self, function: &'static Info, first: &[Value], rest: &[Value]) -> Value {
        let all = match (function.code().entry, rest) {
            (Entry::Many(_, code), []) => return code(self, first),
            _ => Header::record(id::PLAIN, first.len() + rest.len()),
        };
        let all = self.joined(all, first, rest);
        self.call(function, all.fields())
    }

    fn joined(&mut self, header: Header, first: &[Value], rest: &[Value]) -> Value {
        let record = self.memory.allocate(header, header.size());
        for (index, &field) in first.iter().chain(rest).enumerate() {
            record.set_field(index, field);
        }
        record
    }

    /// The closure's function, if `count` more arguments complete a call that may start now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn completed(&self, closure: Value, count: usize) -> Option<&'static Info> {
        let function = closure.function();
        (closure.header().size() - 1 + count == function.arity() && !self.interrupted())
            .then_some(function)
    }

    /// Applies an evaluated function.
    #[inline(never)]
    pub fn apply1(&mut self, closure: Value, a: Value) -> Value {
        let Some(function) = self.completed(closure, 1) else { return self.apply_to([a], closure) };
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a],
            A1() A2(0) A3(0 1) A4(0 1 2) A5(0 1 2 3) A6(0 1 2 3 4) A7(0 1 2 3 4 5)
            A8(0 1 2 3 4 5 6);
            self.apply_to([a], closure))
    }

    #[inline(never)]
    pub fn apply2(&mut self, closure: Value, a: Value, b: Value) -> Value {
        let Some(function) = self.completed(closure, 2) else {
            return self.apply_to([a, b], closure);
        };
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a, b],
            A2() A3(0) A4(0 1) A5(0 1 2) A6(0 1 2 3) A7(0 1 2 3 4) A8(0 1 2 3 4 5);
            self.apply_to([a, b], closure))
    }

    #[inline(never)]
    pub fn apply3(&mut self, closure: Value, a: Value, b: Value, c: Value) -> Value {
        let Some(function) = self.completed(closure, 3) else {
            return self.apply_to([a, b, c], closure);
        };
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a, b, c],
            A3() A4(0) A5(0 1) A6(0 1 2) A7(0 1 2 3) A8(0 1 2 3 4);
            self.apply_to([a, b, c], closure))
    }

    /// Keeps the array out of the caller's frame, so that the caller's other calls are jumps.
    #[inline(never)]
    fn apply_to<const N: usize>(&mut self, arguments: [Value; N], closure: Value) -> Value {
        self.apply(closure, &arguments)
    }

    /// Applies an evaluated function to any number of arguments.
    pub fn apply(&mut self, closure: Value, arguments: &[Value]) -> Value {
        if self.interrupted() {
            self.unwind(Reason::Interrupt, closure);
            let arguments = self.data(id::PLAIN, arguments);
            return self.then(&[arguments], &APPLY);
        }
        let (function, first) = (closure.function(), closure.arguments());
        let Some((now, later)) = arguments.split_at_checked(function.arity() - first.len()) else {
            let header = Header::record(id::CLOSURE, 1 + first.len() + arguments.len());
            return self.joined(header, closure.fields(), arguments);
        };
        let result = match *now {
            [last] => self.call_with(function, first, last),
            _ => self.call_many(function, first, now),
        };
        if later.is_empty() {
            return result;
        }
        let result = if result.is_special() { self.resolve(result, &FUNCTION) } else { result };
        match *later {
            _ if result.is_pending() => {
                let later = self.data(id::PLAIN, later);
                self.then(&[later], &APPLY)
            }
            [a] => self.apply1(result, a),
            [a, b] => self.apply2(result, a, b),
            _ => self.apply(result, later),
        }
    }

    /// Applies a function that may not be evaluated yet.
    pub fn apply_lazily(&mut self, function: Value, arguments: &[Value]) -> Value {
        let arguments = self.data(id::PLAIN, arguments);
        self.and_then(function, &[arguments], &APPLY)
    }
}

/// A thunk that applies a function to one argument.
pub(crate) static APPLICATION: Info =
    Info::new("apply", Entry::A2(|m, function, argument| m.apply_lazily(function, &[argument])));
