//! Optimised code grows no faster than the source does.

use curryc::session::on_large_stack;
use curryc_core::Program;
use curryc_tests::large::{SHAPES, joined};
use curryc_tests::{Scratch, link};

/// The number of nodes before the optimiser and after it.
fn sizes(source: &str) -> (usize, usize) {
    let size = |program: &Program| {
        let mut size = 0;
        program.functions.values().for_each(|function| function.body.walk(|_| size += 1));
        size
    };
    let scratch = Scratch::with(&[("Large.curry", source)]);
    on_large_stack(|| {
        let mut program = link(&scratch.path("Large.curry"), &["main".to_owned()]).unwrap();
        let before = size(&program);
        curryc_optimiser::optimise(&mut program);
        curryc_core::check(&program).unwrap();
        (before, size(&program))
    })
}

#[test]
fn large_programs_stay_in_proportion() {
    for shape in SHAPES {
        let (before, after) = sizes(&(shape.program)(shape.usual / 4));
        assert!(after <= 3 * before, "{}: {before} nodes become {after}", shape.name);
    }
}

/// Inlined to the end, each of these would have more nodes than there is memory.
#[test]
fn code_that_doubles_at_each_step_is_not_unfolded() {
    let doubling = |first: &str, step: fn(usize) -> String| {
        format!("{first}\n{}\nmain = getLine >>= print . f40 . length", joined(40, "\n", step))
    };
    for source in [
        doubling("f0 :: Int -> Int\nf0 x = x * x + 1", |i| format!("f{} x = f{i} (f{i} x)", i + 1)),
        doubling("twice f = f . f\nf0 :: Int -> Int\nf0 = (+ 1)", |i| {
            format!("f{} = twice f{i}", i + 1)
        }),
        doubling("f0 :: Int -> [Int]\nf0 n = [1 .. n]", |i| {
            format!("f{} n = zipWith (+) (f{i} n) (filter even (f{i} n))", i + 1)
        }),
    ] {
        let (_, after) = sizes(&source);
        assert!(after < 10_000, "{after} nodes for:\n{source}");
    }
}

#[test]
fn a_parser_that_returns_lists_stays_small() {
    let (before, after) = sizes(include_str!("../../../benches/further/Json.curry"));
    assert!(after <= 3 * before, "{before} nodes become {after}");
}
