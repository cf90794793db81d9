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

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;

use curryc_backend::emit::executable::Crates;

use self::builder::Builder;
pub use self::builder::{Announce, Step};
pub use self::cache::{Cache, Entry};
pub use self::error::Error;
use self::flags::Flags;
use self::stamp::Stamp;
use crate::digest::Digest;

const NOTE: &str = "note";

/// The executable for a program that depends on the runtime alone.
pub fn executable(cache: &Cache, crates: &Crates, announce: Announce<'_>) -> Result<Entry, Error> {
    let flags = Flags::from_environment();
    let units = crates.units.iter().map(|unit| flags.unit_digest(unit).to_string());
    let key = Digest::of(units.chain([flags.everything(), crates.main.clone()]));
    let program = program_entry(cache, key)?;
    if program.is_sound() {
        return Ok(program);
    }
    let built = Builder::new(cache, flags, announce)?.program(&program, crates);
    cache.trim();
    built.map(|()| program)
}

/// The executable with that [`Entry::key`], if the cache still has it.
pub(crate) fn recall(cache: &Cache, key: Digest) -> Option<Entry> {
    program_entry(cache, key).ok().filter(Entry::is_sound)
}

/// Text that changes with this very curryc, and with what it tells rustc.
pub(crate) fn tools() -> Option<String> {
    // The file at that path may have been replaced since it was started.
    let running = ["/proc/self/exe".into(), env::current_exe().ok()?];
    let stamp = running.iter().find_map(|path| Stamp::of(path))?;
    let flags = Flags::from_environment().everything();
    Some(format!("{} {:?} {stamp:?} {flags}", env!("CARGO_PKG_VERSION"), running[1]))
}

/// What was last left under a key.
pub(crate) fn note(cache: &Cache, key: Digest) -> Option<Vec<u8>> {
    fs::read(cache.entry(key, NOTE).ok().filter(Entry::is_sound)?.file()).ok()
}

pub(crate) fn leave_note(cache: &Cache, key: Digest, bytes: &[u8]) -> Result<(), Error> {
    cache.entry(key, NOTE)?.overwrite(bytes)
}

fn program_entry(cache: &Cache, key: Digest) -> Result<Entry, Error> {
    cache.entry(key, &format!("program{EXE_SUFFIX}"))
}
