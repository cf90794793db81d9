//! Generated programs give the values that the reference evaluator finds.
//!
//! `CURRYC_GOALS` says how many goals to compare, and `CURRYC_SEED` with which program to start.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use curryc::session::on_large_stack;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, STEPS, Shares, Tally, setting};
use curryc_tests::reference::{self, NoVerdict, Search};
use curryc_tests::{case, finish, link, repository};

const GOALS_PER_PROGRAM: usize = 80;

/// rustc runs for one program in so many.
const COMPILED_EVERY: u64 = 25;

/// The seconds after which a program counts as hanging: at first, and while it is shrunk.
const PATIENCE: u32 = 30;
const SHRINKING_PATIENCE: u32 = 1;

/// A run ends once it has found so many differences.
const MOST_DIFFERENCES: usize = 3;

#[test]
fn the_reference_evaluator_gives_the_answers_of_the_logic_cases() {
    let mut tally = Tally::default();
    // Tables have a reference of their own, in `tables`.
    let cases = case::below(&repository().join("tests/cases/logic")).into_iter();
    for mut case in cases.filter(|case| !case.path.ends_with("Tables.curry")) {
        case.goals.retain(|goal| goal.is_plain() && !goal.is_action);
        let texts: Vec<_> = case.goals.iter().map(|goal| goal.text.clone()).collect();
        on_large_stack(|| {
            let program = link(&case.path, &texts).unwrap_or_else(|errors| panic!("{errors}"));
            for (goal, linked) in case.goals.iter().zip(&program.goals) {
                let verdict = reference::evaluate(&program, linked, 10 * STEPS);
                let Ok(search) = verdict.map_err(|why| tally.skip(&why)) else { continue };
                let output = lines(&search).join("\n");
                assert!(goal.accepts_output(&output), "{} gives:\n{output}", goal.text);
                tally.judged += 1;
            }
        });
    }
    tally.require(Shares::CASES);
}

#[test]
fn generated_programs_give_the_values_of_the_reference_evaluator() {
    let (wanted, first_seed) = (setting("CURRYC_GOALS", 200), setting("CURRYC_SEED", 0));
    let (mut goals, mut with_several_values, mut values) = (0, 0, 0);
    let (mut generated, mut optimised) = (Tally::default(), Tally::default());
    let mut differences = Vec::new();
    let mut seeds = first_seed..;
    while (goals as u64) < wanted && differences.len() < MOST_DIFFERENCES {
        let seed = seeds.next().unwrap();
        on_large_stack(|| {
            let oracle = Oracle::consult(Sample::generate(seed, GOALS_PER_PROGRAM)).unwrap_or_else(
                |errors| panic!("the program of seed {seed} is refused:\n{errors}"),
            );
            generated.add(&oracle);
            goals += oracle.expected.len();
            with_several_values += oracle.expected.iter().filter(|it| it.values.len() > 1).count();
            values += oracle.expected.iter().map(|it| it.values.len()).sum::<usize>();
            let found = subjects(seed)
                .into_iter()
                .find_map(|it| Some((it.compare(&oracle, PATIENCE, &mut optimised).err()?, it)));
            if let Some((difference, subject)) = found {
                let whole = format!("{}/Seed{seed}.curry", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&whole, oracle.sample.source()).unwrap();
                eprintln!("shrinking {whole}, {subject:?}\n{}", difference.description);
                let report = format!("seed {seed}, {}", subject.shrink(oracle.sample, difference));
                eprintln!("{report}");
                differences.push(report);
            }
        });
        eprintln!(
            "seeds {first_seed} to {seed}: {goals} goals, {with_several_values} with several \
             values, {values} values, {} differences",
            differences.len()
        );
    }
    assert!(differences.is_empty(), "{} programs differ, as shown above", differences.len());
    generated.require(Shares::GENERATED);
    optimised.require(Shares::OPTIMISED);
    assert!(with_several_values * 4 > goals, "the generated goals are too dull to tell much");
}

/// Every strategy runs every program. Whether it is optimised and stressed changes with the seed.
fn subjects(seed: u64) -> Vec<Subject> {
    let run = |engine, level, strategy, stress| Subject::Run { engine, level, strategy, stress };
    let mut subjects = vec![
        Subject::OptimisedCore,
        run("--interpret", 0, "dfs", seed.is_multiple_of(2)),
        run("--interpret", 1, "dfs", !seed.is_multiple_of(2)),
    ];
    for (turn, strategy) in (seed..).zip(["bfs", "ids", "fair", "parallel"]) {
        subjects.push(run("--interpret", turn % 2, strategy, turn % 4 < 2));
    }
    if seed.is_multiple_of(COMPILED_EVERY) {
        let level = 1 - seed / COMPILED_EVERY % 2;
        for strategy in ["dfs", "bfs", "ids", "fair", "parallel"] {
            subjects.extend([false, true].map(|stress| run("", level, strategy, stress)));
        }
    }
    subjects
}

/// What is compared with the reference evaluator.
#[derive(Debug)]
enum Subject {
    /// The reference evaluator again, after the optimiser. Each value must keep its path, too.
    OptimisedCore,
    Run {
        engine: &'static str,
        level: u64,
        strategy: &'static str,
        stress: bool,
    },
}

struct Difference {
    /// The goal to keep, if one is to blame.
    goal: Option<String>,
    description: String,
}

impl Subject {
    /// `tally` counts the verdicts on optimised Core.
    fn compare(&self, oracle: &Oracle, seconds: u32, tally: &mut Tally) -> Result<(), Difference> {
        let Self::Run { engine, level, strategy, stress } = *self else {
            return compare_optimised(oracle, tally);
        };
        let flags = format!("{engine} -O{level} --search {strategy} --threads 3");
        let limits = format!("--timeout {seconds}s --max-memory 1G");
        let mut command =
            oracle.scratch.command(&format!("run {} {flags} {limits}", oracle.arguments()));
        let outcome = finish(command.envs(stress.then_some(("CURRY_STRESS", "1"))));

        let mut printed: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for line in outcome.stdout.lines() {
            printed.entry(Sample::goal_of(line)).or_default().push(line);
        }
        for (goal, search) in oracle.sample.goals().into_iter().zip(&oracle.expected) {
            let mut found = printed.remove(&Some(goal.clone())).unwrap_or_default();
            let mut search = search.clone();
            match strategy {
                "dfs" if !search.has_raced => {}
                "bfs" if !search.has_raced => search.values.sort_by_key(|value| value.path.len()),
                _ => {
                    search.values.sort_by(|a, b| a.line.cmp(&b.line));
                    found.sort_unstable();
                }
            }
            if found != lines(&search) {
                let ending = outcome.stderr.lines().last().unwrap_or_default();
                let description = format!(
                    "expected {:?}\n   found {found:?}\nstatus {:?} {ending}",
                    lines(&search),
                    outcome.status
                );
                return Err(Difference { goal: Some(goal), description });
            }
        }
        let all_have_values = oracle.expected.iter().all(|search| !search.values.is_empty());
        if printed.is_empty() && outcome.status == Some(if all_have_values { 0 } else { 3 }) {
            return Ok(());
        }
        Err(Difference { goal: None, description: outcome.to_string() })
    }

    fn shrink(&self, mut sample: Sample, mut difference: Difference) -> String {
        let goal = difference.goal.clone();
        let mut still_differs = |candidate: &Sample| {
            let oracle =
                Oracle::consult(candidate.clone()).ok().filter(|it| !it.expected.is_empty());
            oracle
                .and_then(|it| self.compare(&it, SHRINKING_PATIENCE, &mut Tally::default()).err())
                .map(|found| difference = found)
                .is_some()
        };
        let mut alone = sample.clone();
        alone.retain_goals(|name| goal.as_deref() == Some(name));
        if goal.is_some() && still_differs(&alone) {
            sample = alone;
        }
        let source = sample.shrink(still_differs).source();
        format!("{self:?}\n{source}\n{}\n", difference.description)
    }
}

fn compare_optimised(oracle: &Oracle, tally: &mut Tally) -> Result<(), Difference> {
    let whole = |description| Difference { goal: None, description };
    let mut program = oracle.program.clone();
    catch_unwind(AssertUnwindSafe(|| curryc_optimiser::optimise(&mut program)))
        .map_err(|_| whole("the optimiser panics".to_owned()))?;
    curryc_core::check(&program).map_err(|malformed| whole(malformed.to_string()))?;
    for (goal, expected) in program.goals.iter().zip(&oracle.expected) {
        match reference::evaluate(&program, goal, 10 * STEPS) {
            Err(why @ NoVerdict::Unsupported(_)) => tally.skip(&why),
            Ok(found) if found == *expected => tally.judged += 1,
            found => {
                let description = format!("expected {expected:?}\n   found {found:?}");
                return Err(Difference { goal: Some(goal.text.clone()), description });
            }
        }
    }
    Ok(())
}

fn lines(search: &Search) -> Vec<&str> {
    search.values.iter().map(|value| value.line.as_str()).collect()
}
