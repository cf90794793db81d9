//! Finds the source of an imported module.
//!
//! The first of these that has it wins: the root of the main file, the import folders, the package's
//! source folders, those of its dependencies, a package's `configModule`, and the bundled libraries.
//!
//! Two exceptions let packages that were written for another Curry system work here. A file gives way
//! to the bundled module of its name if it leaves that module's work to another system's primitives,
//! or if it belongs to a package that the bundled libraries replace.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use curryc_core::{Operation, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::{Module, Provider, Source, lower};
use curryc_syntax::{Sources, ast};

use super::package::{Layout, Package};
use crate::bundled::{self, Bundled};
use crate::digest::Digest;

#[derive(Clone, Debug, Default)]
pub struct Finder {
    /// Where the main file's own modules are.
    pub root: Option<PathBuf>,
    pub import_folders: Vec<PathBuf>,
    pub package: Layout,
    /// Every source that was handed out.
    pub files_read: Vec<PathBuf>,
    /// The digest of each, by the name of its [`Source`].
    pub digests: OrderedMap<String, Digest>,
}

/// What the `external` declarations of a module ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Externals {
    /// Nothing, or operations of its own.
    Own,
    /// Our primitives: the module is a working copy of a bundled one.
    Primitives,
    /// Another system's primitives, for what the bundled module of its name does.
    Foreign,
}

impl Finder {
    pub fn folders(&self) -> Vec<PathBuf> {
        let folders = self.root.iter().chain(&self.import_folders);
        let distinct: OrderedSet<_> = folders.chain(&self.package.source_folders).collect();
        distinct.into_iter().cloned().collect()
    }

    /// Whether both have searched the same folders, and found the same sources.
    pub fn has_seen_the_same(&self, other: &Self) -> bool {
        let seen =
            |it: &Self| (it.folders(), it.digests.clone(), it.package.configurations.clone());
        seen(self) == seen(other)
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
        if let Some(ours) = bundled::find(module) {
            match externals_in(&source, ours) {
                Externals::Primitives => source.bundled = true,
                Externals::Own if !self.is_replaced(&path) => {}
                Externals::Own | Externals::Foreign => return Ok(None),
            }
        }
        Ok(Some(source))
    }

    /// Whether the file is in a package that the bundled libraries replace.
    fn is_replaced(&self, file: &Path) -> bool {
        let owner = file.parent().map(|folder| Package::around(folder, &mut Sources::default()));
        matches!(owner, Some(Ok(Some(owner))) if owner.gives_way(&self.package.name))
    }

    fn configuration(&self, module: &str) -> Option<Source> {
        let bytes = self.package.configurations.get(module)?.clone().into_bytes();
        Some(Source { name: format!("<configModule {module}>"), bytes, bundled: false })
    }

    pub fn read(&mut self, path: &Path) -> Result<Source, String> {
        let bytes = super::read_file(path).map_err(|problem| problem.message)?;
        if !self.files_read.iter().any(|read| read == path) {
            self.files_read.push(path.to_owned());
        }
        let name = path.to_string_lossy().into_owned();
        self.digests.insert(name.clone(), Digest::of([&bytes]));
        Ok(Source { name, bytes, bundled: false })
    }
}

impl Provider for Finder {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        let bundled = bundled::find(&module)?;
        let is_hidden = self.package.configurations.contains_key(module.as_str());
        if matches!(self.file(&module), Ok(None)) && !is_hidden { bundled.checked() } else { None }
    }

    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String> {
        let own = self.file(&module)?.or_else(|| self.configuration(&module));
        Ok(own.or_else(|| Some(bundled::find(&module)?.source())))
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
        for dependency in &self.package.unmet {
            note += &format!("\n{}: {}", dependency.cause, dependency.remedy);
        }
        Some(note)
    }
}

/// A file that does not parse counts as having none, so that its errors get reported.
fn externals_in(source: &Source, ours: &Bundled) -> Externals {
    let (mut sources, mut ignored) = (Sources::default(), Vec::new());
    curryc_syntax::decode(&mut sources, &source.name, &source.bytes, &mut ignored)
        .and_then(|file| curryc_syntax::parse_module(&sources, file, &mut ignored))
        .map_or(Externals::Own, |module| externals(&module, ours))
}

pub fn externals(module: &ast::Module, ours: &Bundled) -> Externals {
    let declared = module.declarations.iter().flat_map(|declaration| match &declaration.kind {
        ast::DeclarationKind::External(names) => names.as_slice(),
        _ => &[],
    });
    let names: Vec<_> = declared.map(|ident| ident.name).collect();
    let is_ours =
        |name: &Symbol| Operation::of_external(name).is_some() || name.starts_with("action_");
    let is_theirs = |name: &Symbol| name.starts_with("prim_") && !is_ours(name);
    let is_bundled = |name: &Symbol| {
        ours.checked().is_some_and(|ours| ours.interface.exports.values.contains_key(name))
    };
    if names.iter().any(is_theirs) || ours.name == lower::SHAPES {
        Externals::Foreign
    } else if names.iter().any(is_ours) {
        Externals::Primitives
    } else if names.iter().any(is_bundled) {
        Externals::Foreign
    } else {
        Externals::Own
    }
}
