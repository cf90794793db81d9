//! Collects the diagnostics of one module, and has the turns of phrase that all passes share.

pub mod equivalents;
pub mod limits;

use std::fmt::Display;

use curryc_core::Symbol;
use curryc_syntax::ast::{Ident, Pragmas, Warning};
use curryc_syntax::{Diagnostic, Span};

use crate::environment::namespace::Namespace;
use crate::limits::ERRORS;

#[derive(Default)]
pub struct Report {
    pub pragmas: Pragmas,
    /// Whether the module was written before Curry 3.
    pub is_older: bool,
    entries: Vec<Entry>,
    errors: usize,
    /// How often a similar name was searched for.
    searches: usize,
}

struct Entry {
    diagnostic: Diagnostic,
    /// A name that an import might supply.
    missing: Option<(Namespace, Symbol)>,
}

impl Report {
    pub fn new(pragmas: &Pragmas) -> Self {
        Self { pragmas: pragmas.clone(), ..Self::default() }
    }

    pub fn error(&mut self, diagnostic: Diagnostic) {
        self.error_about(None, diagnostic);
    }

    /// An error about a name that some library might export.
    pub fn error_about(&mut self, missing: Option<(Namespace, Symbol)>, diagnostic: Diagnostic) {
        if !self.is_full() {
            self.entries.push(Entry { diagnostic, missing });
        }
        self.count_error();
    }

    /// An error with "did you mean", if a candidate is close enough to the name.
    pub fn misspelt(
        &mut self,
        mut diagnostic: Diagnostic,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) {
        diagnostic.help.splice(0..0, self.suggestion(name, candidates));
        self.error(diagnostic);
    }

    /// Like [`suggestion`], but only so often: each search reads all names.
    pub fn suggestion(
        &mut self,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) -> Option<String> {
        self.searches += 1;
        (self.searches <= 4 * ERRORS).then(|| suggestion(name, candidates))?
    }

    /// Adds to the error that was reported just now.
    pub fn add_note(&mut self, note: String) {
        if self.errors <= ERRORS
            && let Some(last) = self.entries.last_mut()
        {
            last.diagnostic.notes.push(note);
        }
    }

    /// Counts an error that comes too late to be shown.
    pub fn count_error(&mut self) {
        self.errors += 1;
    }

    /// Warns, unless the module has turned off that warning.
    pub fn warn(&mut self, warning: Warning, diagnostic: Diagnostic) {
        if self.pragmas.warns(warning) {
            self.entries.push(Entry { diagnostic, missing: None });
        }
    }

    /// `what` is the role of the name, such as "the constructor".
    pub fn duplicate(&mut self, what: &str, name: Ident, other: Span) {
        let (first, second) = (other.min(name.span), other.max(name.span));
        self.error(
            Diagnostic::error(format!("{what} `{name}` is defined twice"))
                .label(second, "defined again here")
                .label(first, "first defined here")
                .help("rename or remove one of them"),
        );
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Where the errors are, but for those that are only counted.
    pub fn error_spans(&self) -> impl Iterator<Item = Span> {
        let errors = self.entries.iter().filter(|entry| entry.diagnostic.is_error());
        errors.filter_map(|entry| entry.diagnostic.span())
    }

    /// Whether further errors are only counted, so that no work need go into their wording.
    pub fn is_full(&self) -> bool {
        self.errors >= ERRORS
    }

    /// Lets the next pass run only if there was no error.
    pub fn checkpoint(&self) -> Option<()> {
        (self.errors == 0).then_some(())
    }

    /// The diagnostics in the order of the text. `exporter` finds the libraries that have a name.
    pub fn finish(
        mut self,
        mut exporter: impl FnMut(Namespace, Symbol) -> Vec<Symbol>,
    ) -> Vec<Diagnostic> {
        self.entries.sort_by_key(|entry| entry.diagnostic.span());
        let mut diagnostics = Vec::new();
        for Entry { mut diagnostic, missing } in self.entries {
            let modules =
                missing.map(|(namespace, name)| exporter(namespace, name)).unwrap_or_default();
            if !modules.is_empty() {
                let imports = listed(modules.iter().map(|module| format!("import {module}")), "or");
                diagnostic.help.insert(0, format!("a library has it: write {imports}"));
            } else if missing.is_some() && diagnostic.help.is_empty() {
                diagnostic.help.push("define it, or import the module that has it".to_owned());
            }
            diagnostics.push(diagnostic);
        }
        if self.errors > ERRORS {
            let more = count(self.errors - ERRORS, "more error");
            diagnostics.push(Diagnostic::error(format!("and {more}")));
        }
        diagnostics
    }
}

/// "did you mean", with the candidate that `name` is most likely a misspelling of.
pub fn suggestion(name: Symbol, candidates: impl IntoIterator<Item = Symbol>) -> Option<String> {
    const LONGEST_NAME: usize = 100;
    let length = name.chars().count();
    let (lower, most) = (name.to_lowercase(), (length / 3).min(3));
    let distance = |candidate: Symbol| {
        let near = length <= LONGEST_NAME && candidate.chars().count().abs_diff(length) <= most;
        let distance = near.then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))?;
        (distance <= most && candidate != name && length > 1).then_some((distance, candidate))
    };
    let found = candidates.into_iter().filter_map(distance).min_by_key(|(distance, _)| *distance);
    found.map(|(_, candidate)| format!("did you mean `{candidate}`?"))
}

/// "no arguments", "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "`a`, `b` and `c`". A long list is cut short.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    const MOST: usize = 8;
    let mut items = items.into_iter();
    let mut words: Vec<String> =
        items.by_ref().take(MOST).map(|item| format!("`{item}`")).collect();
    match items.count() {
        0 => {}
        rest => words.push(format!("{rest} more")),
    }
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} {conjunction} {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}
