//! `curryc repl`: reads goals, definitions and commands, from a terminal or a pipe.
//!
//! Whatever fails leaves the state as it was, and only `:quit` or the end of the input ends the loop.
//! Commands that come as arguments are a script: there the first failure ends the run, with its status.

mod commands;
mod completion;
mod evaluate;
mod input;
mod interrupt;
mod settings;
mod sources;
mod unfinished;
mod workspace;

use curryc_syntax::ast;

use super::arguments;
use super::failure::{Failure, NO_VALUE, SUCCESS, Status};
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
    /// The exit status that the latest goal would have had.
    status: Status,
}

pub fn repl(
    arguments: arguments::Repl,
    commands: &[String],
    reporter: Reporter,
) -> Result<Status, Failure> {
    let file = arguments.file.clone();
    let settings = Settings::new(arguments)?;
    let workspace = Workspace::load(None, &settings, reporter)?;
    let input = Input::new();
    // After the line editor, which would take the signal for itself.
    let interrupt = Interrupt::listen()?;
    let mut repl = Repl {
        workspace,
        target: None,
        settings,
        input,
        reporter,
        interrupt,
        has_quit: false,
        status: SUCCESS,
    };
    if repl.input.is_terminal() && commands.is_empty() {
        let version = env!("CARGO_PKG_VERSION");
        reporter.remark(&format!("curryc {version}. Type a goal, or :help for the commands."));
    }
    if !commands.is_empty() {
        file.map_or(Ok(()), |file| repl.load(&file))?;
        if let Some(status) = repl.follow(commands)? {
            return Ok(status);
        }
    } else if let Some(file) = file {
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
    /// Obeys the commands of the command line. Gives a status if they end the run.
    fn follow(&mut self, commands: &[String]) -> Result<Option<Status>, Failure> {
        let mut status = SUCCESS;
        for command in commands {
            self.status = SUCCESS;
            self.obey(command)?;
            if self.status != SUCCESS {
                status = self.status;
            }
            if self.has_quit || !matches!(status, SUCCESS | NO_VALUE) {
                return Ok(Some(status));
            }
        }
        Ok(None)
    }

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
