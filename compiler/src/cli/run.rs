//! `curryc run`, and the way from a file to a program that `build` shares with it.

use std::path::Path;
use std::process::Command;

use curry_runtime::Console;
use curryc_core::{Program, Symbol};
use curryc_syntax::{Diagnostic, Span, ast};

use super::arguments::{Compilation, Run};
use super::engine::{Invocation, Runnable};
use super::report::Reporter;
use super::{Failure, Status, engine};
use crate::session::Session;

const MAIN: &str = "main";

pub fn run(arguments: &Run, reporter: Reporter) -> Result<Status, Failure> {
    let invocation = Invocation {
        flags: arguments.search.flags(),
        name: arguments.file.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        arguments: arguments.arguments.clone(),
    };
    let options = invocation.options()?;
    let mut loaded = Loaded::new(&arguments.file, &arguments.compilation, reporter)?;
    // The optimiser would remove the very branches that this drawing is to show.
    let optimise = arguments.compilation.optimises() && !options.tree_unpruned;
    let program = loaded.program(&arguments.goals.goals, optimise)?;
    drop(loaded);
    if arguments.interpret {
        let console = Console { wants_more: None, owns_process: true };
        return Ok(engine::interpret(&program, &options, console));
    }
    let runnable = Runnable::new(&program, true, reporter)?;
    hand_over(&mut runnable.command(&invocation))
}

/// A checked file.
pub struct Loaded {
    pub session: Session,
    pub module: Symbol,
    reporter: Reporter,
}

impl Loaded {
    pub fn new(
        file: &Path,
        compilation: &Compilation,
        reporter: Reporter,
    ) -> Result<Self, Failure> {
        let mut session = Session::new(compilation.imports.all_folders());
        let module = session.load_file(file);
        let module = reporter.require(module, &mut session)?.interface.name;
        Ok(Self { session, module, reporter })
    }

    pub fn has_main(&self) -> bool {
        let main = ast::Path { qualifier: None, name: MAIN.into(), span: Span::NOWHERE };
        !self.session.environment().values_named(self.module, main).is_empty()
    }

    /// The program for some goals or, if there are none, for `main`.
    pub fn program(&mut self, goals: &[String], optimise: bool) -> Result<Program, Failure> {
        if goals.is_empty() && !self.has_main() {
            let problem = Diagnostic::error(format!("`{}` has no `main`", self.module));
            return Err(problem.help("define one, or name a goal with `-e GOAL`").into());
        }
        let main = [MAIN.to_owned()];
        let goals = if goals.is_empty() { &main } else { goals };
        let Self { session, module, reporter } = self;
        // Each is checked before any is given up on, so that one run shows all errors.
        let goals: Vec<_> = goals.iter().map(|text| session.goal(*module, text)).collect();
        let goals: Option<Vec<_>> = goals.into_iter().collect();
        let program = goals.and_then(|goals| session.link(*module, &goals, optimise));
        reporter.require(program, session)
    }
}

/// Becomes the program, so that signals, pipes and the exit status are its own.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> Result<Status, Failure> {
    let cause = std::os::unix::process::CommandExt::exec(command);
    Err(engine::cannot_start(command, &cause).into())
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> Result<Status, Failure> {
    let status = command.status().map_err(|cause| engine::cannot_start(command, &cause))?;
    Ok(status.code().and_then(|code| code.try_into().ok()).unwrap_or(super::FAILURE))
}
