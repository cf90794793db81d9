//! The two ways to run a program: interpreted in this process, or built by rustc.

use std::ffi::OsString;
use std::io;
use std::process::Command;
use std::time::Duration;

use curryc_core::Program;
use curryc_syntax::Diagnostic;

use super::report::Reporter;
use super::{FAILURE, Failure, Status};
use crate::native::{self, Cache, Entry};

#[derive(Default)]
pub struct Options {
    pub timeout: Option<Duration>,
}

pub fn options(flags: &[String]) -> Result<Options, Failure> {
    match flags {
        [] => Ok(Options::default()),
        _ => Err(Failure::Usage(Diagnostic::error("this build has no runtime"))),
    }
}

pub fn interpret(_: &Program, _: Options, _: &[OsString]) -> Status {
    eprintln!("error: this build has no interpreter");
    FAILURE
}

pub fn rust(_: &Program) -> String {
    "compile_error!(\"this build has no back end\");".to_owned()
}

pub fn compile(program: &Program, reporter: Reporter) -> Result<Entry, Failure> {
    Ok(native::executable(&Cache::open()?, &rust(program), &|step| reporter.step(step))?)
}

/// The flags travel in the environment, because all arguments may be the program's own.
pub fn command(executable: &Entry, flags: &[String]) -> Command {
    let mut command = Command::new(executable.file());
    command.env("CURRY_OPTIONS", flags.iter().map(|flag| format!("{flag}\n")).collect::<String>());
    command
}

pub fn cannot_start(command: &Command, cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot start `{}`: {cause}", command.get_program().display()))
}
