//! One compilation: from files and goals to a linked program of Core.
//!
//! A method that returns `None` has left an error for [`Session::take_diagnostics`]. Every stage
//! recurses as deep as the program nests, so all of this belongs inside [`on_large_stack`].

mod places;

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use curryc_core::{GoalKind, Name, Program, Symbol};
use curryc_frontend::lower::{self, Marks, Roots};
use curryc_frontend::{Environment, Frontend, Module, Source, typed};
use curryc_optimiser::Effort;
use curryc_syntax::{Diagnostic, FileId, Severity, Sources, ast};

pub use self::places::{Tagged, carried};
use crate::digest::Digest;
use crate::project::finder::{Externals, Finder, externals};
use crate::project::package::Package;
use crate::{bundled, project};

/// What messages call the text of a goal.
const GOAL: &str = "<goal>";

pub struct Session {
    pub frontend: Frontend<Finder>,
    pub effort: Effort,
}

/// A goal that has been checked.
pub struct Goal {
    pub text: String,
    pub checked: typed::Goal,
    pub style: lower::Style,
}

impl Session {
    pub fn new(import_folders: Vec<PathBuf>) -> Self {
        Self {
            frontend: Frontend::new(Finder { import_folders, ..Finder::default() }),
            effort: Effort::Full,
        }
    }

    /// Checks a file as the main module, with all that it imports.
    pub fn load_file(&mut self, path: &Path) -> Option<Arc<Module>> {
        let path = &project::complete_extension(path);
        let read = self.frontend.provider.read(path).map_err(Diagnostic::error);
        let mut source = self.or_report(read)?;
        let Frontend { sources, diagnostics, .. } = &mut self.frontend;
        let file = curryc_syntax::decode(sources, &source.name, &source.bytes, diagnostics)?;
        let module = curryc_syntax::parse_module(sources, file, diagnostics)?;
        let stem = Symbol::from(&*path.file_stem().unwrap_or_default().to_string_lossy());
        let name = module.name.map_or(stem, |header| header.name);
        self.set_root(project::root_of(path, &name))?;
        if bundled::find(&name)
            .is_some_and(|ours| externals(&module, ours) == Externals::Primitives)
        {
            source.bundled = true;
            return self.frontend.load_source(source);
        }
        self.frontend.load_syntax(&module, stem)
    }

    /// Loads a module by its name, as a file in the current folder would import it.
    pub fn load_module(&mut self, name: &str) -> Option<Arc<Module>> {
        self.set_root(PathBuf::new())?;
        self.frontend.load(name.into())
    }

    /// Checks a text as a module. `name` stands for its file and, without a header, for the module.
    pub fn load_text(&mut self, name: &str, text: &str) -> Option<Arc<Module>> {
        self.frontend.load_source(Source {
            name: name.to_owned(),
            bytes: text.into(),
            bundled: false,
        })
    }

    /// Lets imports search `root` first, and later the package around it or the current folder.
    pub fn set_root(&mut self, root: PathBuf) -> Option<()> {
        let sources = &mut self.frontend.sources;
        let layout = Package::around(&root, sources)
            .and_then(|own| {
                own.map_or_else(|| Package::around(Path::new(""), sources), |own| Ok(Some(own)))
            })
            .and_then(|package| package.map(|package| package.layout(sources)).transpose());
        let layout = self.or_report(layout)?.unwrap_or_default();
        let warnings =
            layout.unmet.iter().map(|it| Diagnostic::warning(&it.cause).help(&it.remedy));
        self.frontend.diagnostics.extend(warnings);
        self.frontend.provider.package = layout;
        self.frontend.provider.root = Some(root);
        Some(())
    }

    /// A new scope for goals: the top level of `scope`, and what `text` imports and declares.
    pub fn extend(&mut self, scope: Symbol, text: &str) -> Option<Symbol> {
        match self.parse(text, curryc_syntax::parse_entry)? {
            ast::Entry::Declarations(imports, declarations) => {
                Some(self.frontend.extend(scope, imports, declarations)?.interface.name)
            }
            ast::Entry::Goal(goal) => {
                self.or_report(Err(Diagnostic::error("expected a declaration").at(goal.span)))
            }
        }
    }

    /// Checks a goal at the top level of a loaded module.
    pub fn goal(&mut self, scope: Symbol, text: &str) -> Option<Goal> {
        let goal = self.parse(text, curryc_syntax::parse_goal)?;
        let checked = self.frontend.goal(scope, &goal)?;
        Some(Goal { text: text.to_owned(), checked, style: lower::Style::default() })
    }

    /// Parses a text that is no file, with one of the entry points of `curryc_syntax`.
    pub fn parse<T>(
        &mut self,
        text: &str,
        parser: fn(&Sources, FileId, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Option<T> {
        let file = self.frontend.sources.add(GOAL, text);
        parser(&self.frontend.sources, file, &mut self.frontend.diagnostics)
    }

    /// All that the goals reach, optimised if asked.
    pub fn link(&mut self, scope: Symbol, goals: &[Goal], optimise: bool) -> Option<Program> {
        let program = self.link_roots(&self.roots(scope, goals, None), optimise)?;
        Some(self.with_digests(program))
    }

    fn roots(&self, scope: Symbol, goals: &[Goal], marks: Option<&Marks>) -> Roots {
        let lower = |(Goal { text, checked, style }, number): (&Goal, usize)| {
            lower::goal(self.environment(), scope, checked, number, text, *style, marks)
        };
        Roots { goals: goals.iter().zip(1..).map(lower).collect(), ..Roots::default() }
    }

    fn with_digests(&self, mut program: Program) -> Program {
        let sources = LazyCell::new(|| self.source_digests());
        let searches = program.goals.iter_mut().filter(|goal| goal.kind == GoalKind::Lines);
        searches.for_each(|goal| goal.sources.clone_from(&sources));
        program
    }

    /// It does not depend on comments, on where the files are, or on the bundled libraries.
    fn source_digests(&self) -> String {
        let digests = &self.frontend.provider.digests;
        let line = |Module { interface, .. }: &Module| {
            let file = self
                .sources()
                .named(&interface.file)
                .filter(|_| digests.contains_key(&*interface.file))?;
            let code = curryc_syntax::bare_code(self.sources(), file)?;
            Some(format!("{} {}\n", interface.name, Digest::of([code])))
        };
        let mut lines: Vec<_> = self.environment().modules().filter_map(|it| line(it)).collect();
        lines.sort();
        lines.concat()
    }

    /// All that the roots reach, optimised if asked.
    pub fn link_roots(&mut self, roots: &Roots, optimise: bool) -> Option<Program> {
        let linked = lower::link(self.environment(), roots);
        let mut program = linked.map_err(|errors| self.frontend.diagnostics.extend(errors)).ok()?;
        if !roots.allows_externals {
            let warnings = lower::replace_unimplemented(self.environment(), &mut program);
            self.frontend.diagnostics.extend(warnings);
        }
        if optimise {
            curryc_optimiser::optimise_watched(&mut program, self.effort, &mut |_, _| {});
        }
        Some(program)
    }

    pub fn environment(&self) -> &Environment {
        self.frontend.environment()
    }

    /// The type of a top-level operation, as Curry writes it.
    pub fn signature(&self, name: Name) -> Option<String> {
        Some(self.environment().value(name)?.scheme.to_string())
    }

    pub fn sources(&self) -> &Sources {
        &self.frontend.sources
    }

    /// The sources and manifests that the outcome depends on.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let finder = &self.frontend.provider;
        finder.files_read.iter().chain(&finder.package.manifests).cloned().collect()
    }

    /// The errors and warnings so far, without warnings about code that is not the user's to mend.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.frontend.diagnostics);
        diagnostics.retain(|diagnostic| {
            let file = diagnostic.span().and_then(|span| self.sources().get(span.file));
            diagnostic.severity >= Severity::Hazard
                || file.is_none_or(|file| self.is_users_own(file.name()))
        });
        diagnostics
    }

    fn is_users_own(&self, file: &str) -> bool {
        if self.frontend.provider.files_read.iter().any(|read| read.to_string_lossy() == file) {
            Path::new(file).iter().all(|part| part != ".cpm")
        } else {
            bundled::all().iter().all(|module| module.file_name() != file)
        }
    }

    fn or_report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|problem| self.frontend.diagnostics.push(problem)).ok()
    }
}

/// Runs `work` on a thread with a stack for the deepest program that the limits allow.
///
/// Pages that are never touched cost nothing. Where address space is short, less has to do.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    beside(|| (), work).1
}

/// Like [`on_large_stack`], while this thread does its `own` work.
pub fn beside<O, T: Send>(own: impl FnOnce() -> O, work: impl FnOnce() -> T + Send) -> (O, T) {
    const MEGABYTES: [usize; 3] = [1024, 256, 32];
    let (mut own, mut work) = (Some(own), Some(work));
    for megabytes in MEGABYTES {
        let joined = thread::scope(|scope| {
            let builder = thread::Builder::new().name("curryc".into()).stack_size(megabytes << 20);
            let thread = builder.spawn_scoped(scope, || work.take().map(|work| work())).ok()?;
            Some((own.take()?(), thread.join()))
        });
        match joined {
            Some((own, Ok(Some(result)))) => return (own, result),
            Some((_, Err(panic))) => std::panic::resume_unwind(panic),
            Some((_, Ok(None))) | None => {}
        }
    }
    let (own, work) = own.zip(work).expect("no thread has started, so none has taken the work");
    (own(), work())
}
