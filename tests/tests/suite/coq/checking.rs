//! Coq accepts whatever `curryc coq` writes.

use curryc_tests::Scratch;

use super::{Project, programs_in};

fn assert_all_accepted(folder: &str) {
    let programs = programs_in(folder);
    assert!(!programs.is_empty());
    let fault = |file: &std::path::PathBuf| {
        let project = Project::of(file);
        let checked = match project.outcome.status {
            Some(0) => project.check(),
            _ => Err(project.outcome.to_string()),
        };
        Some(format!("{}: {}", file.display(), checked.err()?))
    };
    let faults: Vec<_> = programs.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_models_of_the_language_cases() {
    assert_all_accepted("tests/cases/language");
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_models_of_the_library_cases() {
    assert_all_accepted("tests/cases/library");
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_models_of_the_probability_examples() {
    assert_all_accepted("examples/probability");
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_what_is_left_when_most_is_left_out() {
    Project::of_sample("LeftOut.curry").check().unwrap();
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_a_module_of_any_name() {
    for name in ["Set", "Curry", "CallTime", "List", "Z", "Effects", "2 b"] {
        let file = format!("{name}.curry");
        let scratch = Scratch::with(&[(&file, "bits = map (+ 1) [0 ? 1 :: Int]\n")]);
        let project = Project::of(&scratch.path(&file));
        project.check().unwrap();
        let goal = "values (normal (bits supply) >>= fun _ => pure tt) = [tt; tt]";
        let module = &project.module;
        let imports = format!(
            "From Curry.Model Require Import {module}. Import Curry.Model.{module}.CallTime."
        );
        project.prove(&format!("{imports} Goal {goal}. reflexivity. Qed.")).success();
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_long_literal_is_accepted_or_left_out() {
    let list = |length| format!("{:?}", vec![7; length]);
    let definitions = [("fits", 1900), ("tooLong", 50_000)].map(|(name, length)| {
        format!("{name} = ({} :: [Int], {:?})\n", list(length), "a".repeat(length))
    });
    let scratch = Scratch::with(&[("Long.curry", &definitions.concat())]);
    let project = Project::of(&scratch.path("Long.curry"));
    assert!(project.outcome.stderr.contains("`tooLong` is left out"));
    assert!(project.model().contains("Definition fits"));
    project.check().unwrap();
}
