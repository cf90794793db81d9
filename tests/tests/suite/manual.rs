//! Runs what the README and `docs/` show. CONTRIBUTING.md says how those are written.

use std::path::Path;
use std::process::Command;

use curryc_tests::case::Case;
use curryc_tests::{Scratch, finish, repository};

/// How the README starts curryc before it is installed.
const THROUGH_CARGO: &str = "cargo run -q -p curryc --";

#[test]
fn the_commands_and_goals_of_the_manual_give_what_it_shows() {
    let docs =
        std::fs::read_dir(repository().join("docs")).unwrap().map(|page| page.unwrap().path());
    let pages = docs.filter(|page| page.extension().is_some_and(|it| it == "md"));
    let mut faults = Vec::new();
    let mut commands = 0;
    for page in pages.chain([repository().join("README.md")]) {
        let scratch = folder_with_examples();
        for (language, text) in code_blocks(&std::fs::read_to_string(&page).unwrap()) {
            let found = match language {
                "curry" => save_and_check(&scratch, text),
                "console" => {
                    let steps = transcript(text);
                    commands += steps.len();
                    steps
                        .iter()
                        .filter_map(|(command, shown)| replay(&scratch, command, shown))
                        .collect()
                }
                _ => Vec::new(),
            };
            faults.extend(found.iter().map(|fault| format!("{}: {fault}", page.display())));
        }
    }
    assert!(commands > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_readme_lists_every_page_and_every_link_leads_somewhere() {
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    let mut pages = vec![repository().join("README.md"), repository().join("CONTRIBUTING.md")];
    for page in std::fs::read_dir(repository().join("docs")).unwrap().map(Result::unwrap) {
        let name = page.file_name().into_string().unwrap();
        if name.ends_with(".md") {
            assert!(readme.contains(&format!("(docs/{name})")), "the README does not list {name}");
            pages.push(page.path());
        }
    }
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|prose| prose.split('`').step_by(2));
        let links = prose
            .flat_map(|prose| prose.split("](").skip(1))
            .filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.contains("://")) {
            assert!(
                page.with_file_name("").join(link).exists(),
                "{} links to {link}",
                page.display()
            );
        }
    }
}

fn folder_with_examples() -> Scratch {
    let scratch = Scratch::with(&[]);
    let walk = walkdir::WalkDir::new(repository().join("examples")).into_iter();
    let sources = walk.filter_entry(|it| it.file_name() != "target" && it.file_name() != ".venv");
    for file in sources.flatten().filter(|child| child.file_type().is_file()) {
        let name = file.path().strip_prefix(repository()).unwrap();
        scratch.write(name.to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    scratch
}

fn code_blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

/// A block that starts with a comment such as `-- Name.curry` is that file.
fn save_and_check(scratch: &Scratch, text: &str) -> Vec<String> {
    let name = text.lines().next().and_then(|line| line.strip_prefix("-- "));
    let Some(name) = name.filter(|name| name.ends_with(".curry") && !name.contains(' ')) else {
        return Vec::new();
    };
    scratch.write(name, format!("{text}\n"));
    Case::read(scratch.path(name)).interpret(|| scratch.command("run --interpret"))
}

/// Each command, with its continuation lines, and the output shown below it.
fn transcript(text: &str) -> Vec<(String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for line in text.lines() {
        match (line.strip_prefix("$ "), line.strip_prefix("> "), steps.last_mut()) {
            (Some(command), ..) => {
                steps.push((command.replace(THROUGH_CARGO, "curryc"), String::new()))
            }
            (_, Some(more), Some((command, shown))) if shown.is_empty() => {
                *command += &format!("\n{more}")
            }
            (.., Some((_, shown))) => *shown += &format!("{line}\n"),
            (.., None) => panic!("a console block must start with `$ `: {text}"),
        }
    }
    steps
}

fn replay(scratch: &Scratch, command: &str, shown: &str) -> Option<String> {
    let curryc = curryc_tests::curryc();
    let bin = scratch.path(".bin");
    if !bin.exists() {
        std::fs::create_dir(&bin).unwrap();
        std::os::unix::fs::symlink(Path::new(curryc.get_program()), bin.join("curryc")).unwrap();
    }
    let mut shell = Command::new("sh");
    shell
        .arg("-c")
        .arg(format!("PATH=\"$PWD/.bin:$PATH\"; exec 2>&1\n{command}"))
        .current_dir(scratch.folder());
    for (variable, value) in curryc.get_envs() {
        match value {
            Some(value) => shell.env(variable, value),
            None => shell.env_remove(variable),
        };
    }
    let output = finish(shell.env_remove("CURRY_OPTIONS")).stdout;
    let is_progress = |line: &&str| {
        line.starts_with("Building the runtime") || line.starts_with("Waiting for another")
    };
    let lines: Vec<_> = output.trim_end().lines().filter(|line| !is_progress(line)).collect();
    let shown: Vec<_> = shown.trim_end().lines().collect();
    (!lines_match(&shown, &lines)).then(|| format!("$ {command}\n{output}"))
}

/// A line `...` stands for any lines, and `[..]` for any part of one.
fn lines_match(shown: &[&str], found: &[&str]) -> bool {
    match (shown, found) {
        (["...", rest @ ..], _) => {
            (0..=found.len()).any(|skipped| lines_match(rest, &found[skipped..]))
        }
        ([pattern, shown @ ..], [line, found @ ..]) => {
            line_matches(pattern.trim_end(), line.trim_end()) && lines_match(shown, found)
        }
        _ => shown.is_empty() && found.is_empty(),
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len())
            .filter_map(|skipped| rest.get(skipped..))
            .any(|rest| line_matches(pattern, rest))
    })
}
