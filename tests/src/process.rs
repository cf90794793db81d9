//! Running `curryc`, and other programs, to their end.

use std::env::consts::EXE_SUFFIX;
use std::fmt;
use std::io::{Read, Seek, Write};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

/// Only a program that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

/// How a process ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The `curryc` of this build, or the one that `CURRYC_UNDER_TEST` names. Its cache lies under
/// `target/`, the user's settings do not reach it, and a warning in generated Rust is an error.
pub fn curryc() -> Command {
    let built = || profile_folder().join(format!("curryc-under-test{EXE_SUFFIX}"));
    let mut command =
        Command::new(std::env::var_os("CURRYC_UNDER_TEST").map_or_else(built, PathBuf::from));
    for setting in ["CURRYPATH", "CURRY_STRESS", "CLICOLOR_FORCE", "NO_COLOR"] {
        command.env_remove(setting);
    }
    // Many goals fail on purpose, and each would be run a second time.
    command.env("CURRY_OPTIONS", "--no-explain");
    command.env("CURRYC_RUSTFLAGS", "-Dwarnings");
    command.env("XDG_CACHE_HOME", cache_home());
    command.env("XDG_STATE_HOME", profile_folder().join("test-state"));
    command
}

/// The folder that holds the tests' build cache.
pub fn cache_home() -> PathBuf {
    profile_folder().join("test-cache")
}

/// Such as `target/debug`; tests run from `deps` within it.
fn profile_folder() -> PathBuf {
    let test = std::env::current_exe().expect("a test knows its own path");
    test.ancestors().nth(2).expect("a test lies two folders deep").to_owned()
}

/// Runs a command with nothing on its standard input.
pub fn finish(command: &mut Command) -> Outcome {
    finish_with_input(command, "")
}

pub fn finish_with_input(command: &mut Command, input: &str) -> Outcome {
    try_finish(command, input).unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

/// Files stand in for pipes, which would fill up while we wait.
fn try_finish(command: &mut Command, input: &str) -> std::io::Result<Outcome> {
    let (mut stdin, stdout, stderr) =
        (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    let mut child =
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let Some(status) = child.wait_timeout(PATIENCE)? else {
        child.kill()?;
        child.wait()?;
        return Err(std::io::Error::other(format!("it did not end within {PATIENCE:?}")));
    };
    let text = |mut file: std::fs::File| -> std::io::Result<String> {
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    };
    Ok(Outcome { status: status.code(), stdout: text(stdout)?, stderr: text(stderr)? })
}

impl Outcome {
    /// Requires status 0, and returns the standard output.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{self}");
        self.stdout
    }

    /// Requires that status, and returns the standard error.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{self}");
        self.stderr
    }
}

/// For snapshots, and for the messages of failed tests.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            Some(status) => writeln!(f, "status {status}")?,
            None => writeln!(f, "ended by a signal")?,
        }
        for (name, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            if !text.is_empty() {
                writeln!(f, "--- {name}\n{}", text.trim_end())?;
            }
        }
        Ok(())
    }
}
