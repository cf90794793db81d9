//! Files of paths: what `--leftover` writes and `--resume` reads, one path a line.
//!
//! An empty line is the path to the root, and an empty file says that nothing is left.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path as FilePath, PathBuf};

use super::flags;
use crate::options::{Path, Side};

pub(crate) fn read(file: &FilePath) -> Result<Vec<Path>, String> {
    let name = file.display();
    let bytes = fs::read(file).map_err(|cause| format!("cannot read `{name}`: {cause}"))?;
    let text = String::from_utf8_lossy(&bytes);
    let path = |(number, line)| flags::path(line).map_err(|why| format!("{name}:{number}: {why}"));
    (1..).zip(text.trim_start_matches('\u{feff}').lines()).map(path).collect()
}

/// Where the paths that remain will go.
pub(crate) struct Leftover {
    file: PathBuf,
    /// Written first and then renamed, so that the file is always whole. A device or a pipe has none.
    draft: Option<PathBuf>,
}

impl Leftover {
    /// Finds out before the search whether the file can be written, and leaves it as it is.
    pub fn prepare(file: &FilePath) -> Result<Self, String> {
        // `/dev/stdout` may lead to the very file that the values go to.
        let is_stream = file.starts_with("/dev/fd") || file.parent() == Some("/dev".as_ref());
        let is_special = fs::metadata(file).is_ok_and(|it| is_stream || !it.is_file());
        if is_special && !file.is_dir() {
            return Ok(Self { file: file.to_owned(), draft: None });
        }
        let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let draft = file.with_file_name(format!(".{name}.{}.draft", std::process::id()));
        let probe = if is_special {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            File::create_new(&draft).and_then(|_| fs::remove_file(&draft))
        };
        let leftover = Self { file, draft: Some(draft) };
        probe.map_err(|cause| leftover.complaint(&cause)).map(|()| leftover)
    }

    pub fn write(&self, paths: impl Iterator<Item = Path>) -> Result<(), String> {
        let Some(draft) = &self.draft else {
            let device = File::options().append(true).open(&self.file);
            return device.and_then(|it| write_lines(&it, paths)).map_err(|it| self.complaint(&it));
        };
        let file = File::create_new(draft).map_err(|cause| self.complaint(&cause))?;
        let written = write_lines(&file, paths).and_then(|()| file.sync_data());
        drop(file);
        written.and_then(|()| fs::rename(draft, &self.file)).map_err(|cause| {
            let _ = fs::remove_file(draft);
            self.complaint(&cause)
        })
    }

    fn complaint(&self, cause: &io::Error) -> String {
        format!("cannot write `{}`: {cause}", self.file.display())
    }
}

fn write_lines(file: &File, paths: impl Iterator<Item = Path>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    for path in paths {
        let letters = path.iter().map(|side| if *side == Side::Left { b'L' } else { b'R' });
        out.write_all(&letters.chain([b'\n']).collect::<Vec<_>>())?;
    }
    out.flush()
}
