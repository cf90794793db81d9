//! Checks the modules of `lib/` once, for `src/bundled.rs`, so that no program pays for it.
//!
//! A module that an earlier run has checked is kept if neither it, its imports nor this script, which
//! holds the front end, have changed.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs, io};

use curryc_core::Symbol;
use curryc_frontend::{Frontend, Module, Provider, Source};

use crate::digest::Digest;
use crate::files_below;

struct Library(BTreeMap<Symbol, LibraryFile>);

struct LibraryFile {
    path: PathBuf,
    source: Vec<u8>,
    /// Named after all that the checked module depends on, but for its imports.
    checked: PathBuf,
}

pub fn write(folder: &Path, out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let store = out.join("checked");
    let library = Library::read(folder, &store)?;
    let names = library.known_modules();
    let mut frontend = Frontend::new(library);
    let modules: Option<Vec<_>> = names.iter().map(|&name| frontend.load(name)).collect();
    let Some(modules) = modules else {
        for error in frontend.diagnostics.iter().filter(|it| it.is_error()) {
            eprintln!("{}\n", error.render(&frontend.sources, false));
        }
        return Err(io::Error::other(format!("a module in {} has errors", folder.display())));
    };

    let _ = fs::remove_dir_all(&store);
    fs::create_dir_all(&store)?;
    let mut rust = String::from("[\n");
    for ((name, file), module) in frontend.provider.0.iter().zip(modules) {
        fs::write(&file.checked, module.to_bytes())?;
        let (path, checked) = (file.path.to_string_lossy(), file.checked.to_string_lossy());
        let _ = writeln!(
            rust,
            "Bundled::new({:?}, include_bytes!({path:?}), include_bytes!({checked:?})),",
            name.as_str()
        );
    }
    let count = names.len();
    fs::write(out.join("bundled.rs"), format!("static MODULES: [Bundled; {count}] = {rust}];\n"))
}

impl Library {
    fn read(folder: &Path, store: &Path) -> io::Result<Self> {
        let script = format!("{:?}", fs::metadata(env::current_exe()?)?.modified()?);
        let mut files = BTreeMap::new();
        for path in files_below(folder)? {
            let within = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy();
            if let Some(name) = within.strip_suffix(".curry") {
                let name = name.replace(['/', '\\'], ".");
                // The modules that only keep an older name alive have a folder of their own.
                let name = Symbol::from(name.strip_prefix("older.").unwrap_or(&name));
                let source = fs::read(&path)?;
                let checked =
                    store.join(format!("{name}-{}", Digest::of([script.as_bytes(), &source])));
                files.insert(name, LibraryFile { path, source, checked });
            }
        }
        Ok(Self(files))
    }
}

impl Provider for Library {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        Module::from_bytes(&fs::read(&self.0.get(&module)?.checked).ok()?).map(Arc::new)
    }

    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String> {
        let name = format!("{}.curry", module.replace('.', "/"));
        Ok(self.0.get(&module).map(|file| Source {
            name,
            bytes: file.source.clone(),
            bundled: true,
        }))
    }

    fn known_modules(&self) -> Vec<Symbol> {
        self.0.keys().copied().collect()
    }

    fn searched(&self, _: Symbol) -> Option<String> {
        None
    }
}
