//! Rules, signatures, fixities, classes and instances.

use chumsky::prelude::*;

use super::expressions::Expressions;
use super::layout::{after_where, in_both_readings};
use super::state::Expected;
use super::tokens::{
    after, ahead, checked, documented, ident_of, identifier, many, name, name_length, one_of,
    operator, optional, parenthesised, separated, spanned, token, unqualified,
};
use super::{P, data, types};
use crate::Diagnostic;
use crate::ast::{
    Associativity, Body, Class, Constraint, Declaration, DeclarationKind, Dependency, Fixity,
    Guarded, Ident, Instance, Literal, RightSide, Rule, Type, TypeKind,
};
use crate::token::{Kind, Token, Value};

pub(super) fn top_level<'t>(rules: &Expressions<'t>) -> P<'t, Declaration> {
    let value = value(rules);
    let types = optional(separated(types::grammar().full, Kind::Comma));
    let default = after(Kind::Default, parenthesised(types))
        .map(|types| DeclarationKind::Default(types.unwrap_or_default()));
    let kinds =
        vec![data::declaration(), class(value.clone()), instance(value.clone()), default.boxed()];
    let any = one_of(Expected::Declaration, vec![value, declaration(choice(kinds).boxed())]);
    outermost(restricted(any, Place::TopLevel))
}

/// A declaration that is not inside another, with its other reading.
pub(super) fn outermost<'t>(rule: P<'t, Declaration>) -> P<'t, Declaration> {
    let both = in_both_readings(rule);
    both.map(|(own, other)| Declaration { other_reading: other.map(Box::new), ..own }).boxed()
}

pub(super) fn local<'t>(rules: &Expressions<'t>) -> P<'t, Declaration> {
    restricted(value(rules), Place::Local)
}

/// `= e`, or guards, and then `where`. In an alternative the sign is `->`.
pub(super) fn right_side<'t>(
    rules: &Expressions<'t>,
    local: P<'t, Declaration>,
    sign: Kind,
) -> P<'t, RightSide> {
    let value = after(sign, rules.expression.clone());
    // In `| x :: Bool -> e` the arrow would continue the type.
    let guard = if sign == Kind::Equals { &rules.expression } else { &rules.operators };
    let guarded = after(Kind::Bar, guard.clone())
        .then(value.clone())
        .map(|(guard, value)| Guarded { guard, value });
    let guards = guarded.repeated().at_least(1).collect().map(Body::Guarded);
    let body = guards.or(value.map(Body::Plain));
    spanned(body.then(after_where(local)).boxed())
        .map(|((body, locals), span)| RightSide { body, locals, span })
        .boxed()
}

/// Any declaration about values.
fn value<'t>(rules: &Expressions<'t>) -> P<'t, Declaration> {
    let value = recursive(|value| {
        let right = right_side(rules, restricted(value.boxed(), Place::Local), Kind::Equals);
        let rule = rules.operators.clone().then(right);
        let rule = rule.map(|(left, right)| DeclarationKind::Rule(Rule { left, right }));
        declaration(choice(vec![about_names(), rule.boxed(), fixity()]).boxed())
    });
    value.boxed()
}

fn declaration<'t>(kind: P<'t, DeclarationKind>) -> P<'t, Declaration> {
    documented(kind)
        .map(|(kind, doc, span)| Declaration { kind, doc, span, other_reading: None })
        .boxed()
}

/// `f, g :: t`, `x, y free` or `f external`.
fn about_names<'t>() -> P<'t, DeclarationKind> {
    fn starts_here(tokens: &[Token]) -> bool {
        name_length(tokens).is_some_and(|length| match tokens[length].kind {
            Kind::Comma | Kind::DoubleColon => true,
            // Before `=`, the keyword was meant as a parameter.
            Kind::Free | Kind::External => tokens[length + 1].kind != Kind::Equals,
            _ => false,
        })
    }
    let keyword = |kind| token(kind).map(|token| Err(token.kind));
    let claim = keyword(Kind::Free).or(keyword(Kind::External)).or(after(
        Kind::DoubleColon,
        types::grammar().qualified,
    )
    .map(Ok));
    let claim = one_of(Expected::Claim, vec![claim.boxed()]);
    let names = ahead(starts_here).ignore_then(separated(unqualified(name()), Kind::Comma));
    let declaration = names.then(claim).map(|(names, claim)| match claim {
        Ok(ty) => DeclarationKind::Signature(names, ty),
        Err(Kind::Free) => DeclarationKind::Free(names),
        Err(_) => DeclarationKind::External(names),
    });
    declaration.boxed()
}

fn fixity<'t>() -> P<'t, DeclarationKind> {
    let keywords = [
        (Kind::Infixl, Associativity::Left),
        (Kind::Infixr, Associativity::Right),
        (Kind::Infix, Associativity::None),
    ];
    let associativity = choice(keywords.map(|(kind, associativity)| token(kind).to(associativity)));
    let precedence = checked(optional(token(Kind::Literal)), |token, faults| {
        let Some(token) = token else { return 9 };
        match &token.value {
            Value::Literal(Literal::Int(number)) => u8::try_from(number).ok().filter(|&n| n <= 9),
            _ => None,
        }
        .unwrap_or_else(|| {
            faults.push(Diagnostic::error("a precedence is a number from 0 to 9").at(token.span));
            9
        })
    });
    let fixity =
        associativity.then(precedence).then(separated(unqualified(operator()), Kind::Comma));
    let declaration = fixity.map(|((associativity, precedence), names)| {
        DeclarationKind::Fixity(Fixity { associativity, precedence }, names)
    });
    declaration.boxed()
}

/// `context => C a b`
fn head<'t>() -> P<'t, (Vec<Constraint>, Constraint)> {
    checked(types::with_context(types::grammar().application), |(context, head), faults| {
        (context, types::constraint(head, faults))
    })
}

fn class<'t>(value: P<'t, Declaration>) -> P<'t, DeclarationKind> {
    let dependency = many(identifier())
        .then(after(Kind::RightArrow, many(identifier())))
        .map(|(from, to)| Dependency { from, to });
    let dependencies = optional(after(Kind::Bar, separated(dependency.boxed(), Kind::Comma)));
    let parts = after(Kind::Class, head())
        .then(dependencies)
        .then(after_where(restricted(value, Place::Class)));
    checked(parts.boxed(), |(((context, head), dependencies), members), faults| {
        DeclarationKind::Class(Class {
            context,
            name: ident_of(head.class, faults),
            parameters: head.arguments.iter().filter_map(|ty| parameter(ty, faults)).collect(),
            dependencies: dependencies.unwrap_or_default(),
            members,
        })
    })
}

fn parameter(ty: &Type, faults: &mut Vec<Diagnostic>) -> Option<Ident> {
    if let TypeKind::Name(path) = ty.kind {
        return Some(ident_of(path, faults));
    }
    faults.push(Diagnostic::error("a parameter of a class must be a type variable").at(ty.span));
    None
}

fn instance<'t>(value: P<'t, Declaration>) -> P<'t, DeclarationKind> {
    after(Kind::Instance, head())
        .then(after_where(restricted(value, Place::Instance)))
        .map(|((context, head), members)| {
            DeclarationKind::Instance(Instance { context, head, members })
        })
        .boxed()
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    TopLevel,
    Local,
    Class,
    Instance,
}

/// Refuses the declarations that may not stand in a place.
fn restricted<'t>(rule: P<'t, Declaration>, place: Place) -> P<'t, Declaration> {
    checked(
        rule.map(move |declaration| (declaration, place)).boxed(),
        |(declaration, place), faults| {
            let error = match declaration.kind {
                DeclarationKind::Free(_) if place != Place::Local => {
                    Diagnostic::error("a free variable must be local")
                        .help("declare it after the `where` or the `let` of the rule that uses it")
                }
                DeclarationKind::External(_) if place != Place::TopLevel => {
                    Diagnostic::error("only a top-level operation can be `external`")
                }
                DeclarationKind::Fixity(..) if place == Place::Instance => {
                    Diagnostic::error("an instance cannot declare a fixity")
                        .help("declare it with the class")
                }
                _ => return declaration,
            };
            faults.push(error.at(declaration.span));
            declaration
        },
    )
}
