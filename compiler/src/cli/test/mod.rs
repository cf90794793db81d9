//! `curryc test`: finds the properties of modules by their types, and checks each.
//!
//! `Test.Prop.Runner`, in Curry, enumerates the arguments and judges the results. Each property runs
//! in a process of its own, so that one which loops, crashes or exits takes no other with it.

mod discovery;
mod process;
mod summary;

use std::path::{Path, PathBuf};

use curryc_syntax::{Diagnostic, Sources};

use super::arguments::Test;
use super::engine::{self, Invocation, Runnable};
use super::failure::{Failure, Status};
use super::loaded::Loaded;
use super::report::Reporter;
use crate::project::package::Package;
use crate::project::{self, find_module};
use discovery::Property;
use process::{Runner, Verdict};
use summary::Summary;

/// A module to test.
struct Subject {
    file: PathBuf,
    /// Where its properties run.
    folder: PathBuf,
}

pub fn test(arguments: &Test, reporter: Reporter) -> Result<Status, Failure> {
    let limits =
        [("timeout", Some(&arguments.timeout)), ("max-memory", arguments.max_memory.as_ref())];
    let flags: Vec<_> =
        limits.iter().filter_map(|(name, value)| Some(format!("--{name}={}", (*value)?))).collect();
    engine::options(&flags)?;
    let subjects = subjects(&arguments.paths, reporter)?;
    let mut summary = Summary::new(arguments.show_output);
    for subject in &subjects {
        match test_module(subject, arguments, &flags, &mut summary, reporter) {
            Err(Failure::Reported) => summary.refused(&subject.file)?,
            other => other?,
        }
    }
    Ok(summary.finish()?)
}

fn subjects(paths: &[PathBuf], reporter: Reporter) -> Result<Vec<Subject>, Failure> {
    let here = [PathBuf::from(".")];
    let mut subjects = Vec::new();
    for path in if paths.is_empty() { &here } else { paths } {
        let mut sources = Sources::default();
        let is_package = paths.is_empty() || path.join(project::manifest::MANIFEST).is_file();
        let package = is_package.then(|| Package::around(path, &mut sources)).transpose();
        let package = package.map_err(|problem| {
            reporter.diagnostic(&problem, &sources);
            Failure::Reported
        })?;
        match package.flatten() {
            Some(package) if !package.manifest.suites().is_empty() => {
                subjects.extend(suites(&package, reporter)?)
            }
            _ => {
                let files = project::curry_files_in(std::slice::from_ref(path))?;
                subjects.extend(files.into_iter().map(|file| Subject { file, folder: ".".into() }));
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
            subjects.push(Subject { file, folder: project::or_current(&folder).to_owned() });
        }
    }
    Ok(subjects)
}

fn test_module(
    subject: &Subject,
    arguments: &Test,
    flags: &[String],
    summary: &mut Summary,
    reporter: Reporter,
) -> Result<(), Failure> {
    let Loaded { mut session, module, .. } =
        Loaded::new(&subject.file, &arguments.compilation.imports, reporter)?;
    let all = discovery::properties(session.environment(), module);
    let is_chosen = |property: &&Property| {
        arguments.filter.as_ref().is_none_or(|text| property.name.to_string().contains(text))
    };
    let chosen: Vec<_> = all.iter().filter(is_chosen).collect();
    summary.start_module(&subject.file, chosen.len(), all.len())?;
    if chosen.is_empty() {
        return Ok(());
    }

    let scope = session.extend(module, &format!("import qualified {}", discovery::RUNNER));
    let scope = reporter.require(scope, &mut session)?;
    let mut goals = Vec::new();
    let mut numbers = Vec::new();
    for property in &chosen {
        let goal = property.goal(&mut session, scope, goals.len(), arguments.max_tests);
        numbers.push(goal.as_ref().map(|_| goals.len()).map_err(String::clone));
        goals.extend(goal);
    }
    let program = session.link(scope, &goals, arguments.compilation.optimises());
    let program = reporter.require(program, &mut session)?;
    let runnable = Runnable::new(&program, arguments.engine.compile, reporter)?;
    let invocation =
        Invocation { flags: flags.to_vec(), name: module.to_string(), arguments: Vec::new() };
    let runner = Runner::new(runnable, invocation)?;
    for (property, number) in chosen.iter().zip(numbers) {
        summary.start(&title(property, &subject.file))?;
        summary.record(match number {
            Ok(number) => runner.check(number, &subject.folder)?,
            Err(cause) => Verdict::Ignored(format!("its arguments cannot be enumerated: {cause}")),
        })?;
    }
    Ok(())
}

fn title(property: &Property, file: &Path) -> String {
    format!("{} ({}:{})", property.name.name, file.display(), property.line)
}
