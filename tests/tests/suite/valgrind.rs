//! Compiled programs under valgrind's memcheck, with a collection at nearly every poll.

use std::process::Command;

use curryc::session::on_large_stack;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, setting};
use curryc_tests::{Scratch, case, finish, repository};

/// No program of these tests ends with this status.
const FAULT: i32 = 99;

fn checked(scratch: &Scratch) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--fair-sched=yes", &format!("--error-exitcode={FAULT}")]);
    command.args([
        "--leak-check=full",
        "--errors-for-leak-kinds=definite",
        "--show-leak-kinds=definite",
    ]);
    command.arg(scratch.path("program")).current_dir(scratch.folder()).env("CURRY_STRESS", "1");
    command
}

#[test]
#[ignore = "slow, and needs valgrind"]
fn the_logic_cases_touch_no_memory_that_they_should_not() {
    let mut faults = Vec::new();
    for case in case::below(&repository().join("tests/cases/logic")) {
        let scratch = Scratch::with(&[]);
        let goals = case.goals.iter().flat_map(|goal| ["-e", &goal.text]);
        finish(scratch.command("build -o program").arg(&case.path).args(goals)).success();
        for (number, goal) in (1..).zip(&case.goals) {
            let mut command = checked(&scratch);
            faults.extend(case.run_alone(
                goal,
                command.env("CURRY_OPTIONS", format!("--goal={number} --no-explain")),
            ));
        }
        eprintln!("{}: {} goals", case.path.display(), case.goals.len());
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "slow, and needs valgrind"]
fn generated_programs_touch_no_memory_that_they_should_not() {
    let first = setting("CURRYC_SEED", 0);
    for seed in first..first + 4 {
        let oracle = on_large_stack(|| Oracle::consult(Sample::generate(seed, 80)).unwrap());
        oracle.scratch.curryc(&format!("build {} -o program", oracle.arguments())).success();
        let values: usize = oracle.expected.iter().map(|search| search.values.len()).sum();
        for strategy in ["dfs", "bfs", "ids", "fair", "parallel"] {
            let outcome = finish(checked(&oracle.scratch).args(["--search", strategy]));
            assert!(
                matches!(outcome.status, Some(0 | 3)),
                "seed {seed}, {strategy}: {}",
                outcome.stderr
            );
            assert_eq!(outcome.stdout.lines().count(), values, "seed {seed}, {strategy}");
        }
        let drawn = finish(checked(&oracle.scratch).args(["--tree-unpruned", "--tree-depth=6"]));
        assert!(matches!(drawn.status, Some(0 | 3)), "seed {seed}, drawn: {}", drawn.stderr);
    }
}
