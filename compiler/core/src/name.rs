//! Names of top-level entities and of local variables.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::Symbol;

/// A top-level entity, by the module that defines it.
///
/// Names that the compiler makes up hold a `#` beside a letter, which no name in Curry does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Name {
    pub module: Symbol,
    pub name: Symbol,
}

impl Name {
    pub fn new(module: impl Into<Symbol>, name: impl Into<Symbol>) -> Self {
        Self { module: module.into(), name: name.into() }
    }

    pub fn prelude(name: &str) -> Self {
        Self::new("Prelude", name)
    }

    pub fn is_made_up(self) -> bool {
        self.name.contains('#') && self.name.contains(char::is_alphanumeric)
    }

    /// The name without the number that tells one copy from another: `map` for `map#2`.
    pub fn stem(self) -> &'static str {
        match self.name.as_str().rsplit_once('#') {
            Some((stem, number)) if number.parse::<usize>().is_ok() => stem,
            _ => self.name.as_str(),
        }
    }

    /// See [`Symbol::scatter`].
    pub fn scatter(self) -> u64 {
        self.module.scatter().rotate_left(17) ^ self.name.scatter()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.name)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A local variable. Within one function, each `id` is bound once; `name` is only for readers.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Var {
    pub id: u32,
    pub name: Symbol,
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}_{}", self.name, self.id)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
