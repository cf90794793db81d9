//! A run that went wrong in a program without places, and the second run that explains it.
//!
//! The program hands an *incident* to curryc, which has the same program with places. That one follows
//! the journal of the first run, so it acts on nothing.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::goal::{Found, Run};
use super::plan::Plan;
use super::{Console, no_value, stop_message};
use crate::builtins::Journal;
use crate::eval::Program;
use crate::limits::Stop;
use crate::options::{Handover, Options};
use crate::places::Ending;

/// How long a second run may take, and how long one that would not end is watched.
const PATIENCE: Duration = Duration::from_secs(2);
const GLANCE: Duration = Duration::from_millis(200);
/// In bytes.
const MOST_MEMORY: usize = 1 << 30;

const ENDINGS: [Ending; 5] =
    [Ending::Failure, Ending::Suspension, Ending::Error, Ending::Loop, Ending::Limit];

/// The time that explanations have taken, which no timeout counts. It is locked while one runs.
pub(super) static TIME_OUT_OF_PLAY: Mutex<Duration> = Mutex::new(Duration::ZERO);

pub struct Incident {
    /// Its index in the program.
    pub goal: usize,
    pub(super) ending: Ending,
    pub(super) message: String,
    /// Absent if it grew too long.
    pub(super) journal: Option<String>,
}

pub(super) fn ending(found: &Result<Found, Stop>) -> Option<Ending> {
    Some(match found {
        Ok(Found::Nothing { suspended: None }) => Ending::Failure,
        Ok(Found::Nothing { .. }) => Ending::Suspension,
        Err(Stop::Raised { .. }) => Ending::Error,
        Err(Stop::Loop) => Ending::Loop,
        Err(Stop::Timeout(_) | Stop::MemoryLimit(_) | Stop::OutOfMemory) => Ending::Limit,
        _ => return None,
    })
}

impl Incident {
    /// A line of numbers, the last of which is the length of the message; the message; the journal.
    fn text(&self) -> String {
        let Self { goal, ending, message, journal } = self;
        let (ending, has_journal) = (*ending as usize, usize::from(journal.is_some()));
        let journal = journal.as_deref().unwrap_or_default();
        format!("{goal} {ending} {has_journal} {}\n{message}{journal}", message.len())
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (head, rest) = text.split_once('\n')?;
        let numbers: Option<Vec<usize>> = head.split(' ').map(|it| it.parse().ok()).collect();
        let [goal, ending, has_journal, length] = numbers?[..] else { return None };
        let (message, journal) = rest.split_at_checked(length)?;
        let journal = (has_journal == 1).then(|| journal.to_owned());
        Some(Self { goal, ending: *ENDINGS.get(ending)?, message: message.to_owned(), journal })
    }

    /// Whether the second run is to show what runs, rather than how it ends.
    pub fn needs_counts(&self) -> bool {
        matches!(self.ending, Ending::Loop | Ending::Limit)
    }

    /// The message of a suspension names an operation, which only the second run knows as it was
    /// written. So that message is left to the explanation.
    pub(super) fn defers_message(&self) -> bool {
        self.ending == Ending::Suspension
    }

    /// Tells whether it was taken.
    pub(super) fn hand_over(&self, handover: &Handover) -> bool {
        let (mut spent, start) = (TIME_OUT_OF_PLAY.lock(), Instant::now());
        let is_taken = match handover {
            Handover::File(file) => std::fs::write(file, self.text()).is_ok(),
            Handover::Command(words) => self.send(words).unwrap_or(false),
        };
        spent.iter_mut().for_each(|spent| **spent += start.elapsed());
        is_taken
    }

    fn send(&self, words: &[String]) -> Option<bool> {
        let [folder, program, arguments @ ..] = words else { return None };
        let mut command = Command::new(program);
        command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::null());
        let mut child = command.spawn().ok()?;
        _ = child.stdin.take()?.write_all(self.text().as_bytes());
        Some(child.wait().ok()?.success())
    }

    /// What is left to say, given a program with places that has just that goal, if one could be made.
    pub fn explain(&self, program: Option<&'static Program>, options: &Options) -> String {
        let (message, account) = match (program, &self.journal) {
            (None, _) => (None, Some(String::new())),
            (Some(_), None) => (None, None),
            (Some(program), Some(journal)) => self.repeat(program, journal, options),
        };
        let message = match self.defers_message() {
            true => message.unwrap_or_else(|| self.message.clone()) + "\n",
            false => String::new(),
        };
        message
            + account
                .as_deref()
                .unwrap_or("help: `--explain` makes the run itself find the place\n")
    }

    /// A better message, and the account unless the run has not come far enough for one.
    fn repeat(
        &self,
        program: &'static Program,
        journal: &str,
        first: &Options,
    ) -> (Option<String>, Option<String>) {
        let options = Options {
            timeout: Some(if self.ending == Ending::Limit { GLANCE } else { PATIENCE }),
            max_memory: Some(first.max_memory.unwrap_or(MOST_MEMORY)),
            strategy: first.strategy,
            path: first.path.clone(),
            cancel: first.cancel.clone(),
            ..Options::default()
        };
        let ([goal], Ok(plan)) = (program.goals, Plan::new(program.goals, &options)) else {
            return (None, None);
        };
        let mut console = Console::default();
        let mut run = Run::new(program, goal, options, &mut console);
        (run.journal, run.is_repetition) = (Journal::following(journal), true);
        let found = run.carry_out(&plan);
        let is_same = match &found {
            // What has gone wrong was outside the program, such as writing its output.
            Ok(Found::Values) if self.ending == Ending::Error => {
                return (None, Some(String::new()));
            }
            Err(why @ Stop::Raised { .. }) => stop_message(why) == self.message,
            _ => ending(&found) == Some(self.ending),
        };
        let is_cut_short =
            ending(&found) == Some(Ending::Limit) || matches!(found, Err(Stop::Cancelled));
        let Some(watch) = run.watch.filter(|_| is_same || is_cut_short) else {
            return (None, None);
        };
        let message = watch.waiting_operation().map(|operation| no_value(goal, Some(operation)));
        (message, Some(watch.account(self.ending, is_same)).filter(|it| !it.is_empty()))
    }
}
