//! `--path`, `--budget`, `--leftover` and `--resume`.

use std::process::Command;

use curryc::session::on_large_stack;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, setting};
use curryc_tests::reference::Search;
use curryc_tests::{Outcome, Scratch, finish, repository};

use crate::searches::{self, sorted};

/// `CURRYC_SPLIT_PROGRAMS` says how many programs to try, and `CURRYC_SEED` with which to start.
#[test]
fn any_split_by_any_budget_gives_each_value_once() {
    let (first, mut pieces) = (setting("CURRYC_SEED", 1), 0);
    for seed in first..first + setting("CURRYC_SPLIT_PROGRAMS", 1) {
        let (scratch, expected) = on_large_stack(|| {
            let oracle = Oracle::consult(Sample::generate(seed, 40)).unwrap();
            oracle.scratch.curryc(&format!("build {} -o sample", oracle.arguments())).success();
            (oracle.scratch, oracle.expected)
        });
        let mut random = fastrand::Rng::with_seed(seed);
        for (goal, search) in (1..).zip(&expected).filter(|(_, search)| search.forks < 200) {
            let run = |flags: &str| {
                let mut command = Command::new(scratch.path("sample"));
                command.args(format!("--goal {goal} --no-explain {flags}").split_whitespace());
                finish(command.current_dir(scratch.folder()))
            };
            eprintln!("seed {seed}, goal {goal}");
            pieces += split_at_random(&scratch, &run, &mut random);
            follow_a_path(search, &run, &mut random);
        }
    }
    eprintln!("{pieces} pieces");
    assert!(pieces > 60, "the generated goals hardly fork");
}

fn split_at_random(
    scratch: &Scratch,
    run: &dyn Fn(&str) -> Outcome,
    random: &mut fastrand::Rng,
) -> usize {
    let (mut open, mut found, mut pieces) = (vec![String::new()], String::new(), 0);
    while !open.is_empty() {
        let path = open.swap_remove(random.usize(..open.len()));
        let budget = 1 << random.u32(..4);
        found += &run(&format!("--path={path} --budget {budget} --leftover left")).success();
        open.extend(scratch.read("left").lines().map(str::to_owned));
        pieces += 1;
    }
    assert_eq!(sorted(&found), sorted(&run("").stdout));
    pieces
}

/// The reference evaluator knows the path of each value.
fn follow_a_path(search: &Search, run: &dyn Fn(&str) -> Outcome, random: &mut fastrand::Rng) {
    let Some(leaf) = random.choice(&search.values).filter(|_| !search.has_raced) else { return };
    let path = &leaf.path[..random.usize(..=leaf.path.len())];
    let below = search.values.iter().filter(|value| value.path.starts_with(path));
    let expected: String = below.map(|value| format!("{}\n", value.line)).collect();
    for strategy in ["dfs", "bfs", "ids"] {
        let found = run(&format!("--path={path} --search {strategy}")).success();
        assert_eq!(sorted(&found), sorted(&expected), "below {path:?} under {strategy}");
    }
    let misfit = run(&format!("--path={}L", leaf.path));
    assert_eq!(misfit.stdout, "");
    assert!(misfit.failure(1).contains("the path does not fit"));
}

fn run_in(scratch: &Scratch, goal: &str, flags: &str) -> Outcome {
    finish(searches::command(goal, flags).current_dir(scratch.folder()))
}

#[test]
fn a_search_that_is_stopped_and_resumed_keeps_its_order() {
    let stops = ["--budget 9000", "--budget 999999 --limit 40", "--budget 999999999 --timeout 5ms"];
    for goal in ["queens 9", "splits", "triples"] {
        let scratch = Scratch::with(&[("left", "\n")]);
        let mut found = String::new();
        for stop in stops.iter().cycle().take_while(|_| !scratch.read("left").is_empty()) {
            found +=
                &run_in(&scratch, goal, &format!("--resume left --leftover left {stop}")).stdout;
        }
        assert!(found == searches::run(goal, "").success(), "{goal} differs");
        assert_eq!(std::fs::read_dir(scratch.folder()).unwrap().count(), 1, "a draft is left");
    }
}

/// Release 0.1.0 wrote these files, after so many values. Never record them anew: users have such files.
#[test]
fn the_leftovers_of_an_earlier_release_give_the_missing_values() {
    let stored = [
        ("queens 6", "queens", 1),
        ("splits", "splits", 1982),
        ("primes", "primes", 126),
        ("triples", "triples", 13),
    ];
    for (goal, file, printed) in stored {
        let mut resume = searches::command(goal, "--resume");
        let rest = finish(resume.arg(repository().join("tests/programs/leftovers").join(file)));
        let (rest, all) = (rest.success(), searches::run(goal, "").success());
        assert!(!rest.is_empty() && rest.lines().eq(all.lines().skip(printed)), "{goal} differs");
    }
}

#[test]
fn any_strategy_finishes_the_leftovers() {
    let scratch = Scratch::with(&[]);
    let first = run_in(&scratch, "queens 6", "--budget 300 --leftover left").success();
    let all = searches::run("queens 6", "").success();
    for strategy in ["dfs", "bfs", "ids", "fair", "parallel"] {
        let rest = run_in(&scratch, "queens 6", &format!("--resume left --search {strategy}"));
        assert_eq!(sorted(&(first.clone() + &rest.success())), sorted(&all), "under {strategy}");
    }
}

#[test]
fn wrong_flags_are_refused_before_anything_runs() {
    let scratch = Scratch::with(&[("left", "LR\nLQ\n"), ("kept", "LLLL\n")]);
    let cases = [
        ("queens 6", "--path LX"),
        ("queens 6", "--budget 5"),
        ("queens 6", "--budget 0 --leftover left"),
        ("queens 6", "--budget 5 --leftover no/folder"),
        ("queens 6", "--budget 5 --leftover left --search bfs"),
        ("queens 6", "--budget 5 --leftover left --tree"),
        ("queens 6", "--resume left"),
        ("queens 6", "--resume missing"),
        ("queens 6", "--resume kept --path L"),
        ("queens 6", "--resume kept --budget 5 --leftover kept"),
        ("queens 6", "--threads 5000"),
        ("greet", "--path L"),
        ("greet", "--tree"),
    ];
    let report =
        cases.map(|(goal, flags)| format!("{goal} {flags}: {}", run_in(&scratch, goal, flags)));
    insta::assert_snapshot!(report.join("\n"));
    assert_eq!((scratch.read("left"), scratch.read("kept")), ("LR\nLQ\n".into(), "LLLL\n".into()));
}
