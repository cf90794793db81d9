//! The wording of syntax errors.

use super::state::State;
use crate::token::{Kind, Token};
use crate::{Diagnostic, conditional, limits};

/// Why a token was not taken.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    /// What came before it is complete, and nothing may follow that.
    Unexpected,
    Expected(&'static str),
    /// Its column ends the item that needed more. It `fits` if only its column is wrong.
    OffSide {
        expected: &'static str,
        fits: bool,
    },
}

pub(crate) fn too_deep() -> Diagnostic {
    Diagnostic::error(format!("this is nested deeper than the limit of {}", limits::NESTING))
        .help("give some of the inner parts names of their own")
}

/// The error for the token at which the parser stopped.
pub(super) fn explain(state: &State<'_>) -> Diagnostic {
    let found = state.token(state.next);
    if state.too_deep {
        return too_deep().at(found.span);
    }
    let shown = shown(state, found);
    let open = state.brackets.last();
    let awaits =
        |expected| open.filter(|open| open.kind.closer().map(Kind::description) == Some(expected));
    let error = match state.failure {
        Failure::OffSide { expected, fits: true } => {
            return Diagnostic::error(format!("{expected} is not indented enough"))
                .label(found.span, "in this column it ends what came before")
                .help(
                    "indent it further than the line where that declaration or statement starts",
                );
        }
        Failure::OffSide { expected, .. } => {
            let end = state.span(state.next..state.next);
            let error = match awaits(expected) {
                Some(open) => {
                    Diagnostic::error(format!("this {} is never closed", open.kind.description()))
                        .at(open.span)
                        .label(end, format!("expected {expected} here"))
                }
                None if found.kind == Kind::End => {
                    Diagnostic::error(format!("expected {expected}, found {shown}")).at(end)
                }
                None => Diagnostic::error(format!("expected {expected}")).at(end),
            };
            if found.kind == Kind::End {
                return error;
            }
            return error.label(found.span, "this line is not indented enough to continue it");
        }
        Failure::Expected(expected) => {
            let error =
                Diagnostic::error(format!("expected {expected}, found {shown}")).at(found.span);
            match awaits(expected) {
                Some(open) => error.label(open.span, "to close this"),
                None => error,
            }
        }
        Failure::Unexpected => Diagnostic::error(format!("unexpected {shown}")).at(found.span),
    };
    match advice(state, found) {
        Some(advice) => error.help(advice),
        None => error,
    }
}

fn shown(state: &State<'_>, token: &Token) -> String {
    let text = &state.source.text()[token.span.range()];
    match token.kind {
        Kind::Backticked => text.to_owned(),
        Kind::Identifier | Kind::Operator | Kind::Literal if text.len() <= 40 => {
            format!("`{text}`")
        }
        kind if kind.is_keyword() => format!("the keyword `{text}`"),
        kind => kind.description().to_owned(),
    }
}

/// A way out, for the slips that are common and for the habits of other languages.
fn advice(state: &State<'_>, found: &Token) -> Option<&'static str> {
    let taken = &state.tokens[state.declaration.min(state.next)..state.next];
    let line = &taken[taken.iter().rposition(|token| token.starts_line).unwrap_or(0)..];
    let has = |tokens: &[Token], kind| tokens.iter().any(|token| token.kind == kind);
    let previous = taken.last().map(|token| token.kind);
    let declares_type =
        matches!(taken.first().map(|token| token.kind), Some(Kind::Data | Kind::Newtype));
    let rest = &state.source.text()[found.span.start as usize..];
    let continues = line.len() < taken.len() && !found.starts_line;
    let expected = match state.failure {
        Failure::Expected(expected) => expected,
        _ => "",
    };
    Some(match found.kind {
        Kind::Operator if found.starts_line && conditional::directive(rest).is_some() => {
            "conditional compilation needs `{-# LANGUAGE CPP #-}` at the top of the file"
        }
        Kind::Operator if found.column == 1 && found.is(">") => {
            "a literate file needs a name that ends in `.lcurry`"
        }
        Kind::Operator if found.is("//") || found.is("#") || found.is("%") || found.is("/*") => {
            "a comment starts with `--`, or stands between `{-` and `-}`"
        }
        Kind::Operator if found.is("!") && declares_type => {
            "Curry has no strict fields; use `$!` or `seq` where the value is built"
        }
        _ if line.iter().any(|token| token.is("forall")) && has(taken, Kind::DoubleColon) => {
            "Curry has no `forall`; type variables are quantified without it"
        }
        Kind::Where if declares_type => "Curry has no GADTs; write `data T = A Int | B`",
        Kind::Case if previous == Some(Kind::Backslash) => "write `\\x -> case x of ...`",
        Kind::Case | Kind::Fcase | Kind::Do | Kind::If | Kind::Let | Kind::Backslash
            if !found.starts_line && expected != "`=`" =>
        {
            "as an argument this needs parentheses around it, or `$` before it"
        }
        Kind::Module if found.starts_line => "a file holds one module, whose header comes first",
        Kind::Equals if expected == "`->`" => "an alternative or a lambda has `->`, not `=`",
        Kind::RightArrow if expected == "`=`" => "a rule has `=`, and a signature needs `::`",
        Kind::Equals | Kind::LeftArrow | Kind::RightArrow | Kind::DoubleColon | Kind::Bar
            if continues && !has(line, found.kind) && !has(taken, Kind::Do) =>
        {
            "this line continues an earlier one; to start anew, align it with the lines of its block"
        }
        Kind::Equals if has(taken, Kind::Do) && !has(line, Kind::Equals) => {
            "in a `do` block, write `let x = ...` and align the statements"
        }
        Kind::Equals if has(taken, Kind::Equals) => "to compare, write `==`; to unify, `=:=`",
        Kind::LeftArrow if has(taken, Kind::Do) => {
            "align this statement with the others of its block"
        }
        Kind::LeftArrow => "`<-` belongs in a `do` block or a list comprehension",
        Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace if state.brackets.is_empty() => {
            "no bracket is open here"
        }
        _ if expected == "`else`" => "every `if` needs an `else`",
        kind if kind.is_keyword() && matches!(expected, "a name" | "`=`" | "a pattern") => {
            "a keyword cannot be a name; add a letter or a `'` to it"
        }
        _ if found.starts_line && found.column < state.token(state.declaration).column => {
            "all top-level declarations start in the same column"
        }
        _ => return None,
    })
}
