//! The modules that `curryc test` is to test: files, folders, and the `testsuite` of a package.

use std::path::PathBuf;

use curryc_syntax::Diagnostic;

use super::goals::Effort;
use crate::cli::failure::Failure;
use crate::cli::loaded::package_around;
use crate::cli::report::Reporter;
use crate::project::manifest::MANIFEST;
use crate::project::package::Package;
use crate::project::{self, find_module};

/// A module to test.
pub struct Subject {
    pub file: PathBuf,
    /// Where its properties run.
    pub folder: PathBuf,
    pub effort: Effort,
}

pub fn subjects(paths: &[PathBuf], reporter: Reporter) -> Result<Vec<Subject>, Failure> {
    let here = [PathBuf::from(".")];
    let mut subjects = Vec::new();
    for path in if paths.is_empty() { &here } else { paths } {
        let is_package = paths.is_empty() || path.join(MANIFEST).is_file();
        match is_package.then(|| package_around(path, reporter)).transpose()?.flatten() {
            Some(package) if !package.manifest.suites().is_empty() => {
                subjects.extend(suites(&package, reporter)?)
            }
            _ => {
                let files = project::curry_files_in(std::slice::from_ref(path))?;
                let subject =
                    |file| Subject { file, folder: ".".into(), effort: Effort::default() };
                subjects.extend(files.into_iter().map(subject));
            }
        }
    }
    Ok(subjects)
}

fn suites(package: &Package, reporter: Reporter) -> Result<Vec<Subject>, Diagnostic> {
    let mut subjects = Vec::new();
    for suite in package.manifest.suites() {
        let folder = package.folder.join(&suite.folder);
        if let Some(script) = &suite.script {
            let warning = Diagnostic::warning(format!("the test script `{script}` is left out"));
            reporter.problem(&warning.note("curryc checks only the `modules` of a `testsuite`"));
        }
        let folders = [vec![folder.clone()], package.source_folders()].concat();
        for module in &suite.modules {
            let file = find_module(&folders, module).ok_or_else(|| {
                let folder = project::or_current(&folder).display();
                Diagnostic::error(format!(
                    "the `testsuite` names `{module}`, which is not in `{folder}`"
                ))
            })?;
            let folder = project::or_current(&folder).to_owned();
            subjects.push(Subject { file, folder, effort: effort(&suite.options) });
        }
    }
    Ok(subjects)
}

/// Takes `-m` and `-e` from the flags for CurryCheck, and passes over the others.
fn effort(options: &str) -> Effort {
    let value = |short: &str, long: &str| {
        let mut words = options.split_whitespace();
        let attached =
            words.find_map(|word| word.strip_prefix(long).or(word.strip_prefix(short)))?;
        if attached.is_empty() { words.next() } else { Some(attached.trim_start_matches('=')) }
    };
    Effort {
        most_tests: value("-m", "--maxtests")
            .and_then(|it| it.parse().ok())
            .filter(|&most| most > 0),
        is_ground: value("-e", "--equivalence").is_some_and(|mode| mode.starts_with('g')),
    }
}
