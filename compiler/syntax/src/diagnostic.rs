//! Errors and warnings as data, and the one place that renders them.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::ast::Symbol;
use crate::{FileId, Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The cause in the user's terms: lower case, no full stop.
    pub message: String,
    /// The first is where the fault is; the others explain it.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// Ways out.
    pub help: Vec<String>,
    /// The ways out that an editor can take by itself.
    pub fixes: Box<[Fix]>,
}

/// A change at the place of a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Writes `new` for the last `old` there.
    Replace { old: String, new: String },
    /// Brings a name into scope: from one of these modules, or from any that exports it.
    Import { name: Symbol, modules: Vec<Symbol> },
    /// Adds `where x free` to the rule.
    DeclareFree(Symbol),
}

impl Fix {
    pub fn replace(old: impl ToString, new: impl ToString) -> Self {
        Self::Replace { old: old.to_string(), new: new.to_string() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// A warning that the text may have been read in another way than was meant.
    Doubt,
    /// A warning that a run may end in an error. It counts whoever wrote the code.
    Hazard,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    /// May be empty.
    pub text: String,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    pub fn doubt(message: impl Into<String>) -> Self {
        Self::new(Severity::Doubt, message.into())
    }

    pub fn hazard(message: impl Into<String>) -> Self {
        Self::new(Severity::Hazard, message.into())
    }

    fn new(severity: Severity, message: String) -> Self {
        let (labels, notes, help, fixes) = Default::default();
        Self { severity, message, labels, notes, help, fixes }
    }

    /// Points at a place, without words.
    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Adds fixes, before those that it has.
    pub fn fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes = fixes.into_iter().chain(self.fixes).collect();
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Where the fault is.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// The message with `FILE:LINE:COLUMN` and the source lines, without a final line break.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut files: Vec<FileId> = Vec::new();
        for label in &self.labels {
            if !files.contains(&label.span.file) {
                files.push(label.span.file);
            }
        }
        let group = Group::with_title(level.primary_title(&self.message))
            .elements(files.into_iter().filter_map(|file| self.snippet(sources, file)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(printable(note))))
            .elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    fn snippet<'a>(
        &'a self,
        sources: &'a Sources,
        id: FileId,
    ) -> Option<Snippet<'a, annotate_snippets::Annotation<'a>>> {
        let file = sources.get(id)?;
        let text = file.text();
        let labels = || self.labels.iter().enumerate().filter(|(_, label)| label.span.file == id);
        let boundary = |offset: u32| {
            let offset = (offset as usize).min(text.len());
            (0..=offset).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        // Only the labelled lines are handed over, so that a message costs no more in a long file.
        let first = boundary(labels().map(|(_, label)| label.span.start).min()?);
        let last = boundary(labels().map(|(_, label)| label.span.end).max()?).max(first);
        let start = text[..first].rfind('\n').map_or(0, |offset| offset + 1);
        let end = text[last..].find('\n').map_or(text.len(), |offset| last + offset);
        let annotations = labels().map(|(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let from = boundary(label.span.start);
            let range = from - start..boundary(label.span.end).max(from) - start;
            kind.span(range).label((!label.text.is_empty()).then_some(label.text.as_str()))
        });
        let snippet = Snippet::source(&text[start..end])
            .line_start(file.line(start as u32) as usize)
            .path(file.name());
        Some(snippet.annotations(annotations))
    }
}

/// The text without the characters that would steer a terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' { '\u{fffd}' } else { c }).collect()
}
