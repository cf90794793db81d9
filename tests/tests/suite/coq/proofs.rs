//! Proofs about generated models: those of the example, of the manual, and of the tests.

use std::process::Command;

use curryc_tests::{Scratch, finish, repository};

use super::Project;

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

/// Requires that each theorem of `proofs` is proved, from nothing but functional extensionality.
fn assert_proved(project: &Project, proofs: &str) {
    let theorems = proofs.lines().filter_map(|line| line.trim_start().strip_prefix("Theorem "));
    let theorems: Vec<_> = theorems.filter_map(|rest| rest.split(' ').next()).collect();
    let questions: String =
        theorems.iter().map(|name| format!("Print Assumptions {name}.\n")).collect();
    project.check().unwrap();
    let answers =
        project.prove(&format!("{proofs}\nSet Printing Width 1000.\n{questions}")).success();
    let is_answer = |line: &&str| ["Axioms:", "Closed under the global context"].contains(line);
    assert!(!theorems.is_empty() && answers.lines().filter(is_answer).count() == theorems.len());
    let others =
        answers.lines().skip_while(|line| !is_answer(line)).filter(|line| !is_answer(line));
    for line in others.filter(|line| !line.starts_with(' ')) {
        assert!(line.starts_with("functional_extensionality_dep"), "{answers}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn the_theorems_of_the_example_need_only_functional_extensionality() {
    let project = Project::of(&repository().join("examples/proofs/Laws.curry"));
    assert_eq!(project.outcome.stderr, "");
    assert_proved(&project, &read("examples/proofs/Proofs.v"));
}

#[test]
#[ignore = "needs Coq"]
fn the_example_builds_with_coqs_own_tools() {
    let scratch = Scratch::with(&[]);
    for name in ["Laws.curry", "Proofs.v", "_CoqProject"] {
        scratch.write(name, read(&format!("examples/proofs/{name}")));
    }
    scratch.curryc("coq Laws.curry -o .").success();
    assert_eq!(scratch.read("_CoqProject"), read("examples/proofs/_CoqProject"));
    let script = "coq_makefile -f _CoqProject -o Makefile && make";
    finish(Command::new("sh").args(["-c", script]).current_dir(scratch.folder())).success();
    assert!(scratch.path("Proofs.vo").exists());
}

#[test]
#[ignore = "needs Coq"]
fn the_proofs_of_the_manual_hold() {
    let page = read("docs/coq.md");
    let blocks =
        |language| page.split(language).skip(1).map(|rest| rest.split("```").next().unwrap());
    let scratch = Scratch::with(&[("Trees.curry", blocks("```curry\n").next().unwrap())]);
    let project = Project::of(&scratch.path("Trees.curry"));
    let (proofs, excerpts): (Vec<_>, Vec<_>) =
        blocks("```coq\n").partition(|block| block.starts_with("(* Proofs.v"));
    for excerpt in excerpts {
        assert!(project.model().contains(excerpt), "the model lacks\n{excerpt}");
    }
    assert_proved(&project, &proofs.concat());
}

#[test]
#[ignore = "needs Coq"]
fn true_properties_can_be_proved_and_a_false_one_refuted() {
    assert_proved(&Project::of_sample("Properties.curry"), &read("tests/coq/Properties.v"));
}

#[test]
#[ignore = "needs Coq"]
fn the_induction_principles_give_a_hypothesis_for_each_part() {
    assert_proved(&Project::of_sample("Types.curry"), &read("tests/coq/Types.v"));
}

#[test]
fn nothing_is_admitted_and_no_check_is_switched_off() {
    let project = Project::of(&repository().join("examples/proofs/Laws.curry"));
    let listing = project.scratch.read("_CoqProject");
    let generated =
        listing.lines().filter(|line| line.ends_with(".v")).map(|file| project.scratch.read(file));
    let texts: Vec<_> = generated.chain([read("examples/proofs/Proofs.v")]).collect();
    assert!(texts.len() > 3);
    for word in
        ["Admitted", "admit", "Axiom", "Parameter", "Conjecture", "Checking", "bypass_check"]
    {
        assert!(texts.iter().all(|text| !text.contains(word)), "{word}");
    }
}
