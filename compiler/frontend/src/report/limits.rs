//! How large a program may be. Beyond a limit it is refused, with a message that names the limit.

use curryc_syntax::ast::Ident;
use curryc_syntax::{Diagnostic, Span};

/// The most constructors and variables in one type or kind, with synonyms expanded. It is also the
/// most instances that one constraint may need.
pub const TYPE_SIZE: usize = 20_000;

/// How deep an expression may be, if each operator, list element, statement, guard and local
/// definition counts as one level.
pub const DEPTH: usize = 200_000;

/// The most parts in the patterns of one rule, if each character of a string counts as one.
pub const PATTERN_SIZE: usize = 10_000;

/// The most fields of a constructor, methods of a class, or parameters of a type or of a class.
pub const WIDTH: usize = 1000;

/// The most errors that are reported for one module.
pub const ERRORS: usize = 50;

/// The most warnings that are given for one module.
pub const WARNINGS: usize = 100;

pub(crate) fn type_too_large(span: Span) -> Diagnostic {
    Diagnostic::error("a type here is too large")
        .at(span)
        .note(format!("the limit is {TYPE_SIZE} constructors and variables in one type"))
        .help("name a part of it with `data` or `newtype`")
}

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("this expression is too long")
        .at(Span { end: span.start, ..span })
        .note(format!("the limit is {DEPTH} operators, elements or statements in a row"))
        .help("split it into several definitions")
}

pub(crate) fn pattern_too_large(span: Span) -> Diagnostic {
    Diagnostic::error("these patterns are too large")
        .at(Span { end: span.start, ..span })
        .note(format!(
            "the limit is {PATTERN_SIZE} parts or characters in the patterns of one rule"
        ))
        .help("compare with `==` in a guard")
}

/// `parts` is what the declaration has too many of.
pub(crate) fn too_wide(name: Ident, parts: &str) -> Diagnostic {
    Diagnostic::error(format!("`{name}` has too many {parts}"))
        .at(name.span)
        .note(format!("the limit is {WIDTH} {parts}"))
        .help("split it into several")
}
