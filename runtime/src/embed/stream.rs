//! The values of a search for async code. The search runs on a thread of its own, so no executor is
//! needed, and none is blocked.

use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use super::place::Blame;
use super::{Cancel, Error, Limits, Search};
use crate::limits::{Stop, background};

/// The most items that the search finds before they are asked for.
const FURTHEST_AHEAD: usize = 64;

/// The items of a [`Search`], to be awaited. It is `Send`, and works with any executor.
///
/// The search starts on a thread of its own when the first item is asked for. It gets ahead by fewer
/// items than have been taken, and by 64 at most. Dropping the stream cancels it.
#[must_use = "a stream does nothing until its items are awaited"]
pub struct Stream<T> {
    /// Until the thread has it.
    work: Option<Box<dyn FnOnce() + Send>>,
    channel: Arc<Channel<T>>,
    cancel: Cancel,
    taken: usize,
}

struct Channel<T> {
    state: Mutex<State<T>>,
    demand: Condvar,
}

struct State<T> {
    items: VecDeque<Result<T, Error>>,
    /// How many items the search is to have found by now.
    wanted: usize,
    is_over: bool,
    /// Where the search has last failed, once it is over.
    blame: Blame,
    waker: Option<Waker>,
}

impl<T: Send + 'static> Stream<T> {
    /// Takes a closure that makes the search, since a search cannot change threads.
    pub fn new(search: impl FnOnce() -> Search<T> + Send + 'static) -> Self {
        let (items, blame) = Default::default();
        let state = State { items, wanted: 0, is_over: false, blame, waker: None };
        let channel = Arc::new(Channel { state: Mutex::new(state), demand: Condvar::new() });
        let cancel = Cancel::new();
        let (limits, own) = (Limits::current().cancel_on(&cancel), channel.clone());
        let work = move || {
            let work = AssertUnwindSafe(|| limits.run(|| own.fill(search())));
            let panic = catch_unwind(work).err();
            own.send(panic.map(|panic| Err(Error::panicked("a stream", &*panic))), true);
        };
        Self { work: Some(Box::new(work)), channel, cancel, taken: 0 }
    }

    /// The next item. If the future is dropped, no item is lost.
    pub async fn next(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| self.poll_next(context)).await
    }

    /// Like [`next`](Self::next). With `futures::stream::poll_fn`, this gives a `futures::Stream`.
    pub fn poll_next(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<T, Error>>> {
        if self.work.take().is_some_and(|work| background::start("stream", work).is_err()) {
            self.channel.send(Some(Err(Error::from_stop(Stop::OutOfMemory))), true);
        }
        let mut state = self.channel.lock();
        if state.items.len() <= self.taken.min(FURTHEST_AHEAD) / 2 {
            state.wanted = self.taken + 1 + self.taken.min(FURTHEST_AHEAD);
            self.channel.demand.notify_one();
        }
        let item = state.items.pop_front();
        if item.is_none() && !state.is_over {
            state.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        self.taken += 1;
        Poll::Ready(item)
    }

    /// Like [`Search::exists`], except that a value that Rust cannot hold is an error.
    pub async fn exists(mut self) -> Result<bool, Error> {
        Ok(self.next().await.transpose()?.is_some())
    }

    /// Like [`Search::first`].
    pub async fn first(mut self) -> Result<T, Error> {
        self.next().await.unwrap_or_else(|| Err(Error::no_value(self.channel.lock().blame)))
    }

    /// Like [`Search::only`].
    pub async fn only(mut self) -> Result<T, Error> {
        let value =
            self.next().await.unwrap_or_else(|| Err(Error::no_value(self.channel.lock().blame)))?;
        if self.exists().await? { Err(Error::several_values()) } else { Ok(value) }
    }

    /// Like [`Search::all_values`].
    pub async fn all_values(mut self) -> Result<Vec<T>, Error> {
        let mut values = Vec::new();
        while let Some(item) = self.next().await {
            values.push(item?);
        }
        Ok(values)
    }
}

impl<T> Drop for Stream<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
        self.channel.lock().is_over = true;
        self.channel.demand.notify_one();
    }
}

impl<T> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}

impl<T> Channel<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fill(&self, mut search: Search<T>)
    where
        T: Send + 'static,
    {
        for found in 0.. {
            let is_ahead = |state: &mut State<T>| found >= state.wanted && !state.is_over;
            let state = self.demand.wait_while(self.lock(), is_ahead);
            if state.unwrap_or_else(PoisonError::into_inner).is_over {
                return;
            }
            let Some(item) = search.next() else { return self.lock().blame = search.blame() };
            self.send(Some(item), false);
        }
    }

    fn send(&self, item: Option<Result<T, Error>>, is_last: bool) {
        let mut state = self.lock();
        state.items.extend(item);
        state.is_over |= is_last;
        let waker = state.waker.take();
        drop(state);
        waker.into_iter().for_each(Waker::wake);
    }
}
