//! The values of a call, as an iterator.

use std::fmt;
use std::iter::FusedIterator;
use std::time::Duration;

use num_bigint::BigInt;

use super::call::Call;
use super::{Cancel, Data, Error, ErrorKind, Strategy, data};
use crate::Parallel;
use crate::machine::Machine;
use crate::options::Options;
use crate::search::Event;

/// The values of a call of Curry: a lazy iterator, and until its first item a builder.
///
/// Nothing runs before the first item is asked for, and then only as much as that item needs. An
/// item that cannot be converted is an `Err`, and the search goes on. Any other `Err` is the last
/// item. A call without values gives no item: failure is no error.
///
/// Each search has a heap of its own, which is freed when it ends or is dropped. Any number may be
/// alive at once, on any threads, but a search stays on the thread that made it: it is not `Send`.
/// Its items are, and so is [`Cancel`].
///
/// Of the settings, only [`limit`](Self::limit) has an effect once the search has started.
#[must_use = "a search does nothing until its items are asked for"]
pub struct Search<T> {
    state: Box<dyn StaysOnItsThread<T>>,
    options: Options,
}

enum State<T> {
    Waiting(Call),
    Running(Box<Machine>),
    Parallel(Box<Parallel<Result<T, Error>>>),
    Over,
}

/// Hides the state, so that sending a search is one error with this name, not one for each part.
trait StaysOnItsThread<T> {
    fn replace(&mut self, new: State<T>) -> State<T>;
}

impl<T> StaysOnItsThread<T> for State<T> {
    fn replace(&mut self, new: Self) -> Self {
        std::mem::replace(self, new)
    }
}

impl<T: Data> Search<T> {
    pub(super) fn new(call: Call) -> Self {
        Self { state: Box::new(State::Waiting(call)), options: Options::default() }
    }

    /// Sets the order in which branches are tried. The default is depth first.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.options.strategy = strategy;
        self
    }

    /// Searches on that many threads, or with 0 on one for each core. Values come in any order.
    ///
    /// Every thread needs the arguments, so a closure, or a list that is not a `Vec`, gives an
    /// [`ErrorKind::Unsupported`].
    pub fn parallel(mut self, threads: usize) -> Self {
        self.options.threads = (threads > 0).then_some(threads);
        self.strategy(Strategy::Parallel)
    }

    /// Ends after that many more items, without an error.
    pub fn limit(mut self, items: usize) -> Self {
        self.options.limit = Some(items as u64);
        self
    }

    /// Ends with [`ErrorKind::Timeout`] once that long has passed since the first item was asked for.
    pub fn timeout(mut self, time: Duration) -> Self {
        self.options.timeout = Some(time);
        self
    }

    /// Ends with [`ErrorKind::OutOfMemory`] rather than let its heap grow beyond that many bytes.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.options.max_memory = Some(bytes);
        self
    }

    /// Ends with [`ErrorKind::Cancelled`] once any thread has called [`Cancel::cancel`].
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.options.cancel = Some(cancel.clone());
        self
    }

    /// The first value, or [`ErrorKind::NoValue`] if there is none.
    pub fn first(mut self) -> Result<T, Error> {
        self.next().unwrap_or_else(|| Err(Error::no_value()))
    }

    fn start(&self, call: Call) -> Result<State<T>, Error> {
        let (program, options) = (call.program, &self.options);
        if options.strategy == Strategy::Parallel {
            let goal = call.shared_goal().ok_or_else(|| {
                let message = "a parallel search cannot share a closure or an iterator between threads; \
                    pass a list as a `Vec`";
                Error::new(ErrorKind::Unsupported, message)
            })?;
            let read = |m: &mut Machine, value| data::read(m, value);
            let workers = Parallel::start(program, options, vec![Vec::new()], goal, read);
            return Ok(State::Parallel(Box::new(workers)));
        }
        let mut m = Box::new(Machine::new(program, options));
        let goal = call.goal(&mut m);
        m.start(goal);
        Ok(State::Running(m))
    }

    /// Leaves the search over, unless it gives a value. So does a panic.
    fn advance(&mut self) -> Option<Result<T, Error>> {
        let mut state = match self.state.replace(State::Over) {
            State::Waiting(call) => match self.start(call) {
                Ok(state) => state,
                Err(error) => return Some(Err(error)),
            },
            state => state,
        };
        let found = match &mut state {
            State::Running(m) => loop {
                match m.run() {
                    Event::Value(value) => break Ok(data::read(m, value)),
                    Event::Stopped(why) => break Err(why),
                    Event::Exhausted => return m.suspended().map(Error::suspended).map(Err),
                    _ => {}
                }
            },
            State::Parallel(workers) => match workers.next() {
                Some(found) => found,
                None => return workers.suspended().map(Error::suspended).map(Err),
            },
            State::Waiting(_) | State::Over => return None,
        };
        if found.is_ok() {
            self.state.replace(state);
        }
        Some(found.unwrap_or_else(|why| Err(Error::from_stop(why))))
    }
}

impl Search<i64> {
    /// Gives integers of any size. Call it before the first item is asked for.
    pub fn big(mut self) -> Search<BigInt> {
        let state: State<BigInt> = match self.state.replace(State::Over) {
            State::Waiting(call) => State::Waiting(call),
            State::Running(m) => State::Running(m),
            State::Parallel(_) | State::Over => State::Over,
        };
        Search { state: Box::new(state), options: self.options }
    }
}

impl<T: Data> Iterator for Search<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.options.limit == Some(0) { None } else { self.advance() };
        self.options.limit = self.options.limit.map(|left| left.saturating_sub(1));
        if self.options.limit == Some(0) {
            self.state.replace(State::Over);
        }
        item
    }
}

impl<T: Data> FusedIterator for Search<T> {}

impl<T> fmt::Debug for Search<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("strategy", &self.options.strategy).finish_non_exhaustive()
    }
}
