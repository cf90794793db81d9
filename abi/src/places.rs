//! The table of a program that knows its places: one row for each, numbered from 0.

use core::fmt;

/// In the name of an operation that waits, or of a variable, a tag may follow this.
pub const TAG_SEPARATOR: char = '\t';

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident)*) => {
        /// What stands at a place.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        const KINDS: &[Kind] = &[$(Kind::$kind),*];
    };
}

kinds! {
    /// The rules of a function, top-level or local.
    Operation
    /// One of several rules or alternatives that overlap.
    Rule
    /// A default rule.
    Default
    Guard
    /// The test of an `if`.
    Condition
    /// What a `case` looks at.
    Case
    /// The patterns of a lambda, a binding or a statement.
    Pattern
    /// The name of a function, where it is used.
    Use
    /// The declaration of a free variable.
    Variable
    /// A local variable that is defined by itself.
    Cycle
    /// A function of a library. Like the next, it has a name and no file.
    Library
    Unification
}

/// No text holds a control character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    pub kind: Kind,
    /// What code that has no places [notes](crate::Operation::Note) for this one, or 0. It does not change
    /// when a line moves, nor when another function does.
    pub tag: u32,
    pub name: &'a str,
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    /// The line, or a part of a long one: what comes before the place, the place, and the rest. A program
    /// that leaves the machine has none.
    pub excerpt: [&'a str; 3],
}

impl<'a> Place<'a> {
    pub const fn nowhere(kind: Kind, name: &'a str) -> Self {
        Self { kind, tag: 0, name, file: "", line: 0, column: 0, excerpt: [""; 3] }
    }

    pub fn parse(row: &'a str) -> Option<Self> {
        let mut fields = row.split('\t');
        let mut number = || fields.next()?.parse::<usize>().ok();
        let (kind, line, column) = (*KINDS.get(number()?)?, number()?, number()?);
        let tag = number()?.try_into().ok()?;
        let (name, file) = (fields.next()?, fields.next()?);
        let excerpt = [fields.next()?, fields.next()?, fields.next()?];
        Some(Self { kind, tag, name, file, line, column, excerpt })
    }

    pub fn with_tag(table: &'a str, tag: u32) -> Option<Self> {
        table.lines().filter_map(Self::parse).find(|place| place.tag == tag && tag != 0)
    }
}

/// Its row, which [`Place::parse`] reads.
impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, tag, name, file, line, column, excerpt: [before, own, after] } = *self;
        let kind = kind as usize;
        write!(f, "{kind}\t{line}\t{column}\t{tag}\t{name}\t{file}\t{before}\t{own}\t{after}")
    }
}
