//! Tables against naive fixed points, on seeded programs. `CURRYC_TABLES` says how many, and
//! `CURRYC_SEED` which.

mod rules;

use std::fmt::Write;

use curryc_tests::{Scratch, finish};
use rules::{HELPERS, Rules, SIZE};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// The flags of each run, and whether it is stressed. Fair search switches between the questions.
const WAYS: [(&str, bool); 4] = [
    ("--interpret", false),
    ("--interpret -O0", true),
    ("--interpret --search fair", true),
    ("--interpret --threads 2", true),
];

/// Asks each question in a branch of its own, and expects its answer once.
fn check(seed: u64, source: &str, questions: &[(String, String)]) {
    let numbered = questions.iter().enumerate();
    let asked: Vec<_> =
        numbered.clone().map(|(i, it)| format!("show ({i} :: Int, {})", it.0)).collect();
    let mut expected: Vec<_> = numbered.map(|(i, it)| format!("\"({i},{})\"", it.1)).collect();
    expected.sort();
    let source = format!("{source}\nmain :: String\nmain = {}\n", asked.join("\n  ? "));
    let scratch = Scratch::with(&[("Rules.curry", &source)]);
    let compiled = std::env::var_os("CURRYC_TABLES").map(|_| ("", true));
    for (flags, is_stressed) in WAYS.into_iter().chain(compiled) {
        let mut command = scratch.command(&format!("run Rules.curry --timeout 100s {flags}"));
        command.envs(is_stressed.then_some(("CURRY_STRESS", "1")));
        let output = finish(&mut command).success();
        let mut lines: Vec<_> = output.lines().collect();
        lines.sort_unstable();
        assert_eq!(lines, expected, "seed {seed}, `{flags}`:\n{source}");
    }
}

fn seeds() -> std::ops::Range<u64> {
    let first = setting("CURRYC_SEED", 0);
    first..first + setting("CURRYC_TABLES", 1)
}

fn list(numbers: impl IntoIterator<Item = i64>) -> String {
    let numbers: Vec<_> = numbers.into_iter().map(|number| number.to_string()).collect();
    format!("[{}]", numbers.join(","))
}

#[test]
fn a_table_holds_the_least_fixed_point() {
    for seed in seeds() {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut source, mut questions) = (HELPERS.to_owned(), Vec::new());
        for program in 0..8 {
            let (rules, prefix) = (Rules::random(random), format!("p{program}f"));
            source += &rules.source(&prefix);
            for (number, table) in rules.fixed_point().into_iter().enumerate() {
                for x in std::iter::repeat_with(|| random.i64(0..SIZE)).take(2) {
                    let call = format!("allValues ({prefix}{number} {x})");
                    questions.push((call, list(table[x as usize].iter().copied())));
                }
            }
        }
        random.shuffle(&mut questions);
        check(seed, &source, &questions);
    }
}

const PATHS: &str = "
import Control.Search.Unsafe

{-# TABLE minimum forwards, backwards #-}
{-# TABLE maximum widest #-}
forwards, backwards, widest :: [(Int, Int, Int)] -> Int -> Int
forwards roads x | x == 0 = 0
forwards roads x | a == x = toll + forwards roads b where (a, b, toll) = anyOf roads
backwards roads x | x == 0 = 0
backwards roads x | a == x = let rest = backwards roads b in rest `seq` (rest ? rest + 1) + toll
  where (a, b, toll) = anyOf roads
widest roads x | x == 0 = 99
widest roads x | a == x = min width (widest roads b) where (a, b, width) = anyOf roads
";

/// The best way from each node to node 0, by relaxing every road as often as there are nodes.
fn best(
    nodes: usize,
    roads: &[(usize, usize, i64)],
    start: i64,
    extend: fn(i64, i64) -> i64,
    better: fn(i64, i64) -> i64,
) -> Vec<Option<i64>> {
    let mut best = vec![None; nodes];
    best[0] = Some(start);
    for &(from, to, label) in roads.iter().cycle().take(nodes * roads.len()) {
        let offer = best[to].map(|rest| extend(label, rest));
        best[from] = best[from].into_iter().chain(offer).reduce(better);
    }
    best
}

#[test]
fn a_table_keeps_the_best_value() {
    for seed in seeds() {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut source, mut questions) = (PATHS.to_owned(), Vec::new());
        for graph in 0..6 {
            let nodes = random.usize(2..10);
            // Tolls may be negative, but by these heights no cycle gains.
            let heights: Vec<_> = (0..nodes).map(|_| random.i64(0..6)).collect();
            let roads: Vec<_> = (0..2 * nodes)
                .map(|_| {
                    let (a, b) = (random.usize(..nodes), random.usize(..nodes));
                    (a, b, random.i64(0..9) + heights[a] - heights[b])
                })
                .collect();
            _ = writeln!(source, "g{graph} :: [(Int, Int, Int)]\ng{graph} = {roads:?}");
            let cheapest = best(nodes, &roads, 0, |toll, rest| toll + rest, i64::min);
            let widest = best(nodes, &roads, 99, i64::min, i64::max);
            for (name, best) in
                [("forwards", &cheapest), ("backwards", &cheapest), ("widest", &widest)]
            {
                for x in std::iter::repeat_with(|| random.usize(..nodes)).take(3) {
                    questions.push((format!("allValues ({name} g{graph} {x})"), list(best[x])));
                }
            }
        }
        random.shuffle(&mut questions);
        check(seed, &source, &questions);
    }
}

#[test]
fn paths_do_not_depend_on_which_table_was_filled_first() {
    let source = "{-# TABLE ring #-}\nring :: Int -> Int\nring x = x ? ring ((x + 2) `mod` 5)\n";
    let scratch = Scratch::with(&[("Ring.curry", source)]);
    let run = |flags: &str| {
        scratch
            .curryc(&format!("run Ring.curry --interpret -e 'ring 1 ? ring 4' {flags}"))
            .success()
    };
    assert_eq!(run(""), "0\n1\n2\n3\n4\n".repeat(2));
    assert_eq!(run("--path RL"), "0\n1\n");
    assert_eq!(run("--path RRR"), "3\n4\n");
    assert_eq!(run("--tree").lines().filter(|line| line.contains('?')).count(), 9);
}
