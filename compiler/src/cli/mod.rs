//! The command line. Nothing outside this module prints.

mod arguments;
mod build;
mod check;
mod coq;
mod engine;
mod folder;
mod output;
mod repl;
mod report;
mod run;
mod test;
mod words;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use curryc_syntax::Diagnostic;

use crate::native::{self, Cache};
use crate::project;
use crate::session::on_large_stack;
use arguments::{Arguments, Command, Imports};
use engine::Invocation;
use report::Reporter;

/// An exit status. A program that calls `exitWith` chooses its own.
type Status = u8;

const SUCCESS: Status = 0;
const FAILURE: Status = 1;
const WRONG_USAGE: Status = 2;

/// Why a command did not do its work.
enum Failure {
    /// The user has seen the errors already.
    Reported,
    Problem(Diagnostic),
    Usage(Diagnostic),
}

pub fn main() -> ExitCode {
    let Arguments { command, messages } = Arguments::parse();
    let reporter = Reporter::new(&messages);
    let outcome = on_large_stack(|| match command {
        Command::Check(arguments) => check::check(&arguments, reporter),
        Command::Run(arguments) => run::run(&arguments, reporter),
        Command::Build(arguments) => build::build(&arguments, reporter),
        Command::Repl(arguments) => repl::repl(arguments, reporter),
        Command::Test(arguments) => test::test(&arguments, reporter),
        Command::Coq(arguments) => coq::coq(&arguments, reporter),
        Command::Clean => clean(reporter),
        Command::Completions { shell } => completions(shell),
        Command::InterpretFile { file, name, arguments } => {
            engine::interpret_file(&file, &Invocation { flags: Vec::new(), name, arguments })
        }
    });
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report(reporter)))
}

fn clean(reporter: Reporter) -> Result<Status, Failure> {
    let cache = Cache::open()?;
    let cleaned = cache.clean()?;
    let megabytes = cleaned.bytes as f64 / f64::from(1 << 20);
    reporter.remark(&format!("Removed {megabytes:.1} MB from {}", cache.folder().display()));
    if cleaned.entries_in_use > 0 {
        reporter.remark("Kept what another curryc is using");
    }
    Ok(SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    // The generator would offer hidden commands too.
    let all = Arguments::command();
    let visible = all.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    let mut command = clap::Command::new("curryc")
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments().cloned())
        .subcommands(visible);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "curryc", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(SUCCESS)
}

impl Imports {
    /// Those of `-I`, then those of `CURRYPATH`.
    fn all_folders(&self) -> Vec<PathBuf> {
        self.folders.iter().cloned().chain(project::curry_path()).collect()
    }
}

impl Failure {
    fn report(self, reporter: Reporter) -> Status {
        let (problem, status) = match self {
            Self::Reported => return FAILURE,
            Self::Problem(problem) => (problem, FAILURE),
            Self::Usage(problem) => (problem, WRONG_USAGE),
        };
        reporter.problem(&problem);
        status
    }
}

impl From<Diagnostic> for Failure {
    fn from(problem: Diagnostic) -> Self {
        Self::Problem(problem)
    }
}

impl From<native::Error> for Failure {
    fn from(error: native::Error) -> Self {
        Self::Problem(Diagnostic::error(error.to_string()).help(error.help()))
    }
}
