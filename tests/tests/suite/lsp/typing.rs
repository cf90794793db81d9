//! Types programs a character at a time, and asks about random places on the way.
//!
//! By default it types a piece of each example, between the text before and after it.
//! `CURRYC_TYPING=all` types each whole from an empty file, and `cases` takes `tests/cases` in pieces.

use std::path::{Path, PathBuf};

use curryc_tests::editor::{Editor, span};
use curryc_tests::oracle::setting;
use curryc_tests::{mutation, repository};
use fastrand::Rng;
use serde_json::Value;

const QUESTIONS: [&str; 12] = [
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "completion",
    "signatureHelp",
    "documentSymbol",
    "inlayHint",
    "codeAction",
    "codeLens",
    "prepareRename",
    "rename",
];

fn programs(folder: &str) -> Vec<PathBuf> {
    let walk = walkdir::WalkDir::new(repository().join(folder)).sort_by_file_name().into_iter();
    let paths =
        walk.filter_entry(|it| it.file_name() != "target").map(|it| it.unwrap().into_path());
    paths
        .filter(|path| path.extension().is_some_and(|it| it == "curry" || it == "lcurry"))
        .collect()
}

/// Opens the file where it lies, so that its imports are found. Nothing is saved.
fn open(editor: &mut Editor, path: &Path) -> (String, String) {
    let name = format!("file://{}", path.display());
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).replace('\r', "");
    editor.open(&name, &text);
    (name, text)
}

#[test]
fn every_example_can_be_typed() {
    let mode = std::env::var("CURRYC_TYPING").unwrap_or_default();
    let (mut random, mut editor) = (Rng::with_seed(setting("CURRYC_SEED", 23)), Editor::with(&[]));
    let (length, mut keystrokes) = (setting("CURRYC_KEYSTROKES", 6) as usize, 0);
    for path in programs(if mode == "cases" { "tests/cases" } else { "examples" }) {
        let (name, text) = open(&mut editor, &path);
        let expected = editor.diagnostics(&name);
        let bounds: Vec<_> =
            text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        // A piece starts where a mutation would strike, which is in code.
        let start = mutation::mutate(&text, &mut random).1;
        let first = bounds.partition_point(|&offset| offset < start);
        let typed = if mode == "all" {
            &bounds
        } else {
            &bounds[first..bounds.len().min(first + length + 1)]
        };
        editor.splice(&name, typed[0]..typed[typed.len() - 1], "");
        let mut found = editor.diagnostics(&name);
        for pair in typed.windows(2) {
            editor.splice(&name, pair[0]..pair[0], &text[pair[0]..pair[1]]);
            found = editor.diagnostics(&name);
            let cursor = Some(pair[1]).filter(|_| random.bool());
            ask(&mut editor, &name, cursor, &found, &mut random);
            keystrokes += 1;
        }
        assert_eq!(found, expected, "{name} has other messages than when it was opened");
        for _ in 0..setting("CURRYC_MUTANTS", 1) {
            let (mutant, place) = mutation::mutate(&text, &mut random);
            editor.set(&name, &mutant);
            let found = editor.diagnostics(&name);
            ask(&mut editor, &name, Some(place), &found, &mut random);
        }
        editor.close(&name);
    }
    println!("{keystrokes} keystrokes");
    assert!(keystrokes > 0);
}

/// Only a renaming may be refused, and every range must lie in the text.
fn ask(
    editor: &mut Editor,
    name: &str,
    cursor: Option<usize>,
    diagnostics: &[Value],
    random: &mut Rng,
) {
    let text = editor.text(name);
    let anywhere = random.usize(..=text.len());
    let offset = cursor.or((0..=anywhere).rfind(|&it| text.is_char_boundary(it))).unwrap();
    let (method, mut params) =
        (QUESTIONS[random.usize(..QUESTIONS.len())], editor.at_offset(name, offset));
    params["newName"] = "renamed".into();
    let answer = editor.request(&format!("textDocument/{method}"), params);
    // A name that is new to a correct program can clash with nothing.
    let is_correct = diagnostics.iter().all(|it| it["severity"] != 1);
    let is_refusal = |error: &Value| {
        let has_clashed = error["message"].to_string().contains("cannot rename");
        method.ends_with("ename") && error["code"] == -32803 && !(is_correct && has_clashed)
    };
    let has_crashed =
        diagnostics.iter().any(|it| it["message"].to_string().contains("internal error"));
    assert!(
        !has_crashed && answer.as_ref().err().is_none_or(is_refusal),
        "{method} at {offset}: {answer:?}\n{text}"
    );
    diagnostics.iter().for_each(|it| _ = span(&text, &it["range"]));
    check_ranges(&answer.unwrap_or_default(), name, &text);
    editor.backlog();
}

fn check_ranges(value: &Value, name: &str, text: &str) {
    match value {
        Value::Object(fields) if fields.contains_key("start") => _ = span(text, value),
        Value::Object(fields) if fields.get("uri").is_none_or(|uri| uri == name) => {
            let own = fields.iter().filter(|(key, _)| !key.starts_with("file:") || *key == name);
            own.for_each(|(_, field)| check_ranges(field, name, text));
        }
        Value::Array(items) => items.iter().for_each(|item| check_ranges(item, name, text)),
        _ => {}
    }
}
