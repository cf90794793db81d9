//! `curryc repl`: reads goals, definitions and commands, from a terminal or a pipe.
//!
//! Whatever fails leaves the state as it was, and only `:quit` or the end of the input ends the loop.

mod commands;
mod completion;
mod describe;
mod evaluate;
mod input;
mod settings;
mod workspace;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use curryc_syntax::{Diagnostic, ast};

use super::arguments;
use super::report::Reporter;
use super::{Failure, SUCCESS, Status};
use input::Input;
use settings::Settings;
use workspace::Workspace;

struct Repl {
    workspace: Workspace,
    /// What `:reload` and `:edit` mean: the last thing to be loaded, even if it had errors.
    target: Option<Target>,
    settings: Settings,
    input: Input,
    reporter: Reporter,
    /// Set by Ctrl-C.
    interrupted: Arc<AtomicBool>,
    has_quit: bool,
}

#[derive(Clone)]
enum Target {
    /// Absolute, so that it outlasts `:cd`.
    File(PathBuf),
    Bundled(&'static str),
}

pub fn repl(arguments: arguments::Repl, reporter: Reporter) -> Result<Status, Failure> {
    let file = arguments.file.clone();
    let settings = Settings::new(arguments)?;
    let interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, interrupted.clone())
        .map_err(|cause| Diagnostic::error(format!("cannot listen for Ctrl-C: {cause}")))?;
    let workspace = Workspace::load(None, &settings.import_folders, reporter)?;
    let input = Input::new();
    let mut repl =
        Repl { workspace, target: None, settings, input, reporter, interrupted, has_quit: false };
    if repl.input.is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        reporter.remark(&format!("curryc {version}. Type a goal, or :help for the commands."));
    }
    if let Some(file) = file {
        repl.attempt(|repl| repl.load(&file));
    }
    while !repl.has_quit {
        repl.input.offer(|| repl.workspace.vocabulary());
        let Some(entry) = repl.input.entry(&repl.workspace.prompt())? else { break };
        repl.attempt(|repl| repl.obey(&entry));
    }
    Ok(SUCCESS)
}

impl Repl {
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Failure>) {
        self.interrupted.store(false, Ordering::Relaxed);
        let outcome = work(self);
        if self.interrupted.load(Ordering::Relaxed) {
            self.reporter.remark("Interrupted.");
        } else if let Err(failure) = outcome {
            failure.report(self.reporter);
        }
    }

    fn obey(&mut self, entry: &str) -> Result<(), Failure> {
        if self.settings.echo {
            super::output::print(&format!("{}{entry}\n", self.workspace.prompt()))?;
        }
        if entry.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("--")) {
            return Ok(());
        }
        if let Some(command) = entry.trim().strip_prefix(':') {
            return self.command(command);
        }
        match self.workspace.parse(entry, curryc_syntax::parse_entry)? {
            ast::Entry::Goal(goal) => self.evaluate(entry, goal),
            ast::Entry::Declarations(imports, declarations) => {
                self.workspace.declare(entry, imports, declarations)
            }
        }
    }
}
