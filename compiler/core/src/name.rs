//! Names of top-level entities and of local variables.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::Symbol;
use crate::places::TAG_SEPARATOR;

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

    /// Its copy in another module, for the place with that tag.
    pub fn at(self, module: Symbol, tag: u32) -> Self {
        let number = tag ^ (self.module.scatter() % (1 << 28)) as u32;
        Self::new(module, format!("{}#at{number}", self.name))
    }

    /// The name that such a copy was made from, or else its own.
    pub fn unplaced(self) -> Self {
        match self.name.rsplit_once("#at") {
            Some((name, number)) if number.parse::<u32>().is_ok() => Self::new(self.module, name),
            _ => self,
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

/// The binder of a case may have the [tag](crate::places::Place::tag) of a place in its name. That means
/// nothing, and lasts as long as the case does.
impl Var {
    pub fn tagged(self, tag: u32) -> Self {
        Self { name: format!("{}{TAG_SEPARATOR}{tag}", self.name).into(), ..self }
    }

    pub fn tag(self) -> Option<u32> {
        self.name.rsplit_once(TAG_SEPARATOR)?.1.parse().ok()
    }

    pub fn untagged(self) -> Self {
        self.name
            .split_once(TAG_SEPARATOR)
            .map_or(self, |(name, _)| Self { name: name.into(), ..self })
    }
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
