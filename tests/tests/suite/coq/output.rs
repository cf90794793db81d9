//! What `curryc coq` writes and says. None of this needs Coq.

use curryc_tests::large::joined;
use curryc_tests::{Scratch, repository};

use super::Project;

const COIN: &str = "coin :: Int\ncoin = 0 ? 1\n";

#[test]
fn a_model_reads_like_its_source() {
    let source = "\
data Tree a = Leaf | Node (Tree a) a (Tree a)

mirror :: Tree a -> Tree a
mirror Leaf         = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

element :: Tree a -> a
element (Node l x r) = element l ? x ? element r

gauss :: Int -> Int
gauss n = if n == 0 then 0 else n + gauss (n - 1)
";
    let scratch = Scratch::with(&[("Trees.curry", source)]);
    scratch.curryc("coq Trees.curry -o out").success();
    let model = scratch.read("out/Model/Trees.v");
    insta::assert_snapshot!(format!("{source}\n{}", model.split_once('\n').unwrap().1));
}

#[test]
fn what_has_no_model_gets_a_warning_at_its_place_and_the_rest_is_translated() {
    let source = std::fs::read_to_string(repository().join("tests/coq/LeftOut.curry")).unwrap();
    let scratch = Scratch::with(&[("LeftOut.curry", &source)]);
    insta::assert_snapshot!(scratch.curryc("coq LeftOut.curry -o out"));
    let model = scratch.read("out/Model/LeftOut.v");
    let defined: Vec<_> = model.lines().filter(|line| line.contains(" :: ")).collect();
    assert_eq!(defined, ["(** kept :: Kept *)"]);
}

#[test]
fn only_recursion_that_is_not_structural_takes_fuel() {
    let model = Project::of_sample("Recursion.curry").model();
    let sentences = model.split("\nDefinition ").flat_map(|text| text.split("\nFixpoint ")).skip(1);
    let headers: Vec<_> = sentences.map(|text| text.split_once(":=").unwrap().0).collect();
    assert!(headers.len() > 50, "{model}");
    for header in headers {
        assert_eq!(header.contains("(fuel : nat)"), header.starts_with("fuelled"), "{header}");
    }
}

#[test]
fn what_doubles_with_each_copy_is_left_out() {
    let values = joined(40, "", |i| format!("  f{} = both f{i} f{i}\n", i + 1));
    let wide = joined(60, " && ", |_| "b");
    let properties = joined(40, "", |i| format!("p{} b = p{i} ({wide})\n", i + 1));
    let source = format!(
        "import Test.Prop\nboth f g x = f (g x)\nvalue = f40 True where\n  f0 = id\n{values}p0 b = always b\n{properties}"
    );
    let scratch = Scratch::with(&[("Copies.curry", &source)]);
    let outcome = scratch.curryc("coq Copies.curry -o out");
    for name in ["value", "p3"] {
        let warning =
            format!("`{name}` is left out of the model: it would grow by more than the limit");
        assert!(outcome.stderr.contains(&warning), "{outcome}");
    }
    let model = scratch.read("out/Model/Copies.v");
    assert!(model.contains("Definition p2 ") && !model.contains("p40"));
}

#[test]
#[cfg(unix)]
fn the_name_of_a_file_stays_inside_its_comment() {
    let name = "a*) Axiom b : False. (* \"\n.curry";
    let scratch = Scratch::with(&[(name, COIN)]);
    let project = Project::of(&scratch.path(name));
    assert_eq!(project.module, "a___Axiom_b___False_______");
    let title = "(** A model of the Curry module a* ) Axiom b : False. ( * ''. *)";
    assert_eq!(project.model().lines().nth(1), Some(title));
}

#[test]
fn regenerating_keeps_the_users_files_and_lines() {
    let proof = "Lemma mine : True. Proof. exact I. Qed.\n";
    let files = [("Coin.curry", COIN), ("out/Proofs.v", proof), ("out/Model/Mine.v", proof)];
    let scratch = Scratch::with(&files);
    scratch.curryc("coq Coin.curry -o out").success();
    let listing = format!("{}# mine\nProofs.v", scratch.read("out/_CoqProject"));
    scratch.write("out/_CoqProject", &listing);
    let written = || scratch.path("out/Library/Free.v").metadata().unwrap().modified().unwrap();
    let before = written();

    scratch.write("Coin.curry", format!("{COIN}\ntwo = (coin, coin)\n"));
    scratch.curryc("coq Coin.curry -o out").success();
    assert!(scratch.read("out/Model/Coin.v").contains("Definition two "));
    assert_eq!(scratch.read("out/_CoqProject"), listing);
    assert_eq!([scratch.read("out/Proofs.v"), scratch.read("out/Model/Mine.v")], [proof, proof]);
    assert_eq!(written(), before);

    scratch.write("my file-2.curry", COIN);
    scratch.curryc("coq 'my file-2.curry' -o out").success();
    let added = "Model/my_file_2_imports.v\nModel/my_file_2.v\n";
    assert_eq!(scratch.read("out/_CoqProject").replace(added, ""), listing);
    assert!(scratch.read("out/Model/Coin.v").contains("Definition two "));
}

#[test]
fn a_generated_file_that_was_edited_is_not_replaced() {
    let scratch = Scratch::with(&[("Coin.curry", COIN)]);
    scratch.curryc("coq Coin.curry -o out").success();
    let edited = scratch.read("out/Model/Coin.v") + "Lemma mine : True. Proof. exact I. Qed.\n";
    scratch.write("out/Model/Coin.v", &edited);
    let imports = scratch.read("out/Model/Coin_imports.v");

    scratch.write("Coin.curry", "coins = map not [True ? False]\n");
    insta::assert_snapshot!(scratch.curryc("coq Coin.curry -o out").failure(1), @"
    error: will not replace `out/Model/Coin.v`: it is not as curryc wrote it
     |
     = help: keep proofs in files of their own, and move or delete this one
    ");
    assert_eq!(scratch.read("out/Model/Coin.v"), edited);
    assert_eq!(scratch.read("out/Model/Coin_imports.v"), imports);
}

#[test]
fn nothing_is_written_for_a_wrong_program_or_a_wrong_folder() {
    let scratch = Scratch::with(&[("Wrong.curry", "one = two\n"), ("Coin.curry", COIN)]);
    assert!(scratch.curryc("coq Wrong.curry -o out").failure(1).contains("Wrong.curry:1:7"));
    assert!(!scratch.path("out").exists());
    let refusal = scratch.curryc("coq Coin.curry -o Wrong.curry").failure(1);
    assert!(refusal.contains("will not write to `Wrong.curry`: it is not a folder"), "{refusal}");
    assert!(scratch.curryc("coq Coin.curry").failure(2).contains("--output <FOLDER>"));
}

#[test]
fn modules_whose_names_are_spelt_alike_get_files_of_their_own() {
    let modules = [("A/B", "A.B"), ("A_B", "A_B"), ("A_B_imports", "A_B_imports")];
    let scratch = Scratch::with(&[]);
    for (path, name) in modules {
        scratch.write(&format!("{path}.curry"), format!("module {name} where\n{COIN}"));
    }
    for (path, _) in modules.iter().chain(modules.iter().rev()) {
        scratch.curryc(&format!("coq {path}.curry -o out")).success();
    }
    for (file, name) in [("A_B", "A.B"), ("A_B_2", "A_B"), ("A_B_imports_2", "A_B_imports")] {
        let title = format!("(** A model of the Curry module {name}. *)");
        assert_eq!(scratch.read(&format!("out/Model/{file}.v")).lines().nth(1), Some(&*title));
    }
    assert_eq!(scratch.read("out/_CoqProject").matches("Model/").count(), 6);
}

#[test]
fn a_keyword_of_rocq_is_no_name_in_a_model() {
    let scratch = Scratch::with(&[("Words.curry", "is :: a -> a\nis x = x\nrest (_ : is) = is\n")]);
    let model = Project::of(&scratch.path("Words.curry")).model();
    let code = model.lines().filter(|line| !line.starts_with("(*"));
    assert!(code.flat_map(|line| line.split([' ', '(', ')'])).all(|word| word != "is"), "{model}");
    assert!(model.contains("Definition is_ "));
}

#[test]
fn new_files_of_the_library_are_listed_before_those_that_need_them() {
    let scratch = Scratch::with(&[("Coin.curry", COIN)]);
    scratch.curryc("coq Coin.curry -o out").success();
    let listing = scratch.read("out/_CoqProject") + "Proofs.v\n";
    scratch.write("out/_CoqProject", listing.replace("Library/Fuel.v\n", ""));
    scratch.curryc("coq Coin.curry -o out").success();
    assert_eq!(scratch.read("out/_CoqProject"), listing);
}

#[test]
fn of_the_thesis_examples_only_main_is_left_out() {
    let models = ["Coins", "Dice", "RandomStrings", "SecretSanta", "WetGrass"];
    let names = models.map(|name| format!("probability/{name}"));
    for name in names.iter().map(String::as_str).chain(["sorting/Permutations"]) {
        let file = repository().join(format!("examples/{name}.curry"));
        let said = Project::of(&file).outcome.stderr;
        let warnings: Vec<_> = said.lines().filter(|line| line.starts_with("warning")).collect();
        assert_eq!(warnings, ["warning: `main` is left out of the model: it uses IO"], "{file:?}");
    }
}

#[test]
fn what_only_serves_proofs_takes_no_name_from_a_program() {
    let source =
        "data T = T Int | T_below\nloop n = loop (n :: T)\nloop_unfold = True\nto_list = True\n";
    let scratch = Scratch::with(&[("Aids.curry", source)]);
    let model = Project::of(&scratch.path("Aids.curry")).model();
    for line in
        ["| T_below.", "Definition loop_unfold ", "Definition to_list ", "Lemma loop_unfold_ "]
    {
        assert!(model.contains(line), "{line} is not in\n{model}");
    }
}
