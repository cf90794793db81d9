//! The command line of PAKCS and KiCS2, as CPM and scripts use it: questions about the system, and
//! commands for the REPL.

use std::ffi::OsString;

use clap::CommandFactory;
use curryc_syntax::Diagnostic;

use super::arguments::{Arguments, Questions};
use super::failure::{Failure, SUCCESS, Status};
use super::output;

/// The version of `base` whose interface the bundled libraries have.
const BASE_VERSION: &str = "3.4.0";

/// Makes curryc answer as another system, for packages that list the compilers that they allow.
const POSE_VARIABLE: &str = "CURRYC_POSE_AS";

/// Flags of the other systems that mean nothing here. curryc never calls CPM.
const IDLE_FLAGS: [&str; 2] = ["--nocypm", "--noreadline"];

/// Splits off the commands for the REPL, each with its arguments, and leaves a command line of ours.
///
/// `curryc -q :load M :quit` becomes `curryc repl -q`. Commands may also follow `curryc repl`.
pub fn split(mut words: Vec<OsString>) -> (Vec<OsString>, Vec<String>) {
    let is_idle = |word: &OsString| IDLE_FLAGS.iter().any(|flag| word == flag);
    let ours = Arguments::command();
    let leads = |word: &&OsString| is_command(word) || ours.find_subcommand(word).is_some();
    match words.iter().skip(1).find(leads) {
        Some(word) if word == "repl" => {}
        Some(word) if !is_command(word) => return (words, Vec::new()),
        None if words.len() < 2 || !words[1..].iter().all(is_idle) => {
            words.retain(|word| !is_idle(word));
            return (words, Vec::new());
        }
        _ => words.insert(1, "repl".into()),
    }
    let first = words.iter().position(is_command).unwrap_or(words.len());
    let mut commands: Vec<String> = Vec::new();
    for word in words.split_off(first) {
        match commands.last_mut().filter(|_| !is_command(&word)) {
            Some(command) => *command += &format!(" {}", word.to_string_lossy()),
            None => commands.push(word.to_string_lossy().into_owned()),
        }
    }
    words.retain(|word| !is_idle(word));
    (words, commands)
}

/// A lone `:` and an operator such as `:+:` belong to a goal.
fn is_command(word: &OsString) -> bool {
    let word = word.to_string_lossy();
    word.strip_prefix(':')
        .is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '!'))
}

/// Prints one line for each question.
pub fn answer(questions: &Questions) -> Result<Status, Failure> {
    let pose = std::env::var(POSE_VARIABLE).unwrap_or_default();
    let (name, version) = match pose.rsplit_once('-') {
        _ if pose.is_empty() => ("curryc", env!("CARGO_PKG_VERSION")),
        Some((name, version)) if semver::Version::parse(version).is_ok() => (name, version),
        _ => {
            let problem = format!("{POSE_VARIABLE}: `{pose}` is no name with a version");
            return Err(Failure::Usage(
                Diagnostic::error(problem).help("write it like `pakcs-3.8.0`"),
            ));
        }
    };
    let answers = [
        (questions.compiler_name, name),
        (questions.numeric_version, version),
        (questions.base_version, BASE_VERSION),
    ];
    let lines =
        answers.iter().filter(|(is_asked, _)| *is_asked).map(|(_, answer)| format!("{answer}\n"));
    output::print(&lines.collect::<String>())?;
    Ok(SUCCESS)
}

/// For a tool that asks for Curry's front end.
pub fn no_front_end() -> Diagnostic {
    Diagnostic::error("curryc has no front end that writes FlatCurry or AbstractCurry")
        .help("a tool that reads those needs the `curry-frontend` of PAKCS or KiCS2")
}
