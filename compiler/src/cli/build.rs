//! `curryc build`

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

use curryc_core::Program;

use super::arguments::{Build, Stage};
use super::failure::{Failure, SUCCESS, Status};
use super::loaded::Loaded;
use super::output::{self, Destination, Kind};
use super::report::Reporter;
use super::{engine, folder};
use crate::embed::package::Package;
use crate::project;

pub fn build(arguments: &Build, reporter: Reporter) -> Result<Status, Failure> {
    let mut loaded = Loaded::new(&arguments.file, &arguments.compilation.imports, reporter)?;
    if arguments.lib || (arguments.goals.goals.is_empty() && !loaded.has_main()) {
        return build_crate(arguments, &mut loaded, reporter);
    }
    let sources = loaded.session.files_read();
    let program = loaded.program(&arguments.goals.goals, arguments.compilation.optimises())?;
    let Some(stage) = arguments.emit else {
        let path = arguments.output.clone().unwrap_or_else(|| executable_name(&arguments.file));
        write_executable(&program, &Destination::new(&path, &sources)?, reporter)?;
        return Ok(SUCCESS);
    };
    let text = match stage {
        Stage::Core => program.to_string(),
        Stage::Rust => curryc_backend::emit_executable(&program),
    };
    emit(&text, arguments, &sources)
}

fn build_crate(
    arguments: &Build,
    loaded: &mut Loaded,
    reporter: Reporter,
) -> Result<Status, Failure> {
    let session = &mut loaded.session;
    let package = Package::new(session, loaded.module, arguments.compilation.optimises());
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

pub fn write_executable(
    program: &Program,
    destination: &Destination,
    reporter: Reporter,
) -> Result<(), Failure> {
    let executable = engine::compile(program, reporter)?;
    let bytes = std::fs::read(executable.file())
        .map_err(|cause| project::unreadable(executable.file(), &cause))?;
    Ok(destination.write(&bytes, Kind::Executable)?)
}
