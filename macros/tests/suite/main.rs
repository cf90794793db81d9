//! The macros, used as an application would use them.
#![forbid(unsafe_code)]

mod attributes;
mod borrowed;
mod callbacks;
mod constraints;
mod generics;
mod kept;
mod own_types;
mod places;
mod positions;
mod searches;
mod servers;
mod spellings;
mod tables;
mod values;

use curry_lang::{Data, ErrorKind, Search};

/// Each program in `tests/ui` is refused, with the messages in the file beside it.
#[test]
#[ignore = "trybuild builds the compiler a second time"]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// The values of a search that has no error.
fn all<T: Data>(search: Search<T>) -> Vec<T> {
    search.all_values().unwrap()
}

/// The one value of a search.
fn only<T: Data>(search: Search<T>) -> T {
    search.only().unwrap()
}

/// The items of a search, with only the kind of each error.
fn items<T: Data>(search: Search<T>) -> Vec<Result<T, ErrorKind>> {
    search.map(|item| item.map_err(|error| error.kind())).collect()
}
