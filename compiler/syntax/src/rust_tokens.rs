//! Curry that arrives as the tokens of a Rust macro.
//!
//! The tokens are written out as text, each at its own line and column, so that the lexer, layout
//! and messages work as they do for a file. Where positions are missing or out of order, as they
//! are in some editors, everything goes on one line, and only braces and semicolons give structure,
//! unless the same tokens can be found in a source file.

use std::ops::Range;

use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};

/// The text of a macro's input, and the token that each part of it came from.
pub struct RustTokens {
    /// Kept only if they have no positions.
    unplaced: Vec<Piece>,
    text: String,
    origins: Vec<(Range<usize>, Span)>,
}

/// A token, or one delimiter of a group.
struct Piece {
    text: String,
    span: Span,
    kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq)]
enum PieceKind {
    Plain,
    /// Touches the next piece.
    Joint,
    /// The text of a `///` comment.
    Doc,
}

impl RustTokens {
    pub fn new(tokens: TokenStream) -> Self {
        let pieces = flatten(tokens);
        let placed = pieces.iter().all(|piece| piece.span.start() < piece.span.end())
            && pieces.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start());
        let mut this = Self { unplaced: Vec::new(), text: String::new(), origins: Vec::new() };
        if placed {
            this.write_in_place(&pieces, &pieces);
        } else {
            this.write_on_one_line(&pieces);
            this.unplaced = pieces;
        }
        this
    }

    pub fn lacks_positions(&self) -> bool {
        !self.unplaced.is_empty()
    }

    /// These tokens as a Rust file lays them out, if it has them between a pair of brackets, and in
    /// only one layout. `proc_macro2` must not be using the compiler.
    pub fn as_in(&self, rust: &str) -> Option<Self> {
        let own = &self.unplaced;
        let longest =
            own.iter().filter(|it| it.kind != PieceKind::Doc).max_by_key(|it| it.text.len())?;
        rust.contains(&longest.text).then_some(())?;
        let pieces = flatten(rust.parse().ok()?);
        let found = pieces.windows(own.len() + 2).filter_map(|window| {
            let [open, inside @ .., close] = window else { return None };
            let is_group =
                matches!((&*open.text, &*close.text), ("{", "}") | ("(", ")") | ("[", "]"));
            (is_group && inside.iter().zip(own).all(|(a, b)| a.text == b.text)).then(|| {
                let mut this =
                    Self { unplaced: Vec::new(), text: String::new(), origins: Vec::new() };
                this.write_in_place(own, inside);
                this
            })
        });
        let mut found: Vec<_> = found.collect();
        found.dedup_by(|a, b| a.text.trim_start() == b.text.trim_start());
        found.pop().filter(|_| found.is_empty())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first and the last token that a range of the text covers, or the nearest one before it.
    pub fn origin(&self, range: Range<usize>) -> Option<(Span, Span)> {
        let last = self.origins.partition_point(|(own, _)| own.start < range.end).saturating_sub(1);
        let first = self.origins.partition_point(|(own, _)| own.end <= range.start).min(last);
        Some((self.origins.get(first)?.1, self.origins.get(last)?.1))
    }

    /// Writes each piece where its counterpart in `places` stands.
    fn write_in_place(&mut self, pieces: &[Piece], places: &[Piece]) {
        let mut cursor = LineColumn { line: 1, column: 0 };
        for (index, (piece, place)) in pieces.iter().zip(places).enumerate() {
            let start = place.span.start();
            if start.line > cursor.line {
                self.text.push_str(&"\n".repeat(start.line - cursor.line));
                cursor = LineColumn { line: start.line, column: 0 };
            }
            self.text.push_str(&" ".repeat(start.column.saturating_sub(cursor.column)));
            let ends_line = |next: &Piece| next.span.start().line > place.span.end().line;
            if piece.kind != PieceKind::Doc {
                self.push(&piece.text, piece.span);
            } else if places.get(index + 1).is_none_or(ends_line) {
                let lines: Vec<_> =
                    piece.text.split('\n').map(|line| format!("---{line}")).collect();
                self.push(&lines.join("\n"), piece.span);
            } else {
                cursor = start;
                continue;
            }
            cursor = place.span.end();
        }
    }

    fn write_on_one_line(&mut self, pieces: &[Piece]) {
        // Without positions, `M.x` is told from `f . g` by the capital letter.
        let qualifies = |index: usize| {
            pieces[index].text.starts_with(char::is_uppercase)
                && pieces.get(index + 1).is_some_and(|dot| dot.text == ".")
                && pieces
                    .get(index + 2)
                    .is_some_and(|name| name.text.starts_with(char::is_alphabetic))
        };
        for (index, piece) in pieces.iter().enumerate().filter(|(_, p)| p.kind != PieceKind::Doc) {
            self.push(&piece.text, piece.span);
            let in_name = qualifies(index) || index.checked_sub(1).is_some_and(qualifies);
            if piece.kind != PieceKind::Joint && !in_name {
                self.text.push(' ');
            }
        }
    }

    fn push(&mut self, text: &str, span: Span) {
        self.origins.push((self.text.len()..self.text.len() + text.len(), span));
        self.text.push_str(text);
    }
}

fn flatten(tokens: TokenStream) -> Vec<Piece> {
    let plain = |text: String, span| Piece { text, span, kind: PieceKind::Plain };
    let mut pieces = Vec::new();
    let mut open = vec![(tokens.into_iter().peekable(), None)];
    while let Some((tokens, closer)) = open.last_mut() {
        match tokens.next() {
            None => {
                pieces.extend(closer.take());
                open.pop();
            }
            Some(TokenTree::Group(group)) => {
                let (opener, closer) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                let delimiter =
                    |text: &str, span| (!text.is_empty()).then(|| plain(text.into(), span));
                pieces.extend(delimiter(opener, group.span_open()));
                let closer = delimiter(closer, group.span_close());
                open.push((group.stream().into_iter().peekable(), closer));
            }
            Some(TokenTree::Punct(punct)) => {
                let doc = tokens.peek().filter(|_| punct.as_char() == '#').and_then(doc_comment);
                let (text, kind) = match (doc, punct.spacing()) {
                    (Some(text), _) => {
                        tokens.next();
                        (text, PieceKind::Doc)
                    }
                    (None, Spacing::Joint) => (punct.to_string(), PieceKind::Joint),
                    (None, Spacing::Alone) => (punct.to_string(), PieceKind::Plain),
                };
                pieces.push(Piece { text, span: punct.span(), kind });
            }
            Some(token) => pieces.push(plain(token.to_string(), token.span())),
        }
    }
    pieces
}

/// The text of `[doc = "..."]`, which is what Rust makes of a `///` comment.
fn doc_comment(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    let inside: Vec<_> = group.stream().into_iter().take(4).collect();
    let [TokenTree::Ident(name), TokenTree::Punct(equals), TokenTree::Literal(text)] = &inside[..]
    else {
        return None;
    };
    if group.delimiter() != Delimiter::Bracket || name != "doc" || equals.as_char() != '=' {
        return None;
    }
    litrs::StringLit::parse(text.to_string()).ok().map(|text| text.value().to_owned())
}
