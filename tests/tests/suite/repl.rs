//! The REPL, fed from a pipe.

use curryc_tests::{Outcome, Scratch, finish_with_input};

const SIDES: &str = "\
module Sides (Side (..), toss, (+++)) where

--- What a coin shows.
data Side = Heads | Tails deriving Eq

--- Either side.
toss :: Side
toss = Heads ? Tails

infixr 5 +++
xs +++ ys = xs ++ ys

class Sized a where
  size :: a -> Int
";

fn sides() -> Scratch {
    Scratch::with(&[("Sides.curry", SIDES), ("Broken.curry", "x = y")])
}

fn session(scratch: &Scratch, arguments: &str, lines: &[&str]) -> Outcome {
    finish_with_input(&mut scratch.command(&format!("repl {arguments}")), &lines.join("\n"))
}

#[test]
fn goals_see_the_prelude_until_a_file_is_loaded() {
    let lines =
        ["1 + 1", "", "-- a comment", ":l Sides", "toss", "[1] +++ [2]", ":q", "not reached"];
    insta::assert_snapshot!(session(&sides(), "", &lines));
}

#[test]
fn mistakes_change_nothing() {
    let lines = [
        ":load Broken",
        ":load Nothing",
        ":add Nowhere",
        "(1 +",
        "let z = True + 'x'",
        "error \"boom\"",
        "failed",
        ":frobnicate",
        ":type",
        ":set +nonsense +first",
        ":set timeout 1x",
        ":cd nowhere",
        "toss",
    ];
    insta::assert_snapshot!(session(&sides(), "Sides.curry", &lines));
}

#[test]
fn a_variable_of_the_prompt_chooses_once_for_each_goal() {
    let lines = [
        "let x = 0 ? 1",
        "let plusX y = x + y",
        "x + plusX 0",
        "x = 10",
        "(x, plusX 5)",
        "y + x where y = x",
        "let v free",
        "v =:= True &> v",
        "w =:= x where w free",
    ];
    assert_eq!(
        session(&sides(), "", &lines).success(),
        "0\n2\n(10,5)\n(10,6)\n20\nTrue\n{w=10} True\n"
    );
}

#[test]
fn blocks_declare_operations_types_and_instances() {
    let lines = [
        ":{",
        "count :: [a] -> Int",
        "count []     = 0",
        "count (_:xs) = 1 + count xs",
        ":}",
        "data Pair = Pair Side Side",
        ":{",
        "instance Sized Pair where",
        "  size _ = 2",
        ":}",
        "count \"abc\" + size (Pair Heads Heads)",
        ":t count",
    ];
    assert_eq!(session(&sides(), "Sides.curry", &lines).success(), "5\ncount :: [a] -> Int\n");
}

#[test]
fn type_info_and_browse_show_declarations() {
    let lines = [":t (toss, \\x -> x + 1)", ":i Side toss (+++) Sized", ":browse", ":b Data.Maybe"];
    insta::assert_snapshot!(session(&sides(), "Sides.curry", &lines));
}

#[test]
fn options_steer_the_search() {
    let lines = [
        "let deep = (1 ? 2) ? 3",
        ":set bfs",
        "deep",
        ":set dfs +f",
        "deep",
        ":set -first limit 2",
        "deep",
        ":set limit +interactive",
        "deep",
        "y",
        "n",
        "deep",
        "a",
    ];
    let values = session(&sides(), "", &lines).success().replace('\n', " ");
    assert_eq!(values, "3 1 2 1 1 2 1 2 1 2 3 ");

    let drawn = session(&sides(), "Sides.curry", &[":set choices +time", "toss"]);
    assert_eq!(
        drawn.stdout,
        sides().curryc("run Sides.curry --interpret --tree -e toss").success()
    );
    assert!(drawn.stderr.contains("Time: "), "{drawn}");
}

#[test]
fn a_goal_reads_the_lines_after_it_and_cannot_end_the_session() {
    let lines = [
        ":add System.Process System.Environment",
        "getLine >>= putStrLn . reverse",
        "olleh",
        "exitWith 4 :: IO ()",
        ":set args a 'b c'",
        "getArgs >>= print",
    ];
    assert_eq!(session(&sides(), "", &lines).success(), "hello\n[\"a\",\"b c\"]\n");
}

#[cfg(target_os = "linux")]
#[test]
fn messages_that_cannot_be_written_do_not_end_the_session() {
    let mut repl = std::process::Command::new("sh");
    repl.args(["-c", "exec \"$0\" repl 2>/dev/full"]).arg(curryc_tests::curryc().get_program());
    let lines = ":set +time +interactive\nmissing\n1 ? 2\nall\n";
    assert_eq!(finish_with_input(&mut repl, lines).success(), "1\n2\n");
}

#[test]
fn a_goal_may_be_compiled_and_saved() {
    let scratch = sides();
    let lines = [":set +compile", "toss", ":set +interactive", "toss", "n", ":save toss"];
    assert_eq!(session(&scratch, "Sides.curry", &lines).success(), "Heads\nTails\nHeads\n");
    let saved = scratch.path(&format!("Sides{}", std::env::consts::EXE_SUFFIX));
    assert_eq!(
        curryc_tests::finish(&mut std::process::Command::new(saved)).success(),
        "Heads\nTails\n"
    );
}

#[cfg(unix)]
#[test]
fn edit_and_reload_keep_definitions_even_in_another_folder() {
    let scratch = Scratch::with(&[
        ("my code/A.curry", "a = 1"),
        ("Next.curry", "a = 2"),
        ("other/B.curry", "b = 10"),
    ]);
    let lines = [
        ":cd my code",
        ":l A",
        "let twice = 2 * a",
        "twice",
        ":cd ../other",
        ":add B",
        ":edit",
        "twice + b",
    ];
    let mut repl = scratch.command("repl");
    repl.env("VISUAL", "cp ../Next.curry");
    assert_eq!(finish_with_input(&mut repl, &lines.join("\n")).success(), "2\n14\n");
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_the_goal_and_not_the_session() {
    // The goal itself has the signal sent, so the test does not depend on timing.
    let lines =
        [":add System.Process", "system \"kill -INT $PPID\" >> print (length [1 ..])", "'k'"];
    let outcome = session(&sides(), "", &lines);
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("'k'\n", "Interrupted.\n"));
}

#[test]
fn sources_and_modules_can_be_shown() {
    let lines = [
        ":source toss Heads +++ size Prelude.fst nothing",
        ":interface",
        ":add Data.Maybe",
        ":modules",
    ];
    insta::assert_snapshot!(session(&sides(), "Sides.curry", &lines));
    assert_eq!(session(&sides(), "", &[":show Sides"]).success(), SIDES);
    assert!(session(&sides(), "", &[":show"]).success().contains("\nmodule Prelude\n"));
}

#[test]
fn options_say_how_values_and_warnings_are_written() {
    let source = "import System.Environment\ndata T = T Int\ninstance Show T where show _ = \"t\"\n\
        main = getArgs >>= print where unused = 1";
    let lines = [
        ":set -warn args usual",
        ":load A",
        ":main one 'and two'",
        ":main",
        "[T 1]",
        ":set -show",
        "[T 1]",
        ":set printdepth 3",
        "([1 .. 9], Just (Just (Just (Just ']'))), [\"[,\", \"\", \"x\"], Just (Just (Just [])))",
        ":set +show printdepth 0",
        "map T [1 .. 4]",
    ];
    let outcome = session(&Scratch::with(&[("A.curry", source)]), "", &lines);
    let expected = "[\"one\",\"and two\"]\n[\"usual\"]\n[t]\n[T 1]\n\
        ([1,2,...],Just (Just (Just (...))),[\"[,\",\"\",...],Just (Just (Just [])))\n[t,t,t,t]\n";
    assert_eq!((&*outcome.stdout, &*outcome.stderr), (expected, ""));
}
