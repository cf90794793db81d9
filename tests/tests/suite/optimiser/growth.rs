//! Large programs run, and their optimised code grows no faster than they do.

use curryc::session::on_large_stack;
use curryc_tests::large::{self, Large};
use curryc_tests::{Scratch, link};

fn optimised_size(program: &Large) -> usize {
    let scratch = Scratch::with(&[("Large.curry", &program.source)]);
    on_large_stack(|| {
        let mut program = link(&scratch.path("Large.curry"), &["main".to_owned()]).unwrap();
        curryc_optimiser::optimise(&mut program);
        let mut size = 0;
        program.functions.values().for_each(|function| function.body.walk(|_| size += 1));
        size
    })
}

fn assert_runs_and_grows_linearly(generate: fn(usize) -> Large, size: usize) {
    let whole = generate(size);
    let scratch = Scratch::with(&[("Large.curry", &whole.source)]);
    let outcome = scratch.curryc("run --interpret Large.curry");
    assert_eq!(outcome.stdout, format!("{}\n", whole.answer), "{outcome}");
    let (small, large) =
        (optimised_size(&generate(size / 10)), optimised_size(&generate(size / 2)));
    assert!(large <= 6 * small, "five times the source gives {large} nodes for {small}");
}

#[test]
fn many_lines() {
    assert_runs_and_grows_linearly(large::many_lines, 2000);
}

#[test]
fn a_long_list() {
    assert_runs_and_grows_linearly(large::long_list, 10_000);
}

#[test]
fn a_wide_type() {
    assert_runs_and_grows_linearly(large::wide_type, 500);
}

#[test]
fn a_long_block() {
    assert_runs_and_grows_linearly(large::long_block, 400);
}
