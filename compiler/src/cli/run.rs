//! `curryc run`

use std::path::PathBuf;
use std::process::Command;

use curry_runtime::Options;
use curryc_optimiser::Effort;

use super::arguments::Run;
use super::engine::{self, Invocation, Runnable};
use super::explain;
use super::failure::{Failure, Status};
use super::output::Destination;
use super::report::Reporter;
use super::request::Request;

pub fn run(arguments: &Run, reporter: Reporter) -> Result<Status, Failure> {
    let handover = explain::handover(arguments).map(|handover| handover.flag());
    let invocation = Invocation {
        flags: arguments.search.flags().into_iter().chain(handover).collect(),
        name: arguments.file.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        arguments: arguments.arguments.clone(),
    };
    let options = invocation.options()?;
    let request = Request {
        file: &arguments.file,
        imports: &arguments.compilation.imports,
        goals: &arguments.goals.goals,
        // The optimiser would remove the very branches that this drawing is to show.
        optimise: arguments.compilation.optimises() && !options.tree_unpruned,
        detail: arguments.debugging.detail(&options),
        leaves: false,
        reporter,
    };
    let executable = match (!arguments.interpret).then(|| request.recall()).flatten() {
        Some((executable, sources)) => spare(&sources, &options).map(|()| executable)?,
        None => {
            let progress = reporter.progress();
            let mut loaded = request.load()?;
            spare(&loaded.session.files_read(), &options)?;
            if arguments.interpret {
                loaded.session.effort = Effort::Brief;
                let program = loaded.program(request.goals, request.optimise)?;
                drop((loaded, progress));
                return Ok(engine::interpret(&program, &options, engine::WHOLE_PROCESS));
            }
            request.build(loaded)?
        }
    };
    hand_over(&mut Runnable::Compiled(executable).successor(&invocation))
}

/// Refuses to let a search write over a source.
fn spare(sources: &[PathBuf], options: &Options) -> Result<(), Failure> {
    for (flag, file) in [("--leftover", &options.leftover), ("--checkpoint", &options.checkpoint)] {
        // A folder is wrong usage, as it is for an executable.
        if let Some(file) = file.as_ref().filter(|file| !file.is_dir()) {
            Destination::of_flag(flag, file, sources)?;
        }
    }
    Ok(())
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
    Ok(status.code().and_then(|code| code.try_into().ok()).unwrap_or(super::failure::FAILURE))
}
