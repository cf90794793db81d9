//! The heap and the collector, without a machine.

use num_bigint::BigInt;

use super::*;
use crate::Options;

static THUNK: Descriptor<()> = Descriptor::of(Kind::Thunk, 1, ());
static SECOND: Descriptor<()> = Descriptor::of(Kind::Selector { id: id::CONS, field: 1 }, 1, ());

fn memory_with(max_memory: Option<usize>) -> Memory {
    Memory::new(Policy::new(&Options { max_memory, ..Options::default() }), Arc::default())
}

fn pair(memory: &mut Memory, first: Value, second: Value) -> Value {
    Link::new(memory, first, second).word()
}

fn cell(memory: &mut Memory, of: &'static Descriptor<()>, argument: Value) -> Value {
    memory.object(Header::cell(of), [PENDING, argument], &[]).tagged_as_cell()
}

fn numbers(memory: &mut Memory, count: usize) -> Value {
    (0..count).rev().fold(Value::NIL, |rest, n| pair(memory, n.word(), rest))
}

fn collect(memory: &mut Memory, horizon: Option<Stamp>, roots: &mut [Value]) -> Result<(), Stop> {
    memory.ask_for_collection();
    while memory.collection_is_due() {
        let mut collector = memory.begin_collection();
        collector.set_horizon(horizon);
        roots.iter_mut().for_each(|root| collector.visit(root));
        collector.scan();
        memory.end_collection(collector, 0)?;
    }
    Ok(())
}

#[test]
fn objects_keep_their_words_across_chunks_and_ask_for_a_collection_in_time() {
    let mut memory = memory_with(None);
    numbers(&mut memory, 10);
    assert!(!memory.collection_is_due());
    let list = numbers(&mut memory, 200_000);
    assert!(memory.collection_is_due());
    assert!(items::<usize>(list).eq(0..200_000));
    assert_eq!(memory.used_words(), 3 * 200_010);
}

#[test]
fn an_object_may_be_larger_than_a_chunk() {
    let mut memory = memory_with(None);
    let number = -(BigInt::from(3) << 100_000_000u32);
    let mut roots = [memory.big(&number), numbers(&mut memory, 3)];
    collect(&mut memory, None, &mut roots).unwrap();
    assert!(roots[0].to_big() == number && items::<usize>(roots[1]).eq(0..3));
}

#[test]
fn a_collection_keeps_what_is_reached_with_its_sharing_and_its_cycles() {
    let mut memory = memory_with(None);
    numbers(&mut memory, 1000);
    let shared = numbers(&mut memory, 50_000);
    let circle = pair(&mut memory, shared, Value::NIL);
    circle.set_field(1, circle);
    let mut roots = [circle, shared];
    collect(&mut memory, None, &mut roots).unwrap();
    assert_eq!(roots[0].fields(), [roots[1], roots[0]]);
    assert!(items::<usize>(roots[1]).eq(0..50_000));
    assert_eq!((memory.used_words(), memory.allocated_words()), (3 * 50_001, 3 * 51_001));
}

#[test]
fn a_permanent_result_replaces_its_cell_and_frees_the_arguments() {
    let mut memory = memory_with(None);
    let argument = numbers(&mut memory, 100);
    let mut roots = [cell(&mut memory, &THUNK, argument)];
    roots[0].set_slot(Value::small(7));
    collect(&mut memory, None, &mut roots).unwrap();
    assert_eq!((roots[0], memory.used_words()), (Value::small(7), 0));
}

#[test]
fn a_selector_takes_its_field_and_lets_go_of_the_others() {
    let mut memory = memory_with(None);
    let front = numbers(&mut memory, 100);
    let both = pair(&mut memory, front, Value::TRUE);
    let mut roots = [cell(&mut memory, &SECOND, both)];
    collect(&mut memory, None, &mut roots).unwrap();
    assert_eq!((roots[0], memory.used_words()), (Value::TRUE, 0));
}

#[test]
fn an_entry_replaces_its_cell_only_within_the_horizon() {
    for (horizon, is_replaced) in [((3, 1), true), ((2, 1), false), ((3, 2), false)] {
        let (mut memory, mut trail) = (memory_with(None), Trail::EMPTY);
        let mut roots = [cell(&mut memory, &THUNK, Value::NIL)];
        trail.enter(&mut memory, roots[0], Value::TRUE, Stamp::new(3, 1));
        collect(&mut memory, Some(Stamp::new(horizon.0, horizon.1)), &mut roots).unwrap();
        assert_eq!(roots[0] == Value::TRUE, is_replaced, "with {horizon:?}");
    }
}

#[test]
fn a_slot_keeps_its_entries_sorted_whatever_order_they_come_in() {
    let (mut memory, mut trail) = (memory_with(None), Trail::EMPTY);
    let cell = cell(&mut memory, &THUNK, Value::NIL);
    for level in [2u32, 5, 1, 3] {
        trail.enter(&mut memory, cell, level.word(), Stamp::new(level, 0));
    }
    cell.set_permanently(Value::small(0));
    let mut seen = Vec::new();
    while cell.slot().is_entry() {
        let entry = TrailEntry::of_slot(cell.slot());
        seen.push(entry.result().as_small());
        entry.unlink();
    }
    assert_eq!((seen, cell.slot()), (vec![5, 3, 2, 1], Value::small(0)));
}

#[test]
fn a_rust_value_lives_as_long_as_its_object() {
    let (mut memory, dropped) = (memory_with(None), Rc::new(1));
    memory.host(dropped.clone(), 0);
    let mut roots = [memory.host(Rc::new(2), 0)];
    collect(&mut memory, None, &mut roots).unwrap();
    assert_eq!(memory.hosted(roots[0]).downcast_ref(), Some(&2));
    assert_eq!(Rc::strong_count(&dropped), 1);
}

#[test]
fn only_live_data_counts_against_the_limit() {
    let mut memory = memory_with(Some(1 << 20));
    numbers(&mut memory, 100_000);
    assert_eq!(collect(&mut memory, None, &mut []), Ok(()));
    let mut roots = [numbers(&mut memory, 100_000)];
    assert_eq!(collect(&mut memory, None, &mut roots), Err(Stop::MemoryLimit(1 << 20)));
}

#[test]
fn evaluated_data_grows_old_but_what_holds_a_cell_does_not() {
    let mut memory = memory_with(None);
    let list = numbers(&mut memory, 1_000_000);
    let thunk = cell(&mut memory, &THUNK, list);
    let mut roots = [pair(&mut memory, thunk, list)];
    (0..3).for_each(|_| collect(&mut memory, None, &mut roots).unwrap());
    assert_eq!((memory.old.words(), memory.heap.used()), (3_000_000, 6));
    assert!(items::<usize>(roots[0].field(1)).eq(0..1_000_000));
    assert_eq!(roots[0].field(0).captured(0), roots[0].field(1));
}

#[test]
fn the_old_generation_is_compacted_in_place_and_may_fill_more_than_half_of_the_limit() {
    let mut memory = memory_with(Some(16 << 20));
    let mut roots = [Value::NIL; 12];
    // Each list shares a number and its tail with another, and is replaced twelve rounds later.
    for round in 0..100 {
        let tail = numbers(&mut memory, 35_000);
        let big = memory.big(&(BigInt::from(round + 1) << 70));
        let list = pair(&mut memory, big, tail);
        roots[round % 12] = pair(&mut memory, list, tail);
        collect(&mut memory, None, &mut roots).unwrap();
    }
    for round in 88..100 {
        let [list, tail] = [0, 1].map(|index| roots[round % 12].field(index));
        assert!(list.field(0).to_big() == BigInt::from(round + 1) << 70 && list.field(1) == tail);
        assert!(items::<usize>(tail).eq(0..35_000));
    }
}

#[test]
fn while_most_survives_it_is_promoted_at_its_first_collection() {
    let mut memory = memory_with(None);
    let mut roots = [Value::NIL; 3];
    for round in 0..3 {
        let list = numbers(&mut memory, 100_000);
        let evaluated = cell(&mut memory, &THUNK, Value::NIL);
        evaluated.set_slot(list);
        roots[round] = pair(&mut memory, round.word(), evaluated);
        collect(&mut memory, None, &mut roots).unwrap();
    }
    assert_eq!((memory.old.words(), memory.heap.used()), (3 * 300_003, 0));
    assert!(roots.iter().all(|root| items::<usize>(root.field(1)).eq(0..100_000)));
}
