//! Runs one goal as the options ask: as an action, a list of values, or a drawing.

use std::io::ErrorKind;

use super::plan::{Plan, Record};
use super::{Console, complain, draw};
use crate::builtins::{Journal, output};
use crate::eval::{Goal, GoalKind, Program};
use crate::limits::Stop;
use crate::options::{Options, Path, Strategy};
use crate::parallel::Parallel;
use crate::places::Watch;
use crate::search::Event;
use crate::{Machine, Statistics};

#[derive(Clone)]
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
    /// Whether a value has been lost on its way out. No record may be saved after that.
    pub has_lost_output: bool,
    /// What may tell the user why there is no value.
    pub remark: Option<String>,
    /// The tag that was noted last, or 0.
    pub tag: u32,
    /// Whether it only repeats another run, and so prints nothing.
    pub is_repetition: bool,
    /// These two pass from each machine to the next.
    pub watch: Option<Box<Watch>>,
    pub journal: Journal,
}

/// Why the search of one path ended, if not for a [`Stop`].
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Exhausted,
    Enough,
    BudgetSpent,
}

impl<'a, 'console> Run<'a, 'console> {
    pub fn new(
        program: &'static Program,
        goal: &'static Goal,
        mut options: Options,
        console: &'a mut Console<'console>,
    ) -> Self {
        let watch = Watch::new(program.places);
        // One watch sees one machine, and a parallel search promises no order.
        if watch.is_some() && options.strategy == Strategy::Parallel {
            options.strategy = Strategy::DepthFirst;
        }
        let (statistics, journal) = Default::default();
        let (printed, has_lost_output, is_repetition) = (0, false, false);
        Self {
            program,
            goal,
            options,
            console,
            statistics,
            printed,
            has_lost_output,
            remark: None,
            tag: 0,
            is_repetition,
            watch,
            journal,
        }
    }

    pub fn machine(&mut self, options: &Options) -> Machine {
        let mut machine = Machine::new(self.program, options);
        machine.swap_journal(std::mem::take(&mut self.journal));
        self.watch.take().into_iter().for_each(|watch| machine.begin_watch(watch));
        machine
    }

    /// Takes back what [`Self::machine`] has lent.
    pub fn take_leave(&mut self, machine: &mut Machine) {
        (self.remark, self.tag) = (machine.failed_read(), machine.noted_tag());
        (self.watch, self.journal) = (machine.end_watch(), machine.swap_journal(Journal::None));
    }

    pub(super) fn carry_out(&mut self, plan: &Plan) -> Result<Found, Stop> {
        match (self.goal.kind, self.options.tree) {
            (GoalKind::Action, _) => return self.perform(),
            (_, Some(format)) => return draw::draw(self, format),
            _ => {}
        }
        let (found, paths) = (&plan.progress.found, &plan.progress.paths);
        if let (Some(Record::Checkpoint(it)), true) =
            (&plan.record, found.is_empty() && paths.is_empty())
        {
            complain(&format!(
                "the search of `{}` is complete; remove the file to start again",
                it.name
            ));
        }
        let (mut waiting, mut wants_more) = (found.iter(), self.options.limit != Some(0));
        while wants_more && let Some(line) = waiting.next() {
            wants_more = self.print(line.clone())?;
        }
        if !wants_more {
            self.save(plan, waiting.as_slice(), paths.iter().cloned())?;
            return Ok(Found::Values);
        }
        match self.options.strategy {
            Strategy::Parallel => self.list_in_parallel(plan),
            _ => self.list(plan),
        }
    }

    fn perform(&mut self) -> Result<Found, Stop> {
        let mut machine = self.machine(&self.options.clone());
        let action = machine.thunk(self.goal.function, &[]);
        machine.start_action(action, false);
        let found = loop {
            match machine.run() {
                Event::Value(_) => break Ok(self.with_values(machine.passed_over())),
                Event::Exhausted => break Ok(Found::Nothing { suspended: machine.suspended() }),
                Event::Stopped(why) => break Err(why),
                Event::Fork | Event::Failure | Event::Paused => {}
            }
        };
        self.statistics = machine.statistics();
        self.take_leave(&mut machine);
        found
    }

    fn list(&mut self, plan: &Plan) -> Result<Found, Stop> {
        let (start, paths) = (std::time::Instant::now(), &plan.progress.paths);
        let (mut budget, mut suspended) = (self.options.budget.unwrap_or(u64::MAX), None);
        for (index, path) in paths.iter().enumerate() {
            let timeout = self.options.timeout.map(|all| all.saturating_sub(start.elapsed()));
            let options = Options { path: path.clone(), timeout, ..self.options.clone() };
            let mut machine = self.machine(&options);
            machine.pause_after_forks(budget);
            let ending = self.list_values(&mut machine);
            self.statistics.absorb(machine.statistics());
            self.take_leave(&mut machine);
            (budget, suspended) = (machine.forks_left(), suspended.or(machine.suspended()));
            if ending == Ok(Ending::Exhausted) {
                continue;
            }
            if self.may_resume(plan, ending.as_ref().err()) {
                let running = (ending != Ok(Ending::Enough)).then(|| machine.path());
                let later = paths[index + 1..].iter().cloned();
                self.save(
                    plan,
                    &[],
                    running.into_iter().chain(machine.alternatives()).chain(later),
                )?;
            }
            return ending.map(|_| self.with_values(suspended));
        }
        self.complete(plan, suspended)
    }

    fn list_values(&mut self, machine: &mut Machine) -> Result<Ending, Stop> {
        let expression = machine.thunk(self.goal.function, &[]);
        machine.start(expression);
        loop {
            match machine.run() {
                Event::Value(line) if self.print(machine.text(line))? => {}
                Event::Value(_) => return Ok(Ending::Enough),
                Event::Exhausted => return Ok(Ending::Exhausted),
                Event::Fork => return Ok(Ending::BudgetSpent),
                Event::Stopped(why) => return Err(why),
                Event::Failure | Event::Paused => {}
            }
        }
    }

    fn list_in_parallel(&mut self, plan: &Plan) -> Result<Found, Stop> {
        let function = self.goal.function;
        let mut lines = Parallel::start(
            self.program,
            &self.options,
            plan.progress.paths.clone(),
            move |machine| machine.thunk(function, &[]),
            |machine, line| machine.text(line),
        );
        let last = lines.by_ref().map(|line| self.print(line?)).find(|more| *more != Ok(true));
        self.statistics = lines.statistics();
        self.tag = lines.tag(last.as_ref().and_then(|last| last.as_ref().err()));
        let Some(ending) = last else { return self.complete(plan, lines.suspended()) };
        if self.may_resume(plan, ending.as_ref().err()) {
            let (found, paths) = lines.remainder();
            self.save(plan, &found, paths.into_iter())?;
        }
        ending.map(|_| self.with_values(lines.suspended()))
    }

    /// Whether the record is to be replaced after that stop, or after none. If values were lost on their
    /// way out, the old one finds them again.
    fn may_resume(&self, plan: &Plan, stop: Option<&Stop>) -> bool {
        match (&plan.record, stop) {
            (None, _) | (_, Some(Stop::NoSuchPath | Stop::OutputClosed)) => false,
            (_, None | Some(Stop::Timeout(_) | Stop::MemoryLimit(_) | Stop::OutOfMemory)) => true,
            (Some(record), _) => matches!(record, Record::Checkpoint(_)) && !self.has_lost_output,
        }
    }

    /// The values go out first: a crash in between then repeats some, rather than losing any.
    fn save(
        &self,
        plan: &Plan,
        found: &[String],
        paths: impl Iterator<Item = Path>,
    ) -> Result<(), Stop> {
        let Some(record) = &plan.record else { return Ok(()) };
        output::flush().map_err(output_stop)?;
        let saved = record.save(plan.progress.printed + self.printed, found, paths);
        saved.map_err(|message| Stop::Raised { kind: "i/o error", message })
    }

    /// Nothing is left to search.
    fn complete(&self, plan: &Plan, suspended: Option<&'static str>) -> Result<Found, Stop> {
        self.save(plan, &[], std::iter::empty())?;
        let is_leftover = matches!(plan.record, Some(Record::Leftover(_)));
        Ok(match plan.progress.printed + self.printed {
            0 if !is_leftover => Found::Nothing { suspended },
            _ => self.with_values(suspended),
        })
    }

    /// Tells whether to look for another value.
    fn print(&mut self, line: String) -> Result<bool, Stop> {
        if self.is_repetition {
            self.printed += 1;
            return Ok(true);
        }
        let mut written = output::write(&(line + "\n"));
        if self.console.wants_more.is_some() {
            written = written.and_then(|()| output::flush());
        }
        self.has_lost_output |= written.is_err();
        written.map_err(output_stop)?;
        self.printed += 1;
        Ok(self.options.limit != Some(self.printed)
            && self.console.wants_more.as_mut().is_none_or(|ask| ask()))
    }

    fn with_values(&self, suspended: Option<&'static str>) -> Found {
        if let Some(operation) = suspended.filter(|_| !self.is_repetition) {
            let _ = output::flush();
            complain(&format!(
                "warning: `{}` also has a branch that is suspended, because `{operation}` waits \
                 for a variable that nothing binds",
                self.goal.text
            ));
        }
        Found::Values
    }
}

pub(crate) fn output_stop(error: std::io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::Raised { kind: "i/o error", message: format!("standard output: {error}") },
    }
}
