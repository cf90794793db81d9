//! Curry calls Rust: externals, closures, and iterators that stand for lists or for choices.
//!
//! A callback sees ground normal forms only, so it waits for free variables. If it panics, its
//! search stops with an error.

use std::cell::RefCell;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::{Data, Error, ErrorKind, data};
use crate::Machine;
use crate::builtins::Reference;
use crate::eval::{Demand, Entry, Info};
use crate::memory::id;
use crate::memory::{Value, Word};

/// What a Rust function may return where Curry expects a `T`.
///
/// | it returns | Curry sees |
/// |---|---|
/// | `T` | that value |
/// | `Option<T>` | that value, or a failure |
/// | an `Iterator` of `T` | a choice between its items, which are fetched as the search goes on |
/// | `Result<T, E>` | that value, or an error with the text of the `E` |
///
/// `Kind` only tells these apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "Curry expects `{T}` from this function, which returns `{Self}`",
    note = "return `{T}`, an `Option` or a `Result` of it, or an iterator over it"
)]
pub trait Answers<T, Kind> {
    /// A Curry value, or `PENDING` after a failure or an error.
    #[doc(hidden)]
    fn answer(self, m: &mut Machine) -> Value;
}

pub enum Plain {}
pub enum Optional {}
pub enum Fallible {}
pub enum Several {}

impl<T: Data> Answers<T, Plain> for T {
    fn answer(self, m: &mut Machine) -> Value {
        data::write(m, &self)
    }
}

impl<T: Data> Answers<T, Optional> for Option<T> {
    fn answer(self, m: &mut Machine) -> Value {
        match self {
            Some(value) => data::write(m, &value),
            None => m.fail(),
        }
    }
}

impl<T: Data, E: Display> Answers<T, Fallible> for Result<T, E> {
    fn answer(self, m: &mut Machine) -> Value {
        match self {
            Ok(value) => data::write(m, &value),
            Err(error) => m.raise(id::USER_ERROR, &error.to_string()),
        }
    }
}

impl<T: Data, I: Iterator<Item = T> + 'static> Answers<T, Several> for I {
    fn answer(self, m: &mut Machine) -> Value {
        let items = lazy_list(m, self);
        m.thunk(&ANY_OF, &[items])
    }
}

type Code = dyn Fn(&mut Machine, &[Value]) -> Result<Value, Error>;

/// A Rust function on Curry values.
pub struct Callback(Box<Code>);

/// The arguments of a callback, to be converted in turn.
pub struct Arguments<'a> {
    m: &'a Machine,
    values: std::slice::Iter<'a, Value>,
}

impl Arguments<'_> {
    pub fn take<T: Data>(&mut self) -> Result<T, Error> {
        data::read(self.m, *self.values.next().expect("generated code passes every argument"))
    }
}

impl Callback {
    pub fn new<T, Kind, R: Answers<T, Kind>>(
        function: impl Fn(&mut Arguments<'_>) -> Result<R, Error> + 'static,
    ) -> Self {
        Self::raw(move |m, values| {
            Ok(function(&mut Arguments { m, values: values.iter() })?.answer(m))
        })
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
    let Some(callback) = m.external(number) else {
        return m.raise(id::USER_ERROR, "this call was not given the external that it needs");
    };
    let hosted = m.host(callback);
    call_hosted(m, hosted, arguments, acts)
}

fn call(m: &mut Machine, hosted: Value, arguments: Value) -> Value {
    let Ok(callback) = m.hosted(hosted).downcast::<Callback>() else { return m.fail() };
    let arguments: Vec<_> = m.elements(arguments).collect();
    // The machine is not used again after a panic, so nobody sees what was left half done.
    let result =
        catch_unwind(AssertUnwindSafe(|| callback.0(m, &arguments))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Error::new(
                ErrorKind::Panicked,
                format!("a Rust function that Curry called has panicked: {text}"),
            ))
        });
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
pub(super) fn lazy_list<T: Data>(
    m: &mut Machine,
    items: impl Iterator<Item = T> + 'static,
) -> Value {
    let items = RefCell::new(items);
    let fetch = Callback::raw(move |m, _| Ok(data::write(m, &items.borrow_mut().next())));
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
