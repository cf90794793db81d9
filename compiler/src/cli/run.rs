//! `curryc run`

use std::process::Command;

use super::arguments::Run;
use super::engine::{self, Invocation, Runnable};
use super::failure::{Failure, Status};
use super::loaded::Loaded;
use super::output::Destination;
use super::report::Reporter;

pub fn run(arguments: &Run, reporter: Reporter) -> Result<Status, Failure> {
    let invocation = Invocation {
        flags: arguments.search.flags(),
        name: arguments.file.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        arguments: arguments.arguments.clone(),
    };
    let options = invocation.options()?;
    let mut loaded = Loaded::new(&arguments.file, &arguments.compilation.imports, reporter)?;
    for (flag, file) in [("--leftover", &options.leftover), ("--checkpoint", &options.checkpoint)] {
        // A folder is wrong usage, as it is for an executable.
        if let Some(file) = file.as_ref().filter(|file| !file.is_dir()) {
            Destination::of_flag(flag, file, &loaded.session.files_read())?;
        }
    }
    // The optimiser would remove the very branches that this drawing is to show.
    let optimise = arguments.compilation.optimises() && !options.tree_unpruned;
    let program = loaded.program(&arguments.goals.goals, optimise)?;
    drop(loaded);
    if arguments.interpret {
        return Ok(engine::interpret(&program, &options, engine::WHOLE_PROCESS));
    }
    let runnable = Runnable::new(&program, true, reporter)?;
    hand_over(&mut runnable.successor(&invocation))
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
