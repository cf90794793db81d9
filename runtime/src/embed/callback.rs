//! Curry calls Rust: externals, closures, and iterators that stand for lists or for choices.
//!
//! A callback sees ground normal forms only, so it waits for free variables. If it panics, its
//! search stops with an error.

use std::any::Any;
use std::cell::RefCell;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use curry_abi::layout::MOST_ARGUMENTS;

use super::convert::{Convert, Reader, Writer};
use super::lend::Returns;
use super::{Data, Error};
use crate::Machine;
use crate::builtins::Reference;
use crate::eval::{Demand, Entry, Info};
use crate::memory::{Value, Word, id};

/// What a Rust function may return where Curry expects a `T`.
///
/// | it returns | Curry sees |
/// |---|---|
/// | `T` or `&T`; a `&str` for a `String`, a `&[A]` for a `Vec<A>` | that value |
/// | `Option<T>` | that value, or a failure |
/// | an `Iterator` of `T` | a choice between its items, which are fetched as the search goes on |
/// | `Result<T, E>` | that value, or an error with the text of the `E` |
///
/// `Kind` only tells these apart, and is inferred. `In` is as in [`Data`].
#[diagnostic::on_unimplemented(
    message = "Curry expects `{T}` from this function, which returns `{Self}`",
    note = "return `{T}`, an `Option` or a `Result` of it, or an iterator over it"
)]
pub trait Answers<T, Kind, In = ()> {
    /// A Curry value, or `PENDING` after a failure or an error.
    #[doc(hidden)]
    fn answer(self, m: &mut Machine) -> Value;
}

pub enum Plain {}
pub enum Lent {}
pub enum Optional {}
pub enum Fallible {}
pub enum Several {}

impl<In, T: Data<In>> Answers<T, Plain, In> for T {
    fn answer(self, m: &mut Machine) -> Value {
        Writer::on_heap(m).value::<T, In>(&self)
    }
}

impl<In, T: Data<In>> Answers<T, Lent, In> for &T {
    fn answer(self, m: &mut Machine) -> Value {
        Writer::on_heap(m).value::<T, In>(self)
    }
}

impl<In, T: Data<In>> Answers<Vec<T>, Lent, In> for &[T] {
    fn answer(self, m: &mut Machine) -> Value {
        Writer::on_heap(m).list(self, <T as Convert<T::Form>>::write)
    }
}

impl<In> Answers<String, Lent, In> for &str {
    fn answer(self, m: &mut Machine) -> Value {
        Writer::on_heap(m).text(self)
    }
}

impl<In, T: Data<In>> Answers<T, Optional, In> for Option<T> {
    fn answer(self, m: &mut Machine) -> Value {
        match self {
            Some(value) => Writer::on_heap(m).value::<T, In>(&value),
            None => m.fail(),
        }
    }
}

impl<In, T: Data<In>, E: Display> Answers<T, Fallible, In> for Result<T, E> {
    fn answer(self, m: &mut Machine) -> Value {
        match self {
            Ok(value) => Writer::on_heap(m).value::<T, In>(&value),
            Err(error) => m.raise(id::USER_ERROR, &error.to_string()),
        }
    }
}

impl<In: 'static, T: Data<In>, I: Iterator<Item = T> + 'static> Answers<T, Several, In> for I {
    fn answer(self, m: &mut Machine) -> Value {
        let items = lazy_list::<T, In>(m, self);
        m.thunk(&ANY_OF, &[items])
    }
}

type Code = dyn Fn(&mut Machine, &[Value]) -> Result<Value, Error>;

/// A Rust function on Curry values.
pub struct Callback(Box<Code>);

type Function = fn(&mut Arguments<'_>) -> Result<Value, Error>;

/// The externals that are plain Rust functions, by their numbers.
pub struct Named(pub &'static [Option<Function>]);

/// The arguments of a callback, to be converted in turn, and the way back.
pub struct Arguments<'a> {
    m: &'a mut Machine,
    values: std::slice::Iter<'a, Value>,
}

impl Arguments<'_> {
    #[inline]
    pub fn take<T: Data<In>, In>(&mut self) -> Result<T, Error> {
        let value = self.values.next().expect("generated code passes every argument");
        Reader::value::<T, In>(self.m, *value)
    }

    /// What a function has returned, as Curry is to see it.
    #[inline]
    pub fn answer<T, Kind, In, F>(&mut self, _: &F, result: impl Returns<T, Kind, In, F>) -> Value {
        result.answer(self.m)
    }
}

impl Callback {
    pub fn new(function: impl Fn(&mut Arguments<'_>) -> Result<Value, Error> + 'static) -> Self {
        Self::raw(move |m, values| function(&mut Arguments { m, values: values.iter() }))
    }

    pub(super) fn raw(
        code: impl Fn(&mut Machine, &[Value]) -> Result<Value, Error> + 'static,
    ) -> Self {
        Self(Box::new(code))
    }

    pub(super) fn host(self, m: &mut Machine) -> Value {
        m.host(Rc::new(self))
    }

    /// A thunk that calls it without arguments.
    pub(super) fn delay(self, m: &mut Machine) -> Value {
        let hosted = self.host(m);
        m.thunk(&CALL, &[hosted, Value::NIL])
    }
}

/// Each takes a hosted callback, and the list of its arguments in ground normal form.
static CALL: Info = Info::new("a Rust function", Entry::A2(call));
static ACT: Info = Info::new("a Rust function", Entry::A2(act));
/// Takes the number of an external, a record of its arguments, the index of one, and its normal form.
static CALL_LATER: Info = Info::new("a Rust function", Entry::A4(call_later));

/// Takes a reference, which holds the iterator until it holds this cell of the list.
static NEXT: Info = Info::new("a Rust iterator", Entry::A1(next));
static ANY_OF: Info =
    Info::new("a Rust iterator", Entry::A1(|m, list| m.and_then(list, &[], &CHOOSE)));
static CHOOSE: Info = Info::new("a Rust iterator", Entry::A1(choose)).after(&Demand::Head);

/// Calls a closure that was passed as an argument. If it `acts`, the result is an `IOResult`.
pub fn call_hosted(m: &mut Machine, hosted: Value, arguments: &[Value], acts: bool) -> Value {
    let arguments = m.list(arguments);
    let arguments = m.ground_normal_form(arguments);
    m.and_then(arguments, &[hosted], if acts { &ACT } else { &CALL })
}

/// Like [`call_hosted`], for the external with that number.
pub fn call_external(m: &mut Machine, number: usize, arguments: &[Value], acts: bool) -> Value {
    let mut few = [Value::NIL; MOST_ARGUMENTS];
    if let Some(few) = few.get_mut(..arguments.len()).filter(|_| !acts) {
        few.iter_mut().zip(arguments).for_each(|(own, &given)| *own = given);
        return call_from(m, number, few, 0);
    }
    let hosted = match (named(m, number), m.external(number)) {
        (Some(function), _) => Callback::new(function).host(m),
        (None, Some(given)) => m.host(given),
        (None, None) => return not_given(m),
    };
    call_hosted(m, hosted, arguments, acts)
}

/// Normalises the arguments from `first` on, and calls a pure external. Unless an argument has to
/// wait, that needs nothing on the heap.
#[inline(always)]
fn call_from(m: &mut Machine, number: usize, arguments: &mut [Value], first: usize) -> Value {
    for index in first..arguments.len() {
        let normal = m.ground_normal_form(arguments[index]);
        if normal.is_pending() {
            let with = [Value::index(number), m.data(id::PLAIN, arguments), Value::index(index)];
            return m.then(&with, &CALL_LATER);
        }
        arguments[index] = normal;
    }
    match named(m, number) {
        Some(function) => guarded(m, |m| function(&mut Arguments { m, values: arguments.iter() })),
        None => match m.external(number) {
            Some(given) => run(m, &*given, arguments),
            None => not_given(m),
        },
    }
}

fn call_later(m: &mut Machine, number: Value, all: Value, index: Value, normal: Value) -> Value {
    let mut few = [Value::NIL; MOST_ARGUMENTS];
    few.iter_mut().zip(all.fields()).for_each(|(own, &saved)| *own = saved);
    few[index.as_index()] = normal;
    call_from(m, number.as_index(), &mut few[..all.fields().len()], index.as_index() + 1)
}

#[inline]
fn named(m: &Machine, number: usize) -> Option<Function> {
    *m.named_externals()?.downcast_ref::<Named>()?.0.get(number)?
}

#[cold]
fn not_given(m: &mut Machine) -> Value {
    m.raise(id::USER_ERROR, "this call was not given the external that it needs")
}

fn call(m: &mut Machine, hosted: Value, arguments: Value) -> Value {
    let (callback, arguments): (_, Vec<_>) = (m.hosted(hosted), m.elements(arguments).collect());
    run(m, &*callback, &arguments)
}

fn run(m: &mut Machine, callback: &dyn Any, arguments: &[Value]) -> Value {
    let Some(callback) = callback.downcast_ref::<Callback>() else { return m.fail() };
    guarded(m, |m| callback.0(m, arguments))
}

fn guarded(m: &mut Machine, call: impl FnOnce(&mut Machine) -> Result<Value, Error>) -> Value {
    // The machine does not run again after a panic, so nobody sees what was left half done.
    let result = catch_unwind(AssertUnwindSafe(|| call(m)))
        .unwrap_or_else(|panic| Err(Error::panicked("a Rust function that Curry called", &*panic)));
    result.unwrap_or_else(|error| m.stop(error.into_stop()))
}

fn act(m: &mut Machine, hosted: Value, arguments: Value) -> Value {
    if !m.may_act() {
        return m.retry(&[hosted, arguments], &ACT);
    }
    let result = call(m, hosted, arguments);
    if result.is_pending() { result } else { m.io_result(result) }
}

/// A list whose cells fetch each item once, however many branches and copies ask for it.
pub(super) fn lazy_list<T: Data<In>, In: 'static>(
    m: &mut Machine,
    items: impl Iterator<Item = T> + 'static,
) -> Value {
    let items = RefCell::new(items);
    let fetch = Callback::raw(move |m, _| {
        let item = items.borrow_mut().next();
        Ok(Writer::on_heap(m).value::<Option<T>, In>(&item))
    });
    let fetch = fetch.host(m);
    rest_of_list(m, fetch)
}

fn rest_of_list(m: &mut Machine, fetch: Value) -> Value {
    let reference = m.reference(fetch);
    m.thunk(&NEXT, &[reference])
}

fn next(m: &mut Machine, reference: Value) -> Value {
    let reference = Reference::from_word(reference);
    let fetch = reference.content();
    if !fetch.is_record(id::HOST) {
        return fetch;
    }
    let cell = match call(m, fetch, Value::NIL) {
        stopped if stopped.is_pending() => return stopped,
        item if item.is_object() => {
            let rest = rest_of_list(m, fetch);
            m.cons(item.field(0), rest)
        }
        _ => Value::NIL,
    };
    reference.set_content(cell);
    cell
}

fn choose(m: &mut Machine, list: Value) -> Value {
    if list == Value::NIL {
        return m.fail();
    }
    let others = m.thunk(&ANY_OF, &[list.field(1)]);
    m.choice(list.field(0), others)
}
