//! `curryc repl`: reads goals, definitions and commands, from a terminal or a pipe.
//!
//! Whatever fails leaves the state as it was, and only `:quit` or the end of the input ends the loop.

mod commands;
mod completion;
mod describe;
mod evaluate;
mod input;
mod interrupt;
mod settings;
mod unfinished;
mod words;
mod workspace;

use curryc_syntax::ast;

use super::arguments;
use super::failure::{Failure, SUCCESS, Status};
use super::report::Reporter;
use input::Input;
use interrupt::Interrupt;
use settings::Settings;
use workspace::{Target, Workspace};

struct Repl {
    workspace: Workspace,
    /// What `:reload` and `:edit` mean: the last thing to be loaded, even if it had errors.
    target: Option<Target>,
    settings: Settings,
    input: Input,
    reporter: Reporter,
    interrupt: Interrupt,
    has_quit: bool,
}

pub fn repl(arguments: arguments::Repl, reporter: Reporter) -> Result<Status, Failure> {
    let file = arguments.file.clone();
    let settings = Settings::new(arguments)?;
    let workspace = Workspace::load(None, &settings.import_folders, reporter)?;
    let input = Input::new();
    // After the line editor, which would take the signal for itself.
    let interrupt = Interrupt::listen()?;
    let mut repl =
        Repl { workspace, target: None, settings, input, reporter, interrupt, has_quit: false };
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
        self.interrupt.renew();
        let outcome = work(self);
        if self.interrupt.token().is_cancelled() {
            self.reporter.remark("Interrupted.");
        } else if let Err(failure) = outcome {
            self.reporter.failure(failure);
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
