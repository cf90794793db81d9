//! The pointer through which a data type contains itself.
//!
//! Whatever walks such a value recurses for a few levels, and puts off what lies deeper until it is
//! back at the top.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};
use std::thread::LocalKey;

use super::Error;
use super::callback::Callback;
use super::convert::{Convert, Reader, Writer};
use crate::memory::Value;

/// How many levels anything recurses at once.
const DEEPEST: usize = 64;

/// How many levels `Debug` shows.
const DEEPEST_SHOWN: usize = 256;

/// A field in which a data type contains itself: an immutable, shared box.
///
/// Make one with [`Nested::new`] or `.into()`, and read it through `Deref`. Unlike with a `Box`,
/// a value a million levels deep can be converted, cloned, compared, hashed and dropped. `Debug`
/// shows 256 levels, and then `..`.
pub struct Nested<T: 'static>(
    /// Empty only while it is being read from Curry, and while it is being dropped.
    Arc<OnceLock<T>>,
);

impl<T> Nested<T> {
    /// Moves a value to the heap.
    pub fn new(value: T) -> Self {
        Self(Arc::new(value.into()))
    }

    /// The value, which is cloned if it is shared.
    pub fn into_inner(mut self) -> T
    where
        T: Clone,
    {
        self.take_if_unique().unwrap_or_else(|| T::clone(&self))
    }

    fn take_if_unique(&mut self) -> Option<T> {
        Arc::get_mut(&mut self.0)?.take()
    }
}

impl<T> From<T> for Nested<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Nested<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> Deref for Nested<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.get().expect("a value is complete before anybody sees it")
    }
}

impl<T> AsRef<T> for Nested<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> Clone for Nested<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> Drop for Nested<T> {
    fn drop(&mut self) {
        if let Some(value) = self.take_if_unique() {
            descend(&DROPPING, move || {
                drop(value);
                true
            });
        }
    }
}

impl<T: PartialEq> PartialEq for Nested<T> {
    fn eq(&self, other: &Self) -> bool {
        let (left, right) = (self.clone(), other.clone());
        descend(&COMPARING, move || *left == *right)
    }
}

impl<T: Eq> Eq for Nested<T> {}

/// Hashes the upper levels only.
impl<T: Hash> Hash for Nested<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Some(_level) = Level::enter(&HASHING, DEEPEST) {
            T::hash(self, state);
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Nested<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Level::enter(&SHOWING, DEEPEST_SHOWN) {
            Some(_level) => T::fmt(self, f),
            None => f.write_str(".."),
        }
    }
}

impl<F, T: Convert<F>> Convert<F> for Nested<T> {
    fn write(&self, writer: &mut Writer<'_>) -> Value {
        if writer.depth == DEEPEST {
            let Some(m) = writer.lazily() else { return writer.deeper(|w| T::write(self, w)) };
            let (rest, write) = (self.clone(), T::write as fn(&T, &mut Writer<'_>) -> Value);
            return Callback::raw(move |m, _| Ok(write(&rest, &mut Writer::on_heap(m)))).delay(m);
        }
        writer.depth += 1;
        let value = T::write(self, writer);
        writer.depth -= 1;
        value
    }

    fn read(reader: &mut Reader<'_>, value: Value) -> Result<Self, Error> {
        if reader.depth == DEEPEST {
            let later = Self(Arc::default());
            let place = later.clone();
            let read: fn(&mut Reader<'_>, Value) -> Result<T, Error> = T::read;
            let fill =
                move |reader: &mut Reader<'_>| read(reader, value).map(|v| _ = place.0.set(v));
            reader.postponed.push(Box::new(fill));
            return Ok(later);
        }
        reader.depth += 1;
        let content = T::read(reader, value);
        reader.depth -= 1;
        content.map(Self::new)
    }
}

/// One walk down a value, on one thread.
#[derive(Default)]
struct Walk {
    depth: Cell<usize>,
    postponed: RefCell<Vec<Box<dyn FnOnce() -> bool>>>,
}

thread_local! {
    static DROPPING: Walk = Walk::default();
    static COMPARING: Walk = Walk::default();
    static HASHING: Walk = Walk::default();
    static SHOWING: Walk = Walk::default();
}

/// Whether a step, and all the steps that it leads to, return `true`. Only the top one can tell.
fn descend(key: &'static LocalKey<Walk>, step: impl FnOnce() -> bool + 'static) -> bool {
    let Some(level) = Level::enter(key, DEEPEST) else {
        key.with(|walk| walk.postponed.borrow_mut().push(Box::new(step)));
        return true;
    };
    let next = || key.try_with(|walk| walk.postponed.borrow_mut().pop()).ok().flatten();
    step() && (level.depth > 0 || std::iter::from_fn(next).all(|step| step()))
}

/// Counts as one level of a walk until it is dropped. A thread that is ending counts nothing.
struct Level {
    key: &'static LocalKey<Walk>,
    depth: usize,
}

impl Level {
    fn enter(key: &'static LocalKey<Walk>, deepest: usize) -> Option<Self> {
        let depth = key.try_with(|walk| walk.depth.replace(deepest.min(walk.depth.get() + 1)));
        let depth = depth.unwrap_or(0);
        (depth < deepest).then(|| Self { key, depth })
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        _ = self.key.try_with(|walk| {
            walk.depth.set(self.depth);
            if self.depth == 0 {
                drop(walk.postponed.take());
            }
        });
    }
}
