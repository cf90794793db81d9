//! What the end-to-end tests share: running `curryc` as a user would, and reading cases.

pub mod case;
pub mod generator;
mod linked;
pub mod oracle;
mod process;
pub mod reference;
mod scratch;

use std::path::Path;

pub use linked::link;
pub use process::{Outcome, curryc, finish, finish_with_input};
pub use scratch::Scratch;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests lie in the workspace")
}
