//! `curryc build`

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

use curryc_backend::emit::executable;
use curryc_frontend::places::Detail;
use curryc_syntax::Diagnostic;

use super::arguments::{Build, Compilation, Stage};
use super::engine::Executable;
use super::failure::{Failure, SUCCESS, Status};
use super::folder;
use super::loaded::{self, Loaded};
use super::output::{self, Destination, Kind};
use super::progress::{self, Progress};
use super::report::Reporter;
use super::request::Request;
use crate::embed::package::{Additions, Package};
use crate::project;

pub fn build(arguments: &Build, reporter: Reporter) -> Result<Status, Failure> {
    let Some(file) = &arguments.file else { return build_package(arguments, reporter) };
    let path = arguments.output.clone().unwrap_or_else(|| executable_name(file));
    build_file(arguments, file, &path, reporter)
}

fn build_package(arguments: &Build, reporter: Reporter) -> Result<Status, Failure> {
    let usage = |problem: &str| {
        Failure::Usage(Diagnostic::error(problem).help("name a file: `curryc build FILE`"))
    };
    if arguments.lib || !arguments.goals.goals.is_empty() {
        return Err(usage("`--lib` and `-e` are about one module"));
    }
    let package = loaded::package_around(Path::new(""), reporter)?
        .ok_or_else(|| usage("there is no `package.json` in or above this folder"))?;
    let executables: Vec<_> = package.manifest.executables().collect();
    match executables.len() {
        0 => return Err(usage("the `package.json` has no `executable`")),
        2.. if arguments.emit.is_some() => return Err(usage("`--emit` prints one program")),
        _ => {}
    }
    for executable in &executables {
        let (name, module) = (&executable.name, executable.main_module());
        let own = package.executable_path(executable);
        let Some(file_name) =
            own.file_name().filter(|_| Path::new(name).file_name() == Some(name.as_ref()))
        else {
            let problem = format!("an executable cannot be called {name:?}");
            return Err(Diagnostic::error(problem)
                .note("its `name` must be that of a file, without a folder")
                .into());
        };
        let path = match &arguments.output {
            Some(folder) if executables.len() > 1 || folder.is_dir() => folder.join(file_name),
            Some(file) => file.clone(),
            None => own.clone(),
        };
        let file = project::find_module(&package.source_folders(), module).ok_or_else(|| {
            Diagnostic::error(format!("the package has no module `{module}`"))
                .note(format!("`package.json` names it as the `main` of `{name}`"))
        })?;
        build_file(arguments, &file, &path, reporter)?;
        if arguments.emit.is_none() {
            reporter.remark(&format!("Wrote the executable `{}`", path.display()));
        }
    }
    Ok(SUCCESS)
}

/// `path` is for an executable.
fn build_file(
    arguments: &Build,
    file: &Path,
    path: &Path,
    reporter: Reporter,
) -> Result<Status, Failure> {
    let (Compilation { imports, .. }, goals) = (&arguments.compilation, &arguments.goals.goals);
    let detail = arguments.explain.then(|| Detail { counts: true, traced: Vec::new() });
    let request = Request {
        file,
        imports,
        goals,
        optimise: arguments.compilation.optimises(),
        detail,
        leaves: true,
        reporter,
    };
    let is_executable = !arguments.lib && arguments.emit.is_none();
    if let Some((executable, sources)) = is_executable.then(|| request.recall()).flatten() {
        return write_executable(&executable, &Destination::new(path, &sources)?).map(|()| SUCCESS);
    }
    let progress = reporter.progress();
    let mut loaded = request.load()?;
    // What a package calls its executable has to be one.
    if arguments.lib || (arguments.file.is_some() && goals.is_empty() && !loaded.has_main()) {
        return build_crate(arguments, &mut loaded, progress, reporter);
    }
    let sources = loaded.session.files_read();
    let Some(stage) = arguments.emit else {
        let destination = Destination::new(path, &sources)?;
        let executable = request.build(loaded)?;
        drop(progress);
        return write_executable(&executable, &destination).map(|()| SUCCESS);
    };
    // They would only be in a reader's way.
    loaded.has_tags = false;
    let program = loaded.program(goals, request.optimise)?;
    let text = match stage {
        Stage::Core => program.to_string(),
        Stage::Rust => executable::source(&program, &|name| loaded.session.signature(name)),
    };
    drop(progress);
    emit(&text, arguments, &sources)
}

fn build_crate(
    arguments: &Build,
    loaded: &mut Loaded,
    progress: Progress,
    reporter: Reporter,
) -> Result<Status, Failure> {
    let session = &mut loaded.session;
    progress::set("Generating Rust");
    let read = |file| std::fs::read(file).map_err(|cause| project::unreadable(file, &cause));
    let included = arguments.include.as_deref().map(read).transpose()?;
    let additions = Additions { dependencies: arguments.dependencies.clone(), included };
    let package =
        Package::new(session, loaded.module, arguments.compilation.optimises(), additions);
    drop(progress);
    let package = reporter.require(package, session)?;
    package.warnings().for_each(|warning| reporter.diagnostic(&warning, session.sources()));
    let text = match arguments.emit {
        Some(Stage::Core) => package.core().to_string(),
        Some(Stage::Rust) => package.as_one_file(),
        None => {
            let folder = arguments.output.clone().unwrap_or_else(|| package.name.clone().into());
            folder::write(&folder, &package.files())?;
            reporter.remark(&format!(
                "Wrote the crate `{}` to `{}`",
                package.name,
                folder.display()
            ));
            return Ok(SUCCESS);
        }
    };
    emit(&text, arguments, &session.files_read())
}

fn emit(text: &str, arguments: &Build, sources: &[PathBuf]) -> Result<Status, Failure> {
    match &arguments.output {
        Some(path) => Destination::new(path, sources)?.write(text.as_bytes(), Kind::Text)?,
        None => output::print(text)?,
    }
    Ok(SUCCESS)
}

/// In the current folder.
pub fn executable_name(source: &Path) -> PathBuf {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(EXE_SUFFIX);
    name.into()
}

pub fn write_executable(executable: &Executable, destination: &Destination) -> Result<(), Failure> {
    let file = executable.entry.file();
    let mut bytes = std::fs::read(file).map_err(|cause| project::unreadable(file, &cause))?;
    bytes.extend(&executable.appendix);
    Ok(destination.write(&bytes, Kind::Executable)?)
}
