//! Runs a goal or a property that the user has asked for, by another `curryc` on a copy of the buffers.

mod process;
mod snapshot;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam_channel::Sender;
use curry_runtime::Options;
use lsp_server::{ErrorCode, RequestId};
use serde_json::{Value, json};

use self::process::End;
use self::snapshot::Snapshot;
use super::Event;
use super::protocol::{Answer, error, refusal};
use super::workspace::Analysis;

const MOST_RUNS: usize = 4;
const MOST_VALUES: usize = 100;

/// The time for compiling, beyond which a process that has not ended by itself is killed.
const GRACE: Duration = Duration::from_secs(20);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Task {
    pub is_property: bool,
    /// The goal, or the property's name.
    pub text: String,
    /// Flags of the search, for a goal.
    pub flags: Vec<String>,
}

pub struct Report {
    pub id: RequestId,
    pub task: Task,
    pub has_succeeded: bool,
    pub output: String,
}

struct Run {
    /// Absent once the file has changed.
    file: Option<PathBuf>,
    is_cancelled: Arc<AtomicBool>,
    thread: JoinHandle<()>,
}

pub struct Runner {
    events: Sender<Event>,
    /// The flags for time and memory.
    limits: [String; 2],
    runs: HashMap<RequestId, Run>,
    /// The latest output of each task, until its file changes.
    outputs: HashMap<(PathBuf, Task), String>,
}

impl Runner {
    pub fn new(events: Sender<Event>) -> Self {
        let limits = ["--timeout=10s", "--max-memory=512M"].map(str::to_owned);
        Self { events, limits, runs: HashMap::new(), outputs: HashMap::new() }
    }

    /// Takes the limits among the client's options. One that is wrong stays as it is.
    pub fn configure(&mut self, options: &Value) -> Result<(), String> {
        let mut outcome = Ok(());
        for (limit, (option, flag)) in
            self.limits.iter_mut().zip([("timeout", "timeout"), ("maxMemory", "max-memory")])
        {
            let Some(value) = options.get(option) else { continue };
            let flag =
                format!("--{flag}={}", value.as_str().map_or(value.to_string(), str::to_owned));
            match Options::default().parse([flag.as_str()]) {
                Ok(_) => *limit = flag,
                Err(cause) => outcome = Err(format!("the option `{option}` is left out: {cause}")),
            }
        }
        outcome
    }

    /// An [`Event::Ran`] follows.
    pub fn start(&mut self, id: RequestId, analysis: &Analysis, task: Task) -> Answer<()> {
        if self.runs.len() >= MOST_RUNS || self.runs.contains_key(&id) {
            return Err(refusal(format!("{} runs have not ended yet", self.runs.len())));
        }
        let trouble = |cause| refusal(format!("cannot run `{}`: {cause}", task.text));
        let snapshot = Snapshot::write(analysis).map_err(trouble)?;
        let mut command =
            crate::tether::command(std::env::current_exe().map_err(trouble)?.as_ref());
        match task.is_property {
            true => command.args(["test", "--exact"]).arg(format!("--filter={}", task.text)),
            false => (command.args(["run", "--interpret"]).arg(format!("--eval={}", task.text)))
                .arg(format!("--limit={MOST_VALUES}"))
                .args(&task.flags),
        };
        // The place of an error would show the text that stands in for a broken operation.
        if !task.is_property && analysis.units.values().any(|it| it.errors().next().is_some()) {
            command.arg("--no-explain");
        }
        command.args(&self.limits).args(["--color=never", "--quiet"]).arg(&snapshot.main);
        command.env_remove("CURRYPATH").env_remove("CURRY_OPTIONS");
        let path = analysis.file().path.clone();
        command.current_dir(path.parent().filter(|it| it.is_dir()).unwrap_or(snapshot.folder()));
        let mut options = Options::default();
        let _ = options.parse(self.limits.iter().map(String::as_str));
        let patience = options.timeout.unwrap_or_default().saturating_add(GRACE);
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let (events, flag, request) = (self.events.clone(), is_cancelled.clone(), id.clone());
        let thread = thread::spawn(move || {
            let (end, output) = process::run(command, patience, &flag);
            let has_succeeded = matches!(end, End::Success);
            let output = summary(&task, &end, &snapshot.without_folder(&output));
            let _ = events.send(Event::Ran(Report { id: request, task, has_succeeded, output }));
        });
        self.runs.insert(id, Run { file: Some(path), is_cancelled, thread });
        Ok(())
    }

    /// The answer to the request that has started a run.
    pub fn finish(&mut self, report: &Report) -> Answer<Value> {
        let run = self.runs.remove(&report.id).filter(|run| !run.is_cancelled.load(Relaxed));
        let run = run.ok_or_else(|| error(ErrorCode::RequestCanceled, "the run was cancelled"))?;
        self.outputs
            .extend(run.file.map(|file| ((file, report.task.clone()), report.output.clone())));
        Ok(json!({ "success": report.has_succeeded, "output": report.output }))
    }

    pub fn cancel(&self, id: &RequestId) {
        self.runs.get(id).inspect(|run| run.is_cancelled.store(true, Relaxed));
    }

    pub fn output(&self, file: &Path, task: &Task) -> Option<&String> {
        self.outputs.get(&(file.to_owned(), task.clone()))
    }

    /// Drops what was found for an earlier text of a file.
    pub fn forget(&mut self, file: &Path) {
        self.outputs.retain(|(own, _), _| own != file);
        self.runs.values_mut().for_each(|run| drop(run.file.take_if(|own| own == file)));
    }
}

/// Ends the runs, so that they remove their files.
impl Drop for Runner {
    fn drop(&mut self) {
        self.runs.values().for_each(|run| run.is_cancelled.store(true, Relaxed));
        self.runs.drain().for_each(|(_, run)| drop(run.thread.join()));
    }
}

/// What the user is shown of a run's output.
fn summary(task: &Task, end: &End, output: &str) -> String {
    let mut lines: Vec<&str> = output.trim_end().lines().collect();
    if task.is_property {
        let frames = ["running ", "failures:", "---- ", "test result: "];
        lines.retain(|line| !line.is_empty() && !frames.iter().any(|it| line.starts_with(it)));
        for line in lines.iter_mut().filter(|line| line.starts_with("test ")) {
            *line = line.split_once(" ... ").map_or(line, |(_, verdict)| verdict);
        }
    }
    let remark = match end {
        End::Stopped(why) => Some(format!("({why})")),
        End::Success if lines.is_empty() => Some("(no output)".to_owned()),
        End::Success if lines.len() == MOST_VALUES => Some("(there may be more)".to_owned()),
        End::Success | End::Failure => None,
    };
    lines.extend(remark.as_deref());
    lines.join("\n")
}
