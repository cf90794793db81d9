//! Everything that curryc itself says on standard error: diagnostics, and what takes long.

use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use curryc_syntax::{Diagnostic, Label, Severity, Sources};
use serde_json::{Value, json};

use super::arguments::{MessageFormat, Messages};
use super::failure::{FAILURE, Failure, Status, WRONG_USAGE};
use super::progress::{self, Progress};
use crate::native::Step;
use crate::session::Session;

#[derive(Clone, Copy)]
pub struct Reporter {
    format: MessageFormat,
    quiet: bool,
    is_silent: bool,
}

impl Reporter {
    pub fn new(messages: &Messages) -> Self {
        match messages.color {
            clap::ColorChoice::Auto => ColorChoice::Auto,
            clap::ColorChoice::Always => ColorChoice::Always,
            clap::ColorChoice::Never => ColorChoice::Never,
        }
        .write_global();
        Self { format: messages.message_format, quiet: messages.quiet, is_silent: false }
    }

    /// For work that has been reported on before.
    pub fn silent(self) -> Self {
        Self { quiet: true, is_silent: true, ..self }
    }

    pub fn diagnostic(self, diagnostic: &Diagnostic, sources: &Sources) {
        say(&self.rendered(diagnostic, sources));
    }

    fn rendered(self, diagnostic: &Diagnostic, sources: &Sources) -> String {
        match self.format {
            MessageFormat::Human => {
                let text = diagnostic.render(sources, has_colour());
                if text.contains('\n') { text + "\n" } else { text }
            }
            MessageFormat::Json => to_json(diagnostic, sources).to_string(),
        }
    }

    /// Tells apart the ways in which it may write a diagnostic.
    pub fn style(self) -> &'static str {
        match self.format {
            MessageFormat::Human if has_colour() => "coloured",
            MessageFormat::Human => "plain",
            MessageFormat::Json => "JSON",
        }
    }

    /// Shows the session's errors, and returns what it has said. Of the warnings it shows only those
    /// that change what a program means, since the others would drown its output.
    pub fn show(self, session: &mut Session) -> Vec<String> {
        let shown =
            session.take_diagnostics().into_iter().filter(|it| it.severity > Severity::Warning);
        let messages: Vec<_> = shown.map(|it| self.rendered(&it, session.sources())).collect();
        messages.iter().filter(|_| !self.is_silent).for_each(|message| say(message));
        messages
    }

    /// Like [`Self::show`], for a step that has failed if it has no result.
    pub fn require<T>(self, result: Option<T>, session: &mut Session) -> Result<T, Failure> {
        self.show(session);
        result.ok_or(Failure::Reported)
    }

    /// A diagnostic that points at no source.
    pub fn problem(self, diagnostic: &Diagnostic) {
        self.diagnostic(diagnostic, &Sources::default());
    }

    /// Shows a failure unless that has been done, and gives its status.
    pub fn failure(self, failure: Failure) -> Status {
        let (problem, status) = match failure {
            Failure::Reported => return FAILURE,
            Failure::Problem(problem) => (problem, FAILURE),
            Failure::Usage(problem) => (problem, WRONG_USAGE),
        };
        self.problem(&problem);
        status
    }

    /// A line for a person to read; editors and `--quiet` do without.
    pub fn remark(self, text: &str) {
        if self.is_talkative() {
            say(text);
        }
    }

    /// On a terminal, tells what the work is at once it has taken a while.
    pub fn progress(self) -> Progress {
        let is_wanted = self.is_talkative() && io::stderr().is_terminal();
        if is_wanted { Progress::start() } else { Progress::default() }
    }

    fn is_talkative(self) -> bool {
        !self.quiet && self.format == MessageFormat::Human
    }

    pub fn step(self, step: Step) {
        match step {
            Step::Library { name, number, of } => self.remark(&format!(
                "Building the runtime for the cache, only this once: {name} ({number} of {of})"
            )),
            Step::Waiting => self.remark("Waiting for another curryc that builds the same"),
            Step::Units { done, of } => {
                progress::set(format!("Compiling with rustc: {done} of {of} parts are done"));
            }
            Step::Program => progress::set("Compiling with rustc"),
        }
    }
}

/// Writes a line. If standard error is closed or full, there is nobody to tell.
pub fn say(text: &str) {
    progress::interrupt(|| _ = anstream::stderr().lock().write_all(format!("{text}\n").as_bytes()));
}

fn has_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let label = |label: &Label| {
        let file = sources.get(label.span.file)?;
        let (start, end) = (file.position(label.span.start), file.position(label.span.end));
        Some(json!({
            "file": file.name(),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "text": label.text,
        }))
    };
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "labels": diagnostic.labels.iter().filter_map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "rendered": diagnostic.render(sources, false),
    })
}
