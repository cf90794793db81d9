//! Where a call has gone wrong.

use std::fmt;

use curry_abi::places::{self, Kind, TAG_SEPARATOR};

/// A position in a Curry file or, for a macro, in its Rust file. It displays as `FILE:LINE:COLUMN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    file: &'static str,
    line: usize,
    column: usize,
}

impl Place {
    /// The name of the file as the build had it, but never an absolute path.
    pub fn file(&self) -> &'static str {
        self.file
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// In characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// The tags that lead to a place. They are looked up only when somebody asks.
#[derive(Clone, Copy, Default)]
pub(super) struct Blame {
    table: &'static str,
    /// That of the operation that Rust has called.
    called: u32,
    noted: u32,
}

impl Blame {
    pub fn new(table: &'static str, called: u32) -> Self {
        Self { table, called, noted: 0 }
    }

    pub fn noting(self, noted: u32) -> Self {
        Self { noted, ..self }
    }

    /// Takes the name of an operation that waits, which may have a tag after it. Gives the name that
    /// stands at that place.
    pub fn waiting_in(self, operation: &'static str) -> (Self, &'static str) {
        let (operation, tag) = operation.split_once(TAG_SEPARATOR).unwrap_or((operation, ""));
        let own = self.noting(tag.parse().unwrap_or(0));
        let written = own.row(own.noted).filter(|place| place.kind == Kind::Use);
        (own, written.map_or(operation, |place| place.name))
    }

    pub fn place(self) -> Option<Place> {
        let places::Place { file, line, column, .. } =
            self.row(self.noted).or_else(|| self.row(self.called))?;
        Some(Place { file, line, column })
    }

    fn row(self, tag: u32) -> Option<places::Place<'static>> {
        places::Place::with_tag(self.table, tag)
    }
}
