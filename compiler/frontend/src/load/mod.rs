//! Loads a module with everything that it imports, and checks goals in it.

mod draft;
mod older;
mod passes;
mod readings;
mod trust;
mod unused;

use std::sync::Arc;

use curryc_core::{OrderedSet, Symbol};
use curryc_syntax::ast::{self, DeclarationKind, Ident, Pragmas};
use curryc_syntax::{Diagnostic, Fix, Sources, Span};
use rustc_hash::FxHashSet;

pub use self::draft::Draft;
use self::readings::Attempt;
use crate::environment::Code;
use crate::environment::namespace::Namespace;
use crate::index::Index;
use crate::limits::WARNINGS;
use crate::report::{Report, count, did_you_mean, suggestion};
use crate::types::Scheme;
use crate::{Environment, Interface, Module, infer, lower, typed};
pub(crate) use older::OLDER_PRELUDE;
pub use older::is_advisable;

/// Finds modules by name.
pub trait Provider {
    /// The module, if it was checked before and no source takes precedence over that. It is used only
    /// if all that it imports is precompiled too; otherwise `source` is asked.
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>>;

    /// An error says why a source that exists cannot be read.
    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String>;

    /// The modules to suggest when one is missing.
    fn known_modules(&self) -> Vec<Symbol>;

    /// A note on where a missing module was looked for.
    fn searched(&self, module: Symbol) -> Option<String>;

    /// The bundled modules as they were built in, to compare copies with. While they are being built
    /// there are none, and a source that is bundled is trusted.
    fn originals(&self) -> Vec<Arc<Module>> {
        Vec::new()
    }
}

pub struct Source {
    /// The path that messages show. A module without a header is named after it.
    pub name: String,
    pub bytes: Vec<u8>,
    /// Whether it is one of curryc's own libraries, whose externals are primitives.
    pub bundled: bool,
}

/// The state of one compilation. A method that returns `None` has added an error to `diagnostics`.
pub struct Frontend<P> {
    pub provider: P,
    pub sources: Sources,
    /// Errors and warnings, until the caller takes them.
    pub diagnostics: Vec<Diagnostic>,
    /// Set if no program will be made. Then the Prelude of another Curry system can be checked too.
    pub only_checks: bool,
    environment: Environment,
    precompiled: FxHashSet<Symbol>,
    /// The chain of imports that is being followed.
    loading: OrderedSet<Symbol>,
    /// The modules whose errors the current request has reported.
    failed: FxHashSet<Symbol>,
    /// How many modules `extend` has made.
    extensions: usize,
}

impl<P: Provider> Frontend<P> {
    pub fn new(provider: P) -> Self {
        let (sources, diagnostics, environment, precompiled, loading, failed) = Default::default();
        Self {
            provider,
            sources,
            diagnostics,
            only_checks: false,
            environment,
            precompiled,
            loading,
            failed,
            extensions: 0,
        }
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// Loads the module of that name from the provider.
    pub fn load(&mut self, module: Symbol) -> Option<Arc<Module>> {
        self.failed.clear();
        self.import(Ident { name: module, span: Span::NOWHERE })
    }

    /// Checks a source, whatever its module is called.
    pub fn load_source(&mut self, source: Source) -> Option<Arc<Module>> {
        let module = self.parse(&source)?;
        let file = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        self.root(&module, stem.into(), source.bundled)
    }

    /// Checks a module that is parsed already. `name` is for one without a header.
    pub fn load_syntax(&mut self, module: &ast::Module, name: Symbol) -> Option<Arc<Module>> {
        self.root(module, name, false)
    }

    /// Checks declarations as a new module that sees the top level of `scope`, and hides its names.
    pub fn extend(
        &mut self,
        scope: Symbol,
        imports: Vec<ast::Import>,
        declarations: Vec<ast::Declaration>,
    ) -> Option<Arc<Module>> {
        let pragmas = Pragmas { default_rules: true, ..Pragmas::default() };
        let span = declarations.first().map_or(Span::NOWHERE, |first| first.span);
        let module = ast::Module {
            doc: None,
            pragmas,
            name: None,
            exports: None,
            imports,
            declarations,
            span,
        };
        self.failed.clear();
        self.extensions += 1;
        self.check(&module, format!("Prompt#{}", self.extensions).into(), false, Some(scope))
    }

    /// Checks a goal at the top level of a loaded module.
    pub fn goal(&mut self, scope: Symbol, goal: &ast::Goal) -> Option<typed::Goal> {
        let mut report = Report::default();
        let checked = passes::goal(goal, scope, &self.environment, &mut report, infer::goal);
        self.publish(report, scope);
        checked
    }

    /// The most general type of a goal.
    pub fn type_of(&mut self, scope: Symbol, goal: &ast::Goal) -> Option<Scheme> {
        let mut report = Report::default();
        let scheme = passes::goal(goal, scope, &self.environment, &mut report, infer::type_of);
        self.publish(report, scope);
        scheme
    }

    /// Checks a module that nothing has asked for by name. It replaces a loaded one of its name.
    fn root(&mut self, module: &ast::Module, stem: Symbol, bundled: bool) -> Option<Arc<Module>> {
        let name = root_name(module, stem);
        self.failed.clear();
        self.precompiled.remove(&name);
        self.environment.remove(name);
        self.loading.insert(name);
        let checked = self.check(module, name, bundled, None);
        self.loading.pop();
        checked
    }

    fn import(&mut self, module: Ident) -> Option<Arc<Module>> {
        if let Some(loaded) = self.environment.module(module.name) {
            return Some(loaded.clone());
        }
        if let Some(start) = self.loading.get_index_of(&module.name) {
            self.diagnostics.push(cycle(self.loading.iter().skip(start), module));
            return None;
        }
        if self.failed.contains(&module.name) {
            return None;
        }
        self.loading.insert(module.name);
        let loaded = self.import_anew(module);
        self.loading.pop();
        self.failed.extend(loaded.is_none().then_some(module.name));
        loaded
    }

    fn import_anew(&mut self, import: Ident) -> Option<Arc<Module>> {
        if let Some(module) = self.provider.precompiled(import.name) {
            let dependencies = &module.interface.dependencies;
            self.import_all(dependencies.iter().map(|&name| Ident { name, ..import }))?;
            if dependencies.iter().all(|name| self.precompiled.contains(name)) {
                self.precompiled.insert(import.name);
                self.environment.insert(module.clone());
                return Some(module);
            }
        }
        self.precompiled.remove(&import.name);
        let source = match self.provider.source(import.name) {
            Ok(Some(source)) => Ok(source),
            Ok(None) => Err(self.missing(import)),
            Err(cause) => Err(Diagnostic::error(cause).at(import.span)),
        };
        let source = source.map_err(|diagnostic| self.diagnostics.push(diagnostic)).ok()?;
        let module = self.parse(&source)?;
        if let Some(header) = module.name.filter(|header| header.name != import.name) {
            self.diagnostics.push(
                Diagnostic::error(format!("the file for the module `{import}` holds `{header}`"))
                    .label(header.span, "its name must agree with its path")
                    .label(import.span, "imported here"),
            );
            return None;
        }
        self.check(&module, import.name, source.bundled, None)
    }

    /// Goes on after a failure, so that one run reports them all.
    fn import_all(&mut self, modules: impl Iterator<Item = Ident>) -> Option<()> {
        (modules.filter(|&module| self.import(module).is_none()).count() == 0).then_some(())
    }

    fn parse(&mut self, source: &Source) -> Option<ast::Module> {
        let file = curryc_syntax::decode(
            &mut self.sources,
            &source.name,
            &source.bytes,
            &mut self.diagnostics,
        )?;
        curryc_syntax::parse_module(&self.sources, file, &mut self.diagnostics)
    }

    fn check(
        &mut self,
        module: &ast::Module,
        name: Symbol,
        bundled: bool,
        extends: Option<Symbol>,
    ) -> Option<Arc<Module>> {
        let (empty, has_imports) = self.prepare(module, name, bundled, extends)?;
        has_imports.then_some(())?;
        let Attempt { interface, tree, report, .. } = readings::best(module, |module| {
            self.environment.open(empty.clone());
            let mut report = Report::new(&module.pragmas);
            let tree =
                passes::module(module, extends, &mut self.environment, &self.sources, &mut report);
            Attempt { interface: self.environment.close(), tree, report, index: Index::default() }
        });
        let (interface, code) = self.conclude(module, interface, tree.as_ref(), report);
        let checked = Arc::new(Module { interface, tree: tree?.into(), code: code? });
        self.environment.insert(checked.clone());
        Some(checked)
    }

    /// Loads the imports of a module. Gives its empty interface, and whether all of them are there.
    fn prepare(
        &mut self,
        module: &ast::Module,
        name: Symbol,
        bundled: bool,
        extends: Option<Symbol>,
    ) -> Option<(Interface, bool)> {
        let is_external = |it: &ast::Declaration| matches!(it.kind, DeclarationKind::External(_));
        let is_foreign = name == "Prelude" && !bundled;
        if is_foreign && !(self.only_checks && module.declarations.iter().any(is_external)) {
            self.diagnostics.push(
                Diagnostic::error("the Prelude cannot be replaced")
                    .at(header(module))
                    .note("literals, `do` and derived instances rely on what it defines")
                    .help("rename this module; to do without the Prelude's names, write `import Prelude ()`"),
            );
            return None;
        }
        let implied =
            (name != "Prelude").then(|| Symbol::from("Prelude")).into_iter().chain(extends);
        let implied = implied.map(|name| Ident { name, span: Span::NOWHERE });
        let mut imports: Vec<Ident> =
            implied.chain(module.imports.iter().map(|import| import.module)).collect();
        let mut has_all = self.import_all(imports.iter().copied()).is_some();
        if older::is_older(module, &self.environment) {
            imports.push(Ident { name: OLDER_PRELUDE.into(), span: Span::NOWHERE });
            has_all &= self.import(*imports.last()?).is_some();
        }
        imports.retain(|import| self.environment.module(import.name).is_some());
        let dependencies: OrderedSet<Symbol> = imports.iter().map(|import| import.name).collect();
        let empty = Interface {
            name,
            file: self.sources.get(module.span.file).map_or(name, |file| file.name().into()),
            doc: module.doc.clone(),
            attributes: module.pragmas.attributes.clone(),
            bundled,
            dependencies: dependencies.into_iter().collect(),
            ..Interface::default()
        };
        Some((empty, has_all))
    }

    /// Reports on a module that has been through the passes. Lowers it, unless it has an error.
    fn conclude(
        &mut self,
        module: &ast::Module,
        interface: Interface,
        tree: Option<&typed::Module>,
        report: Report,
    ) -> (Interface, Option<Code>) {
        let name = interface.name;
        let is_foreign = name == "Prelude" && !interface.bundled;
        self.environment.open(interface);
        let (first, correct) = (self.diagnostics.len(), report.checkpoint());
        self.publish(report, name);
        let correct = correct
            .and(tree)
            .filter(|tree| is_foreign || self.may_trust(name, tree, header(module)));
        let Self { environment, sources, diagnostics, .. } = self;
        let code = correct.zip(environment.interface(name)).map(|(tree, interface)| {
            let code =
                lower::module(tree, interface, environment, &module.pragmas, sources, diagnostics);
            diagnostics[first..].sort_by_key(Diagnostic::span);
            code
        });
        let interface = self.environment.close();
        let own = self.diagnostics.split_off(first);
        self.diagnostics.extend(with_few_warnings(own));
        let has_errors = self.diagnostics[first..].iter().any(Diagnostic::is_error);
        (interface, code.filter(|_| !has_errors))
    }

    /// Audits the open module, if it is a copy of a bundled one.
    fn may_trust(&mut self, name: Symbol, tree: &typed::Module, header: Span) -> bool {
        let environment = &self.environment;
        let copy = environment.interface(name).filter(|it| it.bundled || trust::is_relied_on(name));
        let originals = if copy.is_some() { self.provider.originals() } else { Vec::new() };
        let Some(copy) = copy.filter(|_| !originals.is_empty()) else { return true };
        let errors = trust::Audit { environment, originals: &originals }.errors(copy, tree, header);
        let is_sound = errors.is_empty();
        self.diagnostics.extend(errors);
        is_sound
    }

    /// Adds the diagnostics of a module or of a goal in it, with the libraries that have what it lacks.
    fn publish(&mut self, report: Report, own: Symbol) {
        let mut libraries: Option<Vec<Arc<Module>>> = None;
        let provider = &mut self.provider;
        self.diagnostics.extend(report.finish(|namespace: Namespace, name| {
            let libraries = libraries.get_or_insert_with(|| {
                let known = provider.known_modules().into_iter();
                let known = known.filter(|&module| module != own && older::is_advisable(&module));
                known.filter_map(|module| provider.precompiled(module)).collect()
            });
            let defining = libraries
                .iter()
                .map(|library| &library.interface)
                .filter(|library| library.exports.of(namespace).get(&name) == Some(&library.name));
            // A library for a special purpose may reuse a name of the common ones, as `sum`.
            let mut modules: Vec<_> = defining.map(|library| library.name).collect();
            modules.sort_by_key(|module| !module.starts_with("Data."));
            modules
        }));
    }

    fn missing(&self, module: Ident) -> Diagnostic {
        let mut diagnostic =
            Diagnostic::error(format!("there is no module `{module}`")).at(module.span);
        diagnostic.notes.extend(self.provider.searched(module.name));
        let known = self.provider.known_modules();
        match older::help(&module.name, &known) {
            Some(help) => {
                let present = older::replacement(&module.name, &known);
                diagnostic.help(help).fixes(present.map(|present| Fix::replace(module, present)))
            }
            None => did_you_mean(diagnostic, module.name, suggestion(module.name, known)),
        }
    }
}

/// What a module is called that nothing has asked for by name. `stem` is that of its file.
pub fn root_name(module: &ast::Module, stem: Symbol) -> Symbol {
    let is_taken = stem.is_empty()
        || stem == "Prelude"
        || module.imports.iter().any(|import| import.module.name == stem);
    module.name.map_or(if is_taken { "Main".into() } else { stem }, |own| own.name)
}

/// Where a module is named, or else its start.
fn header(module: &ast::Module) -> Span {
    module.name.map_or(Span { end: module.span.start, ..module.span }, |it| it.span)
}

/// Only counts the warnings beyond the limit.
fn with_few_warnings(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut warnings = 0;
    diagnostics.retain(|diagnostic| {
        warnings += usize::from(!diagnostic.is_error());
        diagnostic.is_error() || warnings <= WARNINGS
    });
    if let Some(last) = diagnostics.iter_mut().rfind(|it| !it.is_error() && warnings > WARNINGS) {
        last.notes.push(format!("this module has {}", count(warnings - WARNINGS, "more warning")));
    }
    diagnostics
}

/// `chain` leads from the module back to its own import.
fn cycle<'a>(chain: impl Iterator<Item = &'a Symbol>, module: Ident) -> Diagnostic {
    let chain: Vec<&str> = chain.map(Symbol::as_str).chain([module.name.as_str()]).collect();
    Diagnostic::error(format!("the module `{module}` imports itself"))
        .label(module.span, chain.join(" imports "))
        .help(match chain.len() {
            2 => "remove the import, or give this module another name",
            _ => "move what the modules share into a new one that each imports",
        })
}
