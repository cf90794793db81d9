//! Runs the goals in `tests/cases/` and `examples/`: one test for each file and each [`Way`].

use std::process::{Command, ExitCode};

use curryc_tests::case::{self, Case};
use curryc_tests::{Scratch, finish, repository};
use libtest_mimic::{Arguments, Failed, Trial};

#[derive(Clone, Copy)]
enum Way {
    Compiled,
    Interpreted,
    Unoptimised,
    /// With a collection at every poll.
    Stressed,
}

const WAYS: [(&str, Way); 4] = [
    ("compiled", Way::Compiled),
    ("interpreted", Way::Interpreted),
    ("unoptimised", Way::Unoptimised),
    ("stressed", Way::Stressed),
];

fn main() -> ExitCode {
    let folders = ["tests/cases", "examples"].map(|folder| repository().join(folder));
    let mut trials = Vec::new();
    for case in folders.iter().flat_map(|folder| case::below(folder)) {
        let file = case.path.strip_prefix(repository()).unwrap_or(&case.path).display().to_string();
        if !case.rejected_lines.is_empty() {
            trials.push(Trial::test(format!("refused::{file}"), move || is_refused(&case)));
            continue;
        }
        for (name, way) in WAYS {
            let case = case.clone();
            trials.push(Trial::test(format!("{name}::{file}"), move || holds(&case, way)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn is_refused(case: &Case) -> Result<(), Failed> {
    Ok(case.judge_refusal(&finish(curryc_tests::curryc().arg("check").arg(&case.path)))?)
}

fn holds(case: &Case, way: Way) -> Result<(), Failed> {
    let scratch = Scratch::with(&[]);
    let faults = match way {
        Way::Compiled => compiled(case, &scratch)?,
        Way::Interpreted => case.interpret(|| scratch.command("run --interpret")),
        Way::Unoptimised => case.interpret(|| scratch.command("run --interpret -O0")),
        Way::Stressed => case.interpret(|| {
            let mut command = scratch.command("run --interpret");
            command.env("CURRY_STRESS", "1");
            command
        }),
    };
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

/// One executable holds all the goals, and runs each in a process of its own: once plainly, and
/// once with a collection at every poll.
fn compiled(case: &Case, scratch: &Scratch) -> Result<Vec<String>, Failed> {
    let program = scratch.path(&format!("program{}", std::env::consts::EXE_SUFFIX));
    let mut build = scratch.command("build -o");
    build.arg(&program).arg(&case.path);
    let built = finish(build.args(case.goals.iter().flat_map(|goal| ["-e", &goal.text])));
    if built.status != Some(0) {
        return Err(format!("the build failed with {built}").into());
    }
    let runs = (1..).zip(&case.goals).flat_map(|goal| [(goal, "0"), (goal, "1")]);
    let faults = runs.filter_map(|((number, goal), stress)| {
        let mut command = Command::new(&program);
        command
            .current_dir(scratch.folder())
            .env("CURRY_OPTIONS", format!("--goal={number} --no-explain"));
        let fault = case.run_alone(goal, command.env("CURRY_STRESS", stress))?;
        Some(format!("with CURRY_STRESS={stress}, {fault}"))
    });
    Ok(faults.collect())
}
