//! The runtime's basic costs, without the compiler: allocation, forks, collection and unification.
//!
//! The functions here are written as the back end would emit them.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use curry_runtime::abi::{Entry, Info, Machine, Program, Slots, Value, id};
use curry_runtime::{Event, Options, Strategy};

static PROGRAM: Program =
    Program { constructors: &[], goals: &[], places: "", slots: Slots::new() };

/// Takes a value to keep alive and a count, and allocates so many short-lived cells.
static CHURN: Info = Info::new("churn", Entry::A2(churn)).allocates(3);
static UNIFY: Info = Info::new("=:=", Entry::A2(Machine::unify));

fn churn(machine: &mut Machine, kept: Value, mut count: Value) -> Value {
    while count != Value::small(0) {
        if machine.lacks(3) || machine.interrupted() {
            return machine.retry2(kept, count, &CHURN);
        }
        std::hint::black_box(machine.put_record(id::CONS, [count, Value::NIL]));
        count = machine.int_subtract(count, Value::small(1));
    }
    Value::TRUE
}

fn list(
    machine: &mut Machine,
    length: u64,
    mut element: impl FnMut(&mut Machine) -> Value,
) -> Value {
    (0..length).fold(Value::NIL, |rest, _| {
        let head = element(machine);
        machine.cons(head, rest)
    })
}

/// Searches a goal to its end, and counts the values.
fn search(strategy: Strategy, goal: impl Fn(&mut Machine) -> Value) -> u64 {
    let mut machine = Machine::new(&PROGRAM, &Options { strategy, ..Options::default() });
    let goal = goal(&mut machine);
    machine.start(goal);
    std::iter::from_fn(|| matches!(machine.run(), Event::Value(_)).then_some(())).count() as u64
}

/// Measures a goal with that many values, for each of `units` of work.
fn measure(
    criterion: &mut Criterion,
    (group, name): (&str, &str),
    (strategy, units, values): (Strategy, u64, u64),
    goal: impl Fn(&mut Machine) -> Value,
) {
    assert_eq!(search(strategy, &goal), values);
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::Elements(units));
    group.bench_function(name, |bencher| bencher.iter(|| search(strategy, &goal)));
}

fn allocation_and_collection(criterion: &mut Criterion) {
    const CELLS: u64 = 2_000_000;
    let live_cells = [
        (("allocation", "short-lived cells"), 0),
        (("collection", "beside 10,000 live cells"), 10_000),
        (("collection", "beside 300,000 live cells"), 300_000),
    ];
    for (name, live) in live_cells {
        measure(criterion, name, (Strategy::DepthFirst, CELLS, 1), |machine| {
            let kept = list(machine, live, |_| Value::TRUE);
            machine.thunk(&CHURN, &[kept, Value::small(CELLS as i64)])
        });
    }
}

fn fork(criterion: &mut Criterion) {
    const DEPTH: u32 = 14;
    fn tree(machine: &mut Machine, depth: u32) -> Value {
        let Some(below) = depth.checked_sub(1) else { return Value::TRUE };
        let (left, right) = (tree(machine, below), tree(machine, below));
        machine.choice(left, right)
    }
    let leaves = 1 << DEPTH;
    for (name, strategy) in
        [("depth first", Strategy::DepthFirst), ("breadth first", Strategy::BreadthFirst)]
    {
        measure(criterion, ("fork", name), (strategy, leaves, leaves), |machine| {
            tree(machine, DEPTH)
        });
    }
    measure(criterion, ("fork", "a chain"), (Strategy::DepthFirst, leaves, leaves), |machine| {
        (1..leaves).fold(Value::TRUE, |rest, _| machine.choice(Value::TRUE, rest))
    });
}

fn unification(criterion: &mut Criterion) {
    const LENGTH: u64 = 10_000;
    let mut against = |name, other: fn(&mut Machine) -> Value| {
        measure(criterion, ("unification", name), (Strategy::DepthFirst, LENGTH, 1), |machine| {
            let sides = [other(machine), list(machine, LENGTH, |_| Value::TRUE)];
            machine.thunk(&UNIFY, &sides)
        });
    };
    against("two equal lists", |machine| list(machine, LENGTH, |_| Value::TRUE));
    against("a list of variables", |machine| list(machine, LENGTH, Machine::variable));
    against("one variable", Machine::variable);
}

criterion_group!(benches, allocation_and_collection, fork, unification);
criterion_main!(benches);
