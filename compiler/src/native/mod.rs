//! From generated Rust to an executable, with plain rustc and a cache.
//!
//! A program's key is its Rust, the runtime's source and the flags, so nothing in the Curry source
//! can change unnoticed. It leaves out which rustc is installed, so that finding a program again
//! calls none; a program is still built anew when the rustc that built it has been updated.
//! Libraries and units are keyed by rustc too, and each by its own source, so they outlive a change
//! to the others.

mod builder;
mod cache;
mod error;
mod flags;
mod private;
mod rustc;
mod stamp;
mod workers;

use std::env::consts::EXE_SUFFIX;

use curryc_backend::emit::executable::Crates;

use self::builder::Builder;
pub use self::builder::{Announce, Step};
pub use self::cache::{Cache, Entry};
pub use self::error::Error;
use self::flags::Flags;
use crate::digest::Digest;

/// The executable for a program that depends on the runtime alone.
pub fn executable(cache: &Cache, crates: &Crates, announce: Announce<'_>) -> Result<Entry, Error> {
    let flags = Flags::from_environment();
    let units = crates.units.iter().map(|unit| flags.unit_digest(unit).to_string());
    let key = Digest::of(units.chain([flags.everything(), crates.main.clone()]));
    let program = cache.entry(key, &format!("program{EXE_SUFFIX}"))?;
    if program.is_sound() {
        return Ok(program);
    }
    let built = Builder::new(cache, flags, announce)?.program(&program, crates);
    cache.trim();
    built.map(|()| program)
}
