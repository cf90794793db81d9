//! Finds the source of an imported module.
//!
//! The first of these that has it wins: the root of the main file, the import folders, the package's
//! source folders, those of its dependencies, and the bundled libraries. One exception lets packages
//! that were written for another Curry system work here: a file with an `external` that we do not
//! implement gives way to the bundled module of its name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use curryc_core::{Operation, OrderedSet, Symbol};
use curryc_frontend::{Module, Provider, Source};
use curryc_syntax::{Sources, ast};

use super::package::Layout;
use crate::bundled;

#[derive(Clone, Debug, Default)]
pub struct Finder {
    /// Where the main file's own modules are.
    pub root: Option<PathBuf>,
    pub import_folders: Vec<PathBuf>,
    pub package: Layout,
    /// Every source that was handed out.
    pub files_read: Vec<PathBuf>,
}

/// What the `external` declarations of a module ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Externals {
    None,
    /// Our primitives: the module is a working copy of a bundled one.
    Primitives,
    Foreign,
}

impl Finder {
    pub fn folders(&self) -> Vec<PathBuf> {
        let folders = self.root.iter().chain(&self.import_folders);
        let distinct: OrderedSet<_> = folders.chain(&self.package.source_folders).collect();
        distinct.into_iter().cloned().collect()
    }

    /// Lets the folders outlast a change of the current one.
    pub fn make_absolute(&mut self) {
        let folders = self.root.iter_mut().chain(&mut self.import_folders);
        for path in folders.chain(&mut self.package.source_folders).chain(&mut self.files_read) {
            *path = super::absolute(path);
        }
    }

    /// The user's file for a module, unless there is none or it gives way.
    fn file(&mut self, module: &str) -> Result<Option<Source>, String> {
        let Some(path) = super::find_module(&self.folders(), module) else { return Ok(None) };
        let mut source = self.read(&path)?;
        if bundled::find(module).is_some() {
            match externals_in(&source) {
                Externals::None => {}
                Externals::Primitives => source.bundled = true,
                Externals::Foreign => return Ok(None),
            }
        }
        Ok(Some(source))
    }

    pub fn read(&mut self, path: &Path) -> Result<Source, String> {
        let bytes = super::read_file(path).map_err(|problem| problem.message)?;
        if !self.files_read.iter().any(|read| read == path) {
            self.files_read.push(path.to_owned());
        }
        let name = path.to_string_lossy().into_owned();
        Ok(Source { name, bytes, bundled: false })
    }
}

impl Provider for Finder {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        let bundled = bundled::find(&module)?;
        if matches!(self.file(&module), Ok(None)) { bundled.checked() } else { None }
    }

    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String> {
        Ok(self.file(&module)?.or_else(|| Some(bundled::find(&module)?.source())))
    }

    fn known_modules(&self) -> Vec<Symbol> {
        let folders = self.folders();
        let own = folders.iter().flat_map(|folder| super::modules_near(folder));
        let bundled = bundled::all().iter().map(|module| module.name.into());
        own.map(|name| Symbol::from(&name)).chain(bundled).collect()
    }

    fn originals(&self) -> Vec<Arc<Module>> {
        bundled::all().iter().filter_map(bundled::Bundled::checked).collect()
    }

    fn searched(&self, module: Symbol) -> Option<String> {
        let folders: Vec<_> = self
            .folders()
            .iter()
            .map(|it| format!("`{}`", super::or_current(it).display()))
            .collect();
        let file = module.replace('.', "/");
        let mut note = match folders.as_slice() {
            [] => return None,
            _ => format!("there is no `{file}.curry` in {}", folders.join(", ")),
        };
        for dependency in &self.package.missing {
            note += &format!("\n{}: {}", dependency.cause(), dependency.remedy());
        }
        Some(note)
    }
}

/// A file that does not parse counts as having none, so that its errors get reported.
fn externals_in(source: &Source) -> Externals {
    let (mut sources, mut ignored) = (Sources::default(), Vec::new());
    curryc_syntax::decode(&mut sources, &source.name, &source.bytes, &mut ignored)
        .and_then(|file| curryc_syntax::parse_module(&sources, file, &mut ignored))
        .map_or(Externals::None, |module| externals(&module))
}

pub fn externals(module: &ast::Module) -> Externals {
    let declared = module.declarations.iter().flat_map(|declaration| match &declaration.kind {
        ast::DeclarationKind::External(names) => names.as_slice(),
        _ => &[],
    });
    let names: Vec<_> = declared.map(|ident| ident.name).collect();
    let is_ours =
        |name: &Symbol| Operation::of_external(name).is_some() || name.starts_with("action_");
    let is_theirs = |name: &Symbol| name.starts_with("prim_") && !is_ours(name);
    if names.is_empty() {
        Externals::None
    } else if names.iter().any(is_ours) && !names.iter().any(is_theirs) {
        Externals::Primitives
    } else {
        Externals::Foreign
    }
}
