//! What a call goes to: the method of a known instance, or the primitive behind a library function.

use curryc_core::{Name, Operation};
use curryc_frontend::typed::{self, Body, Dictionary, ExprKind, PatternKind};

use crate::builtin;
use crate::catalogue::Catalogue;
use crate::term::{Callee, Head};

/// The head and the dictionaries for a mention of the method `name`.
pub fn method(
    catalogue: &mut Catalogue,
    name: Name,
    dictionaries: Vec<Dictionary>,
) -> Option<(Head, Vec<Dictionary>)> {
    let [Dictionary::Instance(instance, context), own @ ..] = &dictionaries[..] else {
        return Some((Head { name, kind: Callee::Method }, dictionaries));
    };
    let function = catalogue.implementation(*instance, name)?;
    Some((function_head(catalogue, function), [&context[..], own].concat()))
}

/// A bundled function that only hands its parameters to a primitive stands for that primitive.
pub fn function_head(catalogue: &Catalogue, name: Name) -> Head {
    let primitive = || {
        let (patterns, ExprKind::Apply(function, arguments)) = only_rule(catalogue, name)? else {
            return None;
        };
        let ExprKind::Global(external, _) = function.kind else { return None };
        let forwards = patterns.len() == arguments.len()
            && patterns.iter().zip(arguments).all(|(pattern, a)| is_parameter(pattern, &a.kind));
        builtin::operation(Operation::of_external(&external.name).filter(|_| forwards)?)
    };
    let builtin = builtin::named(name).filter(|_| catalogue.is_bundled(name));
    let external = || catalogue.meaning.external(name);
    builtin.or_else(external).or_else(primitive).unwrap_or(Head::function(name))
}

/// Whether it is a method such as `fromInt` of `Int`.
pub fn is_identity_method(catalogue: &Catalogue, name: Name) -> bool {
    let is_method = |f: &typed::Function| matches!(f.role, typed::Role::InstanceMethod { .. });
    catalogue.written(name).is_some_and(is_method)
        && matches!(only_rule(catalogue, name), Some(([pattern], body)) if is_parameter(pattern, body))
}

/// The patterns and the right side of a bundled function with one plain rule and no context.
fn only_rule<'a>(
    catalogue: &Catalogue<'a>,
    name: Name,
) -> Option<(&'a [typed::Pattern], &'a ExprKind)> {
    let definition = &catalogue.written(name).filter(|_| catalogue.is_bundled(name))?.definition;
    match (&definition.rules[..], &definition.dictionaries[..]) {
        ([typed::Rule { patterns, right, .. }], []) => match &right.body {
            Body::Plain(body) => Some((patterns, &body.kind)),
            Body::Guarded(_) => None,
        },
        _ => None,
    }
}

fn is_parameter(pattern: &typed::Pattern, expr: &ExprKind) -> bool {
    matches!((&pattern.kind, expr), (PatternKind::Variable(a), ExprKind::Local(b, _)) if a == b)
}
