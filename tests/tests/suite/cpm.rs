//! What CPM and other tools ask of a Curry system.

use std::process::Command;

use curryc_tests::{Scratch, finish, finish_with_input};

const QUESTIONS: &str = "--compiler-name --numeric-version --base-version";

#[test]
fn the_answers_are_those_of_the_distribution_unless_curryc_is_to_pose() {
    let scratch = Scratch::with(&[("A.curry", "import Curry.Compiler.Distribution")]);
    let known = scratch.curryc("run A.curry --interpret -e 'putStrLn baseVersion'").success();
    let expected = format!("curryc\n{}\n{known}", env!("CARGO_PKG_VERSION"));
    assert_eq!(scratch.curryc(QUESTIONS).success(), expected);
    assert_eq!(scratch.curryc("--nocypm --base-version").success(), known);

    let posing = |pose| finish(scratch.command(QUESTIONS).env("CURRYC_POSE_AS", pose));
    assert_eq!(posing("pakcs-3.8.0").success(), format!("pakcs\n3.8.0\n{known}"));
    assert!(posing("pakcs").failure(2).contains("like `pakcs-3.8.0`"));
}

#[test]
fn commands_as_arguments_save_an_executable_as_cpm_asks() {
    let main = "module Tool.Main where\nmain = putStrLn \"hello\" where unused = 1";
    let scratch = Scratch::with(&[("src/Tool/Main.curry", main), ("Tool.Main", "an older build")]);
    let mut save = scratch.command("--nocypm -q :set v0 :set rts -T :load Tool.Main :save :quit");
    let saved = finish(save.env("CURRYPATH", "src"));
    assert_eq!((saved.status, &*saved.stderr), (Some(0), ""));
    assert_eq!(finish(&mut Command::new(scratch.path("Tool.Main"))).success(), "hello\n");
}

#[test]
fn commands_as_arguments_end_at_the_first_failure_with_its_status() {
    let scratch = Scratch::with(&[("A.curry", "import System.Process\nxs = [2]")]);
    for (commands, status, output) in [
        (":load A :eval 1 : xs ':eval xs' :quit :eval 0", 0, "[1,2]\n[2]\n"),
        ("repl A.curry :eval failed :eval xs :quit", 3, "[2]\n"),
        (":load A :eval 'exitWith 7 :: IO ()' :eval xs :quit", 7, ""),
        (":load Missing :eval 1 :quit", 1, ""),
    ] {
        let outcome = scratch.curryc(commands);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(status), output), "{commands}");
    }
    assert_eq!(finish_with_input(&mut scratch.command(":load A"), "xs").success(), "[2]\n");
    assert_eq!(finish_with_input(&mut scratch.command("--nocypm"), "1 + 1").success(), "2\n");
}

#[test]
fn a_tool_that_calls_the_front_end_is_told_that_there_is_none() {
    let source = "import Curry.Compiler.Distribution\nimport System.Process\n\
        main = system (installDir ++ \"/bin/\" ++ curryCompiler ++ \"-frontend --flat A\") >>= exitWith";
    let scratch = Scratch::with(&[("A.curry", source)]);
    assert!(scratch.curryc("run A.curry --interpret").failure(127).contains("FlatCurry"));
    assert!(scratch.curryc("frontend --flat A").failure(1).contains("FlatCurry"));
}
