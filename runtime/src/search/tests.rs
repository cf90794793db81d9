//! The fingerprint and its trails.

use crate::Machine;
use crate::eval::{Demand, Entry, Frame, Info};
use crate::memory::{PENDING, Value, id};
use crate::options::Side;
use crate::testing::{machine, values};

static DOUBLE: Info = Info::new(
    "double",
    Entry::A1(|m, n| match m.eval(n, &Demand::Head) {
        PENDING => m.retry1(n, &DOUBLE),
        n => m.int_add(n, n),
    }),
);

fn coin(m: &mut Machine) -> Value {
    m.choice(Value::small(0), Value::small(1))
}

fn go_left(m: &mut Machine, choice: Value) {
    m.evaluator.set_value(choice);
    m.go_left();
}

fn results<const N: usize>(m: &Machine, cells: [Value; N]) -> [Option<i64>; N] {
    cells.map(|cell| m.search.has_result(cell).then(|| m.peek(cell).as_small()))
}

#[test]
fn a_shared_choice_is_decided_once_in_each_branch() {
    let triples = values(|m| {
        let shared = coin(m);
        let fields = [shared, m.thunk(&DOUBLE, &[shared]), coin(m)];
        m.data(id::UNIT + 3, &fields)
    });
    assert_eq!(triples, ["(0,0,0)", "(0,0,1)", "(1,2,0)", "(1,2,1)"]);
}

#[test]
fn a_result_lasts_as_long_as_the_newest_decision_that_it_has_read() {
    let m = &mut machine();
    let (older, newer) = (coin(m), coin(m));
    let [of_none, of_older, of_newer] =
        [Value::small(4), older, newer].map(|operand| m.thunk(&DOUBLE, &[operand]));
    go_left(m, older);
    go_left(m, newer);
    for thunk in [of_none, of_older, of_newer] {
        m.eval(thunk, &Demand::Head);
    }
    let all = [of_none, of_older, of_newer, older, newer];
    assert_eq!(results(m, all), [Some(8), Some(0), Some(0), Some(0), Some(0)]);
    m.go_right();
    assert_eq!(results(m, all), [Some(8), Some(0), None, Some(0), Some(1)]);
    m.go_right();
    assert_eq!(results(m, all), [Some(8), None, None, Some(1), None]);
    assert_eq!((m.search.top(), m.go_right()), (0, None));
}

#[test]
fn parked_branches_get_their_decisions_back() {
    let m = &mut machine();
    let (first, second) = (coin(m), coin(m));
    go_left(m, first);
    go_left(m, second);
    let deep = m.park();
    m.search.cut_back(1);
    m.search.open_level();
    m.evaluator.set_value(second);
    m.decide(Side::Right);
    let other = m.park();
    assert_eq!((m.unpark(deep), results(m, [first, second])), (2, [Some(0), Some(0)]));
    assert_eq!((m.unpark(other), results(m, [first, second])), (2, [Some(0), Some(1)]));
}

#[test]
fn an_inner_search_and_the_one_around_it_share_only_what_was_decided_before_it_began() {
    let m = &mut machine();
    let all @ [before, inside, after] = [coin(m), coin(m), coin(m)];
    go_left(m, before);
    let place = m.search.open_scope(m.search.top(), Frame::NONE);
    m.search.assert(&mut m.memory, after, Value::small(1));
    m.enter_scope(place);
    go_left(m, inside);
    assert_eq!(results(m, all), [Some(0), Some(0), None]);
    m.leave_scope(Value::NIL);
    assert_eq!(results(m, all), [Some(0), None, Some(1)]);
}

#[test]
fn flattening_keeps_the_decisions_and_drops_the_levels_that_nothing_counts_on() {
    let m = &mut machine();
    let all = [coin(m), coin(m), coin(m), coin(m)];
    go_left(m, all[0]);
    let place = m.search.open_scope(m.search.top(), Frame::NONE);
    all[1..].iter().for_each(|&choice| go_left(m, choice));
    m.search.flatten();
    assert_eq!((m.search.top(), results(m, all)), (2, [Some(0); 4]));
    m.search.close_scope(place);
    m.search.flatten();
    assert_eq!((m.search.top(), all.map(Value::slot)), (0, [Value::small(0); 4]));
}
