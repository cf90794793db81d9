//! The values of a call, as an iterator.

use std::fmt;
use std::iter::FusedIterator;
use std::time::Duration;

use num_bigint::BigInt;

use super::convert::Reader;
use super::place::Blame;
use super::progress::{Converted, Found, StaysOnItsThread};
use super::{Cancel, Data, Error, ErrorKind, Strategy};
use crate::Machine;
use crate::memory::Value;
use crate::options::Options;

/// The values of a call of Curry: a lazy iterator, and until its first item a builder.
///
/// [`exists`](Self::exists), [`only`](Self::only), [`first`](Self::first) and
/// [`all_values`](Self::all_values) give a `Result`. As an iterator it has errors among its items, so
/// `next().is_some()` and `count()` would take a timeout for a value.
///
/// Nothing runs before the first item is asked for, and then only as much as that item needs. An
/// item that cannot be converted is an `Err`, and the search goes on. Any other `Err` is the last
/// item. A call without values gives no item: failure is no error.
///
/// Each search has a heap of its own, which is freed when it ends or is dropped. Any number may be
/// alive at once, on any threads, but a search stays on the thread that made it: it is not `Send`.
/// Its items are, and so is [`Cancel`]. Async code uses a [`Stream`](super::Stream).
///
/// Of the settings, only [`limit`](Self::limit) has an effect once the search has started.
#[must_use = "a search does nothing until its items are asked for"]
pub struct Search<T> {
    progress: Box<dyn StaysOnItsThread>,
    read: fn(&Machine, Value) -> Result<T, Error>,
    /// Like `read`, for the workers of a parallel search.
    convert: fn(&mut Machine, Value) -> Converted,
}

impl<T: Send + 'static> Search<T> {
    pub(super) fn new<In>(progress: Box<dyn StaysOnItsThread>) -> Self
    where
        T: Data<In>,
    {
        Self {
            progress,
            read: |m, value| Reader::value::<T, In>(m, value),
            convert: |m, value| Ok(Box::new(Reader::value::<T, In>(m, value)?)),
        }
    }

    /// Sets the order in which branches are tried. The default is depth first.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.options().strategy = strategy;
        self
    }

    /// Searches on that many threads, or with 0 on one for each core. Values come in any order.
    ///
    /// Every thread needs the arguments, so a closure, or a list that is not a `Vec`, gives an
    /// [`ErrorKind::Unsupported`].
    pub fn parallel(mut self, threads: usize) -> Self {
        self.options().threads = (threads > 0).then_some(threads);
        self.strategy(Strategy::Parallel)
    }

    /// Ends after that many more items, without an error.
    pub fn limit(mut self, items: usize) -> Self {
        self.options().limit = Some(items as u64);
        self
    }

    /// Ends with [`ErrorKind::Timeout`] once that long has passed since the first item was asked for.
    pub fn timeout(mut self, time: Duration) -> Self {
        self.options().timeout = Some(time);
        self
    }

    /// Ends with [`ErrorKind::OutOfMemory`] rather than let its heap grow beyond that many bytes.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.options().max_memory = Some(bytes);
        self
    }

    /// Ends with [`ErrorKind::Cancelled`] once any thread has called [`Cancel::cancel`].
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        let own = &mut self.options().cancel;
        *own = Some(cancel.or(own.take()));
        self
    }

    /// The first value, or [`ErrorKind::NoValue`] if there is none.
    pub fn first(mut self) -> Result<T, Error> {
        self.next().unwrap_or_else(|| Err(Error::no_value(self.blame())))
    }

    /// Whether there is a value, whatever it is: `False` is a value too.
    pub fn exists(mut self) -> Result<bool, Error> {
        let found = self.progress.get_mut().advance(|_, _| Ok(Box::new(())));
        Ok(found.transpose()?.is_some())
    }

    /// The one value, after the whole search has shown that there is no other.
    ///
    /// Otherwise it is [`ErrorKind::NoValue`], or [`ErrorKind::SeveralValues`] even if they are equal.
    pub fn only(mut self) -> Result<T, Error> {
        let value = self.next().unwrap_or_else(|| Err(Error::no_value(self.blame())))?;
        if self.exists()? { Err(Error::several_values()) } else { Ok(value) }
    }

    /// All values in the order in which they are found, or the first error.
    pub fn all_values(self) -> Result<Vec<T>, Error> {
        self.collect()
    }

    pub(super) fn blame(&self) -> Blame {
        self.progress.get().blame
    }

    fn options(&mut self) -> &mut Options {
        &mut self.progress.get_mut().options
    }
}

impl Search<i64> {
    /// Gives integers of any size. In a parallel search, call it before the first item is asked for.
    pub fn big(self) -> Search<BigInt> {
        Search::new::<()>(self.progress)
    }
}

impl<T: Send + 'static> Iterator for Search<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let progress = self.progress.get_mut();
        let item = match progress.advance(self.convert) {
            None => None,
            Some(Err(error)) => Some(Err(error)),
            Some(Ok(Found::Term(m, value))) => Some((self.read)(m, value)),
            Some(Ok(Found::Converted(value))) => Some(match value.downcast() {
                Ok(value) => Ok(*value),
                Err(_) => {
                    progress.options.limit = Some(0);
                    let message = "`big` came after the first item of a parallel search";
                    Err(Error::new(ErrorKind::Unsupported, message))
                }
            }),
        };
        progress.end_at_limit();
        item
    }
}

impl<T: Send + 'static> FusedIterator for Search<T> {}

impl<T> fmt::Debug for Search<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("strategy", &self.progress.get().options.strategy)
            .finish_non_exhaustive()
    }
}
