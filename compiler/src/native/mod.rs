//! From generated Rust to an executable, with plain rustc and a cache.
//!
//! A program's key is its Rust, the runtime's source and the flags, so nothing in the Curry source
//! can change unnoticed. It leaves out which rustc is installed, so that finding a program again
//! calls none; a program is still built anew when the rustc that built it has been updated.
//! Libraries are keyed by rustc too, and each by its own source, so they outlive a new runtime.

mod cache;
mod error;
mod private;
mod rustc;
mod stamp;

use std::cell::Cell;
use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::ffi::OsString;
use std::fs;
use std::process::Command;

pub use cache::{Cache, Entry};
pub use error::Error;
use rustc::Rustc;

use crate::digest::Digest;
use crate::shipped::{CRATES, ShippedCrate};

/// More flags for every call of rustc, separated by spaces.
const FLAGS_VARIABLE: &str = "CURRYC_RUSTFLAGS";

/// An executable never unwinds, which spares rustc a landing pad at each call.
const COMMON_FLAGS: &[&str] = &["-Cpanic=abort", "-Cembed-bitcode=no"];
const LIBRARY_FLAGS: &[&str] =
    &["--crate-type=rlib", "-Copt-level=3", "-Ccodegen-units=4", NO_LINTS];

/// A program is one module, so more units would hold only inlined helpers, and cost a second pass.
const PROGRAM_FLAGS: &[&str] =
    &["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "-Cstrip=debuginfo"];

/// No lint, not even one of a later rustc, may refuse a program unless the user asks for that.
const NO_LINTS: &str = "--cap-lints=allow";
const ALL_LINTS: &str = "-Dwarnings";

/// Something slow that is about to happen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step<'a> {
    /// The runtime, or a crate that it needs, is built for the first time.
    Library {
        name: &'a str,
        number: usize,
        of: usize,
    },
    /// Another process is building what we need.
    Waiting,
    Program,
}

/// The executable for a Rust program that depends on the runtime alone.
pub fn executable(cache: &Cache, rust: &str, announce: &dyn Fn(Step)) -> Result<Entry, Error> {
    let flags = std::env::var(FLAGS_VARIABLE).unwrap_or_default();
    let runtime = CRATES.iter().map(description).collect::<Vec<_>>().join("\n");
    let our_flags = [COMMON_FLAGS, LIBRARY_FLAGS, PROGRAM_FLAGS].concat().join(" ");
    let key = Digest::of([rust, &runtime, &our_flags, &flags, ARCH, OS]);
    let name = format!("program{EXE_SUFFIX}");
    let program = cache.entry(key, &name)?;
    if program.is_sound() {
        return Ok(program);
    }
    let rustc = Rustc::find(cache.folder())?;
    let builder = Builder { cache, rustc, flags, announce, has_waited: Cell::new(false) };
    let libraries = builder.libraries()?;
    let built = builder.program(&program, &name, rust, &libraries);
    cache.trim();
    built.map(|()| program)
}

struct Builder<'a> {
    cache: &'a Cache,
    rustc: Rustc,
    flags: String,
    announce: &'a dyn Fn(Step),
    has_waited: Cell<bool>,
}

impl Builder<'_> {
    /// The entries of [`CRATES`], in its order.
    fn libraries(&self) -> Result<Vec<Entry>, Error> {
        let mut built: Vec<Entry> = Vec::new();
        for library in CRATES {
            let entry = self.library(library, &built)?;
            built.push(entry);
        }
        Ok(built)
    }

    fn library(&self, library: &ShippedCrate, earlier: &[Entry]) -> Result<Entry, Error> {
        // A library fits only the very files that it was built against, so those are in its key.
        let dependencies = library.dependencies.iter().map(|&(_, place)| earlier[place].seal());
        let our_flags = [COMMON_FLAGS, LIBRARY_FLAGS].concat().join(" ");
        let own = [description(library), our_flags, self.flags.clone()];
        let key = Digest::of(
            own.into_iter().chain([self.rustc.description().to_owned()]).chain(dependencies),
        );
        let name = format!("lib{}.rlib", library.name);
        let entry = self.cache.entry(key, &name)?;
        entry.ensure(
            &[],
            || self.waiting(),
            |scratch| {
                let (number, of) = (earlier.len() + 1, CRATES.len());
                (self.announce)(Step::Library { name: library.name, number, of });
                library.unpack(scratch).map_err(Error::writing(scratch))?;
                let mut command = self.rustc.command(scratch);
                command.args([library.root, "--crate-name", library.name, "-o", &name]);
                command.args(["--edition", library.edition]).arg(format!("-Cmetadata={key}"));
                command.args(library.features.iter().map(|it| format!("--cfg=feature=\"{it}\"")));
                command.env("CARGO_PKG_VERSION", library.version);
                self.add_flags(&mut command, LIBRARY_FLAGS, library.dependencies, earlier);
                self.rustc.compile(&mut command, library.name)
            },
        )?;
        Ok(entry)
    }

    fn program(
        &self,
        entry: &Entry,
        name: &str,
        rust: &str,
        libraries: &[Entry],
    ) -> Result<(), Error> {
        entry.ensure(
            self.rustc.stamps(),
            || self.waiting(),
            |scratch| {
                (self.announce)(Step::Program);
                fs::write(scratch.join("main.rs"), rust).map_err(Error::writing(scratch))?;
                let mut command = self.rustc.command(scratch);
                command.args(["main.rs", "--crate-name", "program", "-o", name]);
                command.args((!self.flags.contains(ALL_LINTS)).then_some(NO_LINTS));
                let runtime = [("curry_runtime", libraries.len() - 1)];
                self.add_flags(&mut command, PROGRAM_FLAGS, &runtime, libraries);
                self.rustc.compile(&mut command, "the generated program")
            },
        )
    }

    fn add_flags(
        &self,
        command: &mut Command,
        flags: &[&str],
        dependencies: &[(&str, usize)],
        libraries: &[Entry],
    ) {
        command.args(COMMON_FLAGS).args(flags);
        for &(name, place) in dependencies {
            command.arg("--extern").arg(assignment(name, libraries[place].file().as_os_str()));
        }
        for library in libraries {
            command.arg("-L").arg(assignment("dependency", library.folder().as_os_str()));
        }
        // Without this, the scratch folder's random name would make each build differ.
        if let Some(scratch) = command.get_current_dir() {
            let mut remapping = scratch.as_os_str().to_owned();
            remapping.push("=.");
            command.arg("--remap-path-prefix").arg(remapping);
        }
        command.args(self.flags.split_whitespace());
    }

    fn waiting(&self) {
        if !self.has_waited.replace(true) {
            (self.announce)(Step::Waiting);
        }
    }
}

fn description(library: &ShippedCrate) -> String {
    let ShippedCrate { name, edition, features, digest, .. } = library;
    format!("{name} {edition} {} {digest}", features.join(","))
}

fn assignment(name: &str, value: &std::ffi::OsStr) -> OsString {
    let mut text = OsString::from(format!("{name}="));
    text.push(value);
    text
}
