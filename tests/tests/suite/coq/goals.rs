//! The model is the language: a goal has the same values inside Coq as under `curryc run`.
//!
//! Each goal is added to its file as `show $!! goal`. Coq evaluates that under call-time choice, and
//! its strings must be the lines that `curryc run` prints, in the same order.

use std::path::Path;

use curryc_tests::case::{Case, Goal};
use curryc_tests::{Scratch, curryc, finish};

use super::{Project, programs_in};

/// `line` says how a branch ended. `run` gives a goal fuel and a supply, if it takes them.
const PREAMBLE: &str = r#"
Set Printing Width 1000000.
#[local] Existing Instance Searching.
Definition coq_test_line (outcome : Outcome String.string) : String.string :=
  match outcome with Found text => text | Raised _ => "<error>" | OutOfFuel => "<no fuel>" end%string.
Definition coq_test_lines (goal : @Free Searching (List BinNums.N)) : String.string :=
  String.concat "<line>" (Coq.Lists.List.map coq_test_line (outcomes (to_string goal))).
Ltac run goal :=
  first [ exact (goal 300%nat supply) | exact (goal 300%nat) | exact (goal supply) | exact goal ].
"#;

#[test]
#[ignore = "needs Coq"]
fn the_goals_of_the_thesis_have_the_same_values_in_coq() {
    assert!(compare_all("tests/cases/thesis") >= 40);
}

#[test]
#[ignore = "needs Coq"]
fn the_goals_of_the_logic_cases_have_the_same_values_in_coq() {
    assert!(compare_all("tests/cases/logic") >= 40);
}

#[test]
#[ignore = "needs Coq"]
fn each_goal_of_the_awkward_programs_has_the_same_values_in_coq() {
    let goals = programs_in("tests/coq").into_iter().map(|file| Case::read(file).goals.len());
    assert_eq!(compare_all("tests/coq"), goals.sum::<usize>());
}

/// The number of goals that have a model, all of which agree.
fn compare_all(folder: &str) -> usize {
    let mut faults = Vec::new();
    let compared = programs_in(folder).iter().map(|file| compare(file, &mut faults)).sum();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{compared} goals of {folder} agree");
    compared
}

fn compare(file: &Path, faults: &mut Vec<String>) -> usize {
    let mut goals = Case::read(file.to_owned()).goals;
    goals.retain(|goal| goal.flags.is_empty() && goal.error.is_none() && !goal.is_action);
    let project = translate_with(file, &mut goals);
    if let Err(fault) = project.check() {
        faults.push(format!("{}: {fault}", file.display()));
        return 0;
    }
    let model = project.model();
    goals.retain(|goal| model.contains(&format!("Definition {} ", name(goal))));
    let evaluations = goals
        .iter()
        .map(|goal| format!("Eval lazy in coq_test_lines ltac:(run {}).\n", name(goal)));
    let imports = format!("From Curry.Model Require Import {}. Import CallTime.", project.module);
    let printed = project.prove(&format!("{imports}{PREAMBLE}{}", evaluations.collect::<String>()));
    let printed = printed.success();
    let results: Vec<_> =
        printed.lines().filter_map(|line| line.strip_prefix("     = \"")).collect();
    assert_eq!(results.len(), goals.len(), "{printed}");
    for (goal, result) in goals.iter().zip(results) {
        let in_coq =
            result.trim_end_matches("%string").strip_suffix('"').unwrap().replace("\"\"", "\"");
        let expected = run(file, goal).join("<line>");
        if in_coq != expected {
            faults.push(format!(
                "{}:{}: Coq has {in_coq}, not {expected}",
                file.display(),
                goal.line
            ));
        }
    }
    goals.len()
}

fn name(goal: &Goal) -> String {
    format!("goalOfLine{}", goal.line)
}

/// Drops the goals that cannot be shown by `show`, such as those of an ambiguous type.
fn translate_with(file: &Path, goals: &mut Vec<Goal>) -> Project {
    let source = std::fs::read_to_string(file).unwrap();
    let file_name = file.file_name().unwrap().to_str().unwrap();
    loop {
        let definitions = goals.iter().map(|goal| {
            format!("\n{} = Prelude.show Prelude.$!! goal where goal = {}", name(goal), goal.text)
        });
        let text = format!("{}{}\n", source.trim_end(), definitions.collect::<String>());
        let scratch = Scratch::with(&[(file_name, &text)]);
        let project = Project::importing(&scratch.path(file_name), file.parent().unwrap());
        if project.outcome.status == Some(0) {
            return project;
        }
        let (mut line, count) = (source.trim_end().lines().count(), goals.len());
        goals.retain(|_| {
            line += 1;
            !project.outcome.stderr.contains(&format!("{file_name}:{line}:"))
        });
        assert!(goals.len() < count, "{}", project.outcome);
    }
}

/// The lines that `curryc run` prints, and a last one if it stops with an error.
fn run(file: &Path, goal: &Goal) -> Vec<String> {
    let outcome = finish(curryc().args(["run", "--interpret", "-e", &goal.text]).arg(file));
    let error = (outcome.status == Some(1)).then_some("<error>");
    outcome.stdout.lines().chain(error).map(String::from).collect()
}
