//! What is in scope at the prompt: a loaded module, further imports, and definitions.
//!
//! Imports, types, classes and instances extend the module's top level. Operations and variables do
//! not: they become a `let` around each goal that needs them. So after `let x = 0 ? 1`, the goal
//! `x + x` is 0 or 2, as in other Curry systems; at the top level it could also be 1.

use std::collections::HashSet;
use std::path::PathBuf;

use curryc_core::{Program, Symbol};
use curryc_frontend::places::Detail;
use curryc_frontend::types::Scheme;
use curryc_frontend::{Environment, Provider, lower};
use curryc_syntax::{Diagnostic, FileId, Sources, Span, ast};

use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::report::Reporter;
use crate::describe::words::words;
use crate::project;
use crate::session::{Goal, Session};

const PRELUDE: &str = "Prelude";

pub struct Workspace {
    session: Session,
    /// The loaded module.
    pub module: Symbol,
    /// The loaded module, or its latest extension.
    pub scope: Symbol,
    added: Vec<Symbol>,
    definitions: Vec<Definition>,
    /// Every declaration as it was typed, for `:reload`.
    pub history: Vec<String>,
    reporter: Reporter,
}

/// What `:load` was given.
#[derive(Clone)]
pub enum Target {
    /// Absolute, so that it outlasts `:cd`.
    File(PathBuf),
    Bundled(&'static str),
}

/// What the Tab key may complete.
#[derive(Default)]
pub struct Vocabulary {
    pub names: Vec<String>,
    pub modules: Vec<String>,
}

/// Local declarations that were entered together.
struct Definition {
    declarations: Vec<ast::Declaration>,
    /// The words of its left sides, among which are the names that it binds.
    left_words: Vec<String>,
    text: String,
}

impl Workspace {
    /// Without a target, only the Prelude is in scope.
    pub fn load(
        target: Option<&Target>,
        settings: &Settings,
        reporter: Reporter,
    ) -> Result<Self, Failure> {
        let mut session = Session::new(searched(&settings.import_folders));
        let module = match target {
            Some(Target::File(file)) => session.load_file(project::shortened(file)),
            Some(Target::Bundled(name)) => session.load_module(name),
            None => session.load_module(PRELUDE),
        };
        for diagnostic in session.take_diagnostics() {
            if settings.warn || diagnostic.is_error() {
                reporter.diagnostic(&diagnostic, session.sources());
            }
        }
        let module = module.ok_or(Failure::Reported)?.interface.name;
        let (added, definitions, history) = Default::default();
        let mut workspace =
            Self { session, module, scope: module, added, definitions, history, reporter };
        // From inside, a library would show its private names too.
        if !matches!(target, Some(Target::File(_))) {
            let imports =
                if module == PRELUDE { String::new() } else { format!("import {module}") };
            let empty = workspace.session.load_text("<prompt>", &imports);
            workspace.scope = workspace.require(empty)?.interface.name;
        }
        Ok(workspace)
    }

    pub fn prompt(&self) -> String {
        let added = self.added.iter().map(|module| format!(" {module}"));
        format!("{}{}> ", self.module, added.collect::<String>())
    }

    pub fn environment(&self) -> &Environment {
        self.session.environment()
    }

    pub fn sources(&self) -> &Sources {
        self.session.sources()
    }

    pub fn files_read(&self) -> Vec<PathBuf> {
        self.session.files_read()
    }

    pub fn parse<T>(
        &mut self,
        text: &str,
        parser: fn(&Sources, FileId, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let parsed = self.session.parse(text, parser);
        self.require(parsed)
    }

    /// Enters text that must be imports or declarations.
    pub fn enter(&mut self, text: &str) -> Result<(), Failure> {
        match self.parse(text, curryc_syntax::parse_entry)? {
            ast::Entry::Declarations(imports, declarations) => {
                self.declare(text, imports, declarations)
            }
            ast::Entry::Goal(_) => {
                Err(Diagnostic::error(format!("`{text}` declares nothing")).into())
            }
        }
    }

    pub fn declare(
        &mut self,
        text: &str,
        imports: Vec<ast::Import>,
        declarations: Vec<ast::Declaration>,
    ) -> Result<(), Failure> {
        let left_words = self.left_words(&declarations);
        if imports.is_empty() && declarations.iter().all(is_local) {
            let unit = ast::Expr { kind: ast::ExprKind::Tuple(Vec::new()), span: Span::NOWHERE };
            let goal = ast::Goal { expr: unit, locals: declarations.clone(), span: Span::NOWHERE };
            self.type_of(text, goal)?;
            self.definitions.push(Definition { declarations, left_words, text: text.to_owned() });
        } else {
            let opened = imports.iter().filter(|import| !import.qualified);
            let opened: Vec<_> = opened.map(|import| import.module.name).collect();
            let extension = self.session.frontend.extend(self.scope, imports, declarations);
            let extension = self.require(extension)?;
            let is_defined = |name: &String| {
                extension.interface.values.contains_key(&Symbol::from(name.as_str()))
            };
            self.definitions.retain(|earlier| !earlier.left_words.first().is_some_and(is_defined));
            self.scope = extension.interface.name;
            self.added.retain(|module| !opened.contains(module));
            self.added.extend(opened);
        }
        self.history.push(text.to_owned());
        Ok(())
    }

    pub fn type_of(&mut self, text: &str, goal: ast::Goal) -> Result<Scheme, Failure> {
        let goal = self.within_definitions(text, goal);
        let scheme = self.session.frontend.type_of(self.scope, &goal);
        self.require(scheme)
    }

    pub fn goal(
        &mut self,
        text: &str,
        goal: ast::Goal,
        settings: &Settings,
    ) -> Result<Goal, Failure> {
        let goal = self.within_definitions(text, goal);
        let checked = self.session.frontend.goal(self.scope, &goal);
        let (checked, style) = (self.require(checked)?, settings.style());
        if style.depth.is_some() {
            self.require_module(lower::ABRIDGE)?;
        }
        Ok(Goal { text: text.trim().to_owned(), checked, style })
    }

    /// With places, if there is a `detail`.
    pub fn program(
        &mut self,
        goal: &Goal,
        optimise: bool,
        detail: Option<&Detail>,
    ) -> Result<Program, Failure> {
        let goals = std::slice::from_ref(goal);
        let program = match detail {
            Some(detail) => self.session.link_with_places(self.scope, goals, optimise, detail),
            None => self.session.link_with_tags(self.scope, goals, optimise),
        };
        self.require(program)
    }

    /// What the executable of that goal ends with.
    pub fn appendix(&mut self, goal: &Goal, optimise: bool) -> Vec<u8> {
        crate::cli::twin::appendix(
            &mut self.session,
            self.scope,
            std::slice::from_ref(goal),
            optimise,
        )
    }

    /// The latest definition at the prompt that starts with this name.
    pub fn definition(&self, name: &str) -> Option<&str> {
        let defines = |it: &&Definition| it.left_words.first().is_some_and(|first| first == name);
        self.definitions.iter().rfind(defines).map(|definition| definition.text.as_str())
    }

    /// Loads a module without bringing its names into scope.
    pub fn require_module(&mut self, name: &str) -> Result<Symbol, Failure> {
        let module = self.session.frontend.load(name.into());
        Ok(self.require(module)?.interface.name)
    }

    /// The folders in which `:load` looks for a module, after the current one.
    pub fn folders(&self) -> Vec<PathBuf> {
        self.session.frontend.provider.folders()
    }

    pub fn set_import_folders(&mut self, folders: &[PathBuf]) {
        self.session.frontend.provider.import_folders = searched(folders);
    }

    /// Keeps what was found, and lets further imports search the new folder too.
    pub fn change_folder(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        let finder = &mut self.session.frontend.provider;
        finder.make_absolute();
        finder.import_folders.insert(0, PathBuf::new());
        std::env::set_current_dir(folder)
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let mut names = self.environment().names_in_scope(self.scope);
        names.extend(self.definitions.iter().filter_map(|it| it.left_words.first().cloned()));
        let modules = self.session.frontend.provider.known_modules();
        Vocabulary { names, modules: modules.iter().map(|module| module.to_string()).collect() }
    }

    /// Puts the goal inside the definitions that it may need. The others are left out, so that one
    /// which no longer fits the types in scope does not spoil every goal.
    fn within_definitions(&self, text: &str, goal: ast::Goal) -> ast::Goal {
        let mut mentioned: HashSet<&str> = words(text).collect();
        let mut needed = Vec::new();
        for definition in self.definitions.iter().rev() {
            if definition.left_words.iter().any(|word| mentioned.contains(word.as_str())) {
                mentioned.extend(words(&definition.text));
                needed.push(definition.declarations.clone());
            }
        }
        if needed.is_empty() {
            return goal;
        }
        // The goal's free variables stay outermost, where their bindings are shown.
        let is_free = |it: &ast::Declaration| matches!(it.kind, ast::DeclarationKind::Free(_));
        let (locals, inner): (Vec<_>, Vec<_>) = goal.locals.into_iter().partition(is_free);
        let groups = [inner].into_iter().chain(needed).filter(|group| !group.is_empty());
        let expr = groups.fold(goal.expr, |body, group| ast::Expr {
            span: body.span,
            kind: ast::ExprKind::Let(group, Box::new(body)),
        });
        ast::Goal { expr, locals, span: goal.span }
    }

    fn left_words(&self, declarations: &[ast::Declaration]) -> Vec<String> {
        let spans = declarations.iter().flat_map(|declaration| match &declaration.kind {
            ast::DeclarationKind::Rule(rule) => vec![rule.left.span],
            ast::DeclarationKind::Free(names) => names.iter().map(|name| name.span).collect(),
            _ => Vec::new(),
        });
        spans.flat_map(|span| words(self.session.sources().text(span))).map(str::to_owned).collect()
    }

    fn require<T>(&mut self, result: Option<T>) -> Result<T, Failure> {
        self.reporter.require(result, &mut self.session)
    }
}

/// At the prompt, the current folder is searched too.
fn searched(import_folders: &[PathBuf]) -> Vec<PathBuf> {
    let folders = import_folders.iter().map(|folder| project::shortened(folder).to_owned());
    std::iter::once(PathBuf::new()).chain(folders).collect()
}

fn is_local(declaration: &ast::Declaration) -> bool {
    use ast::DeclarationKind::{Fixity, Free, Rule, Signature};
    matches!(declaration.kind, Rule(_) | Signature(..) | Fixity(..) | Free(_))
}
