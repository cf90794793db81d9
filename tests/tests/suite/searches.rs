//! One executable with many goals, which the tests of search and of its limits share.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use curryc_tests::{Outcome, curryc, finish, repository};

const GOALS: &[&str] = &[
    "queens 6",
    "queens 9",
    "boardsUpTo 8",
    "chain",
    "splits",
    "primes",
    "triples",
    "traced",
    "from 0",
    "spin 0",
    "spin 0 ? 42",
    "spin 0 ? error \"boom\"",
    "waiting",
    "anyOf [1 .. 99] > 99 &> True",
    "hoard",
    "deep",
    "barren 0",
    "tower 40",
    "tower 31",
    "greet",
    "mirrored",
];

static EXECUTABLE: LazyLock<PathBuf> = LazyLock::new(|| {
    let executable = Path::new(env!("CARGO_TARGET_TMPDIR")).join("searches");
    let mut command = curryc();
    command.arg("build").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("programs/Searches.curry"));
    command.arg("-I").arg(repository().join("examples/cluster")).arg("-o").arg(&executable);
    finish(command.args(GOALS.iter().flat_map(|goal| ["-e", goal]))).success();
    executable
});

/// The executable, for one of its goals. The flags are split at spaces.
pub fn command(goal: &str, flags: &str) -> Command {
    let number = 1 + GOALS.iter().position(|known| *known == goal).expect("the goal is built in");
    let mut command = Command::new(&*EXECUTABLE);
    command
        .env("CURRY_OPTIONS", "--no-explain")
        .args(["--goal", &number.to_string()])
        .args(flags.split_whitespace());
    command
}

pub fn run(goal: &str, flags: &str) -> Outcome {
    finish(&mut command(goal, flags))
}

pub fn sorted(output: &str) -> Vec<&str> {
    let mut lines: Vec<_> = output.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn a_fork_counts_even_if_its_left_side_is_seen_to_fail() {
    // Breadth-first search makes every fork through a choice.
    let [direct, plain] = ["--stats", "--stats --search bfs"].map(|flags| run("mirrored", flags));
    let counts = |outcome: &Outcome| -> Vec<String> {
        let is_count = |line: &&str| line.starts_with("choices") || line.starts_with("failures");
        outcome.stderr.lines().filter(is_count).map(str::to_owned).collect()
    };
    assert_eq!((counts(&direct).len(), counts(&direct)), (2, counts(&plain)));
    assert_eq!(sorted(&direct.success()), sorted(&plain.success()));
}
