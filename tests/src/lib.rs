//! What the end-to-end tests share: running `curryc` as a user would, and reading cases.

pub mod case;
pub mod editor;
pub mod examination;
pub mod generator;
pub mod large;
mod linked;
pub mod mutation;
pub mod oracle;
mod process;
pub mod reference;
mod scratch;

use std::path::Path;

pub use linked::link;
pub use process::{Outcome, cache_home, curryc, finish, finish_with_input};
pub use scratch::Scratch;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests lie in the workspace")
}
