//! Writing a generated crate: only into a folder that is new, empty or curryc's own.
//!
//! A list in the folder names the files that curryc wrote. Only those are ever replaced or removed.

use std::fs;
use std::path::{Component, Path};

use curryc_syntax::Diagnostic;

use super::output::{Destination, Kind};

const LIST: &str = ".curryc-files";
const HEADER: &str = "The files that curryc has generated here, and may replace:";

/// `files` have paths within the folder. One that is as it should be keeps its time of change.
pub fn write(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<(), Diagnostic> {
    let refusal = |what: &str| {
        Diagnostic::error(format!("will not write to `{}`: {what}", folder.display()))
            .help("name another folder with `-o`")
    };
    let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let old: Vec<_> = match list.strip_prefix(HEADER) {
        Some(paths) => paths.lines().filter(|path| is_inside(folder, path)).collect(),
        None if !folder.exists() => Vec::new(),
        None => match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
            Ok(true) => Vec::new(),
            Ok(false) => return Err(refusal("curryc did not generate it")),
            Err(_) if !folder.is_dir() => return Err(refusal("it is a file")),
            Err(cause) => return Err(refusal(&cause.to_string())),
        },
    };
    let new: Vec<_> = files.iter().map(|(path, _)| path.as_str()).collect();
    let is_foreign = |path: &&&str| {
        !old.contains(path) && (folder.join(path).exists() || !is_inside(folder, path))
    };
    if let Some(path) = new.iter().find(is_foreign) {
        return Err(refusal(&format!("curryc did not generate its `{path}`")));
    }
    let stale: Vec<_> = old.into_iter().filter(|path| !new.contains(path)).collect();
    let listing = |paths: &[&str]| format!("{HEADER}\n{}\n", paths.join("\n"));
    // The list comes first, so that a run that is cut short leaves a folder that the next one knows.
    replace(&folder.join(LIST), listing(&[&new[..], &stale].concat()).as_bytes())?;
    for (path, contents) in files {
        replace(&folder.join(path), contents)?;
    }
    for path in stale {
        _ = fs::remove_file(folder.join(path));
    }
    replace(&folder.join(LIST), listing(&new).as_bytes())
}

/// Whether a path stays within the folder, and follows no link on its way.
fn is_inside(folder: &Path, path: &str) -> bool {
    let path = Path::new(path);
    let mut steps = path.ancestors().filter(|step| step.file_name().is_some());
    path.file_name().is_some()
        && path.components().all(|part| matches!(part, Component::Normal(_)))
        && !steps.any(|step| folder.join(step).is_symlink())
}

fn replace(path: &Path, contents: &[u8]) -> Result<(), Diagnostic> {
    if fs::read(path).is_ok_and(|present| present == contents) {
        return Ok(());
    }
    Destination::new(path, &[])?.write(contents, Kind::Text)
}
