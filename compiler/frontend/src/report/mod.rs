//! Collects the diagnostics of one module, and has the turns of phrase that all passes share.

pub mod equivalents;
pub mod limits;

use std::fmt::Display;

use curryc_core::Symbol;
use curryc_syntax::ast::{Ident, Pragmas, Warning};
use curryc_syntax::{Damage, Diagnostic, Fix, Span};

use crate::environment::namespace::Namespace;
use crate::limits::ERRORS;

#[derive(Default)]
pub struct Report {
    pub pragmas: Pragmas,
    /// Whether the module was written before Curry 3.
    pub is_older: bool,
    /// Present for a draft, which goes on where checking would stop. Nothing is said of what it covers.
    pub draft: Option<Damage>,
    /// Whether a draft has passed a point where checking stops. What it finds from there on may be
    /// effects, and is not shown.
    pub is_closed: bool,
    entries: Vec<Entry>,
    errors: usize,
    /// How many of those a draft keeps to itself.
    hidden: usize,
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
        if self.is_closed || self.concerns_damage(&diagnostic) {
            return self.hide_error();
        } else if !self.is_full() {
            self.entries.push(Entry { diagnostic, missing });
        }
        self.count_error();
    }

    /// An error with "did you mean", if a candidate is close enough to the name.
    pub fn misspelt(
        &mut self,
        diagnostic: Diagnostic,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) {
        let meant = self.suggestion(name, candidates);
        self.error(did_you_mean(diagnostic, name, meant));
    }

    /// Like [`suggestion`], but only so often: each search reads all names.
    pub fn suggestion(
        &mut self,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) -> Option<Symbol> {
        self.searches += 1;
        (self.searches <= 4 * ERRORS).then(|| suggestion(name, candidates))?
    }

    /// Adds to the error that was reported just now.
    pub fn add_note(&mut self, note: String) {
        if self.errors - self.hidden <= ERRORS
            && !self.is_closed
            && let Some(last) = self.entries.last_mut()
        {
            last.diagnostic.notes.push(note);
        }
    }

    /// Counts an error that comes too late to be shown.
    pub fn count_error(&mut self) {
        self.errors += 1;
        self.hidden += usize::from(self.is_closed);
    }

    /// Counts an error of a draft that another message stands for.
    pub fn hide_error(&mut self) {
        self.errors += 1;
        self.hidden += 1;
    }

    /// Whether the tree at that place is a guess, because of a syntax error.
    pub fn is_damaged(&self, span: Span) -> bool {
        self.draft.as_ref().is_some_and(|damage| damage.covers(span))
    }

    fn concerns_damage(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.labels.iter().any(|label| self.is_damaged(label.span))
    }

    /// Warns, unless the module has turned off that warning.
    pub fn warn(&mut self, warning: Warning, diagnostic: Diagnostic) {
        if !self.is_closed
            && !self.concerns_damage(&diagnostic)
            && let Some(diagnostic) = self.pragmas.judge(warning, diagnostic)
        {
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
        self.is_closed || self.errors - self.hidden >= ERRORS
    }

    /// Lets the next pass run only if there was no error.
    pub fn checkpoint(&self) -> Option<()> {
        (self.errors == 0).then_some(())
    }

    /// Like `checkpoint`, for a point that a draft passes in silence. `errors` is how many count.
    pub fn stop_at(&mut self, errors: usize) -> Option<()> {
        self.is_closed |= errors > 0 && self.draft.is_some();
        (errors == 0 || self.draft.is_some()).then_some(())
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
            diagnostics
                .push(diagnostic.fixes(missing.map(|(_, name)| Fix::Import { name, modules })));
        }
        if self.errors - self.hidden > ERRORS {
            let more = count(self.errors - self.hidden - ERRORS, "more error");
            diagnostics.push(Diagnostic::error(format!("and {more}")));
        }
        diagnostics
    }
}

/// Offers the name that was likely `meant` for the one at the fault, before other help.
pub fn did_you_mean(mut diagnostic: Diagnostic, name: Symbol, meant: Option<Symbol>) -> Diagnostic {
    diagnostic.help.splice(0..0, meant.map(|meant| format!("did you mean `{meant}`?")));
    diagnostic.fixes(meant.map(|meant| Fix::replace(name, meant)))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn suggestion(name: Symbol, candidates: impl IntoIterator<Item = Symbol>) -> Option<Symbol> {
    const LONGEST_NAME: usize = 100;
    let length = name.chars().count();
    let (lower, most) = (name.to_lowercase(), (length / 3).min(3));
    let distance = |candidate: Symbol| {
        let near = length <= LONGEST_NAME && candidate.chars().count().abs_diff(length) <= most;
        let distance = near.then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))?;
        (distance <= most && candidate != name && length > 1).then_some((distance, candidate))
    };
    let found = candidates.into_iter().filter_map(distance).min_by_key(|(distance, _)| *distance);
    found.map(|(_, candidate)| candidate)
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
