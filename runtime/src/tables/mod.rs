//! Tables: what the operations with a `TABLE` pragma have found, for each call.
//!
//! The arguments of a call are ground, so its values depend on no branch, and one machine has one set
//! of tables. The first call fills its table, in a search of its own; see `fill`. From then on the call
//! is a choice between the values in ascending order, whichever call came first. So paths replay.

mod calls;
mod evaluation;
mod fill;
mod index;
mod terms;

use crate::Machine;
use crate::eval::{Entry, Info, Reason};
use crate::memory::{Collector, Value, Word, id, items, wraps_a_word};
use calls::Calls;
use evaluation::Evaluation;
use terms::{Flaw, Walker};

static TABLED: Info = Info::new("a tabled operation", Entry::A3(Machine::tabled));
/// Takes the operands of `tabled`, the position of an argument, and the normal form of that.
static WITH_ARGUMENT: Info = Info::new("a tabled operation", Entry::A5(Machine::with_argument));
/// Takes a range of the finished values.
static AMONG: Info = Info::new(
    "a tabled operation",
    Entry::A2(|m, start, count| {
        // Only a branch that has taken this side comes here, so it may as well fork directly.
        m.search.depend_on_all();
        m.among(start.as_index(), count.as_index())
    }),
);

/// The tuple in which lowering describes an operation.
#[derive(Clone, Copy)]
struct Description(Value);

wraps_a_word!(Description);

impl Description {
    fn name(self) -> Value {
        self.0.field(0)
    }

    /// How many of the arguments are the user's. The others stand for types.
    fn arity(self) -> usize {
        self.0.field(1).as_index()
    }

    /// -1 to keep the least value, 1 for the greatest, and 0 for all.
    fn keeps(self) -> i64 {
        self.0.field(2).as_small()
    }

    /// A function of the list of the arguments.
    fn rules(self) -> Value {
        self.0.field(3)
    }

    /// `(<)`, unless all values are kept.
    fn less(self) -> Value {
        self.0.field(4)
    }
}

#[derive(Clone, Copy)]
enum State {
    Empty,
    /// The serial of the evaluation that fills it, and its position there.
    Open(usize, usize),
    /// The start and the length of a range of the values.
    Finished(usize, usize),
}

pub(crate) struct Tables {
    calls: Calls,
    walker: Walker,
    /// By the numbers of the calls.
    states: Vec<State>,
    values: Vec<Value>,
    /// It has no open table while none runs.
    running: Evaluation,
    /// Those whose time slice has ended.
    preempted: Vec<Evaluation>,
    serials: usize,
    /// A pointer, so that a program without tables links none of this.
    trace: fn(&mut Self, &mut Collector) -> (usize, usize),
}

impl Tables {
    fn new() -> Self {
        let (calls, walker, states, values, running, preempted) = Default::default();
        let trace = Self::visit;
        Self { calls, walker, states, values, running, preempted, serials: 0, trace }
    }

    /// Tells what that was worth in words of the heap, and how many bytes the tables hold beside it.
    pub fn trace(&mut self, collector: &mut Collector) -> (usize, usize) {
        (self.trace)(self, collector)
    }

    fn visit(&mut self, collector: &mut Collector) -> (usize, usize) {
        self.calls.trace(collector);
        let mut roots = self.calls.roots() + visit_all(collector, &mut self.values);
        let mut bytes = self.calls.bytes() + size_of_val(&*self.states) + 8 * self.values.len();
        for evaluation in self.preempted.iter_mut().chain([&mut self.running]) {
            let (its_roots, its_bytes) = evaluation.trace(collector);
            (roots, bytes) = (roots + its_roots, bytes + its_bytes);
        }
        (roots, bytes)
    }
}

/// Tells what that was worth in words of the heap. An immediate value costs next to nothing.
fn visit_all(collector: &mut Collector, values: &mut [Value]) -> usize {
    let pointers = values.iter_mut().filter(|value| value.is_pointer());
    pointers.map(|value| collector.visit(value)).count() + values.len() / 16
}

impl Machine {
    /// The values of a call. The operation is a number, and the arguments are a list.
    pub fn tabled(&mut self, operation: Value, description: Value, arguments: Value) -> Value {
        if self.interrupted() {
            return self.retry3(operation, description, arguments, &TABLED);
        }
        let mut rest = arguments;
        while !rest.is_special() && rest.is_object() {
            rest = rest.field(1);
        }
        if rest.is_special() {
            // The optimiser may have made a constant of the list's end.
            let arguments = self.table_normal_form(arguments);
            return self.and_then(arguments, &[operation, description], &TABLED);
        }
        self.look_up_call([operation, description, arguments], 0)
    }

    /// The first `normal` arguments are known to be normal forms.
    #[inline]
    fn look_up_call(&mut self, operands: [Value; 3], normal: usize) -> Value {
        let [operation, description, arguments] = operands;
        let Tables { calls, walker, states, .. } =
            &mut **self.tables.get_or_insert_with(|| Box::new(Tables::new()));
        match calls.number((&self.memory, walker), operation, items(arguments), normal) {
            Ok(call) => {
                if call == states.len() {
                    states.push(State::Empty);
                }
                if let State::Finished(start, count) = states[call] {
                    return self.among(start, count);
                }
                self.unwind(Reason::Resume, Value::NIL);
                self.retry2(Value::index(call), description, &fill::ASK)
            }
            Err((position, Flaw::Unevaluated)) => {
                let argument = items(arguments).nth(position).unwrap_or(Value::NIL);
                let argument = self.table_normal_form(argument);
                let first = [operation, description, arguments, Value::index(position)];
                self.and_then(argument, &first, &WITH_ARGUMENT)
            }
            Err((_, Flaw::Opaque)) => self.refuse(Word::from_word(description), "an argument"),
        }
    }

    fn with_argument(
        &mut self,
        operation: Value,
        description: Value,
        arguments: Value,
        position: Value,
        normal: Value,
    ) -> Value {
        let mut all: Vec<Value> = items(arguments).collect();
        all[position.as_index()] = normal;
        let arguments = self.list(&all);
        self.look_up_call([operation, description, arguments], position.as_index() + 1)
    }

    fn refuse(&mut self, description: Description, part: &str) -> Value {
        let name = self.text(description.name());
        let message = format!(
            "{part} of `{name}` holds a function or an IORef, which a table cannot compare"
        );
        self.raise(id::USER_ERROR, &message)
    }

    #[inline]
    fn tables(&mut self) -> &mut Tables {
        self.tables.as_mut().expect("a tabled operation has been called")
    }

    /// A choice between finished values. The tree is balanced, so that paths stay short, and no
    /// value lies deeper than a later one, so that breadth-first search keeps their order.
    #[inline]
    fn among(&mut self, start: usize, count: usize) -> Value {
        match count {
            0 => self.fail(),
            1 => self.tables().values[start],
            _ => self.among_several(start, count),
        }
    }

    fn among_several(&mut self, start: usize, count: usize) -> Value {
        let full = 1 << count.ilog2();
        let right = (count - full / 2).min(full);
        let sides = [(start, count - right), (start + count - right, right)];
        if self.may_fork() {
            let attempt = self.attempt();
            let left = self.among(sides[0].0, sides[0].1);
            if right == 1 {
                let right = self.among(sides[1].0, 1);
                return self.keep_value(left, attempt, right);
            }
            let range = [sides[1].0, right].map(Value::index);
            return self.keep_call(left, attempt, &AMONG, &range);
        }
        let [left, right] = sides.map(|(start, count)| match count {
            1 => self.among(start, 1),
            _ => self.thunk(&AMONG, &[start, count].map(Value::index)),
        });
        self.choice(left, right)
    }
}
