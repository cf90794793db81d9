//! What must not be kept alive, and recursion as deep as memory allows.

use curryc_tests::{Scratch, finish};

const PROGRAM: &str = "
import Control.Search.Unsafe (allValues)

between :: Int -> Int -> Int
between low high = if low == high then low else low ? between (low + 1) high

divisor :: Int -> Int
divisor n | n `mod` d == 0 = d where d = between 1 n

-- The list is an argument of a thunk under evaluation.
sharedLength :: Int -> (Int, Int)
sharedLength n = let count = length xs; xs = iterate' n in (count, count)
  where iterate' k = if k == 0 then [] else k : iterate' (k - 1)

-- Until `rest` is evaluated, its selector holds the pair, and so all of `front`.
lazyPattern :: Int -> (Int, Int)
lazyPattern n = let (front, rest) = span (< n) [1 .. n] in (length front, length rest)

-- Both lists are closed expressions, but too long to be kept for the next call.
closedLists :: Int -> Int
closedLists k | k == 0    = 0
              | otherwise = length (drop k ks) + odds !! 1000000 + closedLists (k - 1)
  where ks   = snd (break (> 5) [1 .. 1000000 :: Int])
        odds = 1 : later odds
        later (n : ns) = let m = n + 2 in m `seq` (m : later ns)
";

/// Each would take more than 16 MB if it kept what it has passed.
const IN_CONSTANT_MEMORY: [(&str, &str); 7] = [
    ("closedLists 3", "8999982"),
    ("length (filter odd [1 .. 2000000])", "1000000"),
    ("sharedLength 2000000", "(2000000,2000000)"),
    ("case 0 ? failed of 0 -> length [1 .. 2000000]", "2000000"),
    ("lazyPattern 1000000", "(999999,1)"),
    ("allValues (divisor 1000003)", "[1,1000003]"),
    ("length (allValues (between 1 1000000))", "1000000"),
];

#[test]
fn streams_and_closed_choices_leave_nothing_behind() {
    let scratch = Scratch::with(&[("Leaks.curry", PROGRAM)]);
    for way in ["", "--interpret -O0"] {
        let mut run = scratch.command(&format!("run Leaks.curry --max-memory 16M {way}"));
        run.args(IN_CONSTANT_MEMORY.iter().flat_map(|(goal, _)| ["-e", goal]));
        let output = finish(&mut run).success();
        let expected = IN_CONSTANT_MEMORY.map(|(_, value)| value);
        assert_eq!(output.lines().collect::<Vec<_>>(), expected, "with {way:?}");
    }
}

#[test]
fn recursion_is_not_bound_by_the_native_stack() {
    let scratch = Scratch::with(&[("Empty.curry", "")]);
    let outcome = scratch.curryc("run Empty.curry -e 'foldr (+) 0 [1 .. 10000000]'");
    assert_eq!(outcome.success(), "50000005000000\n");
}

#[test]
fn a_value_that_needs_itself_is_reported() {
    // The last two are within reach of a constant and of an alternative.
    let source = "itself :: Int\nitself = let n = n + 1 in n\nloop :: Int -> Int\n\
        loop k = if k == 0 then 0 else itself + loop (k - 1)";
    let scratch = Scratch::with(&[("Loops.curry", source)]);
    for goal in ["let n = 1 + n in n :: Int", "loop 3", "let n = 1 + n in n ? (n :: Int)"] {
        let outcome =
            scratch.curryc(&format!("run Loops.curry --interpret --max-memory 64M -e '{goal}'"));
        assert_eq!(
            outcome.failure(1),
            "error: infinite loop: a value is needed to compute itself\n"
        );
    }
}
