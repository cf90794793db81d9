//! Searches whose work is linear. The sizes are such that quadratic work would not end in time.

use curryc_tests::{Scratch, finish};

const PROGRAM: &str = "
import Control.Monad
import Control.Search.AllValues
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.List
import System.IO

twice :: Int -> Int
twice n = let x = 1 ? 2; xs = map (+ x) [1 .. n] in sum xs + maximum xs

final :: [Int] -> Int
final (_ ++ [x]) = x

spin :: Int -> Int
spin n = if n < 0 then n else spin (n + 1)

-- Two deep branches, of which the left one ends in `end` a little deeper than the right.
race :: Int -> Int -> Int
race n end = (final [1 .. n + 3] `seq` end) ? final [1 .. n]

nest :: Int -> Int
nest n = if n == 0 then 0 else 1 + head (allValues (nest (n - 1) ? 0))

halfRead :: Int -> IO ()
halfRead n = do
  values <- getAllValues (1 ? 2 :: Int)
  print (head values)
  forM_ [1 .. n] (\\i -> when (final [i, i] < 0) (print i) >> hFlush stderr)
  print (length values)

firsts :: (Int -> Int) -> Int -> Int -> Int
firsts first n sofar = if n == 0 then sofar else firsts first (n - 1) $! (sofar + first (n ? 0))

prefixes :: Int -> [Int]
prefixes n = foldr (\\i rest -> (i : rest) ? []) [] [1 .. n]
";

fn run(goal: &str, flags: &str) -> curryc_tests::Outcome {
    let scratch = Scratch::with(&[("Stalls.curry", PROGRAM)]);
    let line = format!("run Stalls.curry --interpret --timeout 60s {flags}");
    finish(scratch.command(&line).args(["-e", goal]))
}

fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn fair_search_goes_on_when_both_branches_have_long_trails() {
    let values = run("twice 500000", "--search fair").success();
    assert_eq!(sorted(&values), ["125001250001", "125001750002"]);
}

#[test]
fn breadth_first_search_is_linear_in_several_deep_branches() {
    let goal = "final [1 .. 60002] ? final [1 .. 60000] ? final [1 .. 59990]";
    assert_eq!(run(goal, "--search bfs").success(), "59990\n60000\n60002\n");
    let values =
        run("anyOf [1 .. 60000] ? anyOf [100001 .. 160000 :: Int]", "--search bfs").success();
    let in_turn = (1..60000).flat_map(|n| [n, 100_000 + n]).map(|n: u32| n.to_string());
    assert!(values.lines().take(119_996).eq(in_turn.take(119_996)));
}

#[test]
fn what_lies_deeper_waits_for_its_turn() {
    assert_eq!(run("race 5000 (spin 0)", "--search bfs --limit 1").success(), "5000\n");
    let outcome = run("race 5000 (error \"deeper\")", "--search bfs");
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("5000\n", "error: user error: deeper\n"));
}

#[test]
fn lists_of_values_that_are_half_read_keep_nothing() {
    assert_eq!(run("halfRead 300000", "--max-memory 16M").success(), "1\n2\n");
    for first in ["someValue", "(head . allValues)"] {
        let outcome = run(&format!("firsts {first} 300000 0"), "--stats");
        assert_eq!(outcome.stdout, "45000150000\n");
        let collections = outcome.stderr.split("collections: ").nth(1).unwrap();
        let collections: u32 = collections.split(' ').next().unwrap().parse().unwrap();
        assert!(collections > 30, "the heap has grown: {outcome}");
    }
}

#[test]
fn nested_searches_cost_no_more_for_their_depth() {
    assert_eq!(run("nest 200000", "").success(), "200000\n");
}

#[test]
fn a_set_function_does_not_start_again_for_each_choice_in_its_argument() {
    let pruned = "minValue (set1 sum (map (\\i -> i ? failed) [1 .. 100000 :: Int]))";
    for strategy in ["dfs", "bfs"] {
        assert_eq!(run(pruned, &format!("--search {strategy}")).success(), "5000050000\n");
    }
    let all = "sum (allValues (minValue (set1 sum (prefixes 100000))))";
    assert_eq!(run(all, "").success(), "166671666700000\n");
}

#[test]
fn suspended_branches_beside_values_are_reported() {
    let warning = "also has a branch that is suspended, because `+` waits";
    for goal in ["(let x free in x + 1) ? (2 :: Int)", "print ((let x free in x + 1) ? (2 :: Int))"]
    {
        let outcome = run(goal, "");
        assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "2\n"));
        assert!(outcome.stderr.contains(warning), "{outcome}");
    }
    let message = run("isFail (let x free in x * x =:= (4 :: Int))", "").failure(3);
    assert!(message.contains("it is suspended, because `*` waits"), "{message}");
}
