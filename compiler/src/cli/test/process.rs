//! Checks one property in a process of its own.
//!
//! The process learns from its environment which property is meant, and where to report. The first
//! line of a report is `running`, `passed`, `failed` or `gave-up`, and the number of tests. The rest
//! is for the user. A report that still says `running` holds the arguments of the fatal test.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, io};

use curryc_core::Program;
use curryc_syntax::Diagnostic;
use wait_timeout::ChildExt;

use crate::cli::report::Reporter;
use crate::cli::{Failure, Status, engine};
use crate::native::Entry;

const PROPERTY_VARIABLE: &str = "CURRYC_PROPERTY";
const REPORT_VARIABLE: &str = "CURRYC_REPORT";

/// How long after its timeout a process is killed, because it waits for something outside.
const GRACE: Duration = Duration::from_secs(2);

pub enum Verdict {
    Passed { tests: u64, is_exhausted: bool, details: String, output: String },
    Failed { details: String, output: String },
    Ignored(String),
}

/// The properties of one module, ready to run.
pub struct Runner {
    scratch: tempfile::TempDir,
    /// Absent if they are interpreted.
    executable: Option<Entry>,
    flags: Vec<String>,
    timeout: Duration,
}

impl Runner {
    pub fn new(
        program: &Program,
        compile: bool,
        flags: &[String],
        reporter: Reporter,
    ) -> Result<Self, Failure> {
        let scratch = tempfile::Builder::new().prefix("curryc-test-").tempdir().map_err(trouble)?;
        let executable = compile.then(|| engine::compile(program, reporter)).transpose()?;
        if !compile {
            let bytes = postcard::to_stdvec(program).map_err(io::Error::other);
            bytes
                .and_then(|bytes| fs::write(scratch.path().join("program"), bytes))
                .map_err(trouble)?;
        }
        let timeout = engine::options(flags)?.timeout.unwrap_or(Duration::MAX);
        Ok(Self { scratch, executable, flags: flags.to_vec(), timeout })
    }

    /// `number` counts the program's goals from 0.
    pub fn check(&self, number: usize, folder: &Path) -> Result<Verdict, Diagnostic> {
        let [report, output] = ["report", "output"].map(|name| self.scratch.path().join(name));
        let status = self.run(number, folder, &report, &output).map_err(trouble)?;
        let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        Ok(self.judge(status, &read(&report), read(&output)))
    }

    /// `None` if it had to be killed.
    fn run(
        &self,
        number: usize,
        folder: &Path,
        report: &Path,
        output: &Path,
    ) -> io::Result<Option<ExitStatus>> {
        let flags = [self.flags.clone(), vec![format!("--goal={}", number + 1)]].concat();
        let mut command = match &self.executable {
            Some(executable) => engine::command(executable, &flags),
            None => {
                let mut command = Command::new(env::current_exe()?);
                command.arg("interpret-property").arg(self.scratch.path().join("program"));
                command.arg("--").args(&flags);
                command
            }
        };
        fs::write(report, "")?;
        let output = File::create(output)?;
        command.env(PROPERTY_VARIABLE, number.to_string()).env(REPORT_VARIABLE, report);
        command.current_dir(folder).stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
        let mut child = command.spawn()?;
        let status = child.wait_timeout(self.timeout.saturating_add(GRACE))?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        Ok(status)
    }

    fn judge(&self, status: Option<ExitStatus>, report: &str, output: String) -> Verdict {
        let (head, details) = report.split_once('\n').unwrap_or((report, ""));
        let (word, tests) = head.split_once(' ').unwrap_or((head, ""));
        let (tests, details) = (tests.parse().unwrap_or(0), details.to_owned());
        let how = match (word, status) {
            ("gave-up", _) if tests == 0 => {
                return Verdict::Ignored("no arguments met its condition".to_owned());
            }
            ("passed" | "gave-up", _) => {
                return Verdict::Passed { tests, is_exhausted: word == "gave-up", details, output };
            }
            ("failed", _) => format!("falsified by test {tests}"),
            (_, None) => format!("still waiting at the time limit of {:?}", self.timeout),
            (_, Some(status)) => format!("stopped before its end, with {status}"),
        };
        Verdict::Failed { details: format!("{how}\n{details}"), output }
    }
}

/// The other side of [`Runner::run`], for a property that is interpreted.
pub fn interpret_property(program: &Path, flags: &[String]) -> Result<Status, Failure> {
    let bytes = fs::read(program).map_err(trouble)?;
    let program = postcard::from_bytes(&bytes).map_err(|error| trouble(io::Error::other(error)))?;
    Ok(engine::interpret(&program, engine::options(flags)?, &[]))
}

fn trouble(cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot run a property: {cause}"))
}
