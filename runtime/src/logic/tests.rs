//! Unification, strict and lazy.

use crate::Machine;
use crate::eval::{Entry, FAILURE, Info};
use crate::memory::{Value, id};
use crate::testing::values;

static STRICT: Info = Info::new("=:=", Entry::A2(Machine::unify));
static LAZY: Info = Info::new("=:<=", Entry::A2(Machine::unify_lazily));

fn pair(m: &mut Machine, first: Value, second: Value) -> Value {
    m.data(id::UNIT + 2, &[first, second])
}

/// `terms` gets three variables, and gives two sides and what to show once they are unified.
fn unified(
    how: &'static Info,
    terms: impl Fn(&mut Machine, [Value; 3]) -> [Value; 3],
) -> Vec<String> {
    let shown = values(|m| {
        let variables = [m.variable(), m.variable(), m.variable()];
        let [left, right, shown] = terms(m, variables);
        let unified = m.thunk(how, &[left, right]);
        pair(m, unified, shown)
    });
    shown.iter().map(|it| it["(True,".len()..it.len() - 1].to_owned()).collect()
}

#[test]
fn variables_on_both_sides_are_bound_and_aliases_follow() {
    let found = unified(&STRICT, |m, [x, y, z]| {
        let (left, right) = (m.list(&[x, y, z]), m.list(&[y, Value::small(1), z]));
        [left, right, left]
    });
    assert_eq!(found, [":(1,:(1,:(_,[])))"]);
}

#[test]
fn a_clash_has_no_value_and_leaves_no_binding_for_the_next_branch() {
    let found = unified(&STRICT, |m, [x, ..]| {
        let sides = [(1, 0), (2, 5)].map(|(a, b)| pair(m, Value::small(a), Value::small(b)));
        [pair(m, x, Value::small(5)), m.choice(sides[0], sides[1]), x]
    });
    assert_eq!(found, ["2"]);
}

#[test]
fn numbers_on_the_heap_are_compared_by_value() {
    let agree = |a: i64, b: i64| !unified(&STRICT, |m, [x, ..]| [m.int(a), m.int(b), x]).is_empty();
    assert!(agree(i64::MAX, i64::MAX) && !agree(i64::MAX, -i64::MAX) && !agree(i64::MAX, 1));
    assert_eq!(unified(&STRICT, |m, [x, ..]| [m.float(0.0), m.float(-0.0), x]), ["_"]);
}

#[test]
fn a_variable_is_not_bound_to_a_term_that_holds_it_however_deep() {
    for depth in [1, 100, 5000] {
        let found = unified(&STRICT, |m, [x, ..]| {
            [x, (0..depth).fold(x, |inner, _| m.cons(Value::TRUE, inner)), Value::NIL]
        });
        assert_eq!(found, [""; 0], "at depth {depth}");
    }
}

#[test]
fn a_strict_binding_evaluates_its_term_and_a_lazy_one_does_not() {
    let terms = |m: &mut Machine, [x, y, _]: [Value; 3]| {
        let failure = m.thunk(&FAILURE, &[]);
        [pair(m, x, y), pair(m, failure, Value::small(3)), y]
    };
    assert_eq!(unified(&STRICT, terms), [""; 0]);
    assert_eq!(unified(&LAZY, terms), ["3"]);
}

#[test]
fn a_pattern_variable_that_is_met_again_asks_for_equality() {
    let found = unified(&LAZY, |m, [x, ..]| {
        let second = m.choice(Value::small(1), Value::small(2));
        [pair(m, x, x), pair(m, Value::small(2), second), second]
    });
    assert_eq!(found, ["2"]);
}
