//! Each goal is optimised alone. Beside others, their choices would make the analyses careful.

use curryc::session::on_large_stack;
use curryc_core::Program;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, STEPS, Shares, Tally, setting};
use curryc_tests::reference::{self, NoVerdict, Search};
use curryc_tests::{Scratch, case, link, repository};

use super::optimised;

/// The values, the path of each, and the number of forks must all stay.
fn assert_same_search(
    program: &Program,
    goal: usize,
    expected: &Search,
    source: &str,
    tally: &mut Tally,
) {
    let alone = optimised(Program { goals: vec![program.goals[goal].clone()], ..program.clone() });
    match reference::evaluate(&alone, &alone.goals[0], 10 * STEPS) {
        Err(why @ NoVerdict::Unsupported(_)) => tally.skip(&why),
        found => {
            assert_eq!(found.as_ref(), Ok(expected), "in {source}:\n{alone}");
            tally.judged += 1;
        }
    }
}

#[test]
fn each_rewrite_keeps_the_search_tree() {
    let mut tally = Tally::default();
    for file in ["optimiser/Rewrites.curry", "logic/TrapsOfRewriting.curry"] {
        let case = case::Case::read(repository().join("tests/cases").join(file));
        let goals: Vec<_> = case.goals.iter().map(|goal| goal.text.clone()).collect();
        on_large_stack(|| {
            let program = link(&case.path, &goals).unwrap_or_else(|errors| panic!("{errors}"));
            for (number, goal) in program.goals.iter().enumerate() {
                let expected = reference::evaluate(&program, goal, 5 * STEPS);
                let expected = expected.unwrap_or_else(|why| panic!("{}: {why:?}", goal.text));
                assert_same_search(&program, number, &expected, file, &mut tally);
            }
        });
    }
    tally.require(Shares::OPTIMISED);
}

#[test]
fn actions_and_errors_keep_their_order() {
    let case = case::Case::read(repository().join("tests/cases/optimiser/Actions.curry"));
    let scratch = Scratch::with(&[]);
    for goal in &case.goals {
        let mut command = scratch.command("run --interpret");
        assert_eq!(case.run_alone(goal, command.arg(&case.path).args(["-e", &goal.text])), None);
    }
}

/// `CURRYC_GOALS` and `CURRYC_SEED` work as in the differential test.
#[test]
fn generated_goals_keep_their_search_trees() {
    let wanted = setting("CURRYC_GOALS", 60);
    let (mut generated, mut optimised) = (Tally::default(), Tally::default());
    for seed in setting("CURRYC_SEED", 0).. {
        on_large_stack(|| {
            let oracle = Oracle::consult(Sample::generate(seed, 30));
            let oracle =
                oracle.unwrap_or_else(|errors| panic!("seed {seed} is refused:\n{errors}"));
            generated.add(&oracle);
            let source = format!("seed {seed}");
            for (number, expected) in oracle.expected.iter().enumerate() {
                assert_same_search(&oracle.program, number, expected, &source, &mut optimised);
            }
        });
        if generated.judged as u64 >= wanted || generated.judged == 0 {
            break;
        }
    }
    generated.require(Shares::GENERATED);
    optimised.require(Shares::OPTIMISED);
}

#[test]
fn every_stage_leaves_well_formed_core() {
    for case in case::below(&repository().join("tests/cases/language")) {
        let goals: Vec<_> = case.goals.iter().map(|goal| goal.text.clone()).collect();
        on_large_stack(|| {
            let program = optimised(link(&case.path, &goals).unwrap_or_else(|it| panic!("{it}")));
            assert_eq!(program.goals.len(), goals.len());
        });
    }
}
