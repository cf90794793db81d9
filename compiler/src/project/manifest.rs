//! `package.json`: what it says, and whether it is CPM's or npm's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use curryc_syntax::{Diagnostic, Sources, Span};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::package::DEPENDENCIES;

pub const MANIFEST: &str = "package.json";

/// Fields that only CPM knows.
const CURRY_FIELDS: &[&str] = &[
    "synopsis",
    "sourceDirs",
    "exportedModules",
    "configModule",
    "compilerCompatibility",
    "executable",
    "executables",
    "testsuite",
];

/// Fields that only npm knows.
const NPM_FIELDS: &[&str] = &[
    "scripts",
    "devDependencies",
    "peerDependencies",
    "main",
    "bin",
    "exports",
    "private",
    "type",
    "engines",
    "workspaces",
    "packageManager",
];

/// What npm and its kin leave beside a manifest.
const NPM_FILES: &[&str] = &["node_modules", "package-lock.json", "yarn.lock", "pnpm-lock.yaml"];

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Manifest {
    pub name: String,
    /// Any value, so that a slip here refuses no program.
    version: Value,
    pub dependencies: BTreeMap<String, String>,
    pub source_dirs: Option<Vec<PathBuf>>,
    pub config_module: Option<String>,
    executable: Option<Executable>,
    executables: Vec<Executable>,
    testsuite: Option<Suites>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Executable {
    pub name: String,
    main: Option<String>,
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
    /// Flags for CurryCheck.
    #[serde(default)]
    pub options: String,
}

impl Manifest {
    /// The manifest in a folder, or `None` if it is not that of a Curry package.
    pub fn read(folder: &Path, sources: &mut Sources) -> Result<Option<Self>, Diagnostic> {
        let path = folder.join(MANIFEST);
        let bytes = super::read_file(&path)?;
        let text = String::from_utf8_lossy(&bytes);
        let text = text.trim_start_matches('\u{feff}');
        // Real manifests break lines inside strings, which JSON forbids. Spaces keep every offset.
        let json = text.replace(['\n', '\r', '\t'], " ");
        let fields: Option<Map<_, _>> = serde_json::from_str(&json).ok();
        if is_npms(fields.as_ref(), folder) {
            return Ok(None);
        }
        // Some have a field twice, which only the map takes. Only the text gives an error its place.
        let manifest = fields.and_then(|fields| serde_json::from_value(fields.into()).ok());
        manifest.map_or_else(|| serde_json::from_str(&json), Ok).map(Some).map_err(|error| {
            let file = sources.add(path.to_string_lossy(), text);
            let words = error.to_string();
            let cause = words.rsplit_once(" at line ").map_or(&*words, |(cause, _)| cause);
            let place = Span::new(file, error.column().saturating_sub(1)..error.column());
            Diagnostic::error("this is not the manifest of a package").label(place, cause)
        })
    }

    pub fn version(&self) -> &str {
        self.version.as_str().unwrap_or_default()
    }

    pub fn executables(&self) -> impl Iterator<Item = &Executable> {
        self.executable.iter().chain(&self.executables)
    }

    pub fn suites(&self) -> &[Suite] {
        match &self.testsuite {
            None => &[],
            Some(Suites::One(suite)) => std::slice::from_ref(suite),
            Some(Suites::Many(suites)) => suites,
        }
    }
}

impl Executable {
    pub fn main_module(&self) -> &str {
        self.main.as_deref().unwrap_or("Main")
    }
}

/// Both tools know `name`, `version` and `dependencies`. With only those, the files around decide.
fn is_npms(fields: Option<&Map<String, Value>>, folder: &Path) -> bool {
    let has_any = |names: &[&str]| {
        fields.is_some_and(|fields| names.iter().any(|&name| fields.contains_key(name)))
    };
    let dependencies = fields.and_then(|fields| fields.get("dependencies"));
    let is_installed =
        super::absolute(folder).parent().is_some_and(|it| it.ends_with(DEPENDENCIES));
    if has_any(CURRY_FIELDS) || is_installed || folder.join(DEPENDENCIES).is_dir() {
        return false;
    }
    has_any(NPM_FIELDS)
        || NPM_FILES.iter().any(|file| folder.join(file).exists())
        || dependencies.is_some_and(|dependencies| dependencies.get("base").is_none())
            && super::modules_near(&folder.join("src")).is_empty()
}
