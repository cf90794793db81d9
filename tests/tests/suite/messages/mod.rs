//! The errors and warnings of the front end. Each snapshot shows programs, and what is said of each.

/// Like insta's, without the expression: the snapshot shows its programs already.
macro_rules! assert_snapshot {
    ($transcript:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($transcript) })
    };
}

mod classes;
mod declarations;
mod layout;
mod modules;
mod names;
mod types;

use std::sync::Arc;

use curryc::bundled;
use curryc::session::on_large_stack;
use curryc_core::Symbol;
use curryc_frontend::{Frontend, Module, Provider, Source};

/// Some modules by name, and the bundled ones.
struct Modules<'a>(&'a [(&'a str, &'a str)]);

impl Provider for Modules<'_> {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        bundled::find(&module)?.checked()
    }

    fn source(&mut self, module: Symbol) -> Result<Option<Source>, String> {
        let found = self.0.iter().find(|(name, _)| module == *name);
        Ok(found.map(|(name, text)| source(name, text)))
    }

    fn known_modules(&self) -> Vec<Symbol> {
        let bundled = bundled::all().iter().map(|module| module.name);
        self.0.iter().map(|(name, _)| *name).chain(bundled).map(Symbol::from).collect()
    }

    fn searched(&self, _: Symbol) -> Option<String> {
        None
    }
}

fn source(module: &str, text: &str) -> Source {
    Source { name: format!("{module}.curry"), bytes: text.into(), bundled: false }
}

/// Each program and its messages. It may import `modules`.
fn transcript(programs: &[&str], modules: &[(&str, &str)], is_accepted: bool) -> String {
    let entries = programs.iter().map(|program| {
        on_large_stack(|| {
            let mut frontend = Frontend::new(Modules(modules));
            let module = frontend.load_source(source("Test", program));
            let messages =
                frontend.diagnostics.iter().map(|it| it.render(&frontend.sources, false));
            let entry = format!("{program}\n\n{}\n", messages.collect::<Vec<_>>().join("\n"));
            assert!(module.is_some() == is_accepted && !frontend.diagnostics.is_empty(), "{entry}");
            entry
        })
    });
    entries.collect::<Vec<_>>().join(&format!("{}\n", "=".repeat(80)))
}

fn errors(programs: &[&str]) -> String {
    transcript(programs, &[], false)
}

fn warnings(programs: &[&str]) -> String {
    transcript(programs, &[], true)
}
