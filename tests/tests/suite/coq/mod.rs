//! `curryc coq`. The tests that run Coq are ignored unless they are asked for.

mod checking;
mod goals;
mod output;
mod proofs;

use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;

use curryc_tests::{Outcome, Scratch, finish, repository};

/// A folder that `curryc coq` has written to.
struct Project {
    scratch: Scratch,
    /// The name of the model's file, without `.v`.
    module: String,
    outcome: Outcome,
}

impl Project {
    fn of(file: &Path) -> Self {
        Self::importing(file, file.parent().unwrap())
    }

    fn importing(file: &Path, folder: &Path) -> Self {
        let scratch = Scratch::with(&[]);
        let outcome = finish(scratch.command("coq -q -o .").arg(file).arg("-I").arg(folder));
        let listing = std::fs::read_to_string(scratch.path("_CoqProject")).unwrap_or_default();
        let last = listing.lines().last().and_then(|line| line.strip_prefix("Model/"));
        let module = last.unwrap_or_default().trim_end_matches(".v").to_owned();
        Self { scratch, module, outcome }
    }

    fn of_sample(name: &str) -> Self {
        let project = Self::of(&repository().join("tests/coq").join(name));
        project.outcome.clone().success();
        project
    }

    fn model(&self) -> String {
        self.scratch.read(&format!("Model/{}.v", self.module))
    }

    /// Has Coq check the model, which must give neither an error nor a warning.
    fn check(&self) -> Result<(), String> {
        let module = &self.module;
        for file in [format!("Model/{module}_imports.v"), format!("Model/{module}.v")] {
            let outcome = self.coqc(&file);
            if outcome.status != Some(0) || !outcome.stderr.is_empty() {
                return Err(outcome.to_string());
            }
        }
        Ok(())
    }

    /// Checks a file of the user's against the checked model.
    fn prove(&self, text: &str) -> Outcome {
        self.scratch.write("Proofs.v", text);
        self.coqc("Proofs.v")
    }

    fn coqc(&self, file: &str) -> Outcome {
        let mut command = Command::new("coqc");
        command.current_dir(self.scratch.folder()).arg("-Q").arg(library()).arg("Curry.Library");
        finish(command.args(["-Q", "Model", "Curry.Model", file]))
    }
}

/// The Coq library, which is compiled once for all tests.
fn library() -> &'static Path {
    static LIBRARY: OnceLock<std::path::PathBuf> = OnceLock::new();
    LIBRARY.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("coq");
        let example = repository().join("examples/proofs/Laws.curry");
        finish(curryc_tests::curryc().args(["coq", "-o"]).arg(&folder).arg(example)).success();
        let listing = std::fs::read_to_string(folder.join("_CoqProject")).unwrap();
        for file in listing.lines().filter(|line| line.starts_with("Library/")) {
            let mut coqc = Command::new("coqc");
            finish(coqc.current_dir(&folder).args(["-Q", ".", "Curry", file])).success();
        }
        folder.join("Library")
    })
}

/// The Curry files directly inside a folder of the repository.
fn programs_in(folder: &str) -> Vec<std::path::PathBuf> {
    let entries = std::fs::read_dir(repository().join(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "curry" || it == "lcurry"));
    files.sort();
    files
}
