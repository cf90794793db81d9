//! Where Curry files are: the folders that imports search, and reading from them.

mod configuration;
pub mod finder;
pub mod manifest;
pub mod package;
mod versions;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use curryc_syntax::{Diagnostic, limits};

const EXTENSIONS: [&str; 2] = ["curry", "lcurry"];

pub fn is_curry_file(path: &Path) -> bool {
    path.extension().is_some_and(|it| EXTENSIONS.iter().any(|ours| it.eq_ignore_ascii_case(ours)))
}

/// The folders that the environment variable `CURRYPATH` lists.
pub fn curry_path() -> Vec<PathBuf> {
    let list = std::env::var_os("CURRYPATH").unwrap_or_default();
    std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// The file of a module in the first folder that has one. `Data.Map` is `Data/Map.curry`.
pub fn find_module(folders: &[PathBuf], module: &str) -> Option<PathBuf> {
    let path = module.replace('.', "/");
    folders
        .iter()
        .flat_map(|folder| EXTENSIONS.map(|extension| folder.join(format!("{path}.{extension}"))))
        .find(|file| file.is_file())
}

/// The file that a user means by `path`, who may leave out the extension.
pub fn complete_extension(path: &Path) -> PathBuf {
    if path.exists() {
        return path.to_owned();
    }
    let completed = EXTENSIONS.map(|extension| {
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".{extension}"));
        PathBuf::from(name)
    });
    completed.into_iter().find(|file| file.is_file()).unwrap_or_else(|| path.to_owned())
}

/// The folder from which the imports of a file are found: `src` for the module `Geo.Vector` in
/// `src/Geo/Vector.curry`. If the path does not spell the module's name, the file's own folder.
pub fn root_of(file: &Path, module: &str) -> PathBuf {
    let folder = file.parent().unwrap_or(Path::new(""));
    let Some((prefix, _)) = module.rsplit_once('.') else { return folder.to_owned() };
    let prefix: PathBuf = prefix.split('.').collect();
    let above = |folder: &Path| {
        let root = folder.ancestors().nth(prefix.iter().count())?;
        folder.ends_with(&prefix).then(|| root.to_owned())
    };
    above(folder)
        .or_else(|| above(&fs::canonicalize(or_current(folder)).ok()?))
        .unwrap_or_else(|| folder.to_owned())
}

/// The files among `paths`, and the Curry files below the folders.
pub fn curry_files_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for path in paths {
        let path = complete_extension(path);
        match path.is_dir().then(|| curry_files_below(&path)).transpose()? {
            None => files.push(path),
            Some(below) if below.is_empty() => {
                return Err(Diagnostic::error(format!("`{}` holds no Curry file", path.display())));
            }
            Some(below) => files.extend(below),
        }
    }
    Ok(files)
}

/// In the order of their names, without hidden folders.
fn curry_files_below(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let walk = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let visible = walk
        .filter_entry(|it| it.depth() == 0 || !it.file_name().to_string_lossy().starts_with('.'));
    let mut files = Vec::new();
    for child in visible {
        let child = child.map_err(|error| unreadable(folder, &error.into()))?;
        if is_curry_file(child.path()) && child.path().is_file() {
            files.push(child.path().strip_prefix(".").unwrap_or(child.path()).to_owned());
        }
    }
    Ok(files)
}

/// Names of modules in a folder, to suggest. The search is bounded, since the folder may be huge.
pub fn modules_near(folder: &Path) -> Vec<String> {
    const DEEPEST: usize = 4;
    const MOST_CHILDREN: usize = 5000;
    let folder = or_current(folder);
    let may_hold_modules = |child: &walkdir::DirEntry| {
        let is_capital = child.file_name().to_string_lossy().starts_with(char::is_uppercase);
        child.depth() == 0 || is_capital || !child.file_type().is_dir()
    };
    let walk = walkdir::WalkDir::new(folder).max_depth(DEEPEST).sort_by_file_name().into_iter();
    let children = walk.filter_entry(may_hold_modules).take(MOST_CHILDREN).flatten();
    let names = children.filter(|child| is_curry_file(child.path())).filter_map(|child| {
        let within = child.path().strip_prefix(folder).ok()?.with_extension("");
        Some(within.to_str()?.replace(std::path::MAIN_SEPARATOR, "."))
    });
    names.collect()
}

/// The empty path stands for the current folder, so that messages say `A.curry` and not `./A.curry`.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(or_current(path)).unwrap_or_else(|_| path.to_owned())
}

/// The path from the current folder, if it lies within that.
pub fn shortened(path: &Path) -> &Path {
    let current = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(current).unwrap_or(path)
}

/// Reads at most one byte more than a source may have, so that an endless file is refused too.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| unreadable(path, &cause))?;
    Ok(bytes)
}

pub fn unreadable(path: &Path, cause: &io::Error) -> Diagnostic {
    let name = path.display();
    Diagnostic::error(match cause.kind() {
        io::ErrorKind::NotFound => format!("there is no file `{name}`"),
        _ if path.is_dir() && cause.kind() == io::ErrorKind::IsADirectory => {
            format!("`{name}` is a folder, not a Curry file")
        }
        _ => format!("cannot read `{name}`: {cause}"),
    })
}
