//! The commands that start with a colon.

use std::path::{Path, PathBuf};
use std::process;

use curryc_core::Symbol;
use curryc_syntax::Diagnostic;

use super::workspace::{Target, Workspace};
use super::{Repl, sources};
use crate::cli::failure::Failure;
use crate::cli::output::{Destination, print};
use crate::cli::{build, engine};
use crate::{bundled, describe, project};

pub struct Command {
    pub name: &'static str,
    pub argument: Argument,
    purpose: &'static str,
    run: fn(&mut Repl, &str) -> Result<(), Failure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    None,
    File,
    Folder,
    Module,
    Name,
    Goal,
    Option,
    Words,
}

/// An abbreviation means the first command that starts with it.
#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command { name: "load", argument: Argument::File, purpose: "load a file or a module, in place of all else", run: Repl::load_named },
    Command { name: "reload", argument: Argument::None, purpose: "load it again, and keep imports and definitions", run: Repl::reload },
    Command { name: "add", argument: Argument::Module, purpose: "import more modules", run: Repl::add },
    Command { name: "type", argument: Argument::Goal, purpose: "show a type", run: Repl::show_type },
    Command { name: "info", argument: Argument::Name, purpose: "show the declaration of a name, and its documentation", run: Repl::info },
    Command { name: "browse", argument: Argument::Module, purpose: "list what a module exports, or all of the loaded one", run: Repl::browse },
    Command { name: "cd", argument: Argument::Folder, purpose: "change the current folder", run: Repl::change_folder },
    Command { name: "edit", argument: Argument::File, purpose: "open the loaded file in $VISUAL or $EDITOR, then reload", run: Repl::edit },
    Command { name: "eval", argument: Argument::Goal, purpose: "the same as the goal alone", run: Repl::eval },
    Command { name: "set", argument: Argument::Option, purpose: "change an option; alone, list them", run: Repl::set },
    Command { name: "save", argument: Argument::Goal, purpose: "build an executable of the goal, or of `main`", run: Repl::save },
    Command { name: "main", argument: Argument::Words, purpose: "run `main`, with these for `getArgs`", run: Repl::main },
    Command { name: "show", argument: Argument::Module, purpose: "show the source of a module, or of the loaded one", run: Repl::show },
    Command { name: "source", argument: Argument::Name, purpose: "show the source of an operation or a type", run: Repl::source },
    Command { name: "interface", argument: Argument::Module, purpose: "list what a module exports, or the loaded one", run: Repl::interface },
    Command { name: "modules", argument: Argument::None, purpose: "list the modules that are loaded", run: Repl::modules },
    Command { name: "help", argument: Argument::None, purpose: "show this text", run: Repl::help },
    Command { name: "quit", argument: Argument::None, purpose: "leave; so does Ctrl-D", run: Repl::quit },
];

const OTHER_INPUT: &str = "\
  :!COMMAND         run a command of the shell
  :{  ...  :}       enter the lines between them as one

Anything else is a goal, such as `xs ++ [3] =:= [1,2,3] where xs free`,
or a definition, such as `let double x = x + x`, `data Side = L | R` or `import Data.List`.
Commands may be cut short, like `:l` and `:t`. Ctrl-C stops a goal.
";

pub fn find(abbreviation: &str) -> Option<&'static Command> {
    COMMANDS
        .iter()
        .find(|command| !abbreviation.is_empty() && command.name.starts_with(abbreviation))
}

impl Repl {
    /// `line` is what follows the colon.
    pub fn command(&mut self, line: &str) -> Result<(), Failure> {
        if let Some(line) = line.strip_prefix('!') {
            let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
            return wait_for(process::Command::new(shell).args([flag, line]));
        }
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let command = find(if word == "?" { "help" } else { word }).ok_or_else(|| {
            Diagnostic::error(format!("there is no command `:{word}`")).help("`:help` lists them")
        })?;
        if command.argument == Argument::None && !argument.is_empty() {
            return Err(Diagnostic::error(format!("`:{}` takes no argument", command.name)).into());
        }
        (command.run)(self, argument.trim())
    }

    pub fn load(&mut self, name: &Path) -> Result<(), Failure> {
        let target = self.find_target(name)?;
        self.target = Some(target);
        self.workspace = self.load_target()?;
        Ok(())
    }

    fn load_named(&mut self, name: &str) -> Result<(), Failure> {
        self.load(&path(required(name, "`:load` needs a file or a module")?))
    }

    fn reload(&mut self, _: &str) -> Result<(), Failure> {
        let fresh = self.load_target()?;
        for text in std::mem::replace(&mut self.workspace, fresh).history {
            if self.workspace.enter(&text).is_err() {
                self.reporter.problem(&Diagnostic::warning(format!("`{text}` is dropped")));
            }
        }
        Ok(())
    }

    fn load_target(&self) -> Result<Workspace, Failure> {
        Workspace::load(self.target.as_ref(), &self.settings, self.reporter)
    }

    fn find_target(&self, name: &Path) -> Result<Target, Diagnostic> {
        let module = name.to_string_lossy();
        let folders = [vec![PathBuf::new()], self.workspace.folders()].concat();
        let file = Some(project::complete_extension(name)).filter(|it| it.exists() && !it.is_dir());
        // A file without the extension may be the executable that `:save` made of the module.
        (file.clone().filter(|file| project::is_curry_file(file)))
            .or_else(|| project::find_module(&folders, &module))
            .or(file)
            .map(|file| Target::File(project::absolute(&file)))
            .or_else(|| Some(Target::Bundled(bundled::find(&module)?.name)))
            .ok_or_else(|| Diagnostic::error(format!("there is no file or module `{module}`")))
    }

    fn add(&mut self, modules: &str) -> Result<(), Failure> {
        let mut modules = required(modules, "`:add` needs a module")?.split_whitespace();
        modules.try_for_each(|module| {
            let module = module.trim_end_matches(".curry").trim_end_matches(".lcurry");
            self.workspace.enter(&format!("import {}", module.replace('/', ".")))
        })
    }

    fn show_type(&mut self, text: &str) -> Result<(), Failure> {
        let goal = self
            .workspace
            .parse(required(text, "`:type` needs an expression")?, curryc_syntax::parse_goal)?;
        let scheme = self.workspace.type_of(text, goal)?;
        Ok(print(&format!("{text} :: {scheme}\n"))?)
    }

    fn info(&mut self, names: &str) -> Result<(), Failure> {
        for name in required(names, "`:info` needs a name")?.split_whitespace() {
            if let Some(definition) = self.workspace.definition(name).map(str::to_owned) {
                self.show_type(name)?;
                print(&format!("{definition}\n"))?;
            } else {
                print(&describe::name(self.workspace.environment(), self.workspace.scope, name)?)?;
            }
        }
        Ok(())
    }

    fn browse(&mut self, module: &str) -> Result<(), Failure> {
        let (is_whole, module) = (module.is_empty(), self.module_named(module)?);
        Ok(print(&describe::module(self.workspace.environment(), module, is_whole))?)
    }

    fn interface(&mut self, module: &str) -> Result<(), Failure> {
        let module = self.module_named(module)?;
        Ok(print(&describe::module(self.workspace.environment(), module, false))?)
    }

    fn show(&mut self, module: &str) -> Result<(), Failure> {
        let (module, workspace) = (self.module_named(module)?, &self.workspace);
        Ok(print(&sources::module(workspace.environment(), workspace.sources(), module)?)?)
    }

    fn source(&mut self, names: &str) -> Result<(), Failure> {
        let workspace = &self.workspace;
        for name in required(names, "`:source` needs a name")?.split_whitespace() {
            print(&match workspace.definition(name) {
                Some(definition) => format!("{definition}\n"),
                None => sources::definition(
                    workspace.environment(),
                    workspace.sources(),
                    workspace.scope,
                    name,
                )?,
            })?;
        }
        Ok(())
    }

    fn modules(&mut self, _: &str) -> Result<(), Failure> {
        Ok(print(&sources::modules(self.workspace.environment()))?)
    }

    /// Without a name, the loaded one.
    fn module_named(&mut self, name: &str) -> Result<Symbol, Failure> {
        if name.is_empty() {
            Ok(self.workspace.module)
        } else {
            self.workspace.require_module(name)
        }
    }

    fn main(&mut self, words: &str) -> Result<(), Failure> {
        if words.is_empty() {
            return self.eval("main");
        }
        let changed = self.settings.changed(&format!("args {words}"))?;
        let usual = std::mem::replace(&mut self.settings, changed);
        let outcome = self.eval("main");
        self.settings = usual;
        outcome
    }

    fn change_folder(&mut self, folder: &str) -> Result<(), Failure> {
        let folder = path(if folder.is_empty() { "~" } else { folder });
        self.workspace.change_folder(&folder).map_err(|cause| {
            Diagnostic::error(format!("cannot change to `{}`: {cause}", folder.display())).into()
        })
    }

    fn edit(&mut self, name: &str) -> Result<(), Failure> {
        let target =
            if name.is_empty() { self.target.clone() } else { self.find_target(&path(name)).ok() };
        let file = match target {
            Some(Target::File(file)) => file,
            None if !name.is_empty() => project::absolute(&path(name)),
            _ => {
                return Err(Diagnostic::error("there is no file to edit")
                    .help("`:load` one")
                    .into());
            }
        };
        let chosen = ["VISUAL", "EDITOR"]
            .iter()
            .find_map(|it| std::env::var(it).ok().filter(|it| !it.is_empty()));
        let words =
            shlex::split(chosen.as_deref().unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }));
        let Some([editor, flags @ ..]) = words.as_deref() else {
            return Err(Diagnostic::error("VISUAL or EDITOR does not name a command").into());
        };
        wait_for(process::Command::new(editor).args(flags).arg(file))?;
        self.reload("")
    }

    fn eval(&mut self, text: &str) -> Result<(), Failure> {
        let goal = self
            .workspace
            .parse(required(text, "`:eval` needs a goal")?, curryc_syntax::parse_goal)?;
        self.evaluate(text, goal)
    }

    fn set(&mut self, options: &str) -> Result<(), Failure> {
        if options.is_empty() {
            return Ok(print(&self.settings.listing())?);
        }
        let changed = self.settings.changed(options)?;
        if changed.import_folders != self.settings.import_folders {
            self.workspace.set_import_folders(&changed.import_folders);
        }
        self.settings = changed;
        Ok(())
    }

    fn save(&mut self, text: &str) -> Result<(), Failure> {
        let text = if text.is_empty() { "main" } else { text };
        let goal = self.workspace.parse(text, curryc_syntax::parse_goal)?;
        let goal = self.workspace.goal(text, goal, &self.settings)?;
        let program = self.workspace.program(&goal, self.settings.optimise, None)?;
        let name = build::executable_name(Path::new(&format!("{}.curry", self.workspace.module)));
        let destination = Destination::new(&name, &self.workspace.files_read())?;
        let mut executable = engine::compile(&program, self.reporter)?;
        executable.appendix = self.workspace.appendix(&goal, self.settings.optimise);
        build::write_executable(&executable, &destination)?;
        self.reporter.remark(&format!("Saved the executable `{}`", name.display()));
        Ok(())
    }

    fn help(&mut self, _: &str) -> Result<(), Failure> {
        let lines = COMMANDS.iter().map(|Command { name, argument, purpose, .. }| {
            let argument = match argument {
                Argument::None => "",
                Argument::File => "FILE",
                Argument::Folder => "FOLDER",
                Argument::Module => "MODULE",
                Argument::Name => "NAME",
                Argument::Goal => "GOAL",
                Argument::Option => "OPTION",
                Argument::Words => "WORD...",
            };
            format!("  {:17} {purpose}\n", format!(":{name} {argument}"))
        });
        Ok(print(&format!("Commands:\n{}{OTHER_INPUT}", lines.collect::<String>()))?)
    }

    fn quit(&mut self, _: &str) -> Result<(), Failure> {
        self.has_quit = true;
        Ok(())
    }
}

fn required<'a>(argument: &'a str, complaint: &str) -> Result<&'a str, Diagnostic> {
    if argument.is_empty() { Err(Diagnostic::error(complaint)) } else { Ok(argument) }
}

/// A path may hold spaces as it is, or be quoted or escaped as for a shell. `~` is the home folder.
fn path(argument: &str) -> PathBuf {
    let path = match shlex::split(argument).as_deref() {
        Some([unquoted]) if !cfg!(windows) && !Path::new(argument).exists() => {
            PathBuf::from(unquoted)
        }
        _ => PathBuf::from(argument),
    };
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(within), Some(home)) => home.join(within),
        _ => path,
    }
}

fn wait_for(command: &mut process::Command) -> Result<(), Failure> {
    command.status().map_err(|cause| engine::cannot_start(command, &cause))?;
    Ok(())
}
