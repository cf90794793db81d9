//! Finite domains: the two primitives by which `CLP.FD` runs the solver.
//!
//! To Curry a search is a value. It is a reference that holds the solver's state until that is advanced,
//! and from then on what came of it. So any branch may ask any search, and as often as it likes.

mod terms;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use curry_solver::{Search, Solution, Step};

use crate::Machine;
use crate::builtins::{IntoValue, Reference};
use crate::eval::{Entry, Info};
use crate::memory::{Value, Word, id};

/// About a millisecond. In between, the machine polls for its limits.
const FUEL: i64 = 200_000;
const FUEL_UNDER_STRESS: i64 = 10;

static START: Info = Info::new("solveFD", Entry::A1(Machine::start_solver));

struct Running {
    search: RefCell<Search>,
    /// The bytes that its host was said to have.
    counted: Cell<usize>,
}

impl Machine {
    /// `Request -> Either Term Search`. The term is one that the solver cannot take.
    pub fn solver_start(&mut self, request: Value) -> Value {
        let request = self.normal_form(request);
        self.and_then(request, &[], &START)
    }

    fn start_solver(&mut self, request: Value) -> Value {
        match terms::search(self, request) {
            Ok(search) => {
                let search = self.new_search(search);
                self.data(id::RIGHT, &[search])
            }
            Err(term) => self.data(id::LEFT, &[term]),
        }
    }

    /// `Search -> (Maybe (Int, [Int]), [Search])`: perhaps a solution with its number of choices, and the
    /// searches that go on. There are two at a fork.
    pub fn solver_advance(&mut self, search: Value) -> Value {
        let reference = Reference::from_word(search);
        let host = reference.content();
        if !host.is_record(id::HOST) {
            return host;
        }
        let Ok(running) = self.hosted(host).downcast::<Running>() else { return self.fail() };
        let fuel = if self.memory.policy().is_stressed() { FUEL_UNDER_STRESS } else { FUEL };
        let step = running.search.borrow_mut().advance(fuel);
        let (found, next) = match step {
            Step::Working => (None, vec![self.same_search(running, host)]),
            Step::Solution(Solution { values, choices }) => {
                (Some((choices as i64, values)), vec![self.same_search(running, host)])
            }
            Step::Fork(left) => {
                (None, vec![self.new_search(*left), self.same_search(running, host)])
            }
            Step::Exhausted => (None, Vec::new()),
        };
        let result = (found, next).into_value(self);
        reference.set_content(result);
        result
    }

    fn new_search(&mut self, search: Search) -> Value {
        let running = Running { search: search.into(), counted: Cell::new(0) };
        self.same_search(Rc::new(running), Value::NIL)
    }

    /// A state that has grown much gets a new host, so that the memory limit sees it.
    fn same_search(&mut self, running: Rc<Running>, mut host: Value) -> Value {
        let bytes = running.search.borrow().bytes();
        if bytes > 2 * running.counted.get() {
            running.counted.set(bytes);
            host = self.memory.host(running, bytes);
        }
        self.reference(host)
    }
}
