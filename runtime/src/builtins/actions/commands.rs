//! Actions that start other programs.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::{self, JoinHandle};

use super::handles::{STDERR, Stream};
use super::input::{Input, Origin};
use super::{Explain, Fault, Outcome, World, quoted};
use crate::builtins::text::Packed;
use crate::limits::{Stop, background};

/// What a shell answers for a program that is not there.
const NOT_FOUND: i64 = 127;

const NO_FRONT_END: &str = "error: this program asks Curry's front end for FlatCurry or \
    AbstractCurry, which curryc does not write; that takes PAKCS or KiCS2\n";

pub(super) fn run_shell(world: &mut World, line: OsString) -> Outcome<i64> {
    let name = quoted(&line);
    let mut child = shell(world, &line)?.spawn().cannot("start", &name)?;
    let status = wait(world, &mut child, &name)?;
    // Tools put this name together from `Curry.Compiler.Distribution`.
    if status == NOT_FOUND && line.to_string_lossy().contains("curryc-frontend") {
        world.handles.write(STDERR, NO_FRONT_END.as_bytes())?;
    }
    Ok(status)
}

/// Gives handles for the command's input, output and error output.
pub(super) fn start_shell(world: &mut World, line: OsString) -> Outcome<(i64, i64, i64)> {
    let mut child = start_in_background(world, &line, Stdio::piped())?;
    let name = quoted(&line);
    let streams = [
        writing(Stream::default(), &mut child),
        reading(child.stdout.take(), &name),
        reading(child.stderr.take(), &name),
    ];
    world.children.push(child);
    Ok(streams.map(|stream| world.handles.add(Stream { name: name.clone(), ..stream })).into())
}

/// Gives one handle for the command's input and output.
pub(super) fn connect_to_shell(world: &mut World, line: OsString) -> Outcome<i64> {
    let mut child = start_in_background(world, &line, Stdio::inherit())?;
    let name = quoted(&line);
    let stream = writing(reading(child.stdout.take(), &name), &mut child);
    world.children.push(child);
    Ok(world.handles.add(Stream { name, ..stream }))
}

/// Gives the program's status, output and error output.
pub(super) fn run_program(
    world: &mut World,
    (program, arguments, input): (OsString, Vec<OsString>, Packed),
) -> Outcome<(i64, String, String)> {
    let name = quoted(&program);
    let mut command = command(world, &program)?;
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = match command.spawn() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok((
                NOT_FOUND,
                String::new(),
                format!("{}: command not found\n", program.display()),
            ));
        }
        started => started.cannot("start", &name)?,
    };
    // The three pipes are served at once, or a full one would block the program for ever.
    let (stdin, input): (_, String) =
        (child.stdin.take(), input.0.iter().map(|it| it.as_str()).collect());
    let feed = move || _ = stdin.map(|mut pipe| pipe.write_all(input.as_bytes()));
    background::start("pipe", feed).cannot("start", &name)?;
    let most_bytes = world.allowance.most_bytes().saturating_add(1);
    let output = drain(child.stdout.take(), most_bytes).cannot("start", &name)?;
    let errors = drain(child.stderr.take(), most_bytes).cannot("start", &name)?;
    let status = wait(world, &mut child, &name)?;
    world
        .allowance
        .poll(None, || Ok((output.is_finished() && errors.is_finished()).then_some(())))?;
    let [Some(output), Some(errors)] = [output, errors].map(|text| text.join().ok().flatten())
    else {
        return Err(Fault::Stop(Stop::OutOfMemory));
    };
    world.allowance.require_room(output.len() + errors.len())?;
    Ok((status, output, errors))
}

/// Closes the pipe after `most_bytes`, which ends a program that would write for ever. Gives `None` if
/// memory runs out before that.
fn drain(
    pipe: Option<impl Read + Send + 'static>,
    most_bytes: usize,
) -> io::Result<JoinHandle<Option<String>>> {
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        pipe?.take(most_bytes as u64).read_to_end(&mut bytes).ok()?;
        Some(
            String::from_utf8(bytes)
                .unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into_owned()),
        )
    })
}

fn start_in_background(world: &mut World, line: &OsStr, errors: Stdio) -> Outcome<Child> {
    world.children.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
    let mut command = shell(world, line)?;
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(errors);
    command.spawn().cannot("start", &quoted(line))
}

fn reading(pipe: Option<impl Read + Send + 'static>, name: &str) -> Stream {
    let input = pipe.map(|pipe| Input::new(name.to_owned(), Origin::Pipe, pipe));
    Stream { input, ..Stream::default() }
}

fn writing(stream: Stream, child: &mut Child) -> Stream {
    Stream { output: child.stdin.take().map(|pipe| Box::new(pipe) as Box<dyn Write>), ..stream }
}

fn shell(world: &mut World, line: &OsStr) -> Outcome<Command> {
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut command = command(world, shell.as_ref())?;
    command.arg(flag).arg(line);
    Ok(command)
}

/// A command that sees what the program has written and set, but not the flags of its search.
fn command(world: &mut World, program: &OsStr) -> Outcome<Command> {
    world.handles.flush_all()?;
    let mut command = Command::new(program);
    command.env_remove("CURRY_OPTIONS");
    for (name, value) in &world.variables {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    Ok(command)
}

/// If the run is stopped meanwhile, the child is killed.
fn wait(world: &World, child: &mut Child, name: &str) -> Outcome<i64> {
    if !world.allowance.is_endless()
        && let Err(fault) = world.allowance.poll(None, || child.try_wait().cannot("wait for", name))
    {
        let _ = child.kill().and_then(|()| child.wait());
        return Err(fault);
    }
    child.wait().map(status).cannot("wait for", name)
}

/// As a shell has it, a signal counts as 128 and its number.
fn status(status: ExitStatus) -> i64 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + i64::from(signal);
    }
    status.code().map_or(1, i64::from)
}
