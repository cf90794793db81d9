//! Files of paths: what `--leftover` writes and `--resume` reads, one path a line.
//!
//! An empty line is the path to the root, and an empty file says that nothing is left.

use std::io::{self, Write};

use super::flags;
use crate::options::{Path, Side};

/// How a checkpoint starts, which is easily taken for such a file.
pub(super) const CHECKPOINT: &str = "curryc checkpoint ";

pub(super) fn read(file: &std::path::Path) -> Result<Vec<Path>, String> {
    let name = file.display();
    let bytes = std::fs::read(file).map_err(|cause| format!("cannot read `{name}`: {cause}"))?;
    let text = String::from_utf8_lossy(&bytes);
    if text.starts_with(CHECKPOINT) {
        return Err(format!("`{name}` is a checkpoint; go on from it with `--checkpoint`"));
    }
    let path = |(number, line)| flags::path(line).map_err(|why| format!("{name}:{number}: {why}"));
    (1..).zip(text.trim_start_matches('\u{feff}').lines()).map(path).collect()
}

pub(super) fn write(out: &mut dyn Write, mut paths: impl Iterator<Item = Path>) -> io::Result<()> {
    paths.try_for_each(|path| writeln!(out, "{}", letters(&path)))
}

pub(super) fn letters(path: &[Side]) -> String {
    path.iter().map(|side| if *side == Side::Left { 'L' } else { 'R' }).collect()
}
