//! Why a run does not start.

pub(super) enum Objection {
    /// The flags do not suit each other or the goals.
    Usage(String),
    /// A file is not what it should be.
    Refusal(String),
}
