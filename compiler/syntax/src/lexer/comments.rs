//! What lies between tokens: white space, comments, documentation and pragmas.

use std::collections::BTreeMap;

use super::{Lexer, strays};
use crate::{Diagnostic, Span};

/// Documentation comments, by the index of the token that follows them.
#[derive(Default)]
pub(crate) struct Docs {
    leading: BTreeMap<usize, String>,
    trailing: BTreeMap<usize, String>,
}

/// What a documentation comment describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// `---` or `-- |`: what follows.
    Leading,
    /// `-- ^`: what precedes.
    Trailing,
}

/// `{-# ... #-}`
pub(crate) struct Pragma {
    /// What is between the brackets.
    pub span: Span,
    /// Whether it stands before the first token.
    pub leads: bool,
}

impl Docs {
    /// The `---` or `-- |` comment before a token.
    pub fn leading(&self, token: usize) -> Option<String> {
        tidy(self.leading.get(&token)?)
    }

    /// The `-- ^` comment before a token.
    pub fn trailing(&self, token: usize) -> Option<String> {
        tidy(self.trailing.get(&token)?)
    }

    /// The comments for other tokens, each of which has the index of one of these or none.
    pub fn renumbered(&self, origins: impl Iterator<Item = Option<usize>> + Clone) -> Self {
        let moved = |docs: &BTreeMap<usize, String>| {
            let doc = |(index, origin): (_, Option<_>)| Some((index, docs.get(&origin?)?.clone()));
            origins.clone().enumerate().filter_map(doc).collect()
        };
        Self { leading: moved(&self.leading), trailing: moved(&self.trailing) }
    }
}

fn tidy(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

impl Lexer<'_> {
    pub(super) fn skip_space(&mut self) {
        let mut line_breaks = 0;
        while let Some(c) = self.peek() {
            let start = self.offset;
            match c {
                ' ' | '\t' | '\r' | '\x0b' | '\x0c' => self.advance(1),
                '\n' => {
                    self.advance(1);
                    line_breaks += 1;
                    if line_breaks > 1 {
                        self.open_doc = None;
                    }
                }
                '-' if self.rest().starts_with("--") => {
                    self.line_comment();
                    line_breaks = 0;
                }
                '{' if self.rest().starts_with("{-") => self.block_comment(),
                '#' if self.attribute() => {}
                // Files from DOS may end with this mark.
                '\x1a' if self.rest().len() == 1 => self.advance(1),
                c if strays::looks_blank(c) => {
                    self.take_while(strays::looks_blank);
                    self.report(strays::stray(c, self.span_from(start)));
                }
                _ => break,
            }
        }
    }

    fn line_comment(&mut self) {
        let line = self.take_while(|c| c != '\n')[2..].trim_end();
        let marked = |mark| line.strip_prefix(' ').unwrap_or(line).strip_prefix(mark);
        if line.len() > 1 && line.bytes().all(|byte| byte == b'-') {
            // A ruler.
        } else if let Some(text) = line.strip_prefix('-').filter(|_| self.starts_line) {
            self.document(Side::Leading, text);
        } else if let Some(text) = marked('|') {
            self.document(Side::Leading, text);
        } else if let Some(text) = marked('^') {
            self.document(Side::Trailing, text);
        } else if let Some(side) = self.open_doc {
            self.document(side, line);
        }
    }

    fn block_comment(&mut self) {
        let (start, column) = (self.offset, self.column);
        let mut depth = 0_usize;
        loop {
            if self.rest().starts_with("{-") {
                self.advance(2);
                depth += 1;
            } else if self.rest().starts_with("-}") {
                self.advance(2);
                depth -= 1;
                if depth == 0 {
                    break;
                }
            } else if self.bump().is_none() {
                return self.report(
                    Diagnostic::error("this comment is never closed")
                        .at(Span::new(self.file, start..start + 2))
                        .help("end it with `-}`; comments nest, so each `{-` inside needs one too"),
                );
            }
        }
        let inside = &self.text[start + 2..self.offset - 2];
        if inside.len() >= 2 && inside.starts_with('#') && inside.ends_with('#') {
            let span = Span::new(self.file, start + 3..self.offset - 3);
            if !self.rust_pragma(span.range(), column) {
                self.output.pragmas.push(Pragma { span, leads: self.output.tokens.is_empty() });
            }
        } else if let Some(text) = inside.trim_start_matches(' ').strip_prefix('|') {
            self.open_doc = None;
            text.lines().for_each(|line| self.document(Side::Leading, line.trim()));
            self.open_doc = None;
        }
    }

    /// Adds a line to the documentation that is open, or starts anew with it.
    fn document(&mut self, side: Side, line: &str) {
        let docs = &mut self.output.docs;
        let docs = if side == Side::Leading { &mut docs.leading } else { &mut docs.trailing };
        let doc = docs.entry(self.output.tokens.len()).or_default();
        if self.open_doc.replace(side) != Some(side) {
            doc.clear();
        }
        doc.push_str(line.strip_prefix(' ').unwrap_or(line));
        doc.push('\n');
    }
}
