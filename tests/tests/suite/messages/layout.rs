//! A `where` in the column of a block, which Curry and Haskell read differently.

use curryc_tests::Scratch;

use super::{errors, warnings};

#[test]
fn two_correct_readings_that_differ() {
    assert_snapshot!(warnings(&[
        "n = 100\nf m = case m of\n  Nothing -> 0\n  Just n -> more\n  where more = n + 1",
        "k = 1\nf b = case b of\n  False -> k\n  True -> k\n  where k = 2",
        "f = \\b -> case b of\n  False -> 0\n  True -> coin\n  where coin = 0 ? 1",
    ]));
}

#[test]
fn no_correct_reading() {
    assert_snapshot!(errors(&[
        "f m = case m of\n  Nothing -> more\n  Just n -> more\n  where more = not n",
        "f b = case b of\n  False -> k\n  True -> k\n  where k = not 'k'",
        "f = x\nwhere x = (1\ng = 2",
    ]));
}

#[test]
fn nothing_is_said_if_the_readings_agree_or_only_one_is_correct() {
    let program = "\
same b = case b of
  False -> 0
  True -> one + two
  where one = 1
        two = one + one
onlyCurry m = case m of
  Nothing -> 0
  Just n -> more
  where more = n + 1
onlyHaskell b = case b of
  False -> k
  True -> k + 1
  where k = 7
";
    let scratch = Scratch::with(&[("Quiet.curry", program)]);
    assert_eq!(scratch.curryc("check Quiet.curry").stderr, "");
}

#[test]
fn haskells_reading_is_taken_if_the_error_in_currys_lies_elsewhere() {
    let program = "\
unit = \"outer\"
size b = case b of
  False -> unit
  _ -> failed
  where unit = 7
main = size False + (1 :: Int)
";
    let scratch = Scratch::with(&[("Far.curry", program)]);
    assert_eq!(scratch.curryc("run --interpret Far.curry").success(), "8\n");
}
