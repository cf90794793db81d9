//! The Curry libraries inside curryc: the files of `lib/`, and what the build script made of them.

use std::sync::{Arc, OnceLock};

use curryc_frontend::{Module, Source};

pub struct Bundled {
    pub name: &'static str,
    source: &'static [u8],
    encoded: &'static [u8],
    checked: OnceLock<Option<Arc<Module>>>,
}

include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

pub fn all() -> &'static [Bundled] {
    &MODULES
}

pub fn find(module: &str) -> Option<&'static Bundled> {
    MODULES.iter().find(|bundled| bundled.name == module)
}

impl Bundled {
    const fn new(name: &'static str, source: &'static [u8], encoded: &'static [u8]) -> Self {
        Self { name, source, encoded, checked: OnceLock::new() }
    }

    pub fn checked(&self) -> Option<Arc<Module>> {
        self.checked.get_or_init(|| Module::from_bytes(self.encoded).map(Arc::new)).clone()
    }

    /// What messages call its source.
    pub fn file_name(&self) -> String {
        format!("{}.curry", self.name.replace('.', "/"))
    }

    pub fn source(&self) -> Source {
        Source { name: self.file_name(), bytes: self.source.to_vec(), bundled: true }
    }
}
