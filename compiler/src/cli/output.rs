//! Writing what the user asked for: whole or not at all, and never over a source.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use curryc_syntax::Diagnostic;

use crate::project;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Executable,
}

/// A place that may be written. It is checked first, so that a refusal does not wait for a build.
pub struct Destination {
    /// As the user spelt it.
    shown: PathBuf,
    /// With links followed, so that a link stays one.
    real: PathBuf,
}

impl Destination {
    /// `sources` are the files that the compilation has read, whatever they are called.
    pub fn new(path: &Path, sources: &[PathBuf]) -> Result<Self, Diagnostic> {
        Self::of_flag("-o", path, sources)
    }

    pub fn of_flag(flag: &str, path: &Path, sources: &[PathBuf]) -> Result<Self, Diagnostic> {
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let refusal = |what: &str| {
            Diagnostic::error(format!("will not write to `{}`: it {what}", path.display()))
                .help(format!("name another file with `{flag}`"))
        };
        let is_read = |source: &PathBuf| {
            real.is_file()
                && source.is_file()
                && same_file::is_same_file(source, &real).is_ok_and(|is| is)
        };
        if sources.iter().any(is_read) {
            Err(refusal("is a source of this program"))
        } else if project::is_curry_file(path) || project::is_curry_file(&real) {
            Err(refusal("has the name of a Curry source file"))
        } else if real.is_dir() {
            Err(refusal("is a folder"))
        } else {
            Ok(Self { shown: path.to_owned(), real })
        }
    }

    pub fn write(&self, contents: &[u8], kind: Kind) -> Result<(), Diagnostic> {
        self.try_write(contents, kind).map_err(|cause| {
            Diagnostic::error(format!("cannot write `{}`: {cause}", self.shown.display()))
        })
    }

    fn try_write(&self, contents: &[u8], kind: Kind) -> io::Result<()> {
        // A device or a pipe must be written to, not replaced.
        if self.real.exists() && !self.real.is_file() {
            return fs::write(&self.real, contents);
        }
        let folder = project::or_current(self.real.parent().unwrap_or(Path::new("")));
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(match kind {
            Kind::Text => 0o666,
            Kind::Executable => 0o777,
        }));
        #[cfg(not(unix))]
        let _ = kind;
        let mut file = builder.prefix(".curryc-").tempfile_in(folder)?;
        file.as_file_mut().write_all(contents)?;
        file.as_file().sync_all()?;
        file.into_temp_path().persist(&self.real).map_err(|failure| failure.error)
    }
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<(), Diagnostic> {
    write_out(io::stdout().lock(), text)
}

/// Like [`print`], and drops the text's colours unless the user wants them.
pub fn print_styled(text: &str) -> Result<(), Diagnostic> {
    write_out(anstream::stdout().lock(), text)
}

fn write_out(mut out: impl Write, text: &str) -> Result<(), Diagnostic> {
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
