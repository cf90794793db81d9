//! `curryc test`

use curryc_tests::{Outcome, Scratch};

const TREES: &str = "\
module Trees () where

import Test.Prop

data Tree = Leaf | Node Tree Tree deriving (Eq, Show)

mirror :: Tree -> Tree
mirror Leaf       = Leaf
mirror (Node l r) = Node (mirror r) (mirror l)

mirrorTwice t = mirror (mirror t) -=- t

mirrorOnce t = mirror t -=- t

appendCommutes :: (Eq a, Show a) => [a] -> [a] -> Prop
appendCommutes xs ys = xs ++ ys -=- ys ++ xs

needsAction :: IO () -> Prop
needsAction _ = always True

helper :: String -> PropIO
helper text = (putStrLn text >> return 1) `returns` 2

writes = helper \"working\"

raises :: Bool -> Prop
raises b = always (not b || error \"boom\")
";

/// Without the time, which varies.
fn report(mut outcome: Outcome) -> String {
    if let Some(end) = outcome.stdout.rfind("; finished in ") {
        outcome.stdout.truncate(end);
    }
    outcome.to_string()
}

#[test]
fn false_properties_fail_with_a_smallest_counterexample_interpreted_or_compiled() {
    let scratch = Scratch::with(&[("Trees.curry", TREES)]);
    let interpreted = report(scratch.curryc("test Trees.curry --max-tests 30"));
    insta::assert_snapshot!(interpreted);
    assert_eq!(report(scratch.curryc("test Trees.curry --max-tests 30 --compile -q")), interpreted);
}

#[test]
fn a_folder_is_searched_and_a_filter_chooses() {
    let scratch = Scratch::with(&[
        ("deep/Trees.curry", TREES),
        ("Plain.curry", "x = 1"),
        (".hidden/Bad.curry", "("),
    ]);
    insta::assert_snapshot!(report(scratch.curryc("test --filter Trees.mirrorT --max-tests 5")));
}

#[test]
fn a_module_with_errors_fails_and_the_others_still_run() {
    let scratch =
        Scratch::with(&[("A.curry", "x = y"), ("B.curry", "import Test.Prop\nfine = always True")]);
    insta::assert_snapshot!(report(scratch.curryc("test A.curry B.curry")));
}

#[test]
fn a_property_that_loops_or_exits_fails_alone() {
    let source = "import System.Process\nimport Test.Prop\n\
        loops :: Bool -> Prop\nloops b = always (not b || length [1 ..] > 0)\n\
        exits = exitWith 0 `returns` ()\n\
        fine = always True";
    let outcome = Scratch::with(&[("A.curry", source)]).curryc("test --timeout 3s");
    insta::assert_snapshot!(report(outcome));
}
