//! What a keystroke costs the language server in a program of 100 modules, and what 10,000 leave behind.
//!
//! `cargo bench -p curryc-tests --bench editing -- [time | memory]` prints tables. It reads Linux's `/proc`.

use std::fs;
use std::process::Stdio;
use std::time::Instant;

use curryc_tests::Scratch;
use curryc_tests::editor::Editor;
use curryc_tests::large::joined;
use serde_json::json;
use wait4::Wait4;

const PARTS: usize = 100;
const EDITS: usize = 10_000;

/// What is typed where: a file, the text after which it goes, and the characters.
const KEYSTROKES: [(&str, &str, &str, &str); 4] = [
    ("a rule of one part", "Part50.curry", "days > 40", " && length (title t) > 3"),
    (
        "a rule of the main module",
        "Main.curry",
        "getArgs >>= \\args -> ",
        "print (length args) >> ",
    ),
    (
        "a rule that all parts import",
        "Shared.curry",
        "ordered []       = ",
        "reverse (take 3 []) ++ ",
    ),
    (
        "a class that all parts import",
        "Shared.curry",
        "  describe :: a -> String",
        "\n  name, label :: a -> [a]",
    ),
];

fn main() {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    if "time".contains(&filter) {
        time();
    }
    if "memory".contains(&filter) {
        memory();
    }
}

/// The program, with its main module and one more file open.
fn session(name: &str) -> Editor {
    let scratch = Scratch::with(&[("Shared.curry", include_str!("large/Shared.curry"))]);
    for part in 1..=PARTS {
        let text = include_str!("large/Part.template").replace("@N", &part.to_string());
        scratch.write(&format!("Part{part}.curry"), text);
    }
    let imports = joined(PARTS, "", |i| format!("import qualified Part{}\n", i + 1));
    let commands = joined(PARTS, ", ", |i| format!("Part{}.command", i + 1));
    let main = format!("main :: IO ()\nmain = getArgs >>= \\args -> mapM_ ($ args) [{commands}]\n");
    scratch.write("Main.curry", format!("import System.Environment (getArgs)\n{imports}{main}"));
    let mut editor = Editor::start(scratch, |_| {});
    editor.initialize(json!({ "capabilities": {} }));
    for name in std::collections::BTreeSet::from(["Main.curry", name]) {
        editor.open(name, &editor.text(name));
        assert!(editor.diagnostics(name).is_empty());
    }
    editor
}

fn time() {
    println!(
        "| typing in | full check | its file's messages: median | worst | all open files': median | worst |"
    );
    println!("|---|---|---|---|---|---|");
    for (what, name, after, typed) in KEYSTROKES {
        let mut editor = session(name);
        let started = Instant::now();
        let mut check =
            editor.scratch.command("check Main.curry").stderr(Stdio::null()).spawn().unwrap();
        let ended = check.wait4().unwrap();
        assert!(ended.status.success());
        let (wall, cpu) = (
            started.elapsed().as_secs_f64(),
            (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
        );
        let start = editor.text(name).find(after).unwrap() + after.len();
        let (mut own, mut all) = (Vec::new(), Vec::new());
        for index in 0..typed.len() {
            let (started, used) = (Instant::now(), cpu_seconds(&editor));
            editor.splice(name, start + index..start + index, &typed[index..=index]);
            editor.diagnostics(name);
            own.push(started.elapsed().as_secs_f64() / wall);
            // The answer needs the main module, and so all others, to be up to date.
            editor.request("textDocument/hover", editor.at_offset("Main.curry", 0)).unwrap();
            all.push((cpu_seconds(&editor) - used) / cpu);
        }
        let cells = [own, all].map(|mut ratios| {
            ratios.sort_by(f64::total_cmp);
            format!("{:.3} | {:.3}", ratios[ratios.len() / 2], ratios[ratios.len() - 1])
        });
        println!("| {what} | {cpu:.2} s | {} |", cells.join(" | "));
    }
}

fn cpu_seconds(editor: &Editor) -> f64 {
    let threads = fs::read_dir(format!("/proc/{}/task", editor.process_id())).unwrap();
    let times =
        threads.map(|thread| fs::read_to_string(thread.unwrap().path().join("schedstat")).unwrap());
    times.map(|text| text.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e9).sum()
}

/// Each edit is checked before the next is sent. Names are interned for good, so new ones are the worst case.
fn memory() {
    println!("| edits | after 1,000 | after {EDITS} |\n|---|---|---|");
    type Line = fn(usize) -> String;
    let lines: [(&str, Line); 3] = [
        ("typing and deleting a rule", |edit| {
            "extra n = take n (map show [1 ..])"[..edit % 35].to_owned()
        }),
        ("a new operation each time", |edit| format!("extra{edit} = {edit}")),
        ("a new type each time", |edit| format!("data Extra{edit} = Extra deriving (Eq, Show)")),
    ];
    for (what, line) in lines {
        let (name, mut sizes) = ("Part50.curry", Vec::new());
        let mut editor = session(name);
        let end = editor.text(name).len();
        for edit in 1..=EDITS {
            editor.splice(name, end..editor.text(name).len(), &line(edit));
            editor.diagnostics(name);
            editor.backlog();
            if edit == 1000 || edit == EDITS {
                sizes.push(format!("{:.1} MB", resident_megabytes(&editor)));
            }
        }
        println!("| {what} | {} |", sizes.join(" | "));
    }
}

fn resident_megabytes(editor: &Editor) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", editor.process_id())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim().trim_end_matches(" kB").parse::<f64>().unwrap() / 1024.0
}
