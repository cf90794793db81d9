//! Rust's attributes: `#[...]` in a macro, and `{-# RUST #[...] #-}` anywhere.
//!
//! To the grammar they are comments. For layout, a line that starts with one starts in its column.

use std::ops::Range;

use super::Lexer;
use crate::token::Kind;
use crate::{Diagnostic, Span};

/// So many closing brackets are tried as the end of one attribute.
const MOST_BRACKETS: usize = 256;

pub(crate) struct Written {
    /// What is between the square brackets.
    pub span: Span,
    /// Whether it is `#![...]`.
    pub is_inner: bool,
    /// The index of the token that follows it.
    pub next: usize,
}

impl Lexer<'_> {
    /// Takes an attribute, unless this `#` is in the middle of a line's expression.
    pub(super) fn attribute(&mut self) -> bool {
        use Kind::{Bar, Comma, Equals, OpenBrace, Semicolon, Where};
        let follows = |kind| matches!(kind, Bar | Comma | Equals | OpenBrace | Semicolon | Where);
        let may_start =
            self.starts_line || self.output.tokens.last().is_some_and(|it| follows(it.kind));
        let column = self.column;
        let end =
            (self.in_rust && may_start).then(|| self.note_attribute(self.offset..self.text.len()));
        let Some(end) = end.flatten() else { return false };
        self.advance(end - self.offset);
        self.start_line_at(column);
        true
    }

    /// Takes the attributes of a pragma that began in `column`, if it is `RUST`.
    pub(super) fn rust_pragma(&mut self, inside: Range<usize>, column: u32) -> bool {
        let text = self.text[inside.clone()].trim_start();
        let word = super::prefix(text, char::is_alphanumeric);
        if !word.eq_ignore_ascii_case("RUST") {
            return false;
        }
        let mut offset = inside.end - text.len() + word.len();
        while let Some(end) = self.note_attribute(offset..inside.end) {
            offset = end;
        }
        let rest = self.text[offset..inside.end].trim_start();
        if !rest.is_empty() {
            let start = inside.end - rest.len();
            self.report(
                Diagnostic::hazard("this is no attribute of Rust, so it has no effect")
                    .at(Span::new(self.file, start..start + rest.trim_end().len()))
                    .help("write it as in `{-# RUST #[derive(Default)] #-}`"),
            );
        }
        self.start_line_at(column);
        true
    }

    fn start_line_at(&mut self, column: u32) {
        if self.starts_line {
            self.first_column.get_or_insert(column);
        }
    }

    /// Notes the attribute with which a part of the text starts, and tells where that ends.
    fn note_attribute(&mut self, part: Range<usize>) -> Option<usize> {
        let after_hash = self.text[part.clone()].trim_start().strip_prefix('#')?.trim_start();
        let after_bang = after_hash.strip_prefix('!').map(str::trim_start);
        let inside = after_bang.unwrap_or(after_hash).strip_prefix('[')?;
        inside
            .trim_start()
            .starts_with(|c| super::starts_identifier(c) || c == ':')
            .then_some(())?;
        let is_whole = |&end: &usize| {
            format!("[{}]", &inside[..end]).parse::<proc_macro2::TokenStream>().is_ok()
        };
        let length = inside.match_indices(']').map(|it| it.0).take(MOST_BRACKETS).find(is_whole)?;
        let start = part.end - inside.len();
        let (span, next) = (Span::new(self.file, start..start + length), self.output.tokens.len());
        self.output.attributes.push(Written { span, is_inner: after_bang.is_some(), next });
        Some(start + length + 1)
    }
}
