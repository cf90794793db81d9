//! Inference on random and on large models, and networks in BIF. `CURRYC_MODELS` and `CURRYC_MUTANTS`
//! say how many are tried, and `CURRYC_SEED` which.

use std::path::PathBuf;
use std::process::Command;

use curryc_tests::case::Case;
use curryc_tests::oracle::setting;
use curryc_tests::{Scratch, curryc, finish, repository};

fn program(name: &str) -> PathBuf {
    repository().join("tests/programs/probability").join(name)
}

fn run(flags: &str) -> Command {
    let mut command = curryc();
    command.arg("run").args(flags.split_whitespace());
    command
}

fn check_models(command: &mut Command, first: u64, count: u64) {
    let goal = format!("check {first} {count}");
    let outcome = finish(command.arg(program("RandomModels.curry")).args(["-e", &goal]));
    assert_eq!(outcome.success(), format!("{count} models\n"));
}

#[test]
fn every_query_agrees_with_enumeration() {
    check_models(&mut run("--interpret"), setting("CURRYC_SEED", 1), setting("CURRYC_MODELS", 32));
}

/// Exploring this model comes to tables that do not sum to 1.
#[test]
fn a_draw_that_no_run_makes_weighs_nothing() {
    check_models(&mut run("--interpret"), 1026, 1);
}

#[test]
fn inference_survives_collections_and_unoptimised_code() {
    check_models(run("--interpret -O0").env("CURRY_STRESS", "1"), 102, 2);
}

#[test]
fn large_models_follow_their_structure() {
    assert_eq!(Case::read(program("Large.curry")).interpret(|| run("--interpret")), [""; 0]);
}

#[test]
#[ignore = "builds two programs, and runs into the full budget of a query"]
fn compiled_inference_agrees_and_says_what_is_too_wide() {
    check_models(&mut run(""), setting("CURRYC_SEED", 1000), setting("CURRYC_MODELS", 300));
    let goal = "probability id (entangled 60)";
    let message =
        finish(run("--max-memory 200M").arg(program("Large.curry")).args(["-e", goal])).failure(1);
    assert!(message.contains("probability: the query is too wide: it has to keep "), "{message}");
    assert!(message.contains(", at the draws 1."), "{message}");
}

fn garden() -> String {
    std::fs::read_to_string(repository().join("examples/probability/garden.bif")).unwrap()
}

/// For each text, the chance of rain if the lawn is wet, times 52 million, or the error.
fn read_all(texts: &[String]) -> Vec<String> {
    let source = "import PFLP.Network\n\
        rain network = round (52e6 * snd (head (posterior network [(\"Lawn\", \"wet\")] \"Rain\"))) :: Int\n\
        try n = (readBif (show n ++ \".bif\") >>= print . rain) `catch` print\n";
    let scratch = Scratch::with(&[("Read.curry", source)]);
    texts.iter().enumerate().for_each(|(n, text)| scratch.write(&format!("{n}.bif"), text));
    let command =
        format!("run --interpret Read.curry -e 'mapM_ try [0 .. {} :: Int]'", texts.len() - 1);
    scratch.curryc(&command).success().lines().map(str::to_owned).collect()
}

/// The garden with some text replaced.
fn edited(old: &str, new: &str) -> String {
    assert!(garden().contains(old), "{old}");
    garden().replace(old, new)
}

#[test]
fn a_network_is_read_in_each_spelling() {
    let rows =
        "(on, yes) 1.0, 0.0;\n  (off, yes) 0.8, 0.2;\n  (on, no) 0.9, 0.1;\n  (off, no) 0.0, 1.0;";
    let whole = garden();
    let (variables, tables) = whole.split_at(whole.find("probability").unwrap());
    let texts = [
        garden(),
        format!("\u{feff}{}", edited("\n", "\r\n")),
        edited("\n", "\r"),
        edited(",", ""),
        edited("|", ",").replace("Rain", "\"Rain\""),
        edited("summer", "high summer").replace("autumn", ">=7.5/x"),
        edited(rows, "table 1 .9 8e-1 0, 0 1.0E-1 0.2 1.;"),
        edited("(off, no)", "default"),
        edited("};\n", "}; /* a\n b */ property url = \"http://a;b\" it's (1, 2);\n"),
        edited("variable", "VARIABLE"),
        edited("0.25, 0.5, 0.25", "0.2475, 0.495, 0.2475"),
        format!("{tables}{variables}"),
    ];
    assert_eq!(read_all(&texts), vec!["25000000"; texts.len()]);
}

#[test]
fn a_bad_network_is_refused_with_its_line_and_cause() {
    let faults = [
        (String::new(), "1: it declares no variable"),
        (
            "<?xml version".into(),
            "1: expected `network`, `variable` or `probability`, but found `<?xml`",
        ),
        (
            edited("[ 3 ]", "[ 4 ]"),
            "5: `Season` is said to have 4 states, but has 3: spring, summer, autumn",
        ),
        (edited("on, off", "on, on"), "7: `Sprinkler` has the state `on` twice"),
        (edited("variable Street", "variable Lawn"), "16: `Lawn` is declared twice"),
        (edited("discrete [ 3 ]", "continuous"), "5: expected `discrete`, but found `continuous`"),
        (edited("( Street |", "( Road |"), "38: `Road` is not declared"),
        (edited("( Street |", "( Lawn |"), "38: `Lawn` has a second `probability`"),
        (
            edited("(summer) 0.6", "(winter) 0.6"),
            "24: `Season` has no state `winter`, only spring, summer, autumn",
        ),
        (
            edited("(summer) 0.6", "(spring) 0.6"),
            "24: the probabilities of `Sprinkler` for (spring) are given twice",
        ),
        (edited("(on, no) 0.9, 0.1;", ""), "32: `Lawn` for (on, no) has no probabilities"),
        (edited("(on, no)", "(on)"), "35: the row names 1 states, but `Lawn` has 2 parents"),
        (
            edited("0.05, 0.95", "0.5, 0.75"),
            "40: the probabilities of `Street` for (no) sum to 1.25, not to 1",
        ),
        (
            edited("0.05, 0.95", "0,05, 0,95"),
            "40: `Street` for (no) needs 2 probabilities, but has 4",
        ),
        (edited("0.05, 0.95", "-0.05, 1.05"), "40: expected a probability, but found `-0.05`"),
        (edited("0.05, 0.95;", "0.05, 0.95"), "41: expected a probability or `;`, but found `}`"),
        (
            edited("( Season ) {\n  table", "( Season | Lawn ) {\n  default"),
            "19: the network has a cycle: `Season` -> `Sprinkler` -> `Lawn` -> `Season`",
        ),
        (garden() + "variable Sun { type discrete [1] { up }; }", "42: `Sun` has no `probability`"),
        (garden() + "/* the end", "42: a comment is not closed"),
    ];
    let (texts, causes): (Vec<_>, Vec<_>) = faults.into_iter().unzip();
    let message = |(n, cause)| format!("user error: {n}.bif: line {cause}");
    assert_eq!(read_all(&texts), causes.into_iter().enumerate().map(message).collect::<Vec<_>>());
}

#[test]
fn a_damaged_network_is_refused_or_sound() {
    let (seed, count) = (setting("CURRYC_SEED", 1), setting("CURRYC_MUTANTS", 200));
    let goal = format!("check \"examples/probability/garden.bif\" {seed} {count}");
    let mut command = run("--interpret");
    command.current_dir(repository()).arg(program("BifMutants.curry")).args(["-e", &goal]);
    assert_eq!(finish(&mut command).success(), "some refused: True, some accepted: True\n");
}
