//! The modules that the files of one root folder see, each checked once for as long as that holds.
//!
//! A *round* lasts while no text changes. Each round follows the imports anew, but checks a module
//! again only if its text has changed, or the interface of something that it rests on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use curryc_core::Symbol;
use curryc_frontend::Provider;
use curryc_syntax::{Diagnostic, ast};

use super::files::{Files, real};
use super::unit::{Imports, Node, Refusal, Unit};
use super::{File, Interrupted, Stop};
use crate::bundled::{self, Bundled};
use crate::project::finder::{Externals, Finder, externals};
use crate::session::Session;

#[derive(Default)]
pub struct Project {
    pub finder: Finder,
    /// What is wrong with its package.
    pub problems: Vec<Diagnostic>,
    /// Whether `finder` and `origins` are known to be right.
    pub is_laid_out: bool,
    origins: HashMap<Symbol, Origin>,
    units: HashMap<PathBuf, Rc<Unit>>,
    prebuilt: HashMap<Symbol, Rc<Node>>,
    /// Those of this round.
    nodes: HashMap<PathBuf, Rc<Node>>,
    /// Whether this round has missed something that may come without notice.
    has_gaps: bool,
}

#[derive(Clone)]
enum Origin {
    /// With whether it is a working copy of a bundled module.
    File(PathBuf, bool),
    Configuration(Rc<File>),
    Bundled(&'static Bundled),
}

impl Project {
    pub fn start_round(&mut self) {
        self.nodes.clear();
        self.is_laid_out &= !std::mem::take(&mut self.has_gaps);
    }

    /// Reads the package around the root, as a compilation does.
    pub fn lay_out(&mut self, root: &Path, import_folders: &[PathBuf]) {
        let mut session = Session::new(import_folders.to_vec());
        // The folder of a new file may not be there yet.
        session.set_root(root.ancestors().find(|it| it.is_dir()).unwrap_or(root).to_owned());
        self.problems = session.take_diagnostics();
        for problem in &mut self.problems {
            for label in std::mem::take(&mut problem.labels) {
                let Some(file) = session.sources().get(label.span.file) else { continue };
                let line = file.line(label.span.start);
                problem.notes.push(format!("{}:{line}: {}", file.name(), label.text));
            }
        }
        self.finder = Finder { root: Some(root.to_owned()), ..session.frontend.provider };
        self.finder.make_absolute();
        self.origins.clear();
        self.prebuilt.clear();
        (self.is_laid_out, self.has_gaps) = (true, !self.problems.is_empty());
    }

    /// Checks a file as the main module.
    pub fn check(
        &mut self,
        file: Rc<File>,
        files: &mut Files,
        stop: Stop,
    ) -> Result<Rc<Node>, Interrupted> {
        let name = file.name();
        let is_copy = |ours| externals(file.module(), ours) == Externals::Primitives;
        let bundled =
            file.path.starts_with(&files.library) || bundled::find(&name).is_some_and(is_copy);
        Checker { project: self, files, stop, chain: Vec::new() }.node(file, name, bundled)
    }

    fn origin(&mut self, module: Symbol, files: &Files) -> Result<Origin, Refusal> {
        if let Some(origin) = self.origins.get(&module) {
            return Ok(origin.clone());
        }
        let relative = module.replace('.', "/");
        let candidates =
            |folder| ["curry", "lcurry"].map(|it| real(folder).join(format!("{relative}.{it}")));
        let is_unsaved = |path: &PathBuf| files.open.contains_key(path) && !path.exists();
        let has_unsaved = files.open.keys().any(is_unsaved);
        let folders = if has_unsaved { self.finder.folders() } else { Vec::new() };
        let unsaved = folders.iter().flat_map(|folder| candidates(folder)).find(is_unsaved);
        let origin = match (unsaved, self.finder.source(module).map_err(Refusal::Other)?) {
            (Some(path), _) => Origin::File(path, false),
            (None, Some(source)) if Path::new(&source.name).is_absolute() => {
                Origin::File(real(source.name.as_ref()), source.bundled)
            }
            (None, Some(source)) => match bundled::find(&module).filter(|_| source.bundled) {
                Some(ours) => Origin::Bundled(ours),
                None => Origin::Configuration(
                    File::of_bytes(source.name.as_ref(), &source.bytes).into(),
                ),
            },
            (None, None) => return Err(Refusal::Missing),
        };
        self.origins.insert(module, origin.clone());
        Ok(origin)
    }
}

struct Checker<'a> {
    project: &'a mut Project,
    files: &'a mut Files,
    stop: Stop<'a>,
    /// The imports that are being followed.
    chain: Vec<Symbol>,
}

type Imported = Result<Result<Rc<Node>, Refusal>, Interrupted>;

impl Checker<'_> {
    fn node(
        &mut self,
        file: Rc<File>,
        name: Symbol,
        bundled: bool,
    ) -> Result<Rc<Node>, Interrupted> {
        if let Some(node) = self.project.nodes.get(&file.path).filter(|it| it.unit.name() == name) {
            return Ok(node.clone());
        }
        let implied = (name != "Prelude").then(|| "Prelude".into());
        let written = file.module().imports.iter().map(|import| import.module.name);
        self.chain.push(name);
        let imports = self.imports(implied.into_iter().chain(written))?;
        let unit = match self.project.units.get(&file.path) {
            Some(unit) if unit.is_current(&file, name, &imports) => unit.clone(),
            _ if (self.stop)() => return Err(Interrupted),
            _ => Unit::check(file.clone(), name, bundled, &imports, &self.project.finder).into(),
        };
        // The front end adds a library to the imports of an older module.
        let dependencies = self.imports(unit.module.interface.dependencies.iter().copied())?;
        self.chain.pop();
        let node = Node::new(unit.clone(), dependencies.into_values().flatten().collect());
        self.project.units.insert(file.path.clone(), unit);
        self.project.nodes.insert(file.path.clone(), node.clone());
        Ok(node)
    }

    fn imports(&mut self, modules: impl Iterator<Item = Symbol>) -> Result<Imports, Interrupted> {
        modules.map(|module| Ok((module, self.import(module)?))).collect()
    }

    fn import(&mut self, module: Symbol) -> Imported {
        if let Some(start) = self.chain.iter().position(|&it| it == module) {
            let chain: Vec<_> =
                self.chain[start..].iter().chain([&module]).map(Symbol::as_str).collect();
            let cause =
                format!("the module `{module}` imports itself: {}", chain.join(" imports "));
            return Ok(Err(Refusal::Other(cause)));
        }
        let found = match self.project.origin(module, self.files) {
            Ok(Origin::Bundled(ours)) => return self.bundled(ours),
            Ok(Origin::Configuration(file)) => Ok((file, false)),
            Ok(Origin::File(path, bundled)) => self.file(&path, module).map(|file| (file, bundled)),
            Err(refusal) => Err(refusal),
        };
        self.project.has_gaps |= found.is_err();
        match found {
            Ok((file, bundled)) => self.node(file, module, bundled).map(Ok),
            Err(refusal) => Ok(Err(refusal)),
        }
    }

    fn file(&mut self, path: &Path, module: Symbol) -> Result<Rc<File>, Refusal> {
        let file = match self.project.nodes.get(path) {
            Some(node) => node.unit.file.clone(),
            None => self.files.get(path).map_err(Refusal::Other)?,
        };
        match file.module().name {
            Some(ast::Ident { name, .. }) if name != module => {
                Err(Refusal::Other(format!("the file for the module `{module}` holds `{name}`")))
            }
            _ => Ok(file),
        }
    }

    /// It is checked again if it rests on a user's copy of another.
    fn bundled(&mut self, ours: &'static Bundled) -> Imported {
        let Some(module) = ours.checked() else { return Ok(Err(Refusal::Missing)) };
        let name = module.interface.name;
        if let Some(node) = self.project.prebuilt.get(&name) {
            return Ok(Ok(node.clone()));
        }
        self.chain.push(name);
        let imports = self.imports(module.interface.dependencies.iter().copied())?;
        self.chain.pop();
        let path = self.files.library.join(ours.file_name());
        let known = self.project.units.get(&path).map(|unit| unit.file.clone());
        if !imports.values().all(|it| it.as_ref().is_ok_and(|node| node.unit.is_prebuilt)) {
            let file = known.unwrap_or_else(|| self.files.bundled(ours).into());
            return self.node(file, name, true).map(Ok);
        }
        let unit = Unit::prebuilt(self.files.bundled(ours), module).into();
        let node = Node::new(unit, imports.into_values().flatten().collect());
        self.project.prebuilt.insert(name, node.clone());
        Ok(Ok(node))
    }
}
