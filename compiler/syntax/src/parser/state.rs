//! What the parser remembers beside its position.

use std::fmt;
use std::ops::Range;

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;

use super::errors;
use crate::lexer::{Docs, Lexed};
use crate::token::{Kind, Token};
use crate::{Diagnostic, SourceFile, Span, limits};

/// What a rule of the grammar needs next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Token(Kind),
    /// What follows the names of a signature or of free variables.
    Claim,
    Class,
    Constructor,
    Declaration,
    Expression,
    Module,
    Pattern,
    Type,
}

impl Expected {
    pub const NAME: Self = Self::Token(Kind::Identifier);
    pub const OPERATOR: Self = Self::Token(Kind::Operator);
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Token(kind) => kind.description(),
            Self::Claim => "`::` or `free`",
            Self::Class => "a class",
            Self::Constructor => "a constructor",
            Self::Declaration => "a declaration",
            Self::Expression => "an expression",
            Self::Module => "the name of a module",
            Self::Pattern => "a pattern",
            Self::Type => "a type",
        })
    }
}

/// Why a token was not taken.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    /// What came before it is complete, and nothing may follow that.
    Unexpected,
    Expected(Expected),
    /// Its column ends the item that needed more. It `fits` if only its column is wrong.
    OffSide {
        expected: Expected,
        fits: bool,
    },
}

pub(super) struct State<'t> {
    pub source: &'t SourceFile,
    pub tokens: &'t [Token],
    pub docs: &'t Docs,
    /// The first token that nothing has taken. Only this one can be taken, so once chumsky has
    /// rewound over a token, every rule fails until the parser recovers.
    pub next: usize,
    /// Why the last attempt to take it failed.
    pub failure: Failure,
    /// Whether the limit on nesting was reached.
    pub too_deep: bool,
    /// The brackets that are open before it.
    pub brackets: Vec<&'t Token>,
    /// Where the top-level declaration around it starts.
    pub declaration: usize,
    /// Whether a `where` in the column of a block ends that, as in Haskell.
    pub where_ends_block: bool,
    /// Each such `where` that has continued an item instead.
    pub aligned_wheres: Vec<Span>,
    /// Where the last failure was, or the end if the parser has given up.
    reported: Option<usize>,
    /// Whether the lexer has skipped the end of the text.
    cut_short: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The tokens of each top-level declaration that had a syntax error.
    pub skipped: Vec<Range<usize>>,
}

/// A state that the parser can go back to.
pub(super) struct Mark<'t> {
    next: usize,
    failure: Failure,
    brackets: Vec<&'t Token>,
    diagnostics: usize,
}

impl<'t> State<'t> {
    pub fn new(lexed: &'t Lexed, source: &'t SourceFile) -> Self {
        let end = lexed.tokens.last().map(|token| token.span);
        let mut errors = lexed.diagnostics.iter();
        Self {
            source,
            tokens: &lexed.tokens,
            docs: &lexed.docs,
            next: 0,
            failure: Failure::Unexpected,
            too_deep: false,
            brackets: Vec::new(),
            declaration: 0,
            where_ends_block: false,
            aligned_wheres: Vec::new(),
            reported: None,
            cut_short: errors.len() > limits::ERRORS || errors.any(|error| error.span() >= end),
            diagnostics: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// The token at an index, or the end.
    pub fn token(&self, index: usize) -> &'t Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    /// The text of a range of tokens. An empty range gives the end of the token before it.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        let last = self.token(tokens.end.saturating_sub(1)).span;
        let start = if tokens.is_empty() { last.end } else { self.token(tokens.start).span.start };
        Span { start, ..last }
    }

    pub fn advance(&mut self) -> &'t Token {
        let token = self.token(self.next);
        if token.kind.closer().is_some() {
            self.brackets.push(token);
        } else if self.brackets.last().and_then(|open| open.kind.closer()) == Some(token.kind) {
            self.brackets.pop();
        }
        self.next += 1;
        self.failure = Failure::Unexpected;
        token
    }

    /// Reports a fault in what was parsed up to `end`, unless a syntax error cut that short.
    pub fn complain(&mut self, end: usize, diagnostic: Diagnostic) {
        if end == self.next && self.diagnostics.len() <= limits::ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports why the next token was not taken, unless an earlier error is the likely cause.
    pub fn report_failure(&mut self) {
        let found = self.token(self.next);
        let mut declaration = (self.declaration..=self.next).map(|index| self.token(index));
        let explained = self.reported == Some(self.next)
            || (found.kind == Kind::End && self.cut_short)
            || declaration.any(|token| token.kind == Kind::Invalid);
        self.reported = Some(self.next);
        if !explained && self.diagnostics.len() <= limits::ERRORS {
            self.diagnostics.push(errors::explain(self));
        }
    }

    pub fn mark(&self) -> Mark<'t> {
        let (brackets, diagnostics) = (self.brackets.clone(), self.diagnostics.len());
        Mark { next: self.next, failure: self.failure, brackets, diagnostics }
    }

    pub fn go_back(&mut self, mark: &Mark<'t>) {
        (self.next, self.failure, self.too_deep) = (mark.next, mark.failure, false);
        self.brackets.clone_from(&mark.brackets);
        self.diagnostics.truncate(mark.diagnostics);
        self.aligned_wheres.clear();
    }

    /// Goes on at another token, after a failure was reported.
    pub fn resume_at(&mut self, index: usize) {
        self.next = index;
        self.failure = Failure::Unexpected;
        self.too_deep = false;
        self.brackets.clear();
        if self.token(index).kind == Kind::End {
            self.reported = Some(index);
        }
    }
}

impl<'t> Inspector<'t, &'t [Token]> for State<'t> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'p>(&self, _: &Cursor<'t, 'p, &'t [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &Checkpoint<'t, 'p, &'t [Token], ()>) {}
}
