//! The wall time of `--search parallel` over that of depth-first search, and the cost of a replay.
//!
//! It wants a machine that does nothing else. Each ratio is the median of rounds in which all ways
//! run one after the other.

use std::process::{Command, Stdio};
use std::time::Instant;

use curryc_tests::{Scratch, finish, repository};

const GOALS: [&str; 3] = ["queens 12", "boardsUpTo 12", "anyOf [1 .. 3000000]"];
const ROUNDS: usize = 9;
const REPLAYS: usize = 20_000;

fn main() {
    let scratch = Scratch::with(&[]);
    let mut build = scratch.command("build -o program");
    build.arg(repository().join("examples/cluster/Queens.curry"));
    finish(build.args(GOALS.iter().flat_map(|goal| ["-e", goal]))).success();

    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!("| goal | `dfs` | 1 thread | {cores} threads | at best |\n|---|---|---|---|---|");
    for (number, goal) in (1..).zip(GOALS) {
        let time = |flags: &str| seconds(&scratch, &format!("--goal {number} {flags}"));
        let parallel = |threads| time(&format!("--search parallel --threads {threads}"));
        let rounds: Vec<_> = (0..ROUNDS)
            .map(|_| [time(""), parallel(1), parallel(cores), all_at_once(cores, || time(""))])
            .collect();
        let ratio = |way: usize| median(rounds.iter().map(|round| round[way] / round[0]));
        let baseline = median(rounds.iter().map(|round| round[0]));
        let [one, all, best] = [1, 2, 3].map(ratio);
        println!("| `{goal}` | {baseline:.2} s | {one:.2} | {all:.2} | {best:.2} |");
    }

    let path = path_to_a_leaf(&scratch);
    scratch.write("many", format!("{path}\n").repeat(REPLAYS));
    let repeated =
        |flags: &str| median((0..ROUNDS).map(|_| seconds(&scratch, &format!("--goal 1 {flags}"))));
    let replay = repeated("--resume many") / REPLAYS as f64;
    let process = repeated(&format!("--path {path}"));
    let depth = path.len();
    println!(
        "\nReplaying a path of {depth} decisions into `{}` takes {:.0} µs on a new heap, and {:.1} ms \
         in a new process.",
        GOALS[0],
        replay * 1e6,
        process * 1e3
    );
}

/// What the cores allow: the time for each of as many separate searches, run side by side.
fn all_at_once(cores: usize, search: impl Fn() -> f64 + Sync) -> f64 {
    let rate: f64 = std::thread::scope(|scope| {
        let searches: Vec<_> = (0..cores).map(|_| scope.spawn(&search)).collect();
        searches.into_iter().map(|search| 1.0 / search.join().unwrap()).sum()
    });
    1.0 / rate
}

/// The path to the first value, so that searching below it is nothing but replay.
fn path_to_a_leaf(scratch: &Scratch) -> String {
    seconds(scratch, "--goal 1 --limit 1 --budget 999999999 --leftover left");
    let next = scratch.read("left").lines().next().expect("there are more values").to_owned();
    format!("{}L", &next[..next.len() - 1])
}

fn seconds(scratch: &Scratch, flags: &str) -> f64 {
    let mut command = Command::new(scratch.path("program"));
    command.args(flags.split_whitespace()).current_dir(scratch.folder()).stdout(Stdio::null());
    let start = Instant::now();
    assert!(command.status().expect("the program starts").success(), "it fails with {flags}");
    start.elapsed().as_secs_f64()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
