//! Why generated Rust could not be made an executable.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// The runtime is written for the same Rust as curryc.
pub const OLDEST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

#[derive(Debug)]
pub enum Error {
    /// Each place that was tried, with what was wrong.
    NoCache(Vec<(PathBuf, io::Error)>),
    CacheSize {
        variable: &'static str,
        text: OsString,
    },
    Writing {
        path: PathBuf,
        cause: io::Error,
    },
    NoRustc(OsString),
    OldRustc {
        program: PathBuf,
        release: String,
    },
    BrokenRustc {
        program: PathBuf,
        complaint: String,
    },
    Compilation {
        what: String,
        complaint: String,
    },
}

impl Error {
    pub(super) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Writing { path: path.to_owned(), cause }
    }

    /// The way out.
    pub fn help(&self) -> String {
        const MAKE_ROOM: &str = "make room on that disk; `curryc clean` empties the build cache";
        const ELSEWHERE: &str = "set XDG_CACHE_HOME to a folder of your own that can be written";
        let interpret = "`--interpret` runs a program without rustc";
        match self {
            Self::Writing { cause, .. } if cause.kind() == io::ErrorKind::StorageFull => {
                MAKE_ROOM.to_owned()
            }
            Self::NoCache(_) | Self::Writing { .. } => ELSEWHERE.to_owned(),
            Self::CacheSize { variable, .. } => format!("write it like `{variable}=500`"),
            Self::NoRustc(_) | Self::BrokenRustc { .. } => format!(
                "install Rust {OLDEST_VERSION} or newer from https://rustup.rs, or set RUSTC to \
                 the path of a rustc; {interpret}"
            ),
            Self::OldRustc { .. } => {
                format!("run `rustup update`, or set RUSTC to a newer rustc; {interpret}")
            }
            Self::Compilation { complaint, .. } if complaint.contains("No space left") => {
                MAKE_ROOM.to_owned()
            }
            Self::Compilation { complaint, .. } if complaint.contains("error: linker `") => {
                format!("rustc links with a C compiler: install one, such as gcc; {interpret}")
            }
            Self::Compilation { .. } => format!(
                "unless rustc was stopped or ran out of memory or room, this is a bug in curryc; \
                 `curryc build --emit rust` prints the code, and {interpret}"
            ),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCache(refusals) => {
                write!(f, "there is no place for the build cache")?;
                refusals
                    .iter()
                    .try_for_each(|(folder, cause)| write!(f, "\n{}: {cause}", folder.display()))
            }
            Self::CacheSize { variable, text } => {
                write!(f, "{variable} is `{}`, which is not a whole number", text.display())
            }
            Self::Writing { path, cause } => {
                write!(f, "cannot write to the build cache at {}: {cause}", path.display())
            }
            Self::NoRustc(name) => {
                write!(f, "cannot find `{}`, which builds the generated Rust", name.display())
            }
            Self::OldRustc { program, release } => write!(
                f,
                "{} is too old: it is rustc {release}, and curryc needs {OLDEST_VERSION} or newer",
                program.display()
            ),
            Self::BrokenRustc { program, complaint } => {
                write!(f, "{} does not work as rustc:\n{complaint}", program.display())
            }
            Self::Compilation { what, complaint } => {
                write!(f, "rustc could not build {what}:\n{complaint}")
            }
        }
    }
}

impl std::error::Error for Error {}
