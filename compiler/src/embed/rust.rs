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
    /// `Data.Map`'s `Map` in a field of an own type, where it is a map or a set of Rust's.
    Tree(Box<Rust>, Box<Rust>),
}

impl Rust {
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(inner) | Self::Maybe(inner) | Self::Nested(inner) => vec![inner],
            Self::Either(left, right) | Self::Tree(left, right) => vec![left, right],
            Self::Tuple(parts) | Self::Declared(_, parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Visits it and all its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.walk(visit));
    }

    pub fn substitute(&self, variables: &[Symbol], types: &[Self]) -> Self {
        let one = |part: &Self| Box::new(part.substitute(variables, types));
        let all = |parts: &[Self]| parts.iter().map(|part| *one(part)).collect();
        match self {
            Self::List(inner) => Self::List(one(inner)),
            Self::Maybe(inner) => Self::Maybe(one(inner)),
            Self::Nested(inner) => Self::Nested(one(inner)),
            Self::Either(left, right) => Self::Either(one(left), one(right)),
            Self::Tree(key, value) => Self::Tree(one(key), one(value)),
            Self::Tuple(parts) => Self::Tuple(all(parts)),
            Self::Declared(name, parts) => Self::Declared(*name, all(parts)),
            Self::Variable(own) => variables
                .iter()
                .position(|it| it == own)
                .map_or(self, |index| &types[index])
                .clone(),
            _ => self.clone(),
        }
    }

    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}
