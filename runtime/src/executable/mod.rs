//! Runs a program's goals for a user: prints their values, and gives the exit status.

mod checkpoint;
mod draw;
mod flags;
mod goal;
mod incident;
mod objection;
mod paths;
mod plan;
mod target;
#[cfg(any(unix, windows))]
mod termination;
mod twin;

use std::io::Write;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crate::Statistics;
use crate::builtins::{Journal, output};
use crate::eval::{Goal, GoalKind, Program};
use crate::limits::Stop;
use crate::limits::background;
use crate::options::{Handover, Options};
use crate::places::Ending;
use flags::USAGE;
use goal::{Found, Run, output_stop};
pub use incident::Incident;
use incident::TIME_OUT_OF_PLAY;
use objection::Objection;
use plan::Plan;
pub use twin::admit_extras;

/// How long after its timeout a process is ended, if it is in a step that does not poll.
const GRACE: Duration = Duration::from_millis(300);
/// The same, for a run that saves what is left or draws its tree once the time is up.
const LONG_GRACE: Duration = Duration::from_secs(10);

/// How the goals went.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// Every goal had a value.
    Values,
    NoValue,
    /// Its message has been printed.
    Stopped(Stop),
    /// A file was not what it should be. Its message has been printed.
    Refused,
    WrongUsage,
}

impl Outcome {
    pub fn status(&self) -> u8 {
        match self {
            Self::Values | Self::Stopped(Stop::OutputClosed) => 0,
            Self::Stopped(Stop::Exit(status)) => *status as u8,
            Self::Stopped(_) | Self::Refused => 1,
            Self::WrongUsage => 2,
            Self::NoValue => 3,
        }
    }
}

/// What the caller of [`run_goals`] has to say in it.
#[derive(Default)]
pub struct Console<'a> {
    /// Asked after each value whether to look for another.
    pub wants_more: Option<&'a mut dyn FnMut() -> bool>,
    /// Whether the process is there for this run alone, and may be ended to keep a timeout.
    pub owns_process: bool,
}

/// The `main` of a generated executable. If its only goal is an action, its arguments are the
/// program's; otherwise they are the flags of a search, and those after `--` are the program's.
pub fn main(program: &'static Program) -> ExitCode {
    let mut arguments = std::env::args_os();
    let name = arguments.next().unwrap_or_default();
    let name = std::path::Path::new(&name).file_name().unwrap_or_default().to_string_lossy();
    let mut flags: Vec<_> = arguments.collect();
    let own = match flags.iter().position(|flag| flag == "--") {
        _ if matches!(program.goals, [Goal { kind: GoalKind::Action, .. }]) => flags.split_off(0),
        Some(end) => flags.split_off(end).split_off(1),
        None => Vec::new(),
    };
    let Some(flags) = flags.iter().map(|flag| flag.to_str()).collect::<Option<Vec<_>>>() else {
        return wrong_usage("a flag is not text in UTF-8").status().into();
    };
    if flags.iter().any(|&flag| flag == "--help" || flag == "-h") {
        let written = output::write(&format!("Usage: {name} [OPTIONS]\n\n{USAGE}"));
        return written.map_or_else(|cause| stopped(output_stop(cause)).status(), |()| 0).into();
    }
    let options = Options::from_environment().and_then(|mut options| {
        options.command_line = Some((name.into_owned(), own));
        options.parse(flags).map(|()| options)
    });
    let outcome = match options {
        Ok(mut options) => {
            options.handover.get_or_insert(Handover::Twin);
            let needs_twin = options.needs_places() && program.places.is_empty();
            let twin = needs_twin.then(|| twin::program(options.needs_counts())).flatten();
            let program = twin.unwrap_or(program);
            run_goals(program, &options, Console { wants_more: None, owns_process: true })
        }
        Err(problem) => wrong_usage(&format!("{problem}; see `--help`")),
    };
    outcome.status().into()
}

/// Runs each goal in turn. A goal without a value lets the later ones run; a stop does not.
pub fn run_goals(program: &'static Program, options: &Options, console: Console) -> Outcome {
    let goals = match options.goal {
        None => program.goals,
        Some(n) if n <= program.goals.len() => &program.goals[n - 1..n],
        Some(n) => return wrong_usage(&format!("there is no goal {n}")),
    };
    if options.profile && program.places.is_empty() {
        return wrong_usage(
            "`--profile` needs the places at the end of the file, which have been stripped",
        );
    }
    let plan = match Plan::new(goals, options) {
        Ok(plan) => plan,
        Err(Objection::Usage(problem)) => return wrong_usage(&problem),
        Err(Objection::Refusal(problem)) => {
            complain(&format!("error: {problem}"));
            return Outcome::Refused;
        }
    };
    output::allow_gathering();
    if let (Some(timeout), true) = (options.timeout, console.owns_process) {
        let has_more_to_write = plan.record.is_some() || options.tree.is_some();
        end_process_after(timeout, if has_more_to_write { LONG_GRACE } else { GRACE });
    }
    #[cfg(any(unix, windows))]
    if let (Some(file), true) = (&options.checkpoint, console.owns_process) {
        let Ok(cancel) = termination::cancel_at_signal() else { return stopped(Stop::OutOfMemory) };
        let options = Options { cancel: Some(cancel), ..options.clone() };
        let outcome = run_in_turn(program, goals, &plan, &options, console);
        if outcome == Outcome::Stopped(Stop::Cancelled) {
            complain(&format!("the search is paused in `{}`", file.display()));
            termination::obey_signal();
        }
        return outcome;
    }
    run_in_turn(program, goals, &plan, options, console)
}

fn run_in_turn(
    program: &'static Program,
    goals: &'static [Goal],
    plan: &Plan,
    options: &Options,
    mut console: Console,
) -> Outcome {
    let is_piece = options.resume.is_some() || !options.path.is_empty();
    let (start, earlier, mut outcome) = (Instant::now(), time_out_of_play(), Outcome::Values);
    // A second run would not have the paths that these go on from.
    let is_repeatable = options.resume.is_none() && options.checkpoint.is_none();
    let handover = options
        .handover
        .as_ref()
        .filter(|_| program.places.is_empty() && is_repeatable && !options.no_explain);
    for goal in goals {
        let spent = start.elapsed().saturating_sub(time_out_of_play() - earlier);
        let timeout = options.timeout.map(|timeout| timeout.saturating_sub(spent));
        let mut run = Run::new(program, goal, Options { timeout, ..options.clone() }, &mut console);
        if handover.is_some() {
            run.journal = Journal::Kept(Vec::new());
        }
        let goal_start = Instant::now();
        let found = run.carry_out(plan);
        let flushed = output::flush().map_err(output_stop);
        if options.stats {
            print_statistics(&run.statistics, goal_start.elapsed());
        }
        if let Some(watch) = run.watch.as_ref().filter(|_| options.profile) {
            complain(watch.rankings().trim_end());
        }
        let found = match with_lost_output(found.and_then(|found| flushed.map(|()| found))) {
            Err(Stop::Timeout(_)) => Err(Stop::Timeout(options.timeout.unwrap_or_default())),
            found => found,
        };
        // That a piece of a search holds no value says nothing of the goal.
        if !(is_piece && matches!(found, Ok(Found::Nothing { suspended: None }))) {
            let remark = run.remark.take().filter(|_| matches!(found, Ok(Found::Nothing { .. })));
            report(run, &found, handover, goal_start.elapsed());
            remark.iter().for_each(|remark| complain(&format!("note: {remark}")));
        }
        match found {
            Ok(Found::Values) => {}
            Ok(Found::Nothing { .. }) => outcome = Outcome::NoValue,
            Err(why) => return Outcome::Stopped(why),
        }
    }
    outcome
}

/// Text that could not be written is an error, however else the run has ended.
fn with_lost_output(ending: Result<Found, Stop>) -> Result<Found, Stop> {
    let Some(message) = output::take_loss() else { return ending };
    let loss = Stop::Raised { kind: "i/o error", message };
    match ending {
        Ok(_) | Err(Stop::Exit(0) | Stop::OutputClosed) => Err(loss),
        Err(why) if why == loss => Err(why),
        Err(why) => {
            complain(&format!("error: {loss}"));
            Err(why)
        }
    }
}

/// Says what went wrong, if anything, and where.
fn report(run: Run, found: &Result<Found, Stop>, handover: Option<&Handover>, time: Duration) {
    let is_wanted = handover.is_some() && run.options.hands_over_always && found.is_ok();
    let Some(ending) = incident::ending(found).or(is_wanted.then_some(Ending::Caught)) else {
        return found.clone().err().into_iter().for_each(|why| _ = stopped(why));
    };
    let message = match found {
        Ok(Found::Nothing { suspended: Some(operation) }) => {
            let written = run.watch.as_ref().and_then(|watch| watch.waiting_operation());
            no_value(run.goal, written.or(Some(operation)))
        }
        Ok(Found::Values) => String::new(),
        Ok(_) => no_value(run.goal, None),
        Err(why) => stop_message(why),
    };
    let Some(handover) = handover else {
        let account = run.watch.map(|watch| watch.account(ending, true)).unwrap_or_default();
        return complain(format!("{message}\n{account}").strip_suffix('\n').unwrap_or_default());
    };
    let options = run.options.clone();
    Incident::new(run, found, ending, message, time).hand_over(handover, &options);
}

fn time_out_of_play() -> Duration {
    TIME_OUT_OF_PLAY.lock().map_or(Duration::ZERO, |spent| *spent)
}

fn no_value(goal: &Goal, suspended: Option<&str>) -> String {
    let cause = match suspended {
        Some(operation) => {
            format!(
                "it is suspended, because `{operation}` waits for a variable that nothing binds"
            )
        }
        None => "it failed".into(),
    };
    format!("no value for `{}`: {cause}", goal.text)
}

fn stopped(why: Stop) -> Outcome {
    if !matches!(why, Stop::OutputClosed | Stop::Exit(_) | Stop::Cancelled) {
        complain(&stop_message(&why));
    }
    Outcome::Stopped(why)
}

fn stop_message(why: &Stop) -> String {
    format!("error: {why}")
}

fn wrong_usage(problem: &str) -> Outcome {
    complain(&format!("error: {problem}"));
    Outcome::WrongUsage
}

/// If not even the standard error takes it, the exit status still tells.
pub(crate) fn complain(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

fn print_statistics(statistics: &Statistics, time: Duration) {
    let Statistics { allocated_bytes, most_live_bytes, collections, choices, failures } =
        statistics;
    let megabytes = |bytes: &u64| *bytes as f64 / f64::from(1 << 20);
    complain(&format!(
        "time: {:.3} s\nallocated: {:.1} MB\ncollections: {collections} (at most {:.1} MB live)\n\
         choices: {choices}\nfailures: {failures}",
        time.as_secs_f64(),
        megabytes(allocated_bytes),
        megabytes(most_live_bytes),
    ));
}

/// Reading input and multiplying huge integers do not poll.
fn end_process_after(timeout: Duration, grace: Duration) {
    let _ = background::start("timer", move || {
        let start = Instant::now();
        let allowed = || timeout.saturating_add(grace).saturating_add(time_out_of_play());
        while let Some(left) = allowed().checked_sub(start.elapsed()) {
            std::thread::sleep(left);
        }
        let _ = output::flush();
        std::process::exit(stopped(Stop::Timeout(timeout)).status().into());
    });
}
