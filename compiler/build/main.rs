//! Prepares what curryc carries inside: its Curry libraries, checked, and the runtime's source.

#[path = "../src/digest.rs"]
mod digest;
mod library;
#[cfg(feature = "cli")]
mod ship;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, io, thread};

/// The front end is unoptimised here, and recurses.
const STACK_BYTES: usize = 256 << 20;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    #[cfg(feature = "cli")]
    ship::write(&out)?;
    let folder = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("lib");
    let checking = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || library::write(&folder, &out))?;
    Ok(checking.join().map_err(|_| "the front end panicked")??)
}

fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let walk = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = walk.map(|child| Ok(child?.into_path())).collect::<io::Result<Vec<_>>>()?;
    Ok(paths.into_iter().filter(|path| path.is_file()).collect())
}
