//! All that is known of the user's files, and which of them rest on which.

mod analysis;
mod file;
mod files;
mod project;
mod unit;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams};

pub use self::analysis::{Analysis, Entity};
pub use self::file::File;
pub use self::files::{Files, real};
use self::project::Project;
pub use self::unit::{Node, Unit, closure};
use super::protocol::{Answer, refusal};
use crate::project::{find_module, is_curry_file, modules_near, root_of};

/// The most files and folders that are looked at in one folder of the workspace.
const MOST_CHILDREN: usize = 50_000;

/// Tells whether work should give way to something else.
pub type Stop<'a> = &'a dyn Fn() -> bool;

pub struct Interrupted;

pub struct Workspace {
    pub files: Files,
    import_folders: Vec<PathBuf>,
    /// By their root folders.
    projects: HashMap<PathBuf, Project>,
    /// What [`Self::paths`] has last found.
    listing: Option<Rc<BTreeSet<PathBuf>>>,
}

impl Workspace {
    pub fn new(import_folders: Vec<PathBuf>) -> Self {
        Self { files: Files::new(), import_folders, projects: HashMap::new(), listing: None }
    }

    /// From now on, any text may be another.
    pub fn start_round(&mut self) {
        self.projects.values_mut().for_each(Project::start_round);
    }

    /// From now on, files may have come or gone too.
    pub fn rescan(&mut self) {
        self.forget_listing();
        if self.files.open.is_empty() {
            self.projects.clear();
        }
        self.projects.values_mut().for_each(|project| project.is_laid_out = false);
        self.start_round();
    }

    /// Lets the next question about all files look at the folders again.
    pub fn forget_listing(&mut self) {
        self.listing = None;
    }

    /// The project from which the imports of a file are found.
    pub fn project(&mut self, file: &File) -> &Project {
        Self::project_in(&mut self.projects, file, &self.files, &self.import_folders)
    }

    fn project_in<'a>(
        projects: &'a mut HashMap<PathBuf, Project>,
        file: &File,
        files: &Files,
        import_folders: &[PathBuf],
    ) -> &'a mut Project {
        // A bundled library sees only the others.
        if file.path.starts_with(&files.library) {
            return projects.entry(files.library.clone()).or_default();
        }
        let root = root_of(&file.path, &file.name());
        let project = projects.entry(root.clone()).or_default();
        if !project.is_laid_out {
            project.lay_out(&root, import_folders);
        }
        project
    }

    pub fn check(&mut self, file: Rc<File>, stop: Stop) -> Result<Rc<Node>, Interrupted> {
        let project =
            Self::project_in(&mut self.projects, &file, &self.files, &self.import_folders);
        project.check(file, &mut self.files, stop)
    }

    pub fn analyse(&mut self, path: &Path) -> Answer<Analysis> {
        let file = self.files.get(path).map_err(refusal)?;
        let node = self.check(file, &|| false).map_err(|Interrupted| refusal("interrupted"))?;
        Ok(Analysis::new(&node))
    }

    pub fn document(&mut self, document: &TextDocumentIdentifier) -> Answer<Analysis> {
        self.analyse(&self.files.path(&document.uri))
    }

    /// The module of a position, and the offset in it.
    pub fn at(&mut self, place: &TextDocumentPositionParams) -> Answer<(Analysis, u32)> {
        let analysis = self.document(&place.text_document)?;
        let offset = analysis.file().offset(place.position);
        Ok((analysis, offset))
    }

    /// The user's Curry files: the open ones, their neighbours, and those in the workspace's folders.
    pub fn paths(&mut self) -> Rc<BTreeSet<PathBuf>> {
        if let Some(listing) = &self.listing {
            return listing.clone();
        }
        let mut paths: BTreeSet<_> = self.files.open.keys().cloned().collect();
        let mut near = BTreeSet::new();
        for path in &paths {
            let Ok(file) = self.files.get(path) else { continue };
            near.extend(self.project(&file).finder.folders().iter().map(|folder| real(folder)));
        }
        for folder in near.iter().filter(|folder| self.files.is_users_own(folder)) {
            let own = std::slice::from_ref(folder);
            let found = modules_near(folder).into_iter().filter_map(|it| find_module(own, &it));
            paths.extend(found.map(|path| real(&path)));
        }
        for (folder, _) in &self.files.folders {
            let is_visible = |child: &walkdir::DirEntry| {
                let name = child.file_name().to_string_lossy();
                child.depth() == 0
                    || !(name.starts_with('.') || name == "target" || name == "node_modules")
            };
            let walk = walkdir::WalkDir::new(folder).into_iter().filter_entry(is_visible);
            let children = walk.take(MOST_CHILDREN).flatten().filter(|it| is_curry_file(it.path()));
            paths.extend(children.map(|child| real(child.path())));
        }
        self.listing.insert(paths.into()).clone()
    }

    /// The files that may import one of `homes`, directly or not. It goes by names, and checks nothing.
    pub fn importers(
        &mut self,
        homes: &[PathBuf],
        stop: Stop,
    ) -> Result<Vec<Rc<File>>, Interrupted> {
        let mut others = Vec::new();
        for path in self.paths().iter() {
            others.extend(self.files.get(path).ok().inspect(|file| _ = file.module()));
            if stop() {
                return Err(Interrupted);
            }
        }
        let stem = |path: &PathBuf| Some(path.file_stem()?.to_string_lossy().into_owned());
        let mut reached: HashSet<String> = homes.iter().filter_map(stem).collect();
        let mut importers = Vec::new();
        loop {
            let imports_one = |file: &mut Rc<File>| {
                let mut names = file.module().imports.iter().map(|it| it.module.name.as_str());
                names.any(|name| reached.contains(name.rsplit('.').next().unwrap_or(name)))
            };
            let found: Vec<_> = others.extract_if(.., imports_one).collect();
            if found.is_empty() {
                return Ok(importers);
            }
            reached.extend(found.iter().map(|file| file.stem()));
            importers.extend(found);
        }
    }

    /// The module of `origin`, and those others that can see an entity and hold one of the `words`.
    pub fn users(&mut self, origin: Analysis, entity: &Entity, words: &[&str]) -> Vec<Analysis> {
        let mut paths = BTreeSet::new();
        if !matches!(entity, Entity::Local(..)) {
            self.forget_listing();
            // Any module may use a library, and none need import the Prelude.
            let files = match entity.home().starts_with(&self.files.library) {
                true => self.paths().iter().filter_map(|path| self.files.get(path).ok()).collect(),
                false => self.importers(&[entity.home().clone()], &|| false).unwrap_or_default(),
            };
            let holding =
                files.iter().filter(|file| words.iter().any(|it| file.text().contains(it)));
            paths.extend(holding.map(|file| file.path.clone()));
            paths.extend(self.files.is_users_own(entity.home()).then(|| entity.home().clone()));
            paths.remove(&origin.file().path);
        }
        [origin].into_iter().chain(paths.iter().filter_map(|it| self.analyse(it).ok())).collect()
    }

    /// Runs `work` as if some files had other texts.
    pub fn with_texts<T>(&mut self, files: Vec<File>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.files.trial = files.into_iter().map(|it| (it.path.clone(), it.into())).collect();
        self.start_round();
        let result = work(self);
        self.files.trial.clear();
        self.start_round();
        result
    }
}
