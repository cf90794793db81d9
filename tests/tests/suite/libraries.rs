//! What holds of the bundled libraries as a whole, and the pictures that the manual shows of them.

use std::fs;
use std::path::{Path, PathBuf};

use curryc_tests::{Scratch, curryc, finish, repository};
use walkdir::WalkDir;

fn library_files() -> Vec<PathBuf> {
    let entries = WalkDir::new(repository().join("compiler/lib")).into_iter().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect()
}

/// The names that a top-level signature, type or class declares.
fn declared(line: &str) -> Vec<&str> {
    let keywords = ["external data ", "data ", "newtype ", "type ", "class "];
    match keywords.iter().find_map(|keyword| line.strip_prefix(keyword)) {
        Some(head) => {
            head.rsplit("=> ").next().into_iter().flat_map(|head| head.split(' ').next()).collect()
        }
        None if line.starts_with([' ', '-']) => Vec::new(),
        None => {
            line.split_once(" :: ").map_or(Vec::new(), |(names, _)| names.split(", ").collect())
        }
    }
}

fn undocumented_exports(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let header = text.split_once("\nmodule ").and_then(|(_, rest)| rest.split_once(" where\n"));
    let exports: Vec<_> = header.expect("a module header").0.split([',', ' ', '\n']).collect();
    let is_exported = |name: &&str| {
        let bare = |item: &str| item.trim_matches(['(', ')']).to_owned();
        exports.iter().any(|item| bare(item) == bare(name))
    };
    let lines: Vec<_> = text.lines().collect();
    let bare_lines = lines.windows(2).filter(|pair| !pair[0].starts_with("--- "));
    let names = bare_lines.flat_map(|pair| declared(pair[1])).filter(is_exported);
    names.map(|name| format!("{name} in {}", file.display())).collect()
}

#[test]
fn every_export_has_a_doc_comment() {
    let missing: Vec<_> =
        library_files().iter().flat_map(|file| undocumented_exports(file)).collect();
    assert_eq!(missing, [""; 0]);

    let scratch = Scratch::with(&[(
        "A.curry",
        "\nmodule A (f, (+), T (..)) where\n\n--- F.\nf :: T\n\ng, (+) :: T\n\ndata T",
    )]);
    assert_eq!(undocumented_exports(&scratch.path("A.curry")).len(), 2);
}

#[test]
fn the_distribution_names_the_versions_of_the_workspace() {
    let scratch = Scratch::with(&[("A.curry", "import Curry.Compiler.Distribution")]);
    let versions = scratch.curryc(
        "run A.curry --interpret \
         -e '[curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion]' \
         -e '[curryRuntimeMajorVersion, curryRuntimeMinorVersion]'",
    );
    let expected =
        format!("[{}]\n[{}]\n", env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
    assert_eq!(versions.success(), expected.replace('.', ","));
}

#[test]
fn a_file_that_is_left_open_is_written_however_the_program_ends() {
    let source = "import System.IO\nimport System.Process\n\
        leave path end = openFile path WriteMode >>= (`hPutStr` \"kept\") >> end";
    let scratch = Scratch::with(&[("A.curry", source)]);
    for (end, status) in [("return ()", 0), ("exitWith 7", 7), ("error \"\"", 1)] {
        let goal = format!("leave \"{status}\" ({end} :: IO ())");
        let outcome = scratch.curryc(&format!("run A.curry --interpret -e '{goal}'"));
        assert_eq!(outcome.status, Some(status), "{outcome}");
        assert_eq!(scratch.read(&status.to_string()), "kept");
    }
}

fn assert_picture(name: &str, example: &str, arguments: &[&str]) {
    let example = repository().join("examples").join(example);
    let drawn = finish(curryc().args(["run", "--interpret"]).arg(example).args(arguments));
    let kept = fs::read_to_string(repository().join("docs/pictures").join(name)).unwrap();
    assert_eq!(drawn.success(), kept, "{name} is the output of {arguments:?}");
}

#[test]
fn the_pictures_are_what_the_examples_draw() {
    for sort in ["insertion", "selection", "bubble", "quick", "merge"] {
        let arguments = ["--tree=svg", "-e", &format!("{sort}Sort bothWays [1, 2, 3]")];
        assert_picture(&format!("{sort}-sort.svg"), "sorting/Permutations.curry", &arguments);
    }
    let goal = "putStr (histogramSvg \"The sum of three dice\" (pips 3))";
    assert_picture("three-dice.svg", "probability/Dice.curry", &["-e", goal]);
    let arguments = ["--tree=svg", "--tree-unpruned", "-e", "let x = 42 ? 43 in x + x"];
    assert_picture("call-time-choice.svg", "probability/Dice.curry", &arguments);
}

#[test]
fn an_import_of_a_solver_that_is_not_there_says_what_is() {
    let scratch = Scratch::with(&[("Old.curry", "import CLPFD\nimport CLP.R\n")]);
    let refusal = scratch.curryc("check Old.curry").failure(1);
    assert!(refusal.contains("help: import `CLP.FD`"), "{refusal}");
    assert!(refusal.contains("help: curryc has no solver for real numbers"), "{refusal}");
}
