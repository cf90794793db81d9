//! How a command ends.

use curryc_syntax::Diagnostic;

use crate::native;

/// An exit status. A program that calls `exitWith` chooses its own.
pub type Status = u8;

pub const SUCCESS: Status = 0;
pub const FAILURE: Status = 1;
pub const WRONG_USAGE: Status = 2;
pub const NO_VALUE: Status = 3;

/// Why a command did not do its work.
pub enum Failure {
    /// The user has seen the errors already.
    Reported,
    Problem(Diagnostic),
    Usage(Diagnostic),
}

impl From<Diagnostic> for Failure {
    fn from(problem: Diagnostic) -> Self {
        Self::Problem(problem)
    }
}

impl From<native::Error> for Failure {
    fn from(error: native::Error) -> Self {
        Self::Problem(Diagnostic::error(error.to_string()).help(error.help()))
    }
}
