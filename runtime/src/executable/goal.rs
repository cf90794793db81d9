//! Runs one goal as the options ask: as an action, a list of values, or a drawing.

use std::io::ErrorKind;

use super::checkpoint::{self, Leftover};
use super::draw;
use crate::builtins::output;
use crate::eval::{Goal, GoalKind, Program};
use crate::executable::Console;
use crate::limits::Stop;
use crate::options::Path;
use crate::options::{Options, Strategy, TreeFormat};
use crate::parallel::Parallel;
use crate::search::Event;
use crate::{Machine, Statistics};

/// The parts of the tree to search, and where to note those that are not searched.
pub(crate) struct Plan {
    paths: Vec<Path>,
    leftover: Option<Leftover>,
}

impl Plan {
    /// An error says which flags do not suit each other or the goals.
    pub fn new(goals: &[Goal], options: &Options) -> Result<Self, String> {
        let given = |flags: &[(&'static str, bool)]| flags.iter().find(|it| it.1).map(|it| it.0);
        let budget = ("--budget", options.budget.is_some());
        let resume = ("--resume", options.resume.is_some());
        let path = ("--path", !options.path.is_empty());
        let tree = ("--tree", options.tree.is_some());
        let action = goals.iter().find(|goal| goal.kind == GoalKind::Action);
        if let (Some(flag), Some(goal)) = (given(&[budget, resume, path, tree]), action) {
            return Err(format!("`{flag}` is for a search, but `{}` is an IO action", goal.text));
        }
        let svg = ("--tree=svg", options.tree == Some(TreeFormat::Svg));
        if let (Some(flag), 2..) = (given(&[budget, resume, svg]), goals.len()) {
            return Err(format!("`{flag}` is for one goal; pick it with `--goal N`"));
        }
        for (first, second) in [(resume, path), (resume, tree), (budget, tree)] {
            if first.1 && second.1 {
                return Err(format!("`{}` and `{}` do not go together", first.0, second.0));
            }
        }
        if budget.1 && options.strategy != Strategy::DepthFirst {
            return Err("`--budget` needs `--search dfs`".into());
        }
        let paths = match &options.resume {
            Some(file) => checkpoint::read(file)?,
            None => vec![options.path.clone()],
        };
        Ok(Self {
            paths,
            leftover: options.leftover.as_deref().map(Leftover::prepare).transpose()?,
        })
    }
}

pub(crate) enum Found {
    Values,
    /// With the operation that waited, if a branch was suspended.
    Nothing {
        suspended: Option<&'static str>,
    },
}

pub(crate) struct Run<'a, 'console> {
    pub program: &'static Program,
    pub goal: &'static Goal,
    pub options: Options,
    pub console: &'a mut Console<'console>,
    pub statistics: Statistics,
    pub printed: u64,
}

/// Why the search of one path ended, if not for a [`Stop`].
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Exhausted,
    Enough,
    BudgetSpent,
}

impl Run<'_, '_> {
    pub fn carry_out(&mut self, plan: &Plan) -> Result<Found, Stop> {
        match (self.goal.kind, self.options.tree, self.options.strategy) {
            (GoalKind::Action, ..) => self.perform(),
            (_, Some(format), _) => draw::draw(self, format),
            (.., Strategy::Parallel) => self.list_in_parallel(plan),
            _ => self.list(plan),
        }
    }

    fn perform(&mut self) -> Result<Found, Stop> {
        let mut machine = Machine::new(self.program, &self.options);
        let action = machine.thunk(self.goal.function, &[]);
        machine.start_action(action, false);
        let found = loop {
            match machine.run() {
                Event::Value(_) => break Ok(Found::Values),
                Event::Exhausted => break Ok(Found::Nothing { suspended: machine.suspended() }),
                Event::Stopped(why) => break Err(why),
                Event::Fork | Event::Failure | Event::Paused => {}
            }
        };
        self.statistics = machine.statistics();
        found
    }

    fn list(&mut self, plan: &Plan) -> Result<Found, Stop> {
        let start = std::time::Instant::now();
        let (mut budget, mut suspended) = (self.options.budget.unwrap_or(u64::MAX), None);
        for (index, path) in plan.paths.iter().enumerate() {
            let timeout = self.options.timeout.map(|all| all.saturating_sub(start.elapsed()));
            let options = Options { path: path.clone(), timeout, ..self.options.clone() };
            let mut machine = Machine::new(self.program, &options);
            machine.pause_after_forks(budget);
            let before = self.printed;
            let ending = self.list_values(&mut machine);
            self.statistics.absorb(machine.statistics());
            (budget, suspended) = (machine.forks_left(), suspended.or(machine.suspended()));
            // Values that were lost on their way out, or a wrong path, leave the file as it was.
            let may_resume = match &ending {
                Ok(Ending::Exhausted) => continue,
                Ok(_) | Err(Stop::Timeout(_) | Stop::MemoryLimit(_) | Stop::OutOfMemory) => true,
                Err(_) => false,
            };
            if let (Some(leftover), true) = (&plan.leftover, may_resume) {
                let is_delivered = ending == Ok(Ending::Enough) && self.printed > before;
                let running = (!is_delivered).then(|| machine.path());
                let later = plan.paths[index + 1..].iter().cloned();
                save(leftover, running.into_iter().chain(machine.alternatives()).chain(later))?;
            }
            return ending.map(|_| Found::Values);
        }
        match &plan.leftover {
            Some(leftover) => save(leftover, std::iter::empty()).map(|()| Found::Values),
            None => Ok(self.found(suspended)),
        }
    }

    fn list_values(&mut self, machine: &mut Machine) -> Result<Ending, Stop> {
        let expression = machine.thunk(self.goal.function, &[]);
        machine.start(expression);
        let mut wants_more = self.options.limit != Some(0);
        while wants_more {
            match machine.run() {
                Event::Value(line) => wants_more = self.print(machine.text(line))?,
                Event::Exhausted => return Ok(Ending::Exhausted),
                Event::Fork => return Ok(Ending::BudgetSpent),
                Event::Stopped(why) => return Err(why),
                Event::Failure | Event::Paused => {}
            }
        }
        Ok(Ending::Enough)
    }

    fn list_in_parallel(&mut self, plan: &Plan) -> Result<Found, Stop> {
        if self.options.limit == Some(0) {
            return Ok(Found::Values);
        }
        let function = self.goal.function;
        let mut lines = Parallel::start(
            self.program,
            &self.options,
            plan.paths.clone(),
            move |machine| machine.thunk(function, &[]),
            |machine, line| machine.text(line),
        );
        let last = lines.by_ref().map(|line| self.print(line?)).find(|more| *more != Ok(true));
        self.statistics = lines.statistics();
        last.transpose().map(|_| self.found(lines.suspended()))
    }

    /// Tells whether to look for another value.
    fn print(&mut self, line: String) -> Result<bool, Stop> {
        output::write(&(line + "\n")).map_err(output_stop)?;
        self.printed += 1;
        Ok(self.options.limit != Some(self.printed)
            && match &mut self.console.wants_more {
                Some(ask) => output::flush().map(|()| ask()).map_err(output_stop)?,
                None => true,
            })
    }

    fn found(&self, suspended: Option<&'static str>) -> Found {
        if self.printed > 0 { Found::Values } else { Found::Nothing { suspended } }
    }
}

/// The values go out first: a crash in between then repeats some, rather than losing any.
fn save(leftover: &Leftover, paths: impl Iterator<Item = Path>) -> Result<(), Stop> {
    output::flush().map_err(output_stop)?;
    leftover.write(paths).map_err(|message| Stop::Raised { kind: "i/o error", message })
}

pub(crate) fn output_stop(error: std::io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::Raised { kind: "i/o error", message: format!("standard output: {error}") },
    }
}
