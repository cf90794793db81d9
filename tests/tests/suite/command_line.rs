//! `check`, `run` and `build`: their flags, messages and exit statuses.

use std::process::Command;

use curryc_tests::{Scratch, finish};

const COIN: &str = "coin :: Int\ncoin = 0\ncoin = 1\n";
const ECHO: &str =
    "import System.Environment\nimport System.Process\nmain = getArgs >>= print >> exitWith 7\n";

fn coin() -> Scratch {
    Scratch::with(&[("Coin.curry", COIN)])
}

#[test]
fn later_goals_run_after_one_without_a_value() {
    insta::assert_snapshot!(coin().curryc("run --interpret Coin.curry -e 'head []' -e -1 -e coin"));
}

#[test]
fn an_error_ends_the_run_with_status_1() {
    insta::assert_snapshot!(coin().curryc(r#"run --interpret Coin.curry -e '1 ? error "boom"'"#));
}

#[test]
fn flags_stand_anywhere_and_the_last_counts() {
    let run = coin().curryc("--quiet run --limit 2 -O0 -e coin Coin --interpret --limit=1");
    assert_eq!(run.success(), "0\n");
}

#[test]
fn wrong_usage_has_status_2() {
    let scratch = coin();
    for arguments in [
        "",
        "compile Coin.curry",
        "run",
        "run Coin.curry --search best",
        "run Coin.curry --limit many",
        "run Coin.curry --timeout soon",
        "run Coin.curry -O7",
        "build Coin.curry --emit c",
        "test --max-tests 0",
    ] {
        assert_ne!(scratch.curryc(arguments).failure(2), "", "{arguments}");
    }
}

#[test]
fn a_file_that_cannot_be_run_is_named() {
    let scratch = Scratch::with(&[("Coin.curry", COIN), ("empty/notes.txt", "")]);
    let messages = ["check Nothing.curry", "run empty", "check empty", "run Coin.curry"]
        .map(|arguments| scratch.curryc(arguments).failure(1));
    insta::assert_snapshot!(messages.concat());
}

#[test]
fn all_goals_are_checked_before_any_runs() {
    insta::assert_snapshot!(
        coin().curryc("run --interpret Coin.curry -e coin -e conn -e 'coin +'")
    );
}

#[test]
fn check_shows_warnings_once_and_run_shows_none() {
    let coin = "coin :: Int\ncoin = 0 where unused = True\n";
    let scratch = Scratch::with(&[("Coin.curry", coin), ("Use.curry", "import Coin\nmain = coin")]);
    let checked = scratch.curryc("check .");
    assert_eq!(
        (checked.status, checked.stderr.matches("warning: ").count()),
        (Some(0), 1),
        "{checked}"
    );
    assert_eq!(scratch.curryc("run --interpret Use.curry").failure(0), "");
}

#[test]
fn run_warns_of_an_import_that_may_be_misread() {
    let scratch = Scratch::with(&[("Use.curry", "import Word\nmain = putStrLn word")]);
    scratch.write("Word.curry", b"word = \"caf\xe9\"");
    let run = scratch.curryc("run --interpret Use.curry");
    assert!(run.stderr.starts_with("warning: ") && run.stdout == "café\n", "{run}");
}

#[test]
fn check_goes_on_after_a_refused_file() {
    let scratch = Scratch::with(&[("A.curry", "a = b"), ("B.curry", "b = a")]);
    let messages = scratch.curryc("check A.curry B.curry").failure(1);
    assert!(messages.contains("A.curry:1:5") && messages.contains("B.curry:1:5"), "{messages}");
}

#[test]
fn messages_come_as_json_for_editors() {
    let scratch = Scratch::with(&[("A.curry", "é = 'é' : missing")]);
    let messages = scratch.curryc("check --message-format json A.curry None.curry").failure(1);
    let messages: Vec<serde_json::Value> =
        messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    insta::assert_snapshot!(serde_json::to_string_pretty(&messages).unwrap());
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let scratch = Scratch::with(&[("A.curry", "a = b")]);
    let is_coloured = |flags: &str, variables: &[(&str, &str)]| {
        let mut check = scratch.command(&format!("check A.curry {flags}"));
        finish(check.envs(variables.iter().copied())).stderr.contains('\x1b')
    };
    assert!(!is_coloured("", &[]));
    assert!(is_coloured("", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(is_coloured("--color always", &[("NO_COLOR", "1")]));
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let scratch = Scratch::with(&[]);
    for command in ["", "run", "build", "test"] {
        assert!(
            scratch
                .curryc(&format!("{command} --help"))
                .success()
                .contains("\nExamples:\n  curryc ")
        );
    }
    for shell in ["bash", "fish", "zsh"] {
        let script = scratch.curryc(&format!("completions {shell}")).success();
        assert!(script.contains("max-memory") && !script.contains("interpret-file"), "{shell}");
    }
}

#[test]
fn main_gets_its_arguments_and_chooses_the_status_however_it_is_run() {
    let scratch = Scratch::with(&[("a folder/my file-2.curry", ECHO)]);
    let file = "'a folder/my file-2.curry'";
    assert_eq!(scratch.curryc(&format!("build {file}")).success(), "");
    let executable = scratch.path(&format!("my file-2{}", std::env::consts::EXE_SUFFIX));
    for outcome in [
        scratch.curryc(&format!("run {file} --limit 1 -- --limit 'a b'")),
        scratch.curryc(&format!("run {file} --interpret -- --limit 'a b'")),
        finish(Command::new(executable).args(["--limit", "a b"])),
    ] {
        assert_eq!(
            (outcome.status, outcome.stdout.as_str()),
            (Some(7), "[\"--limit\",\"a b\"]\n"),
            "{outcome}"
        );
    }
    assert_eq!(
        std::fs::read_dir(scratch.path("a folder")).unwrap().count(),
        1,
        "nothing beside the source"
    );
}

#[test]
fn emit_prints_a_stage_or_writes_it() {
    let scratch = coin();
    assert!(
        scratch.curryc("build Coin.curry -e coin -O0 --emit core").success().contains("Coin.coin")
    );
    let rust = scratch.curryc("build Coin.curry -e coin -O0 --emit rust").success();
    assert!(rust.contains("fn main()") && rust.contains("Coin.curry:2"), "{rust}");
    assert_eq!(
        scratch.curryc("build Coin.curry -e coin -O0 --emit rust -o new/coin.rs").success(),
        ""
    );
    assert_eq!(scratch.read("new/coin.rs"), rust);
}

#[test]
fn the_output_never_replaces_a_source() {
    let files = [
        ("script", "import Coin\nmain = coin"),
        ("Coin.curry", COIN),
        ("Other.lcurry", "> unrelated = True"),
        ("package.json", "{}"),
    ];
    let scratch = Scratch::with(&files);
    std::fs::hard_link(scratch.path("Coin.curry"), scratch.path("link")).unwrap();
    for flags in [
        "",
        "-o ./script",
        "-o Coin.curry",
        "-o Other.lcurry",
        "-o package.json",
        "-o link",
        "--emit core -o script",
    ] {
        let message = scratch.curryc(&format!("build script -O0 {flags}")).failure(1);
        assert!(message.starts_with("error: will not write to "), "{flags}: {message}");
    }
    assert!(files.iter().all(|(name, text)| scratch.read(name) == *text));
}

#[cfg(unix)]
#[test]
fn a_link_as_the_output_stays_a_link() {
    let scratch = coin();
    scratch.write("real", "old");
    std::os::unix::fs::symlink("real", scratch.path("link")).unwrap();
    scratch.curryc("build Coin.curry -e coin -O0 --emit core -o link").success();
    assert!(scratch.path("link").is_symlink() && scratch.read("real").contains("Coin.coin"));
}
