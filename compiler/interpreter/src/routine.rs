//! A function's code, and the ways into it and out of it.

use std::sync::OnceLock;

use curry_runtime::abi::{Demand, Entry, Info, Machine, Value};

use crate::frame::Frame;
use crate::leak;

/// The rest of a function from some point on. It does one thing, and calls the code after it last,
/// which rustc makes a jump. Where it does not, the poll in every cycle bounds the stack.
pub type Code = &'static (dyn Fn(&mut Machine, &mut Frame) -> Value + Sync);

pub fn code(run: impl Fn(&mut Machine, &mut Frame) -> Value + Sync + 'static) -> Code {
    leak(run)
}

/// Functions refer to each other in circles, so two parts are set later, but before any code runs.
pub struct Routine {
    pub body: OnceLock<Code>,
    pub info: OnceLock<Info>,
    pub arity: usize,
    pub polls: bool,
}

impl Routine {
    /// How the runtime calls it.
    pub fn entry(&'static self) -> Entry {
        fn of<const N: usize>(routine: &'static Routine) -> Entry {
            let enter = move |m: &mut Machine, given: &[Value]| routine.enter(m, &given[..N]);
            Entry::Many(N, leak(enter))
        }
        match [of::<0>, of::<1>, of::<2>, of::<3>, of::<4>, of::<5>, of::<6>].get(self.arity) {
            Some(of) => of(self),
            None => Entry::Many(self.arity, leak(|m: &mut _, given: &[_]| self.enter(m, given))),
        }
    }

    #[inline(always)]
    fn enter(&'static self, m: &mut Machine, arguments: &[Value]) -> Value {
        let mut frame = Frame::new();
        frame.set_first(arguments);
        self.run(m, &mut frame)
    }

    /// Its arguments stand in the first registers.
    #[inline(always)]
    pub fn run(&'static self, m: &mut Machine, frame: &mut Frame) -> Value {
        match self.body.get() {
            Some(body) if !(m.interrupted() && self.polls) => body(m, frame),
            _ => self.retry(m, frame),
        }
    }

    pub fn info(&'static self) -> &'static Info {
        self.info.get().expect("no code is made before every function is described")
    }

    /// It cannot go on, and is to be called again.
    #[cold]
    #[inline(never)]
    pub fn retry(&'static self, m: &mut Machine, frame: &Frame) -> Value {
        frame.with_first(self.arity, |arguments| m.retry_many(arguments, self.info()))
    }

    /// For a continuation with all of its arguments but the last, which is not a plain result.
    #[inline(never)]
    pub fn settle(
        &'static self,
        m: &mut Machine,
        frame: &mut Frame,
        result: Value,
        demand: &'static Demand,
    ) -> Value {
        let result = m.settle(result, demand);
        if result.is_pending() {
            return self.suspend(m, frame);
        }
        frame.set(self.arity - 1, result);
        self.run(m, frame)
    }

    #[inline(never)]
    fn suspend(&'static self, m: &mut Machine, frame: &Frame) -> Value {
        frame.with_first(self.arity - 1, |live| m.then_many(live, self.info()))
    }
}
