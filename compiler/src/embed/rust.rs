//! A Curry type as Rust has it.

use curryc_core::{Name, Symbol};

#[derive(Clone, PartialEq)]
pub enum Rust {
    Int,
    BigInt,
    Float,
    Char,
    Bool,
    String,
    Ordering,
    List(Box<Rust>),
    Maybe(Box<Rust>),
    Either(Box<Rust>, Box<Rust>),
    Tuple(Vec<Rust>),
    /// With the arguments for those of its parameters that are no phantoms.
    Declared(Name, Vec<Rust>),
    Variable(Symbol),
    /// A field through which a type contains itself.
    Nested(Box<Rust>),
}

impl Rust {
    /// Visits it and all its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::List(inner) | Self::Maybe(inner) | Self::Nested(inner) => inner.walk(visit),
            Self::Either(left, right) => [left, right].iter().for_each(|part| part.walk(visit)),
            Self::Tuple(parts) | Self::Declared(_, parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            _ => {}
        }
    }

    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}
