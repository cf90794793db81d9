//! Checks one property in a process of its own.
//!
//! The process learns from its environment which property is meant, how deep `<=>` looks, and where to report. The first
//! line of a report is `running`, `passed`, `failed`, `broke` or `gave-up`, and the number of tests. The rest
//! is for the user. A test *breaks* if it fails by an error or for want of a value, and then the run is repeated to find the place.
//! A report that still says `running` holds the arguments of the fatal test.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::time::Duration;

use curry_runtime::{Handover, Incident};
use curryc_core::Program;
use curryc_frontend::places::Detail;
use curryc_syntax::Diagnostic;
use wait_timeout::ChildExt;

use super::goals::Depth;
use crate::cli::engine::{Invocation, Runnable};
use crate::cli::explain;
use crate::cli::failure::Failure;

const PROPERTY_VARIABLE: &str = "CURRYC_PROPERTY";
const DEPTH_VARIABLE: &str = "CURRYC_EQUIVALENCE";
const REPORT_VARIABLE: &str = "CURRYC_REPORT";

const INCIDENT_FILE: &str = "incident";

/// How long after its timeout a process is killed, in case it does not end by itself.
const GRACE: Duration = Duration::from_secs(2);

pub enum Verdict {
    Passed { tests: u64, is_exhausted: bool, details: String, output: String },
    Failed { details: String, output: String },
    Ignored(String),
}

/// The properties of one module, ready to run.
pub struct Runner {
    scratch: tempfile::TempDir,
    runnable: Runnable,
    invocation: Invocation,
    timeout: Duration,
}

impl Runner {
    pub fn new(runnable: Runnable, invocation: Invocation) -> Result<Self, Failure> {
        let scratch = tempfile::Builder::new().prefix("curryc-").tempdir().map_err(trouble)?;
        let timeout = invocation.options()?.timeout.unwrap_or(Duration::MAX);
        Ok(Self { scratch, runnable, invocation, timeout })
    }

    /// `number` counts the program's goals from 0, and `twin` links that one with places.
    pub fn check(
        &self,
        number: usize,
        depth: Depth,
        folder: &Path,
        twin: impl FnOnce(&Detail) -> Option<Program>,
    ) -> Result<Verdict, Failure> {
        let [report, output] = ["report", "output"].map(|name| self.scratch.path().join(name));
        let status = self.run(number, depth, folder, &report, &output).map_err(trouble)?;
        let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        let report = read(&report);
        let mut verdict = self.judge(status, &report, read(&output));
        if let Verdict::Failed { details, .. } = &mut verdict
            && !report.starts_with("failed")
            && let Ok(incident) = fs::read(self.scratch.path().join(INCIDENT_FILE))
            && let Some(incident) = Incident::parse(&incident)
        {
            *details += &explain::account(&incident, &self.invocation.options()?, twin);
        }
        Ok(verdict)
    }

    /// `None` if it had to be killed.
    fn run(
        &self,
        number: usize,
        depth: Depth,
        folder: &Path,
        report: &Path,
        output: &Path,
    ) -> io::Result<Option<ExitStatus>> {
        let mut invocation = self.invocation.clone();
        let incident = self.scratch.path().join(INCIDENT_FILE);
        fs::write(&incident, "")?;
        let goal = format!("--goal={}", number + 1);
        invocation.flags.extend([
            goal,
            Handover::File(incident).flag(),
            "--incident-always".into(),
        ]);
        let mut command = self.runnable.command(&invocation);
        fs::write(report, "")?;
        let output = File::create(output)?;
        command.env(PROPERTY_VARIABLE, number.to_string()).env(REPORT_VARIABLE, report);
        command.env(DEPTH_VARIABLE, format!("{depth:?}"));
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
            ("failed" | "broke", _) => format!("falsified by test {tests}"),
            (_, None) => format!("still waiting at the time limit of {:?}", self.timeout),
            (_, Some(status)) => match status.code() {
                Some(code) => format!("ended early, with status {code}"),
                None => format!("ended early, by {status}"),
            },
        };
        Verdict::Failed { details: format!("{how}\n{details}"), output }
    }
}

fn trouble(cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot run a property: {cause}"))
}
