//! Curry's `Either`.

/// Curry's `Either`. It converts to and from a `Result`, with `Left` as the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Either<L, R> {
    /// Curry's `Left`.
    Left(L),
    /// Curry's `Right`.
    Right(R),
}

impl<L, R> From<Result<R, L>> for Either<L, R> {
    fn from(result: Result<R, L>) -> Self {
        result.map_or_else(Self::Left, Self::Right)
    }
}

impl<L, R> From<Either<L, R>> for Result<R, L> {
    fn from(either: Either<L, R>) -> Self {
        match either {
            Either::Left(error) => Err(error),
            Either::Right(value) => Ok(value),
        }
    }
}
