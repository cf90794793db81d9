//! The check of one module, against the drafts of its imports.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use curryc_core::{OrderedMap, Symbol};
use curryc_frontend::index::Index;
use curryc_frontend::interface::{Place, ValueKind};
use curryc_frontend::{Draft, Frontend, Interface, Module, Provider, Source};
use curryc_syntax::Diagnostic;

use super::File;
use crate::bundled;
use crate::digest::Digest;
use crate::project::finder::Finder;

pub struct Unit {
    pub file: Rc<File>,
    pub module: Arc<Module>,
    /// Empty for a bundled module that is taken as it was built.
    pub index: Index,
    pub diagnostics: Vec<Diagnostic>,
    pub is_prebuilt: bool,
    /// Changes only if an importer might notice.
    digest: Digest,
    /// What it was checked against.
    seen: Vec<(Symbol, Result<Digest, Refusal>)>,
}

/// A unit with the present units of its imports. Those may be newer than what it was checked against.
pub struct Node {
    pub unit: Rc<Unit>,
    pub imports: Vec<Rc<Node>>,
    /// A module with errors: itself, or else one that it rests on.
    pub culprit: Option<Rc<Unit>>,
}

/// Why an import gives no module.
#[derive(Clone, PartialEq)]
pub enum Refusal {
    Missing,
    Other(String),
}

pub type Imports = OrderedMap<Symbol, Result<Rc<Node>, Refusal>>;

impl Unit {
    pub fn prebuilt(file: File, module: Arc<Module>) -> Self {
        let (digest, file) = (Digest::of([&*module.interface.name]), file.into());
        let (index, diagnostics, seen) = Default::default();
        Self { file, module, index, diagnostics, is_prebuilt: true, digest, seen }
    }

    pub fn check(
        file: Rc<File>,
        name: Symbol,
        bundled: bool,
        imports: &Imports,
        finder: &Finder,
    ) -> Self {
        let units = closure(imports.values().flatten());
        let modules = units.iter().map(|unit| (unit.name(), unit.module.clone())).collect();
        let mut frontend = Frontend::new(Supply { modules, imports, finder });
        (frontend.sources, frontend.only_checks) = (file.sources.clone(), true);
        let (mended, syntax) = file.syntax();
        let draft = catch_unwind(AssertUnwindSafe(|| frontend.draft(mended, name, bundled)));
        let Draft { module, index } = draft.unwrap_or_else(|_| {
            frontend.diagnostics =
                vec![Diagnostic::error("internal error: curryc cannot check this")];
            Draft::empty(name)
        });
        let seen = seen(imports);
        let below = seen.iter().filter_map(|(_, digest)| digest.as_ref().ok());
        let below = below.map(|digest| digest.to_string().into_bytes());
        let digest = Digest::of(below.chain([essence(&module.interface)]));
        let diagnostics = [&syntax[..], &frontend.diagnostics].concat();
        Self { file, module, index, diagnostics, is_prebuilt: false, digest, seen }
    }

    /// Whether a check of that file would give the same.
    pub fn is_current(&self, file: &File, name: Symbol, imports: &Imports) -> bool {
        self.name() == name && self.file.is_like(file) && self.seen == seen(imports)
    }

    pub fn name(&self) -> Symbol {
        self.module.interface.name
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

fn seen(imports: &Imports) -> Vec<(Symbol, Result<Digest, Refusal>)> {
    let digest = |node: &Result<Rc<Node>, _>| node.clone().map(|node| node.unit.digest);
    imports.iter().map(|(&name, node)| (name, digest(node))).collect()
}

/// An interface without what no importer depends on: places, comments, attributes and private operations.
fn essence(interface: &Interface) -> Vec<u8> {
    let mut essence = interface.clone();
    let is_exported = |name: &Symbol| interface.exports.values.get(name) == Some(&interface.name);
    (essence.doc, essence.attributes) = (None, Vec::new());
    essence.doubts.untyped.retain(|name| is_exported(&name.name));
    essence.values.retain(|name, value| {
        (value.doc, value.place) = (None, Place::default());
        is_exported(name) || !matches!(value.kind, ValueKind::Operation { .. })
    });
    essence.types.values_mut().for_each(|it| (it.doc, it.place) = (None, Place::default()));
    essence.instances.values_mut().for_each(|it| it.instance.place = Place::default());
    postcard::to_stdvec(&essence).unwrap_or_default()
}

impl Node {
    pub fn new(unit: Rc<Unit>, imports: Vec<Rc<Self>>) -> Rc<Self> {
        let own = unit.errors().next().map(|_| unit.clone());
        let culprit = own.or_else(|| imports.iter().find_map(|import| import.culprit.clone()));
        Rc::new(Self { unit, imports, culprit })
    }
}

/// The units of some nodes and of all that they rest on, each after its imports.
pub fn closure<'a>(nodes: impl IntoIterator<Item = &'a Rc<Node>>) -> Vec<Rc<Unit>> {
    fn add(node: &Node, units: &mut OrderedMap<Symbol, Rc<Unit>>) {
        if !units.get(&node.unit.name()).is_some_and(|known| Rc::ptr_eq(known, &node.unit)) {
            node.imports.iter().for_each(|import| add(import, units));
            units.insert(node.unit.name(), node.unit.clone());
        }
    }
    let mut units = OrderedMap::default();
    nodes.into_iter().for_each(|node| add(node, &mut units));
    units.into_values().collect()
}

/// Hands the front end modules that are checked already, so that it reads no file.
struct Supply<'a> {
    modules: HashMap<Symbol, Arc<Module>>,
    imports: &'a Imports,
    finder: &'a Finder,
}

impl Provider for Supply<'_> {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        if let Some(Err(_)) = self.imports.get(&module) {
            return None;
        }
        self.modules.get(&module).cloned().or_else(|| bundled::find(&module)?.checked())
    }

    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String> {
        match self.imports.get(&module) {
            Some(Err(Refusal::Other(cause))) => Err(cause.clone()),
            _ => Ok(None),
        }
    }

    /// Only the message for a missing module is worth a look at the folders.
    fn known_modules(&self) -> Vec<Symbol> {
        match self.imports.values().any(Result::is_err) {
            true => self.finder.known_modules(),
            false => Finder::default().known_modules(),
        }
    }

    fn searched(&self, module: Symbol) -> Option<String> {
        self.finder.searched(module)
    }
}
