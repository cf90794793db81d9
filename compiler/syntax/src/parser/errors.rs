//! The wording of syntax errors.

use super::advice;
use super::state::{Expected, Failure, State};
use crate::token::{Kind, Token};
use crate::{Diagnostic, limits};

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
        |expected| open.filter(|open| open.kind.closer().map(Expected::Token) == Some(expected));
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
            let error =
                advice::when_cut_short(state, expected).into_iter().fold(error, Diagnostic::help);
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
        Failure::Unexpected => {
            let bare = ["the ", "a ", "an "].iter().find_map(|article| shown.strip_prefix(article));
            let shown = bare.unwrap_or(&shown);
            Diagnostic::error(format!("unexpected {shown}")).at(found.span)
        }
    };
    match advice::at_token(state, found) {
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
