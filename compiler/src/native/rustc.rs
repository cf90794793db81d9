//! Finding rustc, and calling it.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use super::error::{Error, OLDEST_VERSION};
use super::stamp::Stamp;

/// A rustc that answered, and is new enough.
pub struct Rustc {
    program: PathBuf,
    description: String,
    stamps: Vec<Stamp>,
}

impl Rustc {
    /// The program that `RUSTC` names, or else `rustc` on the `PATH`.
    ///
    /// Like every later call, it is asked from within the cache: rustup chooses a toolchain by the
    /// current folder, and must choose the same one each time.
    pub fn find(cache: &Path) -> Result<Self, Error> {
        let name = env::var_os("RUSTC").filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| OsString::from("rustc"));
        let program = which::which(&name).map_err(|_| Error::NoRustc(name))?;
        let mut rustc = Self { program, description: String::new(), stamps: Vec::new() };
        let (description, sysroot) = std::thread::scope(|scope| {
            let sysroot = scope.spawn(|| rustc.ask(cache, &["--print", "sysroot"]));
            (rustc.ask(cache, &["-vV"]), sysroot.join())
        });
        rustc.description = description?;
        rustc.require_new_enough()?;
        rustc.stamps.extend(Stamp::of(&rustc.program));
        if let Ok(Ok(sysroot)) = sysroot {
            let behind_rustup = format!("bin/rustc{}", env::consts::EXE_SUFFIX);
            rustc.stamps.extend(Stamp::of(&Path::new(sysroot.trim()).join(behind_rustup)));
        }
        Ok(rustc)
    }

    /// Its version, commit and target. Libraries work only with the rustc that built them.
    pub fn description(&self) -> &str {
        &self.description
    }

    pub fn stamps(&self) -> &[Stamp] {
        &self.stamps
    }

    pub fn command(&self, folder: &Path) -> Command {
        let mut command = crate::tether::command(self.program.as_os_str());
        command.current_dir(folder).stdin(Stdio::null());
        // A jobserver's descriptors do not reach us, and rustc would warn of that.
        command.env_remove("MAKEFLAGS").env_remove("CARGO_MAKEFLAGS").env_remove("MFLAGS");
        command
    }

    /// Runs a command that compiles `what`.
    pub fn compile(&self, command: &mut Command, what: &str) -> Result<(), Error> {
        let output = self.output(command)?;
        if output.status.success() {
            return Ok(());
        }
        Err(Error::Compilation { what: what.to_owned(), complaint: complaint(&output) })
    }

    fn ask(&self, folder: &Path, arguments: &[&str]) -> Result<String, Error> {
        let output = self.output(self.command(folder).args(arguments))?;
        if !output.status.success() {
            return Err(self.broken(complaint(&output)));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn output(&self, command: &mut Command) -> Result<Output, Error> {
        command.output().map_err(|error| self.broken(error.to_string()))
    }

    fn require_new_enough(&self) -> Result<(), Error> {
        let release = self.description.strip_prefix("rustc ").unwrap_or_default();
        let release = release.split_whitespace().next().unwrap_or_default();
        match major_and_minor(release) {
            None => Err(self.broken("`rustc -vV` does not tell its version".to_owned())),
            found if found < major_and_minor(OLDEST_VERSION) => {
                Err(Error::OldRustc { program: self.program.clone(), release: release.to_owned() })
            }
            Some(_) => Ok(()),
        }
    }

    fn broken(&self, complaint: String) -> Error {
        Error::BrokenRustc { program: self.program.clone(), complaint }
    }
}

fn major_and_minor(release: &str) -> Option<(u32, u32)> {
    let mut numbers = release.split(['.', '-']).map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}

fn complaint(output: &Output) -> String {
    const MOST_LINES: usize = 60;
    let text = String::from_utf8_lossy(&output.stderr);
    let lines: Vec<_> = text.trim().lines().take(MOST_LINES).collect();
    if lines.is_empty() { output.status.to_string() } else { lines.join("\n") }
}
