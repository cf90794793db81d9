//! Proofs about generated models: those of the example, of the manual, and of the tests.

use std::process::Command;

use curryc_tests::{Scratch, finish, repository};

use super::Project;

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

/// Requires that each theorem of `proofs` is proved, from nothing but functional extensionality.
fn assert_proved(project: &Project, proofs: &str) {
    project.check().unwrap();
    assert_no_axioms(proofs, &project.prove(&asking_for_assumptions(proofs)).success());
}

fn theorems(proofs: &str) -> impl Iterator<Item = &str> {
    let rests = proofs.lines().filter_map(|line| line.trim_start().strip_prefix("Theorem "));
    rests.filter_map(|rest| rest.split(' ').next())
}

fn asking_for_assumptions(proofs: &str) -> String {
    let questions: String =
        theorems(proofs).map(|name| format!("Print Assumptions {name}.\n")).collect();
    format!("{proofs}\nSet Printing Width 1000.\n{questions}")
}

fn assert_no_axioms(proofs: &str, answers: &str) {
    let is_answer = |line: &&str| ["Axioms:", "Closed under the global context"].contains(line);
    let count = theorems(proofs).count();
    assert!(count > 0 && answers.lines().filter(is_answer).count() == count, "{answers}");
    let others =
        answers.lines().skip_while(|line| !is_answer(line)).filter(|line| !is_answer(line));
    for line in others.filter(|line| !line.starts_with(' ') && !line.starts_with("COQC ")) {
        assert!(line.starts_with("functional_extensionality_dep"), "{answers}");
    }
}

/// The modules that `examples/proofs` is about, from that folder.
const EXAMPLES: [&str; 6] =
    ["Laws", "Counting", "Pruning", "Chances", "../sorting/Sorts", "../sorting/Permutations"];

fn example_proofs() -> Vec<String> {
    let listing = read("examples/proofs/_CoqProject");
    listing.lines().filter(|line| line.ends_with("Proofs.v")).map(String::from).collect()
}

#[test]
#[ignore = "needs Coq"]
fn the_examples_build_with_coqs_own_tools_and_need_only_functional_extensionality() {
    let scratch = Scratch::with(&[("_CoqProject", &read("examples/proofs/_CoqProject"))]);
    for module in EXAMPLES {
        let file = repository().join(format!("examples/proofs/{module}.curry"));
        finish(scratch.command("coq -o .").arg(file)).success();
    }
    assert_eq!(scratch.read("_CoqProject"), read("examples/proofs/_CoqProject"));
    let proofs = example_proofs().into_iter().map(|name| {
        let text = read(&format!("examples/proofs/{name}"));
        scratch.write(&name, asking_for_assumptions(&text));
        text
    });
    let proofs: String = proofs.collect();
    let script = "coq_makefile -f _CoqProject -o Makefile && make -s";
    let built = finish(Command::new("sh").args(["-c", script]).current_dir(scratch.folder()));
    assert_no_axioms(&proofs, &built.success());
}

#[test]
#[ignore = "needs Coq"]
fn proofs_written_for_the_first_release_still_hold() {
    let project = Project::of(&repository().join("examples/proofs/Laws.curry"));
    assert_eq!(project.outcome.stderr, "");
    assert_proved(&project, &read("tests/coq/Released.v"));
}

#[test]
#[ignore = "needs Coq"]
fn the_operations_of_pflp_keep_their_arguments() {
    let source = "import PFLP\nimport PFLP.Inference\n\
        one = uniform [True]\nother d = merge (observe id (not <$> d))\nsure = certainly ()\n";
    let scratch = Scratch::with(&[("Kept.curry", source)]);
    let proofs = "From Curry.Model Require Import Kept. Import CallTime.
        Theorem kept fuel s d : exists f g,
          other fuel s d = merge fuel Ord_Bool s.[1] (observe fuel s.[2] f (op_lt_dollar_gt Functor_Dist s.[3] g d))
          /\\ sure fuel s = certainly fuel s (pure tt)
          /\\ one fuel s = uniform fuel s (list_of [pure true]).
        Proof. do 2 eexists. repeat split. Qed.";
    assert_proved(&Project::of(&scratch.path("Kept.curry")), proofs);
}

#[test]
#[ignore = "needs Coq"]
fn the_tactics_work_on_awkward_programs() {
    assert_proved(&Project::of_sample("Tactics.curry"), &read("tests/coq/Tactics.v"));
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
    let proofs = example_proofs().into_iter().map(|name| read(&format!("examples/proofs/{name}")));
    let texts: Vec<_> = generated.chain(proofs).collect();
    assert!(texts.len() > 3);
    for word in
        ["Admitted", "admit", "Axiom", "Parameter", "Conjecture", "Checking", "bypass_check"]
    {
        assert!(texts.iter().all(|text| !text.contains(word)), "{word}");
    }
}
