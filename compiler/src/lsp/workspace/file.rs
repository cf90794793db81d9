//! One version of a text: its tree, and its places as the protocol counts them.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use curryc_core::Symbol;
use curryc_syntax::{Diagnostic, FileId, Mended, SourceFile, Sources, Span, ast};
use lsp_types::{Position, Range};

use crate::lsp::protocol::{offset_in_line, utf16_length};

pub struct File {
    pub path: PathBuf,
    /// Holds this text alone.
    pub sources: Sources,
    pub id: FileId,
    decoding: Vec<Diagnostic>,
    syntax: OnceCell<(Mended, Vec<Diagnostic>)>,
}

impl File {
    pub fn of_text(path: &Path, text: &str) -> Self {
        let mut sources = Sources::default();
        let id = sources.add(path.to_string_lossy(), curryc_syntax::with_unix_breaks(text));
        Self { path: path.to_owned(), sources, id, decoding: Vec::new(), syntax: OnceCell::new() }
    }

    /// Bytes that are no text give an empty file with an error.
    pub fn of_bytes(path: &Path, bytes: &[u8]) -> Self {
        let (mut sources, mut decoding) = (Sources::default(), Vec::new());
        match curryc_syntax::decode(&mut sources, &path.to_string_lossy(), bytes, &mut decoding) {
            Some(id) => Self { sources, id, decoding, ..Self::of_text(path, "") },
            None => Self { decoding, ..Self::of_text(path, "") },
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.text() == other.text() && self.decoding == other.decoding
    }

    fn source(&self) -> &SourceFile {
        self.sources.get(self.id).expect("the text is among its own sources")
    }

    /// With `\n` as its only line break.
    pub fn text(&self) -> &str {
        self.source().text()
    }

    pub fn slice(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.id, range)
    }

    /// The tree, and the messages so far.
    pub fn syntax(&self) -> &(Mended, Vec<Diagnostic>) {
        self.syntax.get_or_init(|| {
            let mut diagnostics = self.decoding.clone();
            let mut mended = curryc_syntax::mend_module(&self.sources, self.id, &mut diagnostics);
            mended.damage.is_wide |= self.decoding.iter().any(Diagnostic::is_error);
            (mended, diagnostics)
        })
    }

    pub fn module(&self) -> &ast::Module {
        &self.syntax().0.module
    }

    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// What the module is called as a main file.
    pub fn name(&self) -> Symbol {
        curryc_frontend::root_name(self.module(), self.stem().into())
    }

    /// The line around an offset, without its break.
    pub fn line_at(&self, offset: u32) -> Span {
        let text = self.text();
        let start = self.source().line_start(self.source().line(offset)).unwrap_or(0) as usize;
        self.span(start..text[start..].find('\n').map_or(text.len(), |length| start + length))
    }

    /// What stands before an offset in its line.
    pub fn before(&self, offset: u32) -> &str {
        self.slice(Span { end: offset, ..self.line_at(offset) })
    }

    /// A position beyond a line or the text stands for its end.
    pub fn offset(&self, position: Position) -> u32 {
        match self.source().line_start(position.line.saturating_add(1)) {
            Some(start) => {
                start + offset_in_line(self.slice(self.line_at(start)), position.character) as u32
            }
            None => self.text().len() as u32,
        }
    }

    pub fn position(&self, offset: u32) -> Position {
        Position::new(self.source().line(offset) - 1, utf16_length(self.before(offset)))
    }

    /// What is not in this text stands at its start.
    pub fn range(&self, span: Span) -> Range {
        match span.file == self.id {
            true => Range::new(self.position(span.start), self.position(span.end)),
            false => Range::default(),
        }
    }
}
