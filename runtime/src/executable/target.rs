//! A file that a search replaces when it ends: whole or not at all, and never a source.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::objection::Objection;

pub(super) struct Target {
    file: PathBuf,
    /// Written first and then renamed, so that the file is always whole. A device or a pipe has none.
    draft: Option<PathBuf>,
}

impl Target {
    /// Finds out before the search whether the file can be written, and leaves it as it is.
    pub fn prepare(file: &Path) -> Result<Self, Objection> {
        // `/dev/stdout` may lead to the very file that the values go to.
        let is_stream = file.starts_with("/dev/fd") || file.parent() == Some("/dev".as_ref());
        let is_special = fs::metadata(file).is_ok_and(|it| is_stream || !it.is_file());
        if is_special && !file.is_dir() {
            return Ok(Self { file: file.to_owned(), draft: None });
        }
        let real = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        if let Some(what) = precious(file, &real) {
            return Err(Objection::Refusal(format!(
                "will not write to `{}`: it {what}",
                file.display()
            )));
        }
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        let draft = real.with_file_name(format!(".{name}.{}.draft", std::process::id()));
        let probe = if is_special {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            File::create_new(&draft).and_then(|_| fs::remove_file(&draft))
        };
        let target = Self { file: real, draft: Some(draft) };
        probe.map_err(|cause| Objection::Usage(target.complaint(&cause))).map(|()| target)
    }

    pub fn replace(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), String> {
        let fill = |file: &File| {
            let mut out = BufWriter::new(file);
            write(&mut out).and_then(|()| out.flush())
        };
        let Some(draft) = &self.draft else {
            let device = File::options().append(true).open(&self.file);
            return device.and_then(|it| fill(&it)).map_err(|it| self.complaint(&it));
        };
        let file = File::create_new(draft).map_err(|cause| self.complaint(&cause))?;
        let written = fill(&file).and_then(|()| file.sync_data());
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

/// Why a file must be kept. `real` is where its links lead.
fn precious(file: &Path, real: &Path) -> Option<&'static str> {
    let is_curry = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        ["curry", "lcurry"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    if is_curry(file) || is_curry(real) {
        return Some("has the name of a Curry source file");
    }
    let running = std::env::current_exe().and_then(fs::canonicalize);
    running.is_ok_and(|running| running == real).then_some("is this program")
}
