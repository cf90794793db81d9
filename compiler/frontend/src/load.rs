//! Loads a module with everything that it imports.

use std::sync::Arc;

use curryc_core::{Name, Symbol};
use curryc_syntax::{Diagnostic, Sources, ast};

use crate::typed::{self, Dictionary};
use crate::types::{Constraint, Scheme};
use crate::{Environment, Module};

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
    environment: Environment,
}

impl<P: Provider> Frontend<P> {
    pub fn new(provider: P) -> Self {
        let (sources, environment) = Default::default();
        Self { provider, sources, diagnostics: Vec::new(), environment }
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// Loads the module of that name from the provider.
    pub fn load(&mut self, module: Symbol) -> Option<Arc<Module>> {
        let loaded = self.provider.precompiled(module)?;
        self.environment.insert(loaded.clone());
        Some(loaded)
    }

    /// Checks a source, whatever its module is called.
    pub fn load_source(&mut self, _source: Source) -> Option<Arc<Module>> {
        self.unchecked()
    }

    /// Checks a module that is parsed already. `name` is for one without a header.
    pub fn load_syntax(&mut self, _module: &ast::Module, _name: Symbol) -> Option<Arc<Module>> {
        self.unchecked()
    }

    /// Checks declarations as a new module that sees the top level of `scope`, and hides its names.
    pub fn extend(
        &mut self,
        _scope: Symbol,
        _imports: Vec<ast::Import>,
        _declarations: Vec<ast::Declaration>,
    ) -> Option<Arc<Module>> {
        self.unchecked()
    }

    /// Checks a goal at the top level of a loaded module.
    pub fn goal(&mut self, _scope: Symbol, _goal: &ast::Goal) -> Option<typed::Goal> {
        self.unchecked()
    }

    /// The most general type of a goal.
    pub fn type_of(&mut self, _scope: Symbol, _goal: &ast::Goal) -> Option<Scheme> {
        self.unchecked()
    }

    fn unchecked<T>(&mut self) -> Option<T> {
        self.diagnostics.push(Diagnostic::error("this build cannot check programs"));
        None
    }
}

impl Environment {
    /// The dictionary for a constraint without variables, if the instances in `scope` give one.
    pub fn dictionary(&self, _scope: Symbol, _constraint: &Constraint) -> Option<Dictionary> {
        None
    }

    /// The values that a name may mean at the top level of `scope`. More than one is ambiguous.
    pub fn values_named(&self, _scope: Symbol, _path: ast::Path) -> Vec<Name> {
        Vec::new()
    }

    /// The types and classes that a name may mean at the top level of `scope`.
    pub fn types_named(&self, _scope: Symbol, _path: ast::Path) -> Vec<Name> {
        Vec::new()
    }

    /// Every name, qualified and not, that means something at the top level of `scope`.
    pub fn names_in_scope(&self, _scope: Symbol) -> Vec<String> {
        Vec::new()
    }
}
