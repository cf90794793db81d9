//! Where and why a run went wrong, `--trace` and `--profile`.

use std::process::Command;

use curryc::session::on_large_stack;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, setting};
use curryc_tests::{Outcome, Scratch, case, finish_with_input, repository};

const PROGRAM: &str = r#"import Control.Search.AllValues
import Data.Maybe (fromJust)

data Shape = Circle { radius :: Int } | Square { side :: Int }

colour :: String -> Int
colour "red"   = 1
colour "green" = 2

sign :: Int -> Int
sign n | n > 0 = 1
       | n < 0 = -1

unwrap :: Maybe a -> a
unwrap m = case m of
  Just x -> x

average :: Integral a => [a] -> a
average xs = foldr (+) 0 xs `div` fromInt (length xs)

name :: Int -> String
name 0 = "zero"
name _ = "other"

large :: Int
large | amount > 9 = amount where amount free

pair :: Int -> (Int, Int)
pair n | x + y == n && x < y = (x, y)
  where x = anyOf [1 .. 3]
        y = small (anyOf [1 .. 4])
        small k | k < 4 = k

knot :: Int
knot = let x = x + 1 in x

from :: Int -> Int
from n = n ? from (n + 1)

grow :: [Int] -> Int
grow xs = grow (1 : xs) + length xs

join :: [a] -> [a] -> [a]
join [] ys       = ys
join (x : xs) ys = x : join xs ys

main :: IO ()
main = do
  line <- getLine
  appendFile "log.txt" line
  size <- catch (length <$> readFile "missing.txt") (\_ -> return 0)
  putStrLn "adding"
  print (read line + size)

spread :: [Int] -> Int
spread xs = length xs + head xs `div` foldr (+) 0 xs
"#;

fn scratch() -> Scratch {
    Scratch::with(&[("Wrong.curry", PROGRAM)])
}

/// Unlike other tests, these want goals to be explained.
fn run(scratch: &Scratch, arguments: &str, input: &str) -> Outcome {
    finish_with_input(scratch.command(arguments).env_remove("CURRY_OPTIONS"), input)
}

/// What a run says, which must not depend on the optimiser, nor on whether the run is repeated.
fn account(goals: &str, status: i32) -> String {
    let scratch = scratch();
    let [usual, others @ ..] = ["", "-O0", "--explain"].map(|flags| {
        let outcome = run(&scratch, &format!("run Wrong.curry --interpret {flags} {goals}"), "");
        assert_eq!(outcome.status, Some(status), "{flags}: {}", outcome.stderr);
        outcome.stderr
    });
    others.iter().for_each(|other| assert_eq!(*other, usual));
    usual
}

#[test]
fn a_failure_shows_the_rule_guard_pattern_or_unification() {
    let goals = r#"-e 'colour "gren"' -e 'sign 0' -e 'unwrap Nothing && True' -e '[1] =:= []'
                   -e 'let [a] = "ab" in a' -e 'let ones = 1 : ones in (\[] -> 0) ones'"#;
    insta::assert_snapshot!(account(goals, 3));
}

#[test]
fn a_failure_in_a_library_shows_the_line_that_called_it() {
    let goals = "-e 'radius (Square 2)' -e 'map head [[True], []]' -e 'read \"1x\" + 1'";
    insta::assert_snapshot!(account(goals, 3));
}

#[test]
fn a_search_shows_where_most_branches_failed() {
    insta::assert_snapshot!(account("-e 'pair 9'", 3));
}

#[test]
fn a_suspension_shows_the_operator_and_the_variable() {
    insta::assert_snapshot!(account("-e large -e 'sign x =:= 1 & y =:= 2 where x, y free'", 3));
}

#[test]
fn an_error_shows_its_line() {
    let goals = [
        "average []",
        "fromJust Nothing || True",
        "length (error \"boom\")",
        "readFile \"missing.txt\"",
        "knot",
    ];
    insta::assert_snapshot!(goals.map(|goal| account(&format!("-e '{goal}'"), 1)).concat());
}

#[test]
fn an_action_that_is_not_deterministic_shows_what_chose() {
    let goals = ["putStrLn (name 0)", "print (sign (0 ? 1) + (2 ? sign 0) + (3 ? 4))"];
    insta::assert_snapshot!(goals.map(|goal| account(&format!("-e '{goal}'"), 1)).concat());
}

#[test]
fn a_limit_shows_what_ran_and_what_forked() {
    let time = account("-e 'from 1 == 0 &> 1' --timeout 500ms", 1);
    insta::assert_snapshot!(time + &account("-e 'grow []' --max-memory 8M", 1));
}

#[test]
fn a_compiled_action_is_explained_without_acting_again() {
    let scratch = scratch();
    let outcome = run(&scratch, "run -q Wrong.curry", "12x\n");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(3), "adding\n"));
    assert_eq!(scratch.read("log.txt"), "12x");
    insta::assert_snapshot!(outcome.stderr);
}

/// Runs an executable as its user would.
fn start(scratch: &Scratch, name: &str, arguments: &str, input: &str) -> Outcome {
    let mut command = Command::new(scratch.path(name));
    command.current_dir(scratch.path("")).args(arguments.split_whitespace());
    finish_with_input(command.env_remove("CURRY_OPTIONS"), input)
}

/// The positions in a message.
fn places(text: &str) -> Vec<&str> {
    let arrows = text.lines().filter_map(|line| line.trim_start().strip_prefix("--> "));
    arrows.filter_map(|rest| rest.split(": ").next()).collect()
}

#[test]
fn an_executable_gives_every_kind_of_place_without_its_source() {
    let goals = r#"-e 'colour "gren"' -e 'pair 9' -e large -e 'average []' -e knot
                   -e 'putStrLn (name 0)' -e 'from 1 == 0 &> 1' -e 'grow []' -e main"#;
    let scratch = scratch();
    let file = scratch.path("Wrong.curry");
    scratch.curryc(&format!("build -q '{}' {goals} -o wrong", file.display())).success();
    std::fs::remove_file(file).unwrap();
    let flags = |goal| match goal {
        7 => "--timeout 300ms",
        8 => "--max-memory 8M",
        _ => "",
    };
    let run = |goal| start(&scratch, "wrong", &format!("--goal {goal} {}", flags(goal)), "12x\n");
    insta::assert_snapshot!((1..=9).map(|goal| run(goal).stderr).collect::<String>());
    assert_eq!(scratch.read("log.txt"), "12x");

    let profile = start(&scratch, "wrong", "--goal 2 --profile", "").stderr;
    assert!(profile.contains("pair  Wrong.curry:29:1"), "{profile}");
    let tree = start(&scratch, "wrong", "--goal 2 --tree", "").stdout;
    assert!(tree.starts_with("?1 at Wrong.curry:30:13"), "{tree}");
    let bytes = std::fs::read(scratch.path("wrong")).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    assert!(!text.contains("where amount free"));
    assert!(!text.contains(&*scratch.path("Wrong.curry").to_string_lossy()));
}

#[test]
fn a_second_run_gets_the_text_of_a_long_file() {
    let scratch = scratch();
    std::fs::write(scratch.path("long.txt"), "é\n".repeat(500) + "gren").unwrap();
    let goal = "readFile \"long.txt\" >>= print . colour . (!! 500) . lines";
    let said = run(&scratch, &format!("run Wrong.curry --interpret -e '{goal}'"), "").stderr;
    assert!(said.contains("no rule matches `colour ('g':'r':'e':'n':_)`"), "{said}");
}

#[test]
fn a_run_that_cannot_be_repeated_still_gives_its_line() {
    let scratch = scratch();
    // No journal holds that much.
    std::fs::write(scratch.path("long.txt"), "x".repeat(9 << 20)).unwrap();
    let mistakes = [
        ("colour (show n)", "7:1"),
        ("sign (n - n)", "12:10"),
        ("unwrap (lookup n [(1, 1)])", "15:17"),
        ("spread [n .. 0]", "56:25"),
        ("spread [n - n]", "56:33"),
    ];
    for (mistake, place) in mistakes {
        let goal =
            format!("readFile \"long.txt\" >>= \\(c : _) -> let n = ord c in print ({mistake})");
        let outcome = run(&scratch, &format!("run Wrong.curry --interpret -e '{goal}'"), "");
        assert_eq!(places(&outcome.stderr), [format!("Wrong.curry:{place}")], "{outcome}");
    }
}

#[test]
fn a_property_that_breaks_shows_where() {
    let module = "import Test.Prop\n\
        half :: Int -> Int\nhalf n | even n = n `div` 2\n\
        valueless :: Int -> Prop\nvalueless n = half n -=- n `div` 2\n\
        raising :: Int -> Prop\nraising n = always (1 `div` (n - 2) < 2)\n\
        untrue :: Prop\nuntrue = half (1 ? 2) -=- 2\n\
        acting :: PropIO\nacting = (appendFile \"log.txt\" \"once\" >> print (half 1)) `returns` ()\n";
    let scratch = Scratch::with(&[("Half.curry", module)]);
    let report = run(&scratch, "test Half.curry", "").stdout;
    let expected = ["Half.curry:3:10", "Half.curry:7:23", "Half.curry:3:10"];
    assert_eq!(places(&report), expected, "{report}");
    assert!(report.contains("this guard is false in `half 1`"), "{report}");
    assert_eq!(scratch.read("log.txt"), "once");
}

#[test]
fn a_trace_shows_calls_values_and_failures_and_evaluates_nothing() {
    let goals = "-e 'join xs ys =:= [True] where xs, ys free' -e 'sign (0 ? 2)' \
                 -e 'null (join [error \"element\"] (error \"rest\"))'";
    let outcome =
        scratch().curryc(&format!("run Wrong.curry --interpret --trace join,Wrong.sign {goals}"));
    assert_eq!(outcome.stdout, "{xs=[], ys=[True]} True\n{xs=[True], ys=[]} True\n1\nFalse\n");
    insta::assert_snapshot!(outcome.stderr);
    let unknown = scratch().curryc("run Wrong.curry --interpret --trace sing -e 'sign 1'");
    assert!(unknown.failure(1).contains("cannot trace `sing`"));
}

#[test]
fn a_profile_counts_inside_encapsulated_searches_too() {
    let outcome =
        scratch().curryc("run Wrong.curry --interpret --profile -e 'getAllValues (pair 4)'");
    assert_eq!(outcome.stdout, "[(1,3)]\n");
    let (places, operations) = outcome.stderr.split_once("\n\n").unwrap();
    insta::assert_snapshot!(places);
    let calls = |name| {
        let row = operations.lines().find(|row| row.contains(&format!("  {name}  Wrong.curry")));
        row.and_then(|row| row.split_whitespace().next())
    };
    assert_eq!((calls("pair"), calls("small")), (Some("1"), Some("3")));
}

#[test]
fn the_prompt_explains_and_traces() {
    let entries =
        "let half n | even n = n `div` 2\nhalf 3\n:set trace sign\nsign 2\n:set trace\nlarge\n";
    let outcome = run(&scratch(), "repl Wrong.curry", entries);
    insta::assert_snapshot!(outcome.stderr[outcome.stderr.find("no value").unwrap()..]);
}

#[test]
fn the_prompt_takes_the_names_of_pakcs() {
    let entries =
        ":set +consfail +trace\nsign (abs 2)\n:set -trace spy abs\n:set spy name\nname (abs 1)\n";
    let said = run(&scratch(), "repl Wrong.curry", entries).stderr;
    let traced: Vec<_> =
        said.lines().filter(|line| line.contains(" = ") && !line.contains('|')).collect();
    let traced: Vec<_> = traced
        .iter()
        .filter_map(|line| line.split_whitespace().next())
        .filter(|it| *it != "=")
        .collect();
    assert_eq!(traced, ["sign", "abs", "name"], "{said}");
}

#[test]
fn places_change_no_answer_of_a_search() {
    let scratch = Scratch::with(&[]);
    let cases = case::below(&repository().join("tests/cases/logic"));
    // That one prints the names of libraries' functions, which with places have an argument.
    for case in cases.into_iter().filter(|case| !case.path.ends_with("Answers.curry")) {
        let faults = case.interpret(|| scratch.command("run --interpret --explain"));
        assert!(faults.is_empty(), "{}: {}", case.path.display(), faults.join("\n"));
    }
}

/// `CURRYC_SEED` works as in the differential test.
#[test]
fn each_generated_goal_without_a_value_gets_a_place_in_its_file() {
    let mut explained = 0;
    for seed in (setting("CURRYC_SEED", 0)..).take(2) {
        let oracle = on_large_stack(|| Oracle::consult(Sample::generate(seed, 30))).unwrap();
        let [usual, with_places] = ["", "--explain"].map(|flag| {
            run(&oracle.scratch, &format!("run --interpret -O0 {flag} {}", oracle.arguments()), "")
        });
        assert_eq!(usual, with_places, "seed {seed}");
        if seed == setting("CURRYC_SEED", 0) {
            oracle
                .scratch
                .curryc(&format!("build -q -O0 -o built {}", oracle.arguments()))
                .success();
            for built in ["", "--explain"].map(|flag| start(&oracle.scratch, "built", flag, "")) {
                assert_eq!(built.stdout, usual.stdout, "seed {seed}");
                assert_eq!(places(&built.stderr), places(&usual.stderr), "seed {seed}");
            }
        }
        for account in usual.stderr.split("no value for").skip(1) {
            assert!(account.contains(&format!("--> {}:", Oracle::FILE)), "seed {seed}: {account}");
            explained += 1;
        }
    }
    assert!(explained > 0);
}
