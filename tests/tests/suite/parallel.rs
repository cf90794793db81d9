//! `--search parallel`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use crate::searches::{command, run, sorted};

#[test]
fn it_finds_the_values_of_depth_first_search() {
    for goal in ["queens 9", "boardsUpTo 8", "chain", "splits", "primes", "triples"] {
        let expected = run(goal, "").success();
        for threads in [1, 2, 7] {
            let found = run(goal, &format!("--search parallel --threads {threads}")).success();
            assert!(sorted(&found) == sorted(&expected), "{goal} differs on {threads} threads");
        }
    }
}

#[test]
fn it_stays_below_a_path() {
    let found = run("queens 9", "--path RRL --search parallel --threads 3").success();
    assert_eq!(sorted(&found), sorted(&run("queens 9", "--path RRL").success()));
    let misfit = run("queens 6", "--path LLLL --search parallel").failure(1);
    assert!(misfit.contains("the path does not fit"), "{misfit}");
}

#[test]
fn an_idle_worker_gets_work_from_one_that_loops_and_the_limit_stops_both() {
    assert_eq!(run("spin 0 ? 42", "--search parallel --threads 2 --limit 1").success(), "42\n");
    let found = run("from 0", "--search parallel --threads 3 --limit 5000").success();
    assert_eq!(found.lines().count(), 5000);
}

#[test]
fn an_error_stops_every_worker() {
    let outcome = run("spin 0 ? error \"boom\"", "--search parallel --threads 4");
    assert_eq!(outcome.failure(1), "error: user error: boom\n");
}

#[test]
fn failure_is_told_from_suspension() {
    let message = |goal| run(goal, "--search parallel --threads 3").failure(3);
    assert!(message("waiting").contains("suspended, because `+` waits"));
    assert!(message("anyOf [1 .. 99] > 99 &> True").contains("it failed"));
}

#[test]
fn effects_are_not_replayed() {
    assert_eq!(run("greet", "--search parallel --threads 4").success(), "once\n40\n");
    let traced = run("traced", "--search parallel --threads 4");
    assert_eq!((traced.stderr.trim_end(), traced.stdout.lines().count()), ("once", 92));
}

#[test]
fn a_slow_reader_holds_the_workers_back() {
    let mut search = command("from 0", "--search parallel --threads 2 --stats");
    let mut child = search.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut values = BufReader::new(child.stdout.take().unwrap());
    values.read_line(&mut String::new()).unwrap();
    std::thread::sleep(Duration::from_millis(500));
    drop(values);
    let output = child.wait_with_output().unwrap();
    let statistics = String::from_utf8(output.stderr).unwrap();
    let choices = statistics.lines().find_map(|line| line.strip_prefix("choices: ")).unwrap();
    assert!(output.status.success() && choices.parse::<u64>().unwrap() < 100_000, "{statistics}");
}
