//! Calls through an `Info`, and the application of closures.

use super::{Demand, Entry, Info, Reason};
use crate::Machine;
use crate::memory::{Header, PENDING, Value, id};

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
            self.call_many(function, arguments))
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
            self.call_with_many(function, first, last))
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
            self.call_many(function, object.words_from(first)))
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
            self.call_with_many(function, object.words_from(first), last))
    }

    /// Calls a function that takes a slice.
    #[inline(always)]
    fn call_many(&mut self, function: &'static Info, arguments: &[Value]) -> Value {
        match function.code().entry {
            Entry::Many(_, code) => code(self, arguments),
            _ => unreachable!("any other entry is called with its arguments apart"),
        }
    }

    #[inline(never)]
    fn call_with_many(&mut self, function: &'static Info, first: &[Value], last: Value) -> Value {
        self.call_joined(function, first, [last])
    }

    #[inline(never)]
    fn complete_many1(&mut self, closure: Value, a: Value) -> Value {
        self.call_joined(closure.function(), closure.arguments(), [a])
    }

    #[inline(never)]
    fn complete_many2(&mut self, closure: Value, a: Value, b: Value) -> Value {
        self.call_joined(closure.function(), closure.arguments(), [a, b])
    }

    #[inline(never)]
    fn complete_many3(&mut self, closure: Value, a: Value, b: Value, c: Value) -> Value {
        self.call_joined(closure.function(), closure.arguments(), [a, b, c])
    }

    /// Like `call_many`, with the last arguments apart.
    #[inline(always)]
    fn call_joined<const N: usize>(
        &mut self,
        function: &'static Info,
        first: &[Value],
        last: [Value; N],
    ) -> Value {
        // On the heap, so that the call can be a jump.
        let all = self.joined(id::PLAIN, first, last);
        self.call_many(function, all.fields())
    }

    #[inline(always)]
    fn joined<const N: usize>(&mut self, id: u32, first: &[Value], last: [Value; N]) -> Value {
        let size = first.len() + N;
        let record = self.memory.allocate(Header::record(id, size), size);
        record.copy_fields(first);
        record.set_fields(first.len(), last);
        record
    }

    /// Applies an evaluated function.
    #[inline(never)]
    pub fn apply1(&mut self, closure: Value, a: Value) -> Value {
        let function = closure.function();
        if closure.header().size() != function.arity() || self.interrupted() {
            return self.apply_otherwise1(closure, a);
        }
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a],
            A1() A2(0) A3(0 1) A4(0 1 2) A5(0 1 2 3) A6(0 1 2 3 4) A7(0 1 2 3 4 5)
            A8(0 1 2 3 4 5 6);
            self.complete_many1(closure, a))
    }

    #[inline(never)]
    pub fn apply2(&mut self, closure: Value, a: Value, b: Value) -> Value {
        let function = closure.function();
        if closure.header().size() + 1 != function.arity() || self.interrupted() {
            return self.apply_otherwise2(closure, a, b);
        }
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a, b],
            A2() A3(0) A4(0 1) A5(0 1 2) A6(0 1 2 3) A7(0 1 2 3 4) A8(0 1 2 3 4 5);
            self.complete_many2(closure, a, b))
    }

    #[inline(never)]
    pub fn apply3(&mut self, closure: Value, a: Value, b: Value, c: Value) -> Value {
        let function = closure.function();
        if closure.header().size() + 2 != function.arity() || self.interrupted() {
            return self.apply_otherwise3(closure, a, b, c);
        }
        dispatch!(self, function, |i: usize| closure.field(1 + i), [a, b, c],
            A3() A4(0) A5(0 1) A6(0 1 2) A7(0 1 2 3) A8(0 1 2 3 4);
            self.complete_many3(closure, a, b, c))
    }

    /// Applies an evaluated function to one argument or more.
    pub fn apply(&mut self, closure: Value, arguments: &[Value]) -> Value {
        match *arguments {
            [a] => return self.apply1(closure, a),
            [a, b] => return self.apply2(closure, a, b),
            [a, b, c] => return self.apply3(closure, a, b, c),
            _ if self.interrupted() => return self.apply_later(closure, arguments),
            _ => {}
        }
        let (now, later) = arguments.split_at(closure.missing().min(arguments.len()));
        let size = closure.header().size();
        let fuller =
            self.memory.allocate(Header::record(id::CLOSURE, size + now.len()), size + now.len());
        fuller.copy_fields(closure.fields());
        now.iter().enumerate().for_each(|(index, &it)| fuller.set_field(size + index, it));
        if fuller.missing() > 0 {
            return fuller;
        }
        let result = self.call_stored(fuller.function(), fuller, 1);
        if later.is_empty() {
            return result;
        }
        match self.as_function(result) {
            PENDING => self.await_function(later),
            function => self.apply(function, later),
        }
    }

    #[inline(always)]
    fn as_function(&mut self, result: Value) -> Value {
        if result.is_special() && !result.is_pending() {
            self.eval(result, &FUNCTION)
        } else {
            result
        }
    }

    #[cold]
    fn apply_later(&mut self, closure: Value, arguments: &[Value]) -> Value {
        self.unwind(Reason::Resume, closure);
        self.await_function(arguments)
    }

    #[cold]
    fn await_function(&mut self, arguments: &[Value]) -> Value {
        let arguments = self.data(id::PLAIN, arguments);
        self.then(&[arguments], &APPLY)
    }

    /// The function is pending, or else may not start now. This keeps the array out of the caller's
    /// frame, so that the caller's other calls are jumps.
    #[cold]
    #[inline(never)]
    fn suspend_application(
        &mut self,
        closure: Value,
        count: usize,
        a: Value,
        b: Value,
        c: Value,
    ) -> Value {
        let arguments = &[a, b, c][..count];
        if closure.is_pending() {
            self.await_function(arguments)
        } else {
            self.apply_later(closure, arguments)
        }
    }

    /// The arguments are too few or too many, or the call may not start now.
    #[inline(never)]
    fn apply_otherwise1(&mut self, closure: Value, a: Value) -> Value {
        if closure.missing() > 1 {
            return self.joined(id::CLOSURE, closure.fields(), [a]);
        }
        self.suspend_application(closure, 1, a, a, a)
    }

    #[inline(never)]
    fn apply_otherwise2(&mut self, closure: Value, a: Value, b: Value) -> Value {
        let result = match closure.missing() {
            1 => self.apply1(closure, a),
            2 => return self.suspend_application(closure, 2, a, b, b),
            _ => return self.joined(id::CLOSURE, closure.fields(), [a, b]),
        };
        self.apply_result1(result, b)
    }

    #[inline(never)]
    fn apply_otherwise3(&mut self, closure: Value, a: Value, b: Value, c: Value) -> Value {
        match closure.missing() {
            1 => {
                let result = self.apply1(closure, a);
                match self.as_function(result) {
                    PENDING => self.suspend_application(PENDING, 2, b, c, c),
                    function => self.apply2(function, b, c),
                }
            }
            2 => {
                let result = self.apply2(closure, a, b);
                self.apply_result1(result, c)
            }
            3 => self.suspend_application(closure, 3, a, b, c),
            _ => self.joined(id::CLOSURE, closure.fields(), [a, b, c]),
        }
    }

    #[inline(always)]
    fn apply_result1(&mut self, result: Value, a: Value) -> Value {
        match self.as_function(result) {
            PENDING => self.suspend_application(PENDING, 1, a, a, a),
            function => self.apply1(function, a),
        }
    }

    /// Applies a function that may not be evaluated yet.
    pub fn apply_lazily(&mut self, function: Value, arguments: &[Value]) -> Value {
        let arguments = self.data(id::PLAIN, arguments);
        self.and_then(function, &[arguments], &APPLY)
    }
}

impl Value {
    /// Of a closure: how many more arguments make it a call.
    #[inline(always)]
    fn missing(self) -> usize {
        self.function().arity() + 1 - self.header().size()
    }
}

/// A thunk that applies a function to one argument.
pub(crate) static APPLICATION: Info =
    Info::new("apply", Entry::A2(|m, function, argument| m.apply_lazily(function, &[argument])));
