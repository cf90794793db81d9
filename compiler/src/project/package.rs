//! Packages as CPM, the Curry package manager, lays them out.
//!
//! A package is a folder with a `package.json`. All of its dependencies, indirect ones too, lie
//! side by side under `.cpm/packages/`, each in a folder `NAME-VERSION`. We only read them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use curryc_syntax::{Diagnostic, Sources, Span};
use semver::{Version, VersionReq};
use serde::Deserialize;

pub const MANIFEST: &str = "package.json";
const DEPENDENCIES: &str = ".cpm/packages";

/// Its modules are bundled, and a copy written for another Curry system would not work here.
const BASE: &str = "base";

/// Packages that need not be present, because their modules are bundled.
const BUNDLED: &[&str] =
    &[BASE, "directory", "global", "io-extra", "pflp", "process", "profiling", "time"];

/// Fields that tell the `package.json` of a JavaScript project from ours.
const FOREIGN_FIELDS: &[&str] = &["scripts", "devDependencies", "main", "private", "type"];

#[derive(Clone, Debug)]
pub struct Package {
    pub folder: PathBuf,
    manifest: Manifest,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    #[serde(default)]
    name: String,
    #[serde(default)]
    dependencies: BTreeMap<String, String>,
    source_dirs: Option<Vec<PathBuf>>,
    testsuite: Option<Suites>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "`testsuite` needs a `src-dir` and a list of `modules`")]
enum Suites {
    One(Suite),
    Many(Vec<Suite>),
}

#[derive(Clone, Debug, Deserialize)]
pub struct Suite {
    #[serde(rename = "src-dir")]
    pub folder: PathBuf,
    #[serde(default)]
    pub modules: Vec<String>,
    /// A shell script that stands in for `modules`. It would call another system's tools.
    pub script: Option<String>,
}

/// What a package and its dependencies offer to imports.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub source_folders: Vec<PathBuf>,
    pub missing: Vec<MissingDependency>,
    pub manifests: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct MissingDependency {
    pub name: String,
    pub needed_by: String,
    /// Where it belongs.
    pub place: PathBuf,
}

impl Package {
    /// The package that holds `folder`, if any.
    pub fn around(folder: &Path, sources: &mut Sources) -> Result<Option<Self>, Diagnostic> {
        let Ok(absolute) = fs::canonicalize(super::or_current(folder)) else { return Ok(None) };
        for folder in absolute.ancestors() {
            if folder.join(MANIFEST).is_file()
                && let Some(package) = Self::read(super::shortened(folder), sources)?
            {
                return Ok(Some(package));
            }
        }
        Ok(None)
    }

    /// `None` if the manifest is not that of a Curry package.
    fn read(folder: &Path, sources: &mut Sources) -> Result<Option<Self>, Diagnostic> {
        let path = folder.join(MANIFEST);
        let bytes = super::read_file(&path)?;
        let text = String::from_utf8_lossy(&bytes);
        let text = text.trim_start_matches('\u{feff}');
        // Real manifests break lines inside strings, which JSON forbids. Spaces keep every offset.
        let json = text.replace(['\n', '\r', '\t'], " ");
        let fields = serde_json::from_str::<serde_json::Map<_, _>>(&json).unwrap_or_default();
        if FOREIGN_FIELDS.iter().any(|&field| fields.contains_key(field)) {
            return Ok(None);
        }
        match serde_json::from_str(&json) {
            Ok(manifest) => Ok(Some(Self { folder: folder.to_owned(), manifest })),
            Err(error) => {
                let file = sources.add(path.to_string_lossy(), text);
                let words = error.to_string();
                let cause = words.rsplit_once(" at line ").map_or(&*words, |(cause, _)| cause);
                let place = Span::new(file, error.column().saturating_sub(1)..error.column());
                Err(Diagnostic::error("this is not the manifest of a package").label(place, cause))
            }
        }
    }

    pub fn suites(&self) -> &[Suite] {
        match &self.manifest.testsuite {
            None => &[],
            Some(Suites::One(suite)) => std::slice::from_ref(suite),
            Some(Suites::Many(suites)) => suites,
        }
    }

    pub fn source_folders(&self) -> Vec<PathBuf> {
        match &self.manifest.source_dirs {
            _ if self.manifest.name == BASE => Vec::new(),
            Some(folders) if !folders.is_empty() => {
                folders.iter().map(|folder| self.folder.join(folder)).collect()
            }
            _ => vec![self.folder.join("src")],
        }
    }

    /// Its own source folders, then those of its dependencies, the direct ones first.
    pub fn layout(&self, sources: &mut Sources) -> Result<Layout, Diagnostic> {
        let store = self.store();
        let mut layout = Layout::default();
        let mut seen = BTreeSet::from([BASE.to_owned(), self.manifest.name.clone()]);
        let mut waiting = VecDeque::from([self.clone()]);
        while let Some(package) = waiting.pop_front() {
            layout.source_folders.extend(package.source_folders());
            layout.manifests.push(package.folder.join(MANIFEST));
            for (name, requirement) in &package.manifest.dependencies {
                if !seen.insert(name.clone()) {
                    continue;
                }
                match best_version(&store, name, requirement) {
                    Some(folder) if folder.join(MANIFEST).is_file() => {
                        waiting.extend(Self::read(&folder, sources)?);
                    }
                    Some(folder) => layout.source_folders.push(folder.join("src")),
                    None if BUNDLED.contains(&name.as_str()) => {}
                    None => layout.missing.push(MissingDependency {
                        name: name.clone(),
                        needed_by: package.manifest.name.clone(),
                        place: store.join(format!("{name}-VERSION")),
                    }),
                }
            }
        }
        Ok(layout)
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

impl MissingDependency {
    pub fn cause(&self) -> String {
        format!("the package `{}`, which `{}` depends on, is missing", self.name, self.needed_by)
    }

    pub fn remedy(&self) -> String {
        format!("put it in {}, as `cypm install` does", self.place.display())
    }
}

/// The folder of the newest version that meets the requirement, or else of the newest.
fn best_version(store: &Path, name: &str, requirement: &str) -> Option<PathBuf> {
    let version_of = |folder: &str| match folder.strip_prefix(name)? {
        "" => Some(None),
        rest => Version::parse(rest.strip_prefix('-')?).ok().map(Some),
    };
    let candidates = fs::read_dir(store).ok()?.flatten().filter_map(|child| {
        let version = version_of(child.file_name().to_str()?)?;
        let fits = version.as_ref().is_none_or(|version| meets(version, requirement));
        child.path().is_dir().then(|| (fits, version, child.path()))
    });
    candidates.max().map(|(_, _, folder)| folder)
}

/// CPM's requirements are Cargo's, with `||` between alternatives.
fn meets(version: &Version, requirement: &str) -> bool {
    let alternatives = requirement.replace("~>", "~");
    alternatives.split("||").any(|text| VersionReq::parse(text).is_ok_and(|it| it.matches(version)))
}
