//! Has rustc build what the cache lacks: the runtime's libraries, a program's units, the program.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use curryc_backend::emit::executable::{Crates, Unit};

use super::cache::{Cache, Entry};
use super::error::Error;
use super::flags::{Flags, Kind, description};
use super::rustc::Rustc;
use super::workers;
use crate::digest::Digest;
use crate::shipped::{CRATES, ShippedCrate};

const GENERATED: &str = "the generated program";

pub type Announce<'a> = &'a (dyn Fn(Step) + Sync);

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
    /// So many of the units that the cache lacks are done.
    Units {
        done: usize,
        of: usize,
    },
    Program,
}

pub struct Builder<'a> {
    cache: &'a Cache,
    rustc: Rustc,
    flags: Flags,
    announce: Announce<'a>,
    has_waited: AtomicBool,
}

impl<'a> Builder<'a> {
    pub fn new(cache: &'a Cache, flags: Flags, announce: Announce<'a>) -> Result<Self, Error> {
        let rustc = Rustc::find(cache.folder())?;
        Ok(Self { cache, rustc, flags, announce, has_waited: AtomicBool::new(false) })
    }

    pub fn program(&self, entry: &Entry, crates: &Crates) -> Result<(), Error> {
        let libraries = self.libraries()?;
        entry.ensure(
            self.rustc.stamps(),
            || self.waiting(),
            |scratch| {
                let mut rust = crates.main.clone();
                for key in self.gather_units(&crates.units, &libraries, scratch)? {
                    _ = writeln!(rust, "extern crate unit_{key};");
                }
                (self.announce)(Step::Program);
                let mut command = self.generated(&rust, Kind::Program, &libraries, scratch)?;
                command.args(["--crate-name", "program", "-L", "crate=.", "-o"]);
                self.rustc.compile(command.arg(entry.name()), GENERATED)
            },
        )
    }

    /// Puts the library of each unit into a folder. There it outlasts its entry, so that a program
    /// of any size holds only a few locks.
    fn gather_units(
        &self,
        units: &[Unit],
        libraries: &[Entry],
        folder: &Path,
    ) -> Result<Vec<Digest>, Error> {
        let runtime = libraries.last().map(Entry::seal).unwrap_or_default();
        let key = |unit| {
            let own = self.flags.unit_digest(unit).to_string();
            Digest::of([&own, self.rustc.description(), &runtime])
        };
        let entry = |key| self.cache.entry(key, &format!("libunit_{key}.rlib"));
        let take = |entry: &Entry| {
            let path = folder.join(entry.name());
            let linked = fs::hard_link(entry.file(), &path);
            linked
                .or_else(|_| fs::copy(entry.file(), &path).map(drop))
                .map_err(Error::writing(&path))
        };
        let keys: Vec<_> = units.iter().map(key).collect();
        let mut missing = Vec::new();
        for (unit, &key) in units.iter().zip(&keys) {
            let entry = entry(key)?;
            if entry.is_sound() { take(&entry)? } else { missing.push((unit, key)) }
        }
        // The small ones come last, to fill the gaps.
        missing.sort_by_key(|(unit, _)| Reverse((unit.heat, unit.rust.len())));
        let (done, of) = (AtomicUsize::new(0), missing.len());
        workers::run(&missing, |&(unit, key)| {
            (self.announce)(Step::Units { done: done.load(Relaxed), of });
            let entry = entry(key)?;
            entry.ensure(
                &[],
                || self.waiting(),
                |scratch| {
                    let mut command =
                        self.generated(&unit.rust, Kind::Unit(unit.heat), libraries, scratch)?;
                    command.args(["--crate-name", &format!("unit_{key}"), "-o"]);
                    self.rustc.compile(command.arg(entry.name()), GENERATED)
                },
            )?;
            (self.announce)(Step::Units { done: done.fetch_add(1, Relaxed) + 1, of });
            take(&entry)
        })?;
        Ok(keys)
    }

    /// Writes generated Rust into a folder, and begins the command that compiles it.
    fn generated(
        &self,
        rust: &str,
        kind: Kind,
        libraries: &[Entry],
        scratch: &Path,
    ) -> Result<Command, Error> {
        fs::write(scratch.join("main.rs"), rust).map_err(Error::writing(scratch))?;
        let mut command = self.rustc.command(scratch);
        command.arg("main.rs");
        self.add_flags(&mut command, kind, &[("curry_runtime", libraries.len() - 1)], libraries);
        Ok(command)
    }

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
        let own = [description(library), self.flags.of(Kind::Library).join(" ")];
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
                self.add_flags(&mut command, Kind::Library, library.dependencies, earlier);
                self.rustc.compile(&mut command, library.name)
            },
        )?;
        Ok(entry)
    }

    fn add_flags(
        &self,
        command: &mut Command,
        kind: Kind,
        dependencies: &[(&str, usize)],
        libraries: &[Entry],
    ) {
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
        command.args(self.flags.of(kind));
    }

    fn waiting(&self) {
        if !self.has_waited.swap(true, Relaxed) {
            (self.announce)(Step::Waiting);
        }
    }
}

fn assignment(name: &str, value: &std::ffi::OsStr) -> OsString {
    let mut text = OsString::from(format!("{name}="));
    text.push(value);
    text
}
