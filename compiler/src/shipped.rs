//! The source of the runtime and of the crates that it needs, as the build script gathered it.

use std::path::Path;
use std::{fs, io};

pub struct ShippedCrate {
    /// What Cargo calls it.
    pub package: &'static str,
    /// What Rust calls it.
    pub name: &'static str,
    pub version: &'static str,
    pub edition: &'static str,
    pub features: &'static [&'static str],
    /// What this crate calls each, and its place in [`CRATES`].
    pub dependencies: &'static [(&'static str, usize)],
    /// The file that rustc starts from.
    pub root: &'static str,
    /// Paths within the package, with `/` between their parts, and contents.
    pub files: &'static [(&'static str, &'static [u8])],
    /// A digest of `files`.
    pub digest: &'static str,
}

/// Each crate stands after those that it depends on, so the runtime is the last.
pub static CRATES: &[ShippedCrate] = &include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

impl ShippedCrate {
    pub fn unpack(&self, folder: &Path) -> io::Result<()> {
        for (path, contents) in self.files {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, contents)?;
        }
        Ok(())
    }
}
