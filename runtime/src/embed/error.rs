//! Why a search gave no value.

use std::any::Any;
use std::fmt;

use super::place::{Blame, Place};
use crate::limits::Stop;

/// Why a call of Curry gave no value. It displays as one line for a user, which ends with its place.
///
/// Two errors are equal if they differ in nothing but that place.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    message: Box<str>,
    blame: Blame,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program called `error`, divided by zero, or met an `IOError` that it did not catch.
    Raised,
    /// One value was asked for, and there is none.
    NoValue,
    /// A branch waits for a variable that nothing binds, so some values may be missing.
    Suspended,
    /// A value has no counterpart in Rust: it holds a free variable, or a number that does not fit.
    Conversion,
    /// A value is needed for its own computation.
    Loop,
    /// The time limit has passed.
    Timeout,
    /// The memory limit, or the memory that there is, was not enough.
    OutOfMemory,
    /// The search was cancelled.
    Cancelled,
    /// A Rust function or iterator that Curry called has panicked.
    Panicked,
    /// The program asked to end with this status. The process goes on.
    Exit(i32),
    /// The settings of the search do not suit its arguments.
    Unsupported,
    /// Only one value was expected, and there is a second.
    SeveralValues,
}

/// The machine stops for these as for a raised error that nothing can catch.
const PANICKED: &str = "panic";
const CONVERSION: &str = "conversion";

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where in Curry it went wrong: the call that raised it, the last failure, or the operation that
    /// waits. For a limit, and where no closer place is known, it is the operation that Rust has called.
    pub fn place(&self) -> Option<Place> {
        self.blame.place()
    }

    pub(super) fn new(kind: ErrorKind, message: impl Into<Box<str>>) -> Self {
        Self { kind, message: message.into(), blame: Blame::default() }
    }

    pub(super) fn no_value(blame: Blame) -> Self {
        Self { blame, ..Self::new(ErrorKind::NoValue, "the call has no value") }
    }

    pub(super) fn several_values() -> Self {
        Self::new(ErrorKind::SeveralValues, "the call has more than one value")
    }

    pub(super) fn panicked(what: &str, panic: &dyn Any) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Self::new(ErrorKind::Panicked, format!("{what} has panicked: {text}"))
    }

    pub(super) fn suspended(operation: &'static str, blame: Blame) -> Self {
        let (blame, operation) = blame.waiting_in(operation);
        let message = format!("suspended: `{operation}` waits for a variable that nothing binds");
        Self { blame, ..Self::new(ErrorKind::Suspended, message) }
    }

    /// `blame` has the last tag that the search has noted.
    pub(super) fn stopped(stop: Stop, blame: Blame) -> Self {
        let blame = match stop {
            Stop::Cancelled | Stop::Exit(_) => Blame::default(),
            _ if stop.is_noted() => blame,
            _ => blame.noting(0),
        };
        Self { blame, ..Self::from_stop(stop) }
    }

    pub(super) fn from_stop(stop: Stop) -> Self {
        let kind = match stop {
            Stop::Raised { kind: PANICKED, message } => {
                return Self::new(ErrorKind::Panicked, message);
            }
            Stop::Raised { kind: CONVERSION, message } => {
                return Self::new(ErrorKind::Conversion, message);
            }
            Stop::Loop => ErrorKind::Loop,
            Stop::Timeout(_) => ErrorKind::Timeout,
            Stop::MemoryLimit(_) | Stop::OutOfMemory => ErrorKind::OutOfMemory,
            Stop::Cancelled => ErrorKind::Cancelled,
            Stop::Exit(status) => ErrorKind::Exit(status),
            _ => ErrorKind::Raised,
        };
        Self::new(kind, stop.to_string())
    }

    /// For a panic or a failed conversion in a callback.
    pub(super) fn into_stop(self) -> Stop {
        let kind = if self.kind == ErrorKind::Panicked { PANICKED } else { CONVERSION };
        Stop::Raised { kind, message: self.message.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.place().map_or(Ok(()), |place| write!(f, " (at {place})"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("message", &self.message);
        if let Some(place) = self.place() {
            fields.field("place", &format_args!("{place}"));
        }
        fields.finish()
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.message) == (other.kind, &other.message)
    }
}

impl Eq for Error {}

impl std::error::Error for Error {}
