//! Runs a call, without knowing the type of its values.
//!
//! What is generic is compiled in the user's crate, once for each type. So all that can be is here.

use std::any::Any;

use super::place::Blame;
use super::request::Request;
use super::{Error, ErrorKind, Limits, constants};
use crate::Machine;
use crate::limits::Stop;
use crate::memory::Value;
use crate::options::{Options, Strategy};
use crate::parallel::Parallel;
use crate::search::Event;

/// A value as a worker has converted it.
pub(super) type Converted = Result<Box<dyn Any + Send>, Error>;

pub(super) struct Progress {
    pub options: Options,
    /// Once the search has no more values, it has the last failure.
    pub blame: Blame,
    state: State,
}

#[allow(clippy::large_enum_variant, reason = "a box would cost each call an allocation")]
enum State {
    Waiting(Request),
    Running(Run),
    Parallel(Box<Parallel<Converted>>),
    Over,
}

/// A machine that leaves its constants to later calls.
pub(super) struct Run {
    pub m: Box<Machine>,
    max_memory: Option<usize>,
    error: Option<ErrorKind>,
}

impl Run {
    fn new(request: Request, options: &Options) -> (Self, Value) {
        let mut m = Box::new(Machine::new(request.program, options));
        let goal = request.goal(&mut m);
        (Self { m, max_memory: options.max_memory, error: None }, goal)
    }

    fn next_value(&mut self, blame: &mut Blame) -> Option<Result<Value, Error>> {
        let error = loop {
            let event = self.m.run();
            *blame = blame.noting(self.m.noted_tag());
            match event {
                Event::Value(value) => return Some(Ok(value)),
                Event::Stopped(why) => break Error::stopped(why, *blame),
                Event::Exhausted => break Error::suspended(self.m.suspended()?, *blame),
                Event::Fork | Event::Failure | Event::Paused => {}
            }
        };
        self.error = Some(error.kind());
        Some(Err(error))
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            constants::keep(&mut self.m, self.max_memory, self.error);
        }
    }
}

pub(super) enum Found<'a> {
    Term(&'a Machine, Value),
    Converted(Box<dyn Any + Send>),
}

/// Hides the state, so that sending a search is one error with this name, not one for each part.
pub(super) trait StaysOnItsThread {
    fn get(&self) -> &Progress;
    fn get_mut(&mut self) -> &mut Progress;
}

impl StaysOnItsThread for Progress {
    fn get(&self) -> &Progress {
        self
    }

    fn get_mut(&mut self) -> &mut Progress {
        self
    }
}

impl Progress {
    pub fn waiting(request: Request) -> Box<dyn StaysOnItsThread> {
        Box::new(Self {
            options: Limits::current().options(),
            blame: request.blame,
            state: State::Waiting(request),
        })
    }

    /// The next item, within the limit. Only the workers of a parallel search use `convert`.
    ///
    /// It leaves the search over unless a branch has a value. So does a panic.
    pub fn advance(
        &mut self,
        convert: fn(&mut Machine, Value) -> Converted,
    ) -> Option<Result<Found<'_>, Error>> {
        if let Some(left) = &mut self.options.limit {
            *left = left.checked_sub(1)?;
        }
        let state = match std::mem::replace(&mut self.state, State::Over) {
            State::Waiting(request) if self.options.strategy == Strategy::Parallel => {
                match start_workers(request, &self.options, convert) {
                    Ok(workers) => State::Parallel(workers),
                    Err(error) => return Some(Err(error)),
                }
            }
            State::Waiting(request) => {
                let (mut run, goal) = Run::new(request, &self.options);
                run.m.start(goal);
                State::Running(run)
            }
            started => started,
        };
        match state {
            State::Running(mut run) => {
                let value = run.next_value(&mut self.blame)?;
                Some(value.map(|value| Found::Term(self.keep(run), value)))
            }
            State::Parallel(mut workers) => match workers.next() {
                Some(Ok(converted)) => {
                    self.state = State::Parallel(workers);
                    Some(converted.map(Found::Converted))
                }
                Some(Err(why)) => {
                    let blame = self.blame.noting(workers.tag(Some(&why)));
                    Some(Err(Error::stopped(why, blame)))
                }
                None => {
                    self.blame = self.blame.noting(workers.tag(None));
                    workers
                        .suspended()
                        .map(|operation| Err(Error::suspended(operation, self.blame)))
                }
            },
            State::Waiting(_) | State::Over => None,
        }
    }

    /// Frees the heap and stops the workers, once no item is wanted any more.
    pub fn end_at_limit(&mut self) {
        if self.options.limit == Some(0) {
            self.state = State::Over;
        }
    }

    fn keep(&mut self, run: Run) -> &Machine {
        self.state = State::Running(run);
        let State::Running(run) = &self.state else { unreachable!("it has just been set") };
        &run.m
    }
}

/// The result of an action, and the machine that holds it.
pub(super) fn perform(request: Request) -> Result<(Run, Value), Error> {
    let mut blame = request.blame;
    let (mut run, action) = Run::new(request, &Limits::current().options());
    run.m.start_action(action, true);
    let result = run.next_value(&mut blame).unwrap_or_else(|| Err(Error::no_value(blame)))?;
    let lost = |message| Error::from_stop(Stop::Raised { kind: "i/o error", message });
    run.m.close_handles().map_err(lost)?;
    Ok((run, result))
}

fn start_workers(
    request: Request,
    options: &Options,
    convert: fn(&mut Machine, Value) -> Converted,
) -> Result<Box<Parallel<Converted>>, Error> {
    let program = request.program;
    let goal = request.shared_goal().ok_or_else(|| {
        let message = "a parallel search cannot share a closure or an iterator between threads; \
            pass a list as a `Vec`";
        Error::new(ErrorKind::Unsupported, message)
    })?;
    Ok(Box::new(Parallel::start(program, options, vec![Vec::new()], goal, convert)))
}
