//! What a caller asks for.

/// No value of a variable, nor of a part of a term that is not linear, may be further from zero.
pub const LIMIT: i64 = 1 << 61;

/// The place of a term in [`Problem::terms`]. A term's parts come before it.
pub type TermId = usize;

#[derive(Clone, Debug)]
pub struct Problem {
    pub terms: Vec<Term>,
    pub constraint: TermId,
    /// The expressions whose values make a solution. Of any other variable it is only shown that it
    /// can have a value.
    pub labelled: Vec<TermId>,
}

/// An expression, or a constraint. As a part of an expression, a constraint is 1 or 0.
///
/// A division by zero, or an index outside its list, makes the nearest constraint around it false.
#[derive(Clone, Debug)]
pub enum Term {
    Number(i64),
    /// With its least and its greatest value.
    Variable(i64, i64),
    Sum(Vec<TermId>),
    Negation(TermId),
    Product(TermId, TermId),
    /// Rounds down.
    Quotient(TermId, TermId),
    /// Has the sign of the divisor.
    Remainder(TermId, TermId),
    Absolute(TermId),
    Minimum(TermId, TermId),
    Maximum(TermId, TermId),
    /// An index from 0, and a list.
    Element(TermId, Vec<TermId>),

    Comparison(Relation, TermId, TermId),
    All(Vec<TermId>),
    Any(Vec<TermId>),
    Not(TermId),
    AllDifferent(Vec<TermId>),
    /// Each row is as long as the list.
    Allowed(Vec<TermId>, Vec<Vec<i64>>),
    /// Tasks, and a capacity that is not negative.
    Cumulative(Vec<Task<TermId>>, i64),
    /// Successors, from 0, that form one cycle.
    Circuit(Vec<TermId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    AtMost,
    Less,
}

/// Neither number is negative, or above [`LIMIT`].
#[derive(Clone, Copy, Debug)]
pub struct Task<T> {
    pub start: T,
    pub duration: i64,
    pub usage: i64,
}

/// The values of that term might not fit the solver's numbers.
#[derive(Debug, PartialEq)]
pub struct TooLarge(pub TermId);

impl Term {
    pub(crate) fn is_constraint(&self) -> bool {
        use Term::*;
        matches!(
            self,
            Comparison(..)
                | All(_)
                | Any(_)
                | Not(_)
                | AllDifferent(_)
                | Allowed(..)
                | Cumulative(..)
                | Circuit(_)
        )
    }

    pub(crate) fn parts(&self) -> Vec<TermId> {
        use Term::*;
        match self {
            Number(_) | Variable(..) => Vec::new(),
            &Negation(a) | &Absolute(a) | &Not(a) => vec![a],
            &Product(a, b)
            | &Quotient(a, b)
            | &Remainder(a, b)
            | &Minimum(a, b)
            | &Maximum(a, b) => vec![a, b],
            &Comparison(_, a, b) => vec![a, b],
            Element(index, list) => [&[*index], &list[..]].concat(),
            Sum(all) | All(all) | Any(all) | AllDifferent(all) | Allowed(all, _) | Circuit(all) => {
                all.clone()
            }
            Cumulative(tasks, _) => tasks.iter().map(|task| task.start).collect(),
        }
    }
}
