//! `curryc coq`: writes a Coq project, and leaves alone whatever the user has added to it.
//!
//! The first line of each generated file holds a checksum of the rest. A file is replaced only if
//! that still fits. `_CoqProject` is the user's as much as ours, so it only ever gains lines.

use std::path::{Path, PathBuf};
use std::{fs, io};

use curryc_coq::File;
use curryc_syntax::Diagnostic;

use super::arguments::Coq;
use super::failure::{Failure, SUCCESS, Status};
use super::loaded::Loaded;
use super::output::{Destination, Kind};
use super::report::Reporter;
use crate::digest::Digest;

const PROJECT: &str = "_CoqProject";
const STAMP: &str = "(* Written by curryc: keep proofs in other files. Checksum ";

pub fn coq(arguments: &Coq, reporter: Reporter) -> Result<Status, Failure> {
    let Loaded { session, module, .. } =
        Loaded::new(&arguments.file, &arguments.imports, reporter)?;
    // The first line is the checksum. A file that cannot be read is reported when it is to be replaced.
    let earlier = |folder: &str, name: &str| {
        let text = read(&arguments.output.join(relative_path(folder, name))).ok()??;
        Some(text.strip_prefix(STAMP)?.split_once('\n')?.1.replace("\r\n", "\n"))
    };
    let project =
        curryc_coq::translate(session.environment(), module, session.sources(), &earlier)?;
    for warning in &project.warnings {
        reporter.diagnostic(warning, session.sources());
    }
    let (folder, sources) = (&arguments.output, session.files_read());
    // Nothing is written until each file is known to be ours.
    let mut changes = Vec::new();
    for (path, text) in changed_files(folder, &project.files)? {
        changes.push((Destination::new(&path, &sources)?, text));
    }
    for (destination, text) in changes {
        destination.write(text.as_bytes(), Kind::Text)?;
    }
    if let Some(model) = project.files.last() {
        reporter.remark(&format!("The model is in {}", folder.join(path_of(model)).display()));
    }
    Ok(SUCCESS)
}

/// Leaves out what is up to date, so that `make` need not check it again.
fn changed_files(folder: &Path, files: &[File]) -> Result<Vec<(PathBuf, String)>, Diagnostic> {
    if folder.exists() && !folder.is_dir() {
        let problem = format!("will not write to `{}`: it is not a folder", folder.display());
        return Err(Diagnostic::error(problem).help("name a folder with `-o`"));
    }
    let mut changes = Vec::new();
    for file in files {
        let (path, text) = (folder.join(path_of(file)), stamped(&file.text));
        let old = read(&path)?.map(|old| old.replace("\r\n", "\n"));
        if old.as_deref().is_some_and(|old| !is_generated(old)) {
            let problem =
                format!("will not replace `{}`: it is not as curryc wrote it", path.display());
            return Err(Diagnostic::error(problem)
                .help("keep proofs in files of their own, and move or delete this one"));
        }
        changes.extend((old.as_ref() != Some(&text)).then_some((path, text)));
    }
    let path = folder.join(PROJECT);
    let old = read(&path)?.unwrap_or_default();
    let text = listing(&old, files);
    changes.extend((text != old).then_some((path, text)));
    Ok(changes)
}

fn path_of(file: &File) -> String {
    relative_path(file.folder, &file.name)
}

fn relative_path(folder: &str, name: &str) -> String {
    format!("{folder}/{name}.v")
}

fn read(path: &Path) -> Result<Option<String>, Diagnostic> {
    match fs::read_to_string(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(Diagnostic::error(format!("cannot read `{}`: {cause}", path.display()))),
        Ok(text) => Ok(Some(text)),
    }
}

fn stamped(text: &str) -> String {
    let checksum = Digest::of([text]);
    format!("{STAMP}{checksum} *)\n{text}")
}

fn is_generated(text: &str) -> bool {
    text.split_once('\n').is_some_and(|(_, rest)| stamped(rest) == text)
}

/// The text of `_CoqProject`: all of `old`, and the lines that it lacks.
fn listing(old: &str, files: &[File]) -> String {
    let root = format!("-Q . {}", curryc_coq::LOGICAL_ROOT);
    let lines: Vec<String> = [root].into_iter().chain(files.iter().map(path_of)).collect();
    let mut listed: Vec<String> = old.split_inclusive('\n').map(String::from).collect();
    // Coq's tools take the lines in any order, but a script may compile the files as they are listed.
    let mut next = 0;
    for line in lines {
        let found = listed.iter().position(|old| old.split_whitespace().eq(line.split(' ')));
        if let Some(position) = found {
            next = next.max(position + usize::from(listed[position].ends_with('\n')));
        } else {
            listed.insert(next, format!("{line}\n"));
            next += 1;
        }
    }
    listed.concat()
}
