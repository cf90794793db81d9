//! Runs a goal that was typed at the prompt.
//!
//! On a terminal a goal gets a process of its own, which Ctrl-C ends whatever it is doing. In a script
//! it runs in ours, so that it can read the lines after it without swallowing the rest.

use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use curry_runtime::{Console, Handover, Incident, Options};
use curryc_core::Program;
use curryc_syntax::ast;
use tempfile::NamedTempFile;
use wait_timeout::ChildExt;

use super::Repl;
use super::input::Input;
use crate::cli::engine::{self, Invocation, Runnable};
use crate::cli::failure::{FAILURE, Failure, SUCCESS, Status};
use crate::cli::{explain, output, report};

/// How long Ctrl-C may go unnoticed while a child runs.
const PATIENCE: Duration = Duration::from_millis(50);

/// Decides after each value whether the user wants another.
struct Dialogue<'a> {
    input: &'a mut Input,
    asks: bool,
}

impl Repl {
    pub fn evaluate(&mut self, text: &str, goal: ast::Goal) -> Result<(), Failure> {
        let (goal, optimise) =
            (self.workspace.goal(text, goal, &self.settings)?, self.settings.optimise);
        let is_action = goal.checked.ty.as_prelude("IO").is_some();
        let mut flags = self.settings.flags(is_action);
        let options = Options { cancel: Some(self.interrupt.token()), ..engine::options(&flags)? };
        let detail = self.settings.debugging.detail(&options);
        let program = self.workspace.program(&goal, optimise, detail.as_ref())?;
        let incident = tempfile::Builder::new()
            .prefix("curryc-")
            .tempfile()
            .map(NamedTempFile::into_temp_path);
        flags.extend(incident.iter().map(|file| Handover::File(file.to_path_buf()).flag()));
        let invocation = Invocation {
            flags,
            name: self.workspace.module.to_string(),
            arguments: self.settings.arguments.clone(),
        };
        let asks = self.settings.interactive && !is_action && !self.settings.draws();
        let elapsed = if self.settings.compile || self.input.is_terminal() && !asks {
            self.run_apart(&program, &invocation, asks)?
        } else {
            self.run_here(&program, &invocation, asks)?
        };
        if let Some(incident) =
            incident.and_then(std::fs::read).ok().as_deref().and_then(Incident::parse)
        {
            let program = |detail: &_| self.workspace.program(&goal, optimise, Some(detail)).ok();
            report::say(explain::account(&incident, &options, program).trim_end());
        }
        if is_action {
            self.input.finish_line();
        }
        if self.settings.time {
            report::say(&format!("Time: {:.3} s", elapsed.as_secs_f64()));
        }
        Ok(())
    }

    fn run_here(
        &mut self,
        program: &Program,
        invocation: &Invocation,
        asks: bool,
    ) -> Result<Duration, Failure> {
        let options = Options { cancel: Some(self.interrupt.token()), ..invocation.options()? };
        let mut dialogue = Dialogue { input: &mut self.input, asks };
        let mut wants_more = || dialogue.wants_more();
        let console = Console { wants_more: asks.then_some(&mut wants_more), owns_process: false };
        let started = Instant::now();
        self.status = engine::interpret(program, &options, console);
        Ok(started.elapsed())
    }

    fn run_apart(
        &mut self,
        program: &Program,
        invocation: &Invocation,
        asks: bool,
    ) -> Result<Duration, Failure> {
        let runnable = Runnable::new(program, self.settings.compile, self.reporter)?;
        let mut command = runnable.command(invocation);
        if asks {
            command.stdout(Stdio::piped());
        }
        let started = Instant::now();
        let mut child = command.spawn().map_err(|cause| engine::cannot_start(&command, &cause))?;
        let is_wanted = child.stdout.take().map_or(Ok(true), |values| self.relay(values));
        self.status = self.wait_or_stop(&mut child, matches!(is_wanted, Ok(true)));
        is_wanted.map(|_| started.elapsed())
    }

    /// Prints a child's values for as long as the user wants them, and tells whether that was to the end.
    fn relay(&mut self, values: ChildStdout) -> Result<bool, Failure> {
        let (sender, lines) = mpsc::sync_channel(0);
        std::thread::spawn(move || {
            BufReader::new(values)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        let mut dialogue = Dialogue { input: &mut self.input, asks: true };
        while !self.interrupt.token().is_cancelled() {
            match lines.recv_timeout(PATIENCE) {
                Ok(line) => output::print(&format!("{line}\n"))?,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Ok(true),
            }
            if !dialogue.wants_more() {
                break;
            }
        }
        Ok(false)
    }

    fn wait_or_stop(&self, child: &mut Child, is_wanted: bool) -> Status {
        while is_wanted && !self.interrupt.token().is_cancelled() {
            if let Some(ended) = child.wait_timeout(PATIENCE).transpose() {
                return ended.ok().and_then(|it| it.code()?.try_into().ok()).unwrap_or(FAILURE);
            }
        }
        // These fail only if it has ended already.
        let _ = child.kill();
        let _ = child.wait();
        if is_wanted { FAILURE } else { SUCCESS }
    }
}

impl Dialogue<'_> {
    fn wants_more(&mut self) -> bool {
        while self.asks {
            let Some(answer) = self.input.answer("More values? [Y(es)/n(o)/a(ll)] ") else {
                return false;
            };
            match answer.trim().to_lowercase().as_str() {
                "" | "y" | "yes" | ";" => break,
                "n" | "no" => return false,
                "a" | "all" => self.asks = false,
                _ => {}
            }
        }
        true
    }
}
