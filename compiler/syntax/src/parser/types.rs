//! Types and contexts. A context is parsed as a type, and converted once `=>` follows.

use chumsky::prelude::*;

use super::P;
use super::layout::nested;
use super::state::Expected;
use super::tokens::{
    after, before, by_token, checked, many, one_of, optional, parenthesised, path, separated,
    spanned, token,
};
use crate::ast::{Constraint, Path, QualifiedType, Type, TypeKind};
use crate::token::Kind;
use crate::{Diagnostic, Span};

pub(super) struct Types<'t> {
    pub atom: P<'t, Type>,
    /// An atom with its arguments.
    pub application: P<'t, Type>,
    pub full: P<'t, Type>,
    pub qualified: P<'t, QualifiedType>,
}

pub(super) fn grammar<'t>() -> Types<'t> {
    let full = recursive(|full| {
        let full = full.boxed();
        let result = optional(after(Kind::RightArrow, full.clone()));
        let function =
            application(atom(full)).then(result).map(|(argument, result)| match result {
                Some(result) => {
                    let span = argument.span.to(result.span);
                    Type { kind: TypeKind::Function(Box::new(argument), Box::new(result)), span }
                }
                None => argument,
            });
        nested(function.boxed())
    });
    let full = full.boxed();
    let qualified = spanned(with_context(full.clone()))
        .map(|((context, ty), span)| QualifiedType { context, ty, span })
        .boxed();
    let atom = atom(full.clone());
    Types { application: application(atom.clone()), atom, full, qualified }
}

/// `t` or `context => t`.
pub(super) fn with_context<'t>(ty: P<'t, Type>) -> P<'t, (Vec<Constraint>, Type)> {
    let both = ty.clone().then(optional(after(Kind::DoubleArrow, ty))).boxed();
    checked(both, |(first, second), faults| match (first, second) {
        (ty, None) => (Vec::new(), ty),
        (Type { kind: TypeKind::Tuple(parts), .. }, Some(ty)) => {
            (parts.into_iter().map(|part| constraint(part, faults)).collect(), ty)
        }
        (context, Some(ty)) => (vec![constraint(context, faults)], ty),
    })
}

/// A class with its arguments.
pub(super) fn constraint(ty: Type, faults: &mut Vec<Diagnostic>) -> Constraint {
    let span = ty.span;
    let (head, arguments) = spine(ty);
    let class = match head.kind {
        TypeKind::Name(class) => class,
        _ => {
            faults.push(
                Diagnostic::error("expected a class with its arguments, as in `Eq a`").at(span),
            );
            Path { qualifier: None, name: "_".into(), span }
        }
    };
    Constraint { class, arguments, span }
}

/// What a type applies, and to what.
pub(super) fn spine(ty: Type) -> (Type, Vec<Type>) {
    match ty.kind {
        TypeKind::Apply(head, last) => {
            let (head, mut arguments) = spine(*head);
            arguments.extend(last);
            (head, arguments)
        }
        _ => (ty, Vec::new()),
    }
}

/// The number of components that `,,,` stands for.
pub(super) fn commas<'t>() -> P<'t, usize> {
    token(Kind::Comma).repeated().at_least(1).count().map(|commas| commas + 1).boxed()
}

/// Refuses a tuple that is too large.
pub(super) fn check_tuple(components: usize, span: Span, faults: &mut Vec<Diagnostic>) {
    use curryc_core::builtin::LARGEST_TUPLE;
    if components > LARGEST_TUPLE {
        faults.push(
            Diagnostic::error(format!("a tuple has at most {LARGEST_TUPLE} components"))
                .label(span, format!("this one has {components}"))
                .help("declare a data type for it"),
        );
    }
}

fn application<'t>(atom: P<'t, Type>) -> P<'t, Type> {
    let applied = atom.clone().then(many(atom)).map(|(head, arguments)| match arguments.last() {
        Some(last) => {
            let span = head.span.to(last.span);
            Type { kind: TypeKind::Apply(Box::new(head), arguments), span }
        }
        None => head,
    });
    applied.boxed()
}

fn atom<'t>(full: P<'t, Type>) -> P<'t, Type> {
    let tuple =
        optional(separated(full.clone(), Kind::Comma)).map(
            |components| match <[Type; 1]>::try_from(components.unwrap_or_default()) {
                Ok([only]) => only.kind,
                Err(components) => TypeKind::Tuple(components),
            },
        );
    let in_parentheses = vec![
        token(Kind::RightArrow).to(TypeKind::FunctionConstructor).boxed(),
        commas().map(TypeKind::TupleConstructor).boxed(),
        tuple.boxed(),
    ];
    let list = optional(full).map(|element| match element {
        Some(element) => TypeKind::List(Box::new(element)),
        None => TypeKind::ListConstructor,
    });
    let kinds = vec![
        (Kind::Identifier, path(token(Kind::Identifier)).map(TypeKind::Name).boxed()),
        (Kind::Underscore, token(Kind::Underscore).to(TypeKind::Anonymous).boxed()),
        (Kind::OpenParen, parenthesised(one_of(Expected::Type, in_parentheses))),
        (Kind::OpenBracket, after(Kind::OpenBracket, before(list.boxed(), Kind::CloseBracket))),
    ];
    checked(spanned(by_token(Expected::Type, kinds)), |(kind, span), faults| {
        match &kind {
            TypeKind::Tuple(components) => check_tuple(components.len(), span, faults),
            TypeKind::TupleConstructor(components) => check_tuple(*components, span, faults),
            _ => {}
        }
        Type { kind, span }
    })
}
