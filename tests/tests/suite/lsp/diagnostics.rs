//! Diagnostics: from buffers, across modules, and in spite of other errors.

use curryc_tests::editor::Editor;
use curryc_tests::{Scratch, case, finish, repository};
use serde_json::{Value, json};

use super::NONE;

const MAIN: &str = "import Middle\nmain = putStrLn (twice 'a')\n";
const MIDDLE: &str = "module Middle (module Base) where\nimport Base\n";
const BASE: &str = "module Base where\ntwice :: a -> [a]\ntwice x = [x, x]\n";
const FILES: [(&str, &str); 3] =
    [("Base.curry", BASE), ("Middle.curry", MIDDLE), ("Main.curry", MAIN)];

#[test]
fn an_unsaved_change_reaches_the_modules_that_rest_on_it() {
    let mut editor = Editor::with(&FILES);
    editor.open("Main.curry", MAIN);
    assert_eq!(editor.messages("Main.curry"), NONE);
    editor.replace("Base.curry", "a -> [a]", "Int -> [Int]");
    assert_eq!(editor.messages("Base.curry"), NONE);
    assert!(editor.messages("Main.curry").iter().any(|it| it.starts_with("'a': ")));
    editor.replace("Base.curry", "Int -> [Int]\ntwice x = [x, x]", "a -> [a]\ntwice x = [x, ");
    assert_eq!(editor.messages("Main.curry"), ["Middle: the module `Base` has errors"]);
    assert!(editor.ask("hover", "Main.curry", "‸twice").to_string().contains("Char -> String"));
    editor.close("Base.curry");
    assert_eq!(editor.messages("Main.curry"), NONE);
    assert_eq!(editor.scratch.read("Base.curry"), BASE);
}

#[test]
fn closed_files_show_what_an_edit_has_broken() {
    let mut editor = Editor::with(&FILES);
    editor.set("Base.curry", &BASE.replace("twice", "double"));
    assert_eq!(editor.messages("Main.curry"), ["twice: `twice` is not defined"]);
    editor.set("Base.curry", BASE);
    assert_eq!(editor.messages("Main.curry"), NONE);
}

#[test]
fn files_on_disk_may_come_change_and_go() {
    let mut editor = Editor::with(&[("Main.curry", "import Base\nmain = twice 1\n")]);
    let touch = |editor: &mut Editor| {
        editor.replace("Main.curry", "\n", " \n");
        editor.messages("Main.curry")
    };
    assert_eq!(editor.messages("Main.curry"), ["Base: there is no module `Base`"]);
    editor.scratch.write("Base.curry", BASE);
    assert_eq!(touch(&mut editor), NONE);
    editor.scratch.write("Base.curry", format!("{BASE}wrong = not 'a'\n"));
    assert_eq!(touch(&mut editor), ["Base: the module `Base` has errors"]);
    assert!(editor.messages("Base.curry")[0].starts_with("'a': "));
    editor.scratch.write("Base.curry", "module Base where\nimport Main\n");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(
        editor.diagnostics("Main.curry")[0]["message"]
            .to_string()
            .contains("Main imports Base imports Main")
    );
    std::fs::remove_file(editor.scratch.path("Base.curry")).unwrap();
    assert!(touch(&mut editor)[0].contains("there is no "));
    editor.open("Base.curry", BASE);
    assert_eq!(editor.messages("Main.curry"), NONE);
}

#[test]
fn a_syntax_error_hides_no_other_error_and_causes_none() {
    let text = "first x = x + (\nsecond = show (first 1)\nthird = not 'a'\nfourth :: Int ->\nfourth n = n\n";
    let mut editor = Editor::with(&[("A.curry", text)]);
    let messages = editor.messages("A.curry");
    assert_eq!(messages[..2], [": expected an expression", ": expected a type"]);
    assert!(messages.len() == 3 && messages[2].starts_with("'a': "), "{messages:?}");
    editor.set("A.curry", "data T = A |\nf = B\n");
    assert_eq!(editor.messages("A.curry"), [": expected a constructor"]);
}

#[test]
fn imports_are_found_as_the_command_line_finds_them() {
    let scratch = Scratch::with(&[
        (
            "package.json",
            r#"{"name": "app", "dependencies": {"base": "^3.0.0", "words": "^1.0.0"}, "configModule": "Config"}"#,
        ),
        (
            ".cpm/packages/words-1.0.0/src/Text/Words.curry",
            "module Text.Words where\nhello unused = \"hello\"\n",
        ),
        ("src/App/Core.lcurry", "Prose.\n\n> module App.Core where\n> core = \"core\"\n"),
        ("elsewhere/Extra.curry", "extra = \"extra\"\n"),
    ]);
    let elsewhere = scratch.path("elsewhere");
    let mut editor = Editor::start(scratch, |command| _ = command.env("CURRYPATH", elsewhere));
    editor.initialize(json!({ "capabilities": {} }));
    let imports = "import App.Core\nimport Config\nimport Extra\nimport Text.Words\n";
    editor.open(
        "test/All.curry",
        &format!("{imports}all' = concat [core, extra, hello (), packagePath]\n"),
    );
    assert_eq!(editor.messages("test/All.curry"), NONE);
    let [core, hello] =
        ["‸core,", "‸hello"].map(|place| editor.ask("definition", "test/All.curry", place));
    assert_eq!(editor.shown(&core), "src/App/Core.lcurry:4: core");
    assert_eq!(editor.shown(&hello), ".cpm/packages/words-1.0.0/src/Text/Words.curry:2: hello");
    editor
        .scratch
        .write("package.json", r#"{"dependencies": {"base": "^3.0.0"}, "sourceDirs": 1}"#);
    editor.notify("textDocument/didSave", editor.document("test/All.curry"));
    assert_eq!(editor.messages("test/All.curry")[0], ": this is not the manifest of a package");
}

#[test]
fn a_link_leads_to_the_same_buffer() {
    let mut editor = Editor::with(&[
        ("real/Main.curry", "import Base\nmain = twice 1\n"),
        ("real/Base.curry", BASE),
    ]);
    assert_eq!(editor.messages("real/Main.curry"), NONE);
    std::os::unix::fs::symlink(editor.scratch.path("real"), editor.scratch.path("link")).unwrap();
    editor.open("link/Base.curry", "module Base where\n");
    assert_eq!(editor.messages("real/Main.curry"), ["twice: `twice` is not defined"]);
}

/// The server goes on where a check stops, but only beside a syntax error may it say more.
#[test]
fn the_errors_of_refused_cases_are_those_of_a_check() {
    let mut cases = case::below(&repository().join("tests/cases"));
    cases.retain(|case| !case.rejected_lines.is_empty());
    let mut check = curryc_tests::curryc();
    check.args(["check", "--message-format=json"]).args(cases.iter().map(|case| &case.path));
    let checked: Vec<Value> =
        finish(&mut check).stderr.lines().map(|it| it.parse().unwrap()).collect();
    let mut editor = Editor::with(&[]);
    for case in &cases {
        let (path, text) =
            (case.path.to_str().unwrap(), std::fs::read_to_string(&case.path).unwrap());
        let own = checked.iter().filter(|it| it["labels"][0]["file"] == path);
        let expected: Vec<_> = own.map(|it| it["message"].as_str().unwrap()).collect();
        let uri = format!("file://{path}");
        editor.open(&uri, &text);
        let found = editor.diagnostics(&uri);
        let found: Vec<_> = found
            .iter()
            .map(|it| it["message"].as_str().unwrap().lines().next().unwrap())
            .collect();
        assert!(
            !found.is_empty() && found.starts_with(&expected),
            "{path}: {found:?}, not {expected:?}"
        );
        editor.close(&uri);
    }
    assert!(cases.len() > 20);
}
