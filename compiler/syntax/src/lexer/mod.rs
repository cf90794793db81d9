//! From text to tokens.
//!
//! Needs a text in which prose and conditional lines are blanked out. Reports what is no token, and
//! leaves an `Invalid` one in its place. The last token is `End`.

mod attributes;
mod comments;
mod literals;
mod strays;

pub(crate) use comments::{Docs, Pragma};
pub use strays::typeset_letter;
use unicode_normalization::UnicodeNormalization;

use crate::ast::Symbol;
use crate::token::{Kind, Token, Value};
use crate::{Diagnostic, FileId, Span, limits};

#[derive(Default)]
pub(crate) struct Lexed {
    pub tokens: Vec<Token>,
    pub docs: Docs,
    pub pragmas: Vec<Pragma>,
    pub attributes: Vec<attributes::Written>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn lex(file: FileId, text: &str, in_rust: bool) -> Lexed {
    let mut lexer = Lexer::new(file, text, in_rust);
    loop {
        lexer.skip_space();
        if lexer.peek().is_none() || lexer.output.diagnostics.len() > limits::ERRORS {
            break;
        }
        lexer.token();
    }
    let end = lexer.output.tokens.last().map_or(0, |token| token.span.end as usize);
    let span = Span::new(file, end..end);
    let end = Token { kind: Kind::End, span, column: 0, starts_line: true, value: Value::None };
    lexer.output.tokens.push(end);
    lexer.output
}

/// The pragmas before the first token.
pub(crate) fn leading_pragmas(file: FileId, text: &str) -> Vec<Pragma> {
    let mut lexer = Lexer::new(file, text, false);
    lexer.skip_space();
    lexer.output.pragmas
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    in_rust: bool,
    offset: usize,
    column: u32,
    starts_line: bool,
    /// The column of the attribute that stands first in this line, until a token has taken it.
    first_column: Option<u32>,
    /// For each open bracket, whether it is square.
    brackets: Vec<bool>,
    open_doc: Option<comments::Side>,
    /// Whether a typeset character in a name was reported. One warning does for a file.
    has_warned: bool,
    output: Lexed,
}

impl<'a> Lexer<'a> {
    fn new(file: FileId, text: &'a str, in_rust: bool) -> Self {
        Self {
            file,
            text,
            in_rust,
            offset: text.len() - text.trim_start_matches('\u{feff}').len(),
            column: 1,
            starts_line: true,
            first_column: None,
            brackets: Vec::new(),
            open_doc: None,
            has_warned: false,
            output: Lexed::default(),
        }
    }

    fn token(&mut self) {
        let column = self.first_column.take().unwrap_or(self.column);
        let (start, starts_line) = (self.offset, self.starts_line);
        let (kind, value) = match self.peek() {
            Some(c) if starts_identifier(c) => self.name(),
            Some(c) if is_symbol(c) => word(self.take_while(is_symbol), Kind::Operator),
            Some('0'..='9' | '\'' | '"') => match self.literal() {
                Some(literal) => (Kind::Literal, Value::Literal(literal)),
                None => (Kind::Invalid, Value::None),
            },
            Some('`') => self.backticked(),
            _ => (self.punctuation(), Value::None),
        };
        let span = self.span_from(start);
        self.output.tokens.push(Token { kind, span, column, starts_line, value });
        self.starts_line = false;
        self.open_doc = None;
    }

    /// An identifier, a keyword, or a qualified identifier or operator.
    fn name(&mut self) -> (Kind, Value) {
        let start = self.offset;
        let mut last = self.take_while(continues_identifier);
        if Kind::reserved(last).is_some() {
            return word(last, Kind::Identifier);
        }
        let mut qualifier = None;
        let mut kind = Kind::Identifier;
        while let Some(rest) = self.rest().strip_prefix('.').filter(|_| kind == Kind::Identifier) {
            let (next_kind, next) = match rest.chars().next() {
                Some(c) if starts_identifier(c) => {
                    (Kind::Identifier, prefix(rest, continues_identifier))
                }
                Some(c) if is_symbol(c) => (Kind::Operator, prefix(rest, is_symbol)),
                _ => break,
            };
            if Kind::reserved(next).is_some() || (next == "." && self.is_range(last, &rest[1..])) {
                break;
            }
            qualifier = Some(&self.text[start..self.offset]);
            self.advance(1 + next.len());
            (kind, last) = (next_kind, next);
        }
        if !self.has_warned
            && let Some(warning) = typeset_letter(&self.text[start..self.offset])
        {
            self.has_warned = true;
            self.report(warning.at(self.span_from(start)));
        }
        (kind, Value::Name(qualifier.map(composed), composed(last)))
    }

    /// Whether `name..` is the start of `[a..z]`, and not the operator `.` of a module.
    fn is_range(&self, name: &str, after: &str) -> bool {
        self.brackets.last() == Some(&true)
            && !(name.starts_with(char::is_uppercase) && after.starts_with(char::is_whitespace))
    }

    fn backticked(&mut self) -> (Kind, Value) {
        let start = self.offset;
        self.bump();
        self.take_while(|c| c == ' ');
        if self.peek().is_some_and(starts_identifier) {
            let (kind, value) = self.name();
            self.take_while(|c| c == ' ');
            if self.eat('`') && kind == Kind::Identifier {
                return (Kind::Backticked, value);
            }
        } else {
            self.take_while(is_symbol);
            self.eat('`');
        }
        self.report(
            Diagnostic::error("backticks must enclose one name")
                .at(self.span_from(start))
                .help("write a function between its arguments as in: n `div` 2"),
        );
        (Kind::Invalid, Value::None)
    }

    fn punctuation(&mut self) -> Kind {
        let start = self.offset;
        let Some(c) = self.bump() else { return Kind::End };
        let Some(kind) = Kind::reserved(&self.text[start..self.offset]) else {
            self.report(strays::stray(c, self.span_from(start)));
            return Kind::Invalid;
        };
        match c {
            '(' | '[' | '{' => self.brackets.push(c == '['),
            ')' | ']' | '}' => drop(self.brackets.pop()),
            _ => {}
        }
        kind
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        match c {
            '\n' => (self.column, self.starts_line, self.first_column) = (1, true, None),
            '\t' => self.column += 8 - (self.column - 1) % 8,
            _ => self.column += 1,
        }
        Some(c)
    }

    fn eat(&mut self, expected: char) -> bool {
        self.peek() == Some(expected) && self.bump().is_some()
    }

    fn advance(&mut self, bytes: usize) {
        let end = self.offset + bytes;
        while self.offset < end && self.bump().is_some() {}
    }

    fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let taken = prefix(self.rest(), wanted);
        self.advance(taken.len());
        taken
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(self.file, start..self.offset)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.output.diagnostics.len() <= limits::ERRORS {
            self.output.diagnostics.push(diagnostic);
        }
    }
}

fn word(text: &str, otherwise: Kind) -> (Kind, Value) {
    match Kind::reserved(text) {
        Some(kind) => (kind, Value::None),
        None => (otherwise, Value::Name(None, text.into())),
    }
}

/// A name is the same whether its accents are saved with their letters or after them.
fn composed(name: &str) -> Symbol {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

fn prefix(text: &str, wanted: fn(char) -> bool) -> &str {
    &text[..text.len() - text.trim_start_matches(wanted).len()]
}

fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn continues_identifier(c: char) -> bool {
    let joiner = matches!(c, '\u{200c}' | '\u{200d}');
    c == '\'' || (unicode_ident::is_xid_continue(c) && !joiner) || c.is_numeric()
}

/// Whether operators are made of this character.
pub fn is_symbol(c: char) -> bool {
    matches!(c, '~' | '!' | '@' | '#'..='&' | '*' | '+' | '-'..='/' | ':' | '<'..='?' | '^' | '|' | '\\')
}

pub fn is_operator(name: &str) -> bool {
    name.starts_with(is_symbol)
}

/// Whether the text is one identifier or operator, without a qualifier.
pub fn is_name(text: &str) -> bool {
    let Lexed { tokens, diagnostics, .. } = lex(Span::NOWHERE.file, text, false);
    matches!(&tokens[..], [only, _end] if only.is(text)) && diagnostics.is_empty()
}

/// A name as it is written on its own: an operator is in parentheses.
pub fn prefix_form(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}
