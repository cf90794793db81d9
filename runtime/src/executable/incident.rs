//! A run that went wrong in a program without places, and the second run that explains it.
//!
//! The program hands an *incident* to curryc or to its own twin: the same program with places. That follows
//! the journal of the first run, so it acts on nothing. If it takes too long, the first run's tag is left.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use curry_abi::varint;

use super::goal::{Found, Run};
use super::plan::Plan;
use super::{Console, complain, no_value, stop_message, twin};
use crate::builtins::Journal;
use crate::eval::Program;
use crate::limits::Stop;
use crate::options::{Handover, Options};
use crate::places::{self, Ending};

/// How long a second run may take, and how long one that would not end is watched.
const PATIENCE: Duration = Duration::from_secs(2);
const GLANCE: Duration = Duration::from_millis(200);
/// In bytes.
const MOST_MEMORY: usize = 1 << 30;

const ENDINGS: [Ending; 6] = [
    Ending::Failure,
    Ending::Suspension,
    Ending::Error,
    Ending::Loop,
    Ending::Limit,
    Ending::Caught,
];

/// The time that explanations have taken, which no timeout counts. It is locked while one runs.
pub(super) static TIME_OUT_OF_PLAY: Mutex<Duration> = Mutex::new(Duration::ZERO);

pub struct Incident {
    /// Its index in the program.
    pub goal: usize,
    ending: Ending,
    message: String,
    /// The tag of the place where it has ended, or 0.
    tag: u32,
    /// Whether it has taken so long that no second run will get as far.
    is_long: bool,
    /// Absent if it grew too long.
    journal: Option<Vec<u8>>,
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
    pub(super) fn new(
        run: Run,
        found: &Result<Found, Stop>,
        ending: Ending,
        message: String,
        time: Duration,
    ) -> Self {
        let goal = run.program.goals.iter().take_while(|&it| !std::ptr::eq(it, run.goal)).count();
        let is_noted = found.as_ref().map_or_else(Stop::is_noted, |_| ending == Ending::Failure);
        let tag = if is_noted { run.tag } else { 0 };
        let journal = if let Journal::Kept(bytes) = run.journal { Some(bytes) } else { None };
        Self { goal, ending, message, tag, is_long: time > PATIENCE, journal }
    }

    fn bytes(&self) -> Vec<u8> {
        let Self { goal, ending, message, tag, is_long, journal } = self;
        let mut bytes = Vec::new();
        for number in [*goal as u64, *ending as u64, (*tag).into(), (*is_long).into()] {
            varint::write(number, &mut bytes);
        }
        varint::write_bytes(message.as_bytes(), &mut bytes);
        journal.iter().for_each(|journal| varint::write_bytes(journal, &mut bytes));
        bytes
    }

    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        let mut number = || varint::read(&mut bytes);
        let (goal, ending) = (number()? as usize, *ENDINGS.get(number()? as usize)?);
        let (tag, is_long) = (number()? as u32, number()? == 1);
        let message = str::from_utf8(varint::read_bytes(&mut bytes)?).ok()?.to_owned();
        let journal = varint::read_bytes(&mut bytes).map(Vec::from);
        Some(Self { goal, ending, message, tag, is_long, journal })
    }

    /// Whether the second run is to show what runs, rather than how it ends.
    pub fn needs_counts(&self) -> bool {
        matches!(self.ending, Ending::Loop | Ending::Limit)
    }

    /// The message of a suspension names an operation, which only the second run knows as it was
    /// written. So that message is left to the explanation.
    fn defers_message(&self) -> bool {
        self.ending == Ending::Suspension
    }

    /// Says the message, and has the rest said.
    pub(super) fn hand_over(&self, handover: &Handover, options: &Options) {
        if !self.defers_message() && !self.message.is_empty() {
            complain(&self.message);
        }
        let (mut spent, start) = (TIME_OUT_OF_PLAY.lock(), Instant::now());
        let is_taken = match handover {
            Handover::File(file) => std::fs::write(file, self.bytes()).is_ok(),
            Handover::Command(words) => self.send(words).unwrap_or(false),
            Handover::Twin => {
                self.explain(twin::program(self.needs_counts()), options)
                    .lines()
                    .for_each(complain);
                true
            }
        };
        spent.iter_mut().for_each(|spent| **spent += start.elapsed());
        if !is_taken && self.defers_message() {
            complain(&self.message);
        }
    }

    fn send(&self, words: &[String]) -> Option<bool> {
        let [folder, program, arguments @ ..] = words else { return None };
        let mut command = Command::new(program);
        command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::null());
        let mut child = command.spawn().ok()?;
        _ = child.stdin.take()?.write_all(&self.bytes());
        Some(child.wait().ok()?.success())
    }

    /// What is left to say, given the program with places if one could be made. That may have all
    /// goals, or just this one.
    pub fn explain(&self, program: Option<&'static Program>, options: &Options) -> String {
        let repetition = program.and_then(|program| self.repeat(program, options));
        let Repetition { message, mut account, is_whole } = repetition.unwrap_or_default();
        if let Some(program) = program.filter(|_| !is_whole) {
            account.extend(places::account_of_tag(program.places, self.tag, self.ending));
            if account.is_empty() && self.ending != Ending::Caught {
                account += "help: `--explain` makes the run itself find the place\n";
            }
        }
        match self.defers_message() {
            true => message.unwrap_or_else(|| self.message.clone()) + "\n" + &account,
            false => account,
        }
    }

    /// Nothing if the second run has taken another way.
    fn repeat(&self, program: &'static Program, first: &Options) -> Option<Repetition> {
        let is_brief = self.ending == Ending::Limit || self.is_long;
        let options = Options {
            timeout: Some(if is_brief { GLANCE } else { PATIENCE }),
            max_memory: Some(first.max_memory.unwrap_or(MOST_MEMORY)),
            strategy: first.strategy,
            path: first.path.clone(),
            cancel: first.cancel.clone(),
            ..Options::default()
        };
        let goal = program.goals.get(if program.goals.len() == 1 { 0 } else { self.goal })?;
        let plan = Plan::new(std::slice::from_ref(goal), &options).ok()?;
        let mut console = Console::default();
        let mut run = Run::new(program, goal, options, &mut console);
        (run.journal, run.is_repetition) = (Journal::Followed(self.journal.clone()?, 0), true);
        if self.ending == Ending::Caught {
            run.watch.as_mut()?.look_inside();
        }
        let found = run.carry_out(&plan);
        let is_same = match &found {
            // What has gone wrong was outside the program, such as writing its output.
            Ok(Found::Values) if self.ending == Ending::Error => {
                return Some(Repetition { is_whole: true, ..Repetition::default() });
            }
            Err(why @ Stop::Raised { .. }) => stop_message(why) == self.message,
            _ => ending(&found).unwrap_or(Ending::Caught) == self.ending,
        };
        let is_cancelled = matches!(found, Err(Stop::Cancelled));
        let is_cut_short = ending(&found) == Some(Ending::Limit) || is_cancelled;
        let watch = run.watch.filter(|_| is_same || is_cut_short)?;
        let message = watch.waiting_operation().map(|operation| no_value(goal, Some(operation)));
        let is_same = is_same && !is_cancelled;
        let account = watch.account(self.ending, is_same);
        Some(Repetition { message, is_whole: is_same && !account.is_empty(), account })
    }
}

/// What a second run has found.
#[derive(Default)]
struct Repetition {
    /// A better one than the first run's.
    message: Option<String>,
    account: String,
    /// Whether it has come as far as the first, and so leaves nothing to add.
    is_whole: bool,
}
