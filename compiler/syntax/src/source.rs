//! Source texts, and places in them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The texts of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FileId(u32);

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    line_starts: Vec<u32>,
}

/// A line and a column, both counted from 1. Each character is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Sources {
    /// Adds a text under the name that messages show. If that ends in `.lcurry` the text is
    /// literate, and if in `.rs` it comes from a macro and may spell a lambda `|x y| e`.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = text.into();
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        self.files.push(SourceFile { name: name.into(), text, line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn get(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get(file.0 as usize)
    }

    /// The text that a span covers, or nothing if it is not of these sources.
    pub fn text(&self, span: Span) -> &str {
        self.get(span.file).and_then(|file| file.text.get(span.range())).unwrap_or("")
    }

    /// The newest source of that name.
    pub fn named(&self, name: &str) -> Option<FileId> {
        Some(FileId(self.files.iter().rposition(|file| file.name == name)? as u32))
    }

    /// The empty span at a position in the newest source of that name.
    pub fn locate(&self, name: &str, Position { line, column }: Position) -> Option<Span> {
        let id = self.named(name)?;
        let file = self.get(id)?;
        let start = file.line_start(line)? as usize;
        let offset =
            start + file.text[start..].char_indices().nth(column.checked_sub(1)? as usize)?.0;
        Some(Span::new(id, offset..offset))
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Option<Position> {
        self.get(span.file).map(|file| file.position(span.start))
    }
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folder.
    pub fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_literate(&self) -> bool {
        self.name.rsplit_once('.').is_some_and(|(_, end)| end.eq_ignore_ascii_case("lcurry"))
    }

    pub(crate) fn is_in_rust(&self) -> bool {
        self.name.ends_with(".rs")
    }

    /// The line that holds a byte, counted from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// Where a line starts, which is counted from 1.
    pub fn line_start(&self, line: u32) -> Option<u32> {
        self.line_starts.get(line.checked_sub(1)? as usize).copied()
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let start = self.line_starts[line as usize - 1];
        let before = self.text.get(start as usize..offset as usize).unwrap_or("");
        Position { line, column: before.chars().count() as u32 + 1 }
    }
}

impl Span {
    /// The span of what the compiler made up. Messages leave it out.
    pub const NOWHERE: Self = Self { file: FileId(u32::MAX), start: 0, end: 0 };

    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self.min(other);
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Default for Span {
    fn default() -> Self {
        Self::NOWHERE
    }
}
