//! The command line. Nothing outside this module prints.

mod arguments;
mod build;
mod check;
mod coq;
mod engine;
mod explain;
mod failure;
mod folder;
mod loaded;
mod output;
mod progress;
mod repl;
mod report;
mod request;
mod run;
mod system;
mod test;
mod twin;

use std::io;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::native::Cache;
use crate::session::on_large_stack;
use arguments::{Arguments, Command};
use engine::Invocation;
use failure::{FAILURE, Failure, SUCCESS, Status};
use report::Reporter;

pub fn main() -> ExitCode {
    crate::tether::serve();
    let (words, commands) = system::split(std::env::args_os().collect());
    let Arguments { command, questions, messages } = Arguments::parse_from(words);
    let reporter = Reporter::new(&messages);
    let Some(command) = command.filter(|_| !questions.are_asked()) else {
        if !questions.are_asked() {
            Arguments::command().error(ErrorKind::MissingSubcommand, "a command is missing").exit();
        }
        return ExitCode::from(
            system::answer(&questions).unwrap_or_else(|it| reporter.failure(it)),
        );
    };
    let outcome = on_large_stack(|| match command {
        Command::Check(arguments) => check::check(&arguments, reporter),
        Command::Run(arguments) => run::run(&arguments, reporter),
        Command::Build(arguments) => build::build(&arguments, reporter),
        Command::Repl(arguments) => repl::repl(arguments, &commands, reporter),
        Command::Test(arguments) => test::test(&arguments, reporter),
        Command::Coq(arguments) => coq::coq(&arguments, reporter),
        Command::Explain(arguments) => explain::explain(&arguments, reporter),
        Command::Lsp(arguments) => Ok(lsp(&arguments)),
        Command::Clean => clean(reporter),
        Command::Completions { shell } => completions(shell),
        Command::Frontend { .. } => Err(system::no_front_end().into()),
        Command::InterpretFile { file, name, arguments } => {
            engine::interpret_file(&file, &Invocation { flags: Vec::new(), name, arguments })
        }
    });
    ExitCode::from(outcome.unwrap_or_else(|failure| reporter.failure(failure)))
}

fn lsp(arguments: &arguments::Lsp) -> Status {
    let (input, folders) = (io::BufReader::new(io::stdin()), arguments.imports.all_folders());
    if crate::lsp::serve(input, io::stdout(), folders) { SUCCESS } else { FAILURE }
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
