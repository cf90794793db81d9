//! Packages as CPM, the Curry package manager, lays them out.
//!
//! A package is a folder with a `package.json`. All of its dependencies, indirect ones too, lie
//! side by side under `.cpm/packages/`, each in a folder `NAME-VERSION`. We only read them.

use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use curryc_syntax::{Diagnostic, Sources};
use semver::Version;

use super::manifest::{Executable, MANIFEST, Manifest};
use super::{configuration, versions};

pub const DEPENDENCIES: &str = ".cpm/packages";

/// Its modules are bundled, and a copy written for another Curry system would not work here.
pub const BASE: &str = "base";

/// Which is taken where both a package and curryc have a module.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    /// Unless the module rests on another system's primitives.
    Package,
    /// Unless the main file belongs to the package. Other bundled modules rely on ours.
    Bundled,
    AlwaysBundled,
}

/// Packages that need not be present, because their modules are bundled.
const BUNDLED: &[(&str, Winner)] = &[
    (BASE, Winner::AlwaysBundled),
    ("allvalues", Winner::Bundled),
    ("bindata", Winner::Package),
    ("clp-pakcs", Winner::AlwaysBundled),
    ("containers", Winner::Package),
    ("directory", Winner::Package),
    ("easycheck", Winner::AlwaysBundled),
    ("global", Winner::Package),
    ("io-extra", Winner::Package),
    ("pflp", Winner::Bundled),
    ("process", Winner::Package),
    ("profiling", Winner::Package),
    ("read-legacy", Winner::Package),
    ("searchtree", Winner::Bundled),
    ("searchtree-extra", Winner::Package),
    ("setfunctions", Winner::Bundled),
    ("socket", Winner::Package),
    ("time", Winner::Package),
];

#[derive(Clone, Debug)]
pub struct Package {
    pub folder: PathBuf,
    /// An installed package has these two from its folder, as far as that tells them.
    pub name: String,
    pub version: Option<Version>,
    pub manifest: Manifest,
}

/// What a package and its dependencies offer to imports.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The name of the package itself.
    pub name: String,
    pub source_folders: Vec<PathBuf>,
    /// The text of each `configModule`, for when it is not on disk.
    pub configurations: BTreeMap<String, String>,
    pub unmet: Vec<UnmetDependency>,
    pub manifests: Vec<PathBuf>,
}

/// A dependency that is missing, or present only in another version.
#[derive(Clone, Debug)]
pub struct UnmetDependency {
    pub cause: String,
    pub remedy: String,
}

impl Package {
    /// The package that holds `folder`, if any.
    pub fn around(folder: &Path, sources: &mut Sources) -> Result<Option<Self>, Diagnostic> {
        let Ok(absolute) = fs::canonicalize(super::or_current(folder)) else { return Ok(None) };
        for folder in absolute.ancestors().filter(|folder| folder.join(MANIFEST).is_file()) {
            let folder = super::shortened(folder);
            if let Some(manifest) = Manifest::read(folder, sources)? {
                let (name, version) = (manifest.name.clone(), manifest.version().parse().ok());
                return Ok(Some(Self { folder: folder.to_owned(), name, version, manifest }));
            }
        }
        Ok(None)
    }

    /// A dependency, which may do without a manifest.
    pub fn installed(
        folder: &Path,
        name: &str,
        version: Option<Version>,
        sources: &mut Sources,
    ) -> Result<Self, Diagnostic> {
        let manifest = folder.join(MANIFEST).is_file().then(|| Manifest::read(folder, sources));
        let manifest = manifest.transpose()?.flatten().unwrap_or_default();
        let version = version.or_else(|| manifest.version().parse().ok());
        Ok(Self { folder: folder.to_owned(), name: name.to_owned(), version, manifest })
    }

    pub fn source_folders(&self) -> Vec<PathBuf> {
        match &self.manifest.source_dirs {
            _ if self.name == BASE => Vec::new(),
            Some(folders) if !folders.is_empty() => {
                folders.iter().map(|folder| self.folder.join(folder)).collect()
            }
            _ => vec![self.folder.join("src")],
        }
    }

    /// Where a bare `curryc build` writes it.
    pub fn executable_path(&self, executable: &Executable) -> PathBuf {
        self.folder.join(format!("{}{EXE_SUFFIX}", executable.name))
    }

    /// Whether bundled modules are taken instead of its own, for a main file in the package `main`.
    pub fn gives_way(&self, main: &str) -> bool {
        match winner(&self.name) {
            None | Some(Winner::Package) => false,
            Some(Winner::Bundled) => self.name != main,
            Some(Winner::AlwaysBundled) => true,
        }
    }

    /// Its own source folders, then those of its dependencies, the direct ones first.
    pub fn layout(&self, sources: &mut Sources) -> Result<Layout, Diagnostic> {
        let store = self.store();
        let packages = versions::resolve(self, &store, sources)?;
        let source_folders: Vec<_> = packages.iter().flat_map(Self::source_folders).collect();
        let configurations = packages.iter().rev().filter_map(|package| {
            let module = package.manifest.config_module.clone()?;
            let text = configuration::text(&module, package, &source_folders);
            Some((module, text))
        });
        let manifests = packages.iter().map(|package| package.folder.join(MANIFEST));
        Ok(Layout {
            name: self.name.clone(),
            configurations: configurations.collect(),
            unmet: unmet(&packages, &store),
            manifests: manifests.filter(|manifest| manifest.is_file()).collect(),
            source_folders,
        })
    }

    /// Where its dependencies lie: beside it, if it is one itself.
    fn store(&self) -> PathBuf {
        let own = self.folder.join(DEPENDENCIES);
        let absolute = super::absolute(&self.folder);
        match absolute.parent() {
            Some(parent) if parent.ends_with(DEPENDENCIES) && !own.is_dir() => parent.to_owned(),
            _ => own,
        }
    }
}

fn winner(package: &str) -> Option<Winner> {
    BUNDLED.iter().find(|(name, _)| *name == package).map(|&(_, winner)| winner)
}

/// One for each dependency that the chosen packages do not provide as its users ask.
fn unmet(packages: &[Package], store: &Path) -> Vec<UnmetDependency> {
    let (mut unmet, mut named) = (Vec::new(), BTreeSet::new());
    for user in packages {
        for (name, requirement) in &user.manifest.dependencies {
            let cause = match packages.iter().find(|package| package.name == *name) {
                None if winner(name).is_none() => {
                    format!("the package `{name}`, which `{}` depends on, is missing", user.name)
                }
                Some(package @ Package { version: Some(version), .. })
                    if !versions::suits(package, user) =>
                {
                    format!("`{}` needs `{name}` {requirement}, but gets {version}", user.name)
                }
                _ => continue,
            };
            if named.insert(name) {
                let place = store.join(format!("{name}-VERSION"));
                let remedy = format!("put it in {}, as `cypm install` does", place.display());
                unmet.push(UnmetDependency { cause, remedy });
            }
        }
    }
    unmet
}
