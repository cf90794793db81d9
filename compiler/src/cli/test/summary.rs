//! The report of `curryc test`, which reads like that of `cargo test`.

use std::path::Path;
use std::time::Instant;

use clap::builder::styling::AnsiColor;
use curryc_syntax::Diagnostic;

use super::process::Verdict;
use crate::cli::failure::{FAILURE, SUCCESS, Status};
use crate::cli::output::print_styled;

pub struct Summary {
    started: Instant,
    shows_output: bool,
    /// The title of the property that is running.
    current: String,
    passed: usize,
    ignored: usize,
    filtered_out: usize,
    /// Titles, and what to say about each.
    failures: Vec<(String, String)>,
}

impl Summary {
    pub fn new(shows_output: bool) -> Self {
        let (current, passed, ignored, filtered_out, failures) = Default::default();
        Self {
            started: Instant::now(),
            shows_output,
            current,
            passed,
            ignored,
            filtered_out,
            failures,
        }
    }

    pub fn start_module(
        &mut self,
        file: &Path,
        chosen: usize,
        all: usize,
    ) -> Result<(), Diagnostic> {
        self.filtered_out += all - chosen;
        let file = file.display();
        print_styled(&match (chosen, all) {
            (_, 0) => format!("\nno properties in {file}\n"),
            (1, _) => format!("\nrunning 1 property in {file}\n"),
            _ => format!("\nrunning {chosen} properties in {file}\n"),
        })
    }

    /// Counts a module with errors as one failure.
    pub fn refused(&mut self, file: &Path) -> Result<(), Diagnostic> {
        self.start(&file.display().to_string())?;
        let details = "the module has errors, shown above".to_owned();
        self.record(Verdict::Failed { details, output: String::new() })
    }

    pub fn start(&mut self, title: &str) -> Result<(), Diagnostic> {
        self.current = title.to_owned();
        print_styled(&format!("test {title} ... "))
    }

    pub fn record(&mut self, verdict: Verdict) -> Result<(), Diagnostic> {
        print_styled(&match verdict {
            Verdict::Passed { tests, is_exhausted, details, output } => {
                self.passed += 1;
                let count = match tests {
                    _ if is_exhausted => {
                        format!(" (gave up after {tests}: few arguments meet its condition)")
                    }
                    0 | 1 => String::new(),
                    _ => format!(" ({tests} tests)"),
                };
                let output = if self.shows_output { &output } else { "" };
                format!("{}{count}\n{}{}", ok(), indented(&details), indented(output))
            }
            Verdict::Failed { details, output } => {
                let heading = if output.is_empty() { "" } else { "output:\n" };
                let text = format!("{}\n{heading}{}", details.trim_end(), indented(&output));
                self.failures.push((std::mem::take(&mut self.current), text));
                format!("{}\n", failed())
            }
            Verdict::Ignored(reason) => {
                self.ignored += 1;
                format!("{}, {reason}\n", painted("ignored", AnsiColor::Yellow))
            }
        })
    }

    pub fn finish(self) -> Result<Status, Diagnostic> {
        let Self { passed, ignored, filtered_out, failures, .. } = &self;
        let mut text = String::new();
        if !failures.is_empty() {
            text += "\nfailures:\n";
            text.extend(
                failures.iter().map(|(title, details)| format!("\n---- {title} ----\n{details}")),
            );
            text += "\nfailures:\n";
            text.extend(failures.iter().map(|(title, _)| indented(title)));
        }
        let (result, status) =
            if failures.is_empty() { (ok(), SUCCESS) } else { (failed(), FAILURE) };
        print_styled(&format!(
            "{text}\ntest result: {result}. {passed} passed; {} failed; {ignored} ignored; \
             {filtered_out} filtered out; finished in {:.2}s\n",
            failures.len(),
            self.started.elapsed().as_secs_f64()
        ))?;
        Ok(status)
    }
}

fn ok() -> String {
    painted("ok", AnsiColor::Green)
}

fn failed() -> String {
    painted("FAILED", AnsiColor::Red)
}

fn painted(word: &str, colour: AnsiColor) -> String {
    let style = colour.on_default();
    format!("{style}{word}{style:#}")
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}
