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

fn tested(source: &str, flags: &str) -> String {
    report(Scratch::with(&[("A.curry", source)]).curryc(&format!("test A.curry {flags}")))
}

#[test]
fn contracts_are_properties_under_their_preconditions() {
    let source = "\
largest :: [Int] -> Int
largest (x : _) = x
largest'pre xs = not (null xs)
largest'post xs m = all (<= m) (xs :: [Int])

halve n = n `div` (2 :: Int)
halve'pre = even . (+ (0 :: Int))
halve'post n h | h + h == (n :: Int) = True
halve'spec n = length [2, 4 .. n]
halve'spec'pre n = n >= (0 :: Int)

a +++ b = b ++ a
op_x2B2B2B'spec a b = a ++ b

some :: Data a => [a] -> DET a
some (_ ++ x : _) = x

either :: Bool -> DET Bool
either b = b ? b

wipe path = writeFile path \"\"
wipe'post _ () = True
";
    insta::assert_snapshot!(tested(source, "--max-tests 30"));
}

#[test]
fn equivalence_compares_partial_arguments_and_partial_results_of_any_length() {
    let source = "\
import Test.Prop
swaps = (\\(a, b) -> (b, a)) <=> (\\p -> (snd p, fst p) :: (Bool, Bool))
streams'PRODUCTIVE = iterate (\\n -> n * n) <=> iterate (^ (2 :: Int)) . (+ (0 :: Int)) . id
late = [1 ..] <=> filter (/= 300) [1 :: Int ..]
latest'TERMINATE = [1 .. 2100] <=> [1 .. 2101 :: Int]
pairs = (let b = True ? False in (b, b)) <=> (True ? False, True ? False)
hidden = ((failed, True) ? (True, False)) <=> (True, False)
naturals = natural <=> (natural ? 0) where natural = foldr1 (?) [0 :: Int ..]
variables = (_ :: Maybe Bool) <=> (Nothing ? Just (True ? False))
";
    insta::assert_snapshot!(tested(source, "--max-tests 5"));
    assert!(tested(source, "--filter swaps --equivalence ground").contains(" 1 passed"));
}

#[test]
fn a_generator_gives_the_values_of_its_type_wherever_that_occurs() {
    let source = "\
module A () where
import Control.Search.SearchTree.Generators
import Test.Prop
data Sorted a = Sorted [a] deriving Show
genSorted elements = genCons2 (\\x y -> Sorted [min x y, max x y]) elements elements
genInt = genCons0 10 ||| genCons1 (+ 10) genInt
ordered :: Maybe (Sorted Int) -> Prop
ordered m = always (and [x <= y && x `mod` 10 == 0 | Just (Sorted [x, y]) <- [m]])
small :: [Int] -> Prop
small xs = always (all (< 30) xs)
";
    insta::assert_snapshot!(tested(source, "--max-tests 30"));
    assert_eq!(Scratch::with(&[("A.curry", source)]).curryc("check A.curry").stderr, "");
}

#[test]
fn a_promise_that_makes_no_sense_fails_and_a_proved_one_is_left_out() {
    let source = "\
import Control.Search.SetFunctions
gone'pre _ = True
inc n = n + 1 :: Int
inc'post m n = m + n
inc'spec n = n
odd :: DET Bool -> Bool
odd b = g b where { g True = b; g'default _ = False }
lost'default _ = set1 (\\x -> x) True
";
    let scratch =
        Scratch::with(&[("A.curry", source), ("Proof-A-inc_SatisfiesSpecification.agda", "")]);
    insta::assert_snapshot!(report(scratch.curryc("test A.curry")));
}

#[test]
fn a_testsuite_may_ask_for_fewer_tests_and_for_ground_values() {
    let manifest =
        r#"{ "testsuite": { "src-dir": ".", "options": "-m7 -e ground", "modules": ["A"] } }"#;
    let source = "same xs = reverse (reverse xs)\nsame'spec xs = xs :: [Int]";
    let scratch = Scratch::with(&[("package.json", manifest), ("A.curry", source)]);
    assert!(scratch.curryc("test").success().contains("ok (7 tests)"));
    assert_eq!(scratch.curryc("test --equivalence partial --max-tests 50").status, Some(1));
}
