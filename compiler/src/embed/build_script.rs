//! The helper for `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use curryc_syntax::Diagnostic;

use super::library::Library;
use super::writer::format;
use super::{inline, names};
use crate::session::{Session, on_large_stack};

/// Compiles a Curry file from a build script, for `curry_lang::include_built!` to include.
///
/// The result is what `include_curry!` gives, but Curry is compiled again only when one of its files
/// has changed. Errors fail the build, and warnings are shown by Cargo.
///
/// ```no_run
/// // In `main` of build.rs. The crate then says `curry_lang::include_built!("splits");`.
/// curryc::build("src/Splits.curry");
/// ```
#[expect(clippy::print_stdout, reason = "Cargo reads it")]
pub fn build(file: impl AsRef<Path>) {
    let file = file.as_ref();
    let instructions = on_large_stack(|| {
        let mut session = Session::new(
            env::var_os("CARGO_MANIFEST_DIR").into_iter().map(PathBuf::from).collect(),
        );
        if let Some(Err(problem)) =
            generate(&mut session, file).map(|(name, rust)| write(&name, &rust))
        {
            session.frontend.diagnostics.push(problem);
        }
        let mut lines = Vec::new();
        for diagnostic in session.take_diagnostics() {
            let level = if diagnostic.is_error() { "error" } else { "warning" };
            let rendered = diagnostic.render(session.sources(), false);
            let rendered = rendered
                .strip_prefix(level)
                .map_or(&*rendered, |rest| rest.trim_start_matches(": "));
            lines.extend(rendered.lines().map(|line| format!("{level}={line}")));
        }
        for read in session.files_read() {
            // A line break would end the instruction; the folder above stands for such a file.
            let mut watched =
                read.ancestors().map(Path::to_string_lossy).filter(|path| !path.contains('\n'));
            lines.extend(watched.next().map(|path| format!("rerun-if-changed={path}")));
        }
        lines
    });
    instructions.iter().for_each(|instruction| println!("cargo::{instruction}"));
}

/// The name of the file to write, and its text.
fn generate(session: &mut Session, file: &Path) -> Option<(String, String)> {
    let module = session.load_file(file)?.interface.name;
    let setting = inline::setting(session, module);
    let library = Library::new(session, module, &setting)?;
    session.frontend.diagnostics.extend(library.warnings());
    let rust = format(library.interface.clone()) + &library.inline_program(&setting);
    Some((format!("{}.rs", names::crate_name(&module)), rust))
}

fn write(name: &str, rust: &str) -> Result<(), Diagnostic> {
    let folder = env::var_os("OUT_DIR")
        .ok_or_else(|| Diagnostic::error("`OUT_DIR` is not set, so this is no build script"))?;
    let path = Path::new(&folder).join(name);
    fs::write(&path, rust)
        .map_err(|cause| Diagnostic::error(format!("cannot write `{}`: {cause}", path.display())))
}
