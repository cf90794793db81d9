//! Interned strings.
//!
//! The table starts empty. One that reserves its room ahead would be a quarter of the time that a
//! small `curry!` block takes in a debug build.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;

use internment::Intern;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// It is compared by its address, but ordered and hashed by its text, so that output is repeatable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(Intern<Entry>);

#[derive(PartialEq, Eq)]
struct Entry {
    text: Box<str>,
    hash: u64,
}

impl Symbol {
    pub fn as_str(&self) -> &'static str {
        &self.0.as_ref().text
    }

    /// A number that looks random, and depends only on the text.
    pub fn scatter(self) -> u64 {
        self.0.hash
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self(Intern::from_ref(text))
    }
}

impl From<&String> for Symbol {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Symbol {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Default for Symbol {
    fn default() -> Self {
        "".into()
    }
}

impl Deref for Symbol {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq<str> for Symbol {
    fn eq(&self, text: &str) -> bool {
        self.as_str() == text
    }
}

impl PartialEq<&str> for Symbol {
    fn eq(&self, text: &&str) -> bool {
        self.as_str() == *text
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

/// Only from bytes in memory.
impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&str>::deserialize(deserializer).map(Self::from)
    }
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self { text: text.into(), hash: FxBuildHasher.hash_one(text) }
    }
}

impl Borrow<str> for Entry {
    fn borrow(&self) -> &str {
        &self.text
    }
}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}
