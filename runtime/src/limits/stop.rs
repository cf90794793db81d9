//! Why a search ended early, and how that is said.

use std::fmt;
use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// An `IOError` that nothing caught, as Curry shows it. A call of `error` gives a `user error`.
    Raised {
        kind: &'static str,
        message: String,
    },
    /// A value is needed for its own computation.
    Loop,
    Timeout(Duration),
    /// The limit that was asked for, in bytes.
    MemoryLimit(usize),
    OutOfMemory,
    Cancelled,
    /// The search tree ends before the path does.
    NoSuchPath,
    /// Whoever read the standard output has gone.
    OutputClosed,
    /// The program asked to end with this status.
    Exit(i32),
}

impl Stop {
    /// Whether a program notes the place of this just before it happens.
    pub(crate) fn is_noted(&self) -> bool {
        matches!(self, Self::Raised { kind, .. } if *kind != "nondet error")
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Raised { kind, message } => write!(f, "{kind}: {message}"),
            Self::Loop => write!(f, "infinite loop: a value is needed to compute itself"),
            Self::Timeout(limit) => write!(f, "timeout: the time limit of {limit:?} has passed"),
            Self::MemoryLimit(bytes) => {
                let megabytes = *bytes as f64 / f64::from(1 << 20);
                write!(f, "out of memory: the memory limit of {megabytes} MB is not enough")
            }
            Self::OutOfMemory => write!(f, "out of memory"),
            Self::Cancelled => write!(f, "the search was cancelled"),
            Self::NoSuchPath => write!(f, "the path does not fit: the search ends before it does"),
            Self::OutputClosed => write!(f, "the output was closed"),
            Self::Exit(status) => write!(f, "the program exited with status {status}"),
        }
    }
}
