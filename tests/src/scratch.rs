//! A temporary folder for a test to work in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Outcome, finish};

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// A new folder that holds these files, given by path and text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().expect("there is a place for temporary files"));
        for (name, text) in files {
            scratch.write(name, text);
        }
        scratch
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(self.folder()))
            .and_then(|()| fs::write(&path, contents))
            .unwrap_or_else(|error| panic!("cannot write {name}: {error}"));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name))
            .unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    /// `curryc` in this folder, with arguments that are split as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = crate::curryc();
        command.current_dir(self.folder());
        command.args(shlex::split(arguments).expect("the quotes are closed"));
        command
    }

    /// Runs [`Self::command`].
    pub fn curryc(&self, arguments: &str) -> Outcome {
        finish(&mut self.command(arguments))
    }
}
