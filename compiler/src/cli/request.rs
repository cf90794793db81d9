//! From a file and goals to an executable, with no more work than has to be done.
//!
//! A build leaves a *receipt* in the cache: which modules it has loaded, a digest of their sources,
//! and the key of the executable. The next build looks those modules up again, as imports are
//! always looked up, and reads them. If they are the same, it compiles nothing. So dates play no
//! part, and a new file that hides an old one is noticed.

use std::env;
use std::path::{Path, PathBuf};

use curryc_frontend::Provider;
use curryc_frontend::places::Detail;
use serde::{Deserialize, Serialize};

use super::arguments::Imports;
use super::engine::{self, Executable};
use super::failure::Failure;
use super::loaded::Loaded;
use super::report::{Reporter, say};
use super::twin;
use crate::digest::Digest;
use crate::native::{self, Cache};
use crate::project;
use crate::session::{self, Session};

pub struct Request<'a> {
    pub file: &'a Path,
    pub imports: &'a Imports,
    pub goals: &'a [String],
    pub optimise: bool,
    /// Present if the program is to know its places.
    pub detail: Option<Detail>,
    /// Whether the executable is to do without curryc, and so needs a twin.
    pub leaves: bool,
    pub reporter: Reporter,
}

#[derive(Serialize, Deserialize)]
struct Receipt {
    main: String,
    imported: Vec<String>,
    sources: u128,
    executable: u128,
    takes_flags: bool,
    appendix: Vec<u8>,
    /// What the build has said about the program.
    messages: Vec<String>,
}

impl Request<'_> {
    /// The executable of an earlier build if nothing has changed since, and the files that it rests
    /// on. Whatever is wrong is left for a real build to report.
    pub fn recall(&self) -> Option<(Executable, Vec<PathBuf>)> {
        let cache = Cache::open().ok()?;
        let receipt: Receipt = postcard::from_bytes(&native::note(&cache, self.key()?)?).ok()?;
        let (session, sources) = self.look(&receipt.main, &receipt.imported)?;
        let entry = native::recall(&cache, receipt.executable.into())
            .filter(|_| sources == receipt.sources)?;
        receipt.messages.iter().for_each(|message| say(message));
        let Receipt { takes_flags, appendix, .. } = receipt;
        Some((Executable { entry, takes_flags, appendix }, session.files_read()))
    }

    pub fn load(&self) -> Result<Loaded, Failure> {
        let mut loaded = Loaded::new(self.file, self.imports, self.reporter)?;
        (loaded.detail, loaded.has_tags) = (self.detail.clone(), true);
        Ok(loaded)
    }

    pub fn build(&self, mut loaded: Loaded) -> Result<Executable, Failure> {
        let Self { goals, optimise, reporter, leaves, .. } = *self;
        if leaves && self.detail.is_none() {
            let tagged = loaded.link(goals, optimise, Session::tag_goals)?;
            return self.with_receipt(loaded, |Loaded { mut session, module, goals, .. }| {
                let effort = optimise.then_some(session.effort);
                let (executable, appendix) = session::beside(
                    || engine::compile(&tagged.finish(effort), reporter),
                    move || twin::appendix(&mut session, module, &goals, optimise),
                );
                Ok(Executable { appendix, ..executable? })
            });
        }
        let mut program = loaded.program(goals, optimise)?;
        if leaves {
            program.places = session::carried(&program.places, true);
        }
        self.with_receipt(loaded, |loaded| {
            drop(loaded);
            engine::compile(&program, reporter)
        })
    }

    fn with_receipt(
        &self,
        mut loaded: Loaded,
        compile: impl FnOnce(Loaded) -> Result<Executable, Failure>,
    ) -> Result<Executable, Failure> {
        let main = loaded.module.to_string();
        let all = loaded.session.environment().modules().map(|it| it.interface.name.to_string());
        let imported: Vec<_> = all.filter(|name| *name != main).collect();
        // A file that has changed since it was compiled gets no receipt.
        let sources = self.look(&main, &imported).filter(|(now, _)| {
            now.frontend.provider.has_seen_the_same(&loaded.session.frontend.provider)
        });
        let (sources, messages) = (sources.map(|it| it.1), std::mem::take(&mut loaded.messages));
        let executable = compile(loaded)?;
        if let (Some(sources), Some(key), Ok(cache)) = (sources, self.key(), Cache::open()) {
            let Executable { entry, takes_flags, appendix } = &executable;
            let (executable, takes_flags, appendix) =
                (entry.key().into(), *takes_flags, appendix.clone());
            let receipt =
                Receipt { main, imported, sources, executable, takes_flags, appendix, messages };
            // Without it, the next build only takes longer.
            _ = postcard::to_stdvec(&receipt).map(|bytes| native::leave_note(&cache, key, &bytes));
        }
        Ok(executable)
    }

    /// All that the outcome depends on, apart from the sources.
    fn key(&self) -> Option<Digest> {
        let Self { file, goals, optimise, detail, leaves, .. } = self;
        let places = (env::current_dir().ok()?, file, self.imports.all_folders());
        let request = format!(
            "{places:?} {goals:?} {optimise} {detail:?} {leaves} {}",
            self.reporter.style()
        );
        Some(Digest::of([request, native::tools()?]))
    }

    /// Reads the sources that a build would, and gives a digest of them.
    fn look(&self, main: &str, imported: &[String]) -> Option<(Session, u128)> {
        let path = project::complete_extension(self.file);
        // A pipe can be read only once.
        if !path.is_file() {
            return None;
        }
        let mut session = Session::new(self.imports.all_folders());
        session.set_root(project::root_of(&path, main))?;
        let finder = &mut session.frontend.provider;
        let mut sources = vec![finder.read(&path).ok()?];
        for module in imported {
            sources.push(finder.source(module.into()).ok()??);
        }
        let parts = sources.iter().flat_map(|source| {
            [
                source.name.as_bytes(),
                &source.bytes,
                if source.bundled { b"bundled" } else { b"own" },
            ]
        });
        Some((session, Digest::of(parts).into()))
    }
}
