//! Links the programs that can say where they go wrong: with tags, or as a twin.

use std::path::{Path, PathBuf};

use curryc_core::places::Place;
use curryc_core::{Function, Program, Symbol};
use curryc_frontend::Module;
use curryc_frontend::lower::{self, Marks, Roots};
use curryc_frontend::places::tags::{self, Tags};
use curryc_frontend::places::{self, Detail, notes};
use curryc_optimiser::Effort;
use curryc_syntax::Diagnostic;

use super::{Goal, Session};

/// A program that is linked, and neither optimised nor fit to run.
pub struct Tagged {
    pub program: Program,
    pub tags: Tags,
}

impl Tagged {
    /// Optimises it if there is an effort, and makes it note its tags.
    pub fn finish(mut self, effort: Option<Effort>) -> Program {
        if let Some(effort) = effort {
            curryc_optimiser::optimise_watched(&mut self.program, effort, &mut |_, _| {});
        }
        notes::write(&mut self.program, &self.tags);
        self.program
    }
}

impl Session {
    /// Like [`Self::link`], for a program that notes the tag of the place where it goes wrong.
    pub fn link_with_tags(
        &mut self,
        scope: Symbol,
        goals: &[Goal],
        optimise: bool,
    ) -> Option<Program> {
        Some(self.tag_goals(scope, goals)?.finish(optimise.then_some(self.effort)))
    }

    pub fn tag_goals(&mut self, scope: Symbol, goals: &[Goal]) -> Option<Tagged> {
        let Tagged { program, tags } = self.tag_roots(self.roots(scope, goals, None))?;
        Some(Tagged { program: self.with_digests(program), tags })
    }

    pub fn tag_roots(&mut self, mut roots: Roots) -> Option<Tagged> {
        let (functions, marks) = self.marked();
        roots.functions.extend(functions);
        let mut program = self.link_roots(&roots, false)?;
        let tags = tags::attach(&mut program, marks);
        Some(Tagged { program, tags })
    }

    /// Like [`Self::link`], for a program that knows its places in the user's own code.
    pub fn link_with_places(
        &mut self,
        scope: Symbol,
        goals: &[Goal],
        optimise: bool,
        detail: &Detail,
    ) -> Option<Program> {
        let (functions, marks) = self.marked();
        let roots = Roots { functions, ..self.roots(scope, goals, Some(&marks)) };
        let mut program = self.link_roots(&roots, false)?;
        if let [name, ..] = &places::add(&mut program, marks, self.sources(), detail)[..] {
            let problem = Diagnostic::error(format!("cannot trace `{name}`"));
            return self.or_report(Err(problem.note("no operation of that name is reached")));
        }
        if optimise && detail.allows_optimiser() {
            curryc_optimiser::optimise_watched(&mut program, self.effort, &mut |_, _| {});
        }
        Some(self.with_digests(program))
    }

    /// The functions of the user's own modules.
    fn marked(&self) -> (Vec<Function>, Marks) {
        let (marks, environment) = (Marks::default(), self.environment());
        let is_own = |it: &Module| !it.interface.bundled && self.is_users_own(&it.interface.file);
        let own = environment.modules().filter(|module| is_own(module));
        (own.flat_map(|module| lower::marked(environment, module, &marks)).collect(), marks)
    }
}

/// A table of places as it may leave this machine: without the source, and without folders above the
/// current one or above Cargo's package, or without any.
pub fn carried(places: &str, has_folders: bool) -> String {
    let folders =
        [std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from), std::env::current_dir().ok()];
    let row = |place: Place| {
        let path = Path::new(place.file);
        let within = folders.iter().flatten().find_map(|folder| path.strip_prefix(folder).ok());
        let short = within.filter(|_| has_folders).or(path.file_name().map(Path::new));
        let short = short.filter(|_| path.is_absolute() || !has_folders);
        let file = short.and_then(Path::to_str).unwrap_or(place.file);
        format!("{}\n", Place { file, excerpt: [""; 3], ..place })
    };
    places.lines().filter_map(Place::parse).map(row).collect()
}
