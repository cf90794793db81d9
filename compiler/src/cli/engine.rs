//! The ways to run a program: interpreted in this process, or in one of its own, interpreted or
//! built by rustc.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use curry_runtime::{Console, Options};
use curryc_core::{Goal, GoalKind, Program};
use curryc_syntax::Diagnostic;

use super::failure::{Failure, Status};
use super::progress;
use super::report::Reporter;
use crate::native::{self, Cache, Entry};
use crate::project;

/// For a program that is all that this process has left to do.
pub const WHOLE_PROCESS: Console = Console { wants_more: None, owns_process: true };

/// What one run is told.
#[derive(Clone, Default)]
pub struct Invocation {
    /// The flags of a search.
    pub flags: Vec<String>,
    /// What `getProgName` returns.
    pub name: String,
    /// What `getArgs` returns.
    pub arguments: Vec<OsString>,
}

pub struct Executable {
    pub entry: Entry,
    /// Whether it takes its arguments for flags, up to a `--`.
    pub takes_flags: bool,
    /// What a copy of the file ends with.
    pub appendix: Vec<u8>,
}

/// A program that runs in processes of its own.
pub enum Runnable {
    Compiled(Executable),
    /// Its Core, in a file for [`interpret_file`].
    Interpreted(tempfile::TempPath),
}

/// Checks flags, and adds them to those of the environment.
pub fn options(flags: &[String]) -> Result<Options, Failure> {
    let wrong = |problem: String| Failure::Usage(Diagnostic::error(problem));
    let mut options = Options::from_environment()
        .map_err(|problem| wrong(format!("{OPTIONS_VARIABLE}: {problem}")))?;
    options.parse(flags.iter().map(String::as_str)).map_err(wrong)?;
    match flags.iter().find(|flag| flag.contains('\n')) {
        Some(flag) => Err(wrong(format!("{flag:?}: a flag cannot hold a line break"))),
        None => Ok(options),
    }
}

pub fn interpret(program: &Program, options: &Options, console: Console) -> Status {
    curry_runtime::run_goals(curryc_interpreter::load(program), options, console).status()
}

/// The other side of [`Runnable::Interpreted`].
pub fn interpret_file(file: &Path, invocation: &Invocation) -> Result<Status, Failure> {
    let program = fs::read(file)
        .and_then(|bytes| postcard::from_bytes(&bytes).map_err(io::Error::other))
        .map_err(|cause| project::unreadable(file, &cause))?;
    Ok(interpret(&program, &invocation.options()?, WHOLE_PROCESS))
}

pub fn compile(program: &Program, reporter: Reporter) -> Result<Executable, Failure> {
    let _progress = reporter.progress();
    progress::set("Generating Rust");
    let crates = curryc_backend::emit::executable::crates(program);
    progress::set("Compiling with rustc");
    let entry = native::executable(&Cache::open()?, &crates, &|step| reporter.step(step))?;
    let takes_flags = !matches!(program.goals[..], [Goal { kind: GoalKind::Action, .. }]);
    Ok(Executable { entry, takes_flags, appendix: Vec::new() })
}

pub fn cannot_start(command: &Command, cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot start `{}`: {cause}", command.get_program().display()))
}

impl Invocation {
    pub fn options(&self) -> Result<Options, Failure> {
        Ok(Options {
            command_line: Some((self.name.clone(), self.arguments.clone())),
            ..options(&self.flags)?
        })
    }
}

impl Runnable {
    pub fn new(program: &Program, is_compiled: bool, reporter: Reporter) -> Result<Self, Failure> {
        if is_compiled {
            return compile(program, reporter).map(Self::Compiled);
        }
        let save = || -> io::Result<_> {
            let file = tempfile::Builder::new().prefix("curryc-").tempfile()?.into_temp_path();
            fs::write(&file, postcard::to_stdvec(program).map_err(io::Error::other)?)?;
            Ok(Self::Interpreted(file))
        };
        Ok(save().map_err(|cause| {
            Diagnostic::error(format!("cannot write a temporary file: {cause}"))
        })?)
    }

    /// For a child, which ends when this process does.
    pub fn command(&self, invocation: &Invocation) -> Command {
        self.command_by(crate::tether::command, invocation)
    }

    /// For a process that takes the place of this one.
    pub fn successor(&self, invocation: &Invocation) -> Command {
        self.command_by(|program| Command::new(program), invocation)
    }

    fn command_by(&self, new: fn(&OsStr) -> Command, invocation: &Invocation) -> Command {
        let mut command;
        match self {
            Self::Compiled(Executable { entry, takes_flags, .. }) => {
                command = new(entry.file().as_os_str());
                #[cfg(unix)]
                std::os::unix::process::CommandExt::arg0(&mut command, &invocation.name);
                command.args(takes_flags.then_some("--"));
            }
            Self::Interpreted(file) => {
                command = new(env::current_exe().unwrap_or_else(|_| "curryc".into()).as_os_str());
                command.args(["interpret-file", "--"]).arg(file).arg(&invocation.name);
            }
        }
        command
            .args(&invocation.arguments)
            .env(OPTIONS_VARIABLE, flags_variable(&invocation.flags));
        command
    }
}

/// Flags travel in the environment, because all arguments may be the program's own.
const OPTIONS_VARIABLE: &str = "CURRY_OPTIONS";

/// One a line, after those that the user has set.
fn flags_variable(flags: &[String]) -> String {
    let inherited = env::var(OPTIONS_VARIABLE).unwrap_or_default();
    let inherited = if inherited.contains('\n') { inherited } else { inherited.replace(' ', "\n") };
    format!("{inherited}\n{}", flags.join("\n"))
}
