//! The words for a place, and for what has happened there.

use curry_abi::places::{Kind, Place};

use crate::Machine;
use crate::builtins::abridge::{call, term};
use crate::eval::View;
use crate::memory::Value;

pub(super) fn position(place: &Place) -> String {
    format!("{}:{}:{}", place.file, place.line, place.column)
}

/// The place and its line, as a compile error has them.
pub(super) fn excerpt(place: &Place, label: &str) -> String {
    if place.excerpt == [""; 3] {
        return format!(" --> {}: {label}\n", position(place));
    }
    let (number, [before, own, after]) = (place.line.to_string(), place.excerpt);
    let margin = " ".repeat(number.len());
    let indent = " ".repeat(before.chars().count());
    let carets = "^".repeat(own.chars().count().max(1));
    let position = position(place);
    format!(
        "{margin}--> {position}\n{margin} |\n{number} | {before}{own}{after}\n\
         {margin} | {indent}{carets} {label}\n"
    )
}

/// Why there is no value at `place`, where `cause` was given `arguments`.
pub(super) fn failure(
    m: &mut Machine,
    place: &Place,
    cause: Option<&Place>,
    arguments: &[Value],
) -> String {
    let Some(cause) = cause else {
        return if place.kind == Kind::Guard { "this guard is false" } else { "this has no value" }
            .to_owned();
    };
    let subject = match (cause.kind, arguments) {
        (Kind::Unification, &[left, right]) => {
            return format!(
                "`{}` does not unify with `{}`",
                term(m, &[], left),
                term(m, &[left], right)
            );
        }
        (Kind::Case | Kind::Pattern, &[only]) => term(m, &[], only),
        _ => call(m, cause.name, arguments).trim_start().to_owned(),
    };
    let is_opaque = arguments.iter().any(|&it| matches!(m.view(it), View::Opaque));
    match (place.kind, cause.kind) {
        (Kind::Use, Kind::Library) if is_opaque => format!("`{}` has no value", place.name),
        (Kind::Use, Kind::Library) if place.name != cause.name => {
            format!("`{}` fails, as `{subject}` has no value", place.name)
        }
        (_, Kind::Library) => format!("`{subject}` has no value"),
        (Kind::Operation, _) => format!("no rule matches `{subject}`"),
        (Kind::Rule, _) => format!("this does not match `{subject}`"),
        (Kind::Default, _) => format!("the default rule does not apply to `{subject}`"),
        (Kind::Guard, _) => format!("this guard is false in `{subject}`"),
        (Kind::Case, _) => format!("no alternative matches `{subject}`"),
        (Kind::Pattern, _) => format!("this pattern does not match `{subject}`"),
        _ => format!("this has no value in `{subject}`"),
    }
}

/// What stands at a place, as the subject of a sentence.
pub(super) fn subject(place: &Place) -> String {
    match place.kind {
        Kind::Guard => "this guard".to_owned(),
        Kind::Condition => "this `if`".to_owned(),
        Kind::Case => "this `case`".to_owned(),
        Kind::Pattern | Kind::Rule => "this pattern".to_owned(),
        _ => format!("`{}`", place.name),
    }
}

pub(super) fn choice(place: &Place) -> String {
    match place.kind {
        Kind::Rule => "this rule overlaps with a later one, and both apply".to_owned(),
        _ => format!("{} chooses, and both sides go on", subject(place)),
    }
}

pub(super) fn counted(count: u64, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
