//! Questions about types and schemes that several passes ask.

use curryc_core::{Name, OrderedSet, Symbol};
use curryc_frontend::types::{Scheme, Type};

/// The type of what nothing in the program constrains. Any type of its kind will do in Coq.
pub fn unknown_type() -> Type {
    Type::prelude("#unknown")
}

/// The types of the first `arity` parameters of a function of type `ty`, and the type that is left.
pub fn split_type(mut ty: &Type, arity: usize) -> (Vec<&Type>, &Type) {
    let mut parameters = Vec::new();
    while parameters.len() < arity
        && let Some((parameter, result)) = ty.as_function()
    {
        parameters.push(parameter);
        ty = result;
    }
    (parameters, ty)
}

/// The type of a function from `parameters` to `result`.
pub fn join_type(parameters: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
    parameters.rfold(result, |result, parameter| Type::function(parameter, result))
}

/// Whether `ty` or a type inside it passes `test`.
pub fn contains_type(ty: &Type, test: &impl Fn(&Type) -> bool) -> bool {
    test(ty) || ty.arguments().iter().any(|argument| contains_type(argument, test))
}

pub fn mentions(ty: &Type, variable: Symbol) -> bool {
    contains_type(ty, &|inner| matches!(inner, Type::Variable(name, _) if *name == variable))
}

pub fn as_variable(ty: &Type) -> Option<Symbol> {
    match ty {
        Type::Variable(name, arguments) if arguments.is_empty() => Some(*name),
        _ => None,
    }
}

pub fn is_constrained(scheme: &Scheme, variable: Symbol) -> bool {
    let mut arguments = scheme.context.iter().flat_map(|constraint| &constraint.arguments);
    arguments.any(|ty| mentions(ty, variable))
}

/// The variables of a method's scheme that are no parameters of its class.
pub fn own_variables(method: &Scheme) -> Vec<Symbol> {
    let parameters = method.context.first().map_or(&[][..], |class| &class.arguments);
    let own = method.variables.iter().filter(|&&v| !parameters.contains(&Type::variable(v)));
    own.copied().collect()
}

pub fn is_property_type(ty: &Type) -> bool {
    ty.constructor().is_some_and(|name| name == Name::new("Test.Prop.Types", "Prop"))
}

/// Each once, in the order of their first occurrence.
pub fn variables_in<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<Symbol> {
    let variables: OrderedSet<Symbol> = types.into_iter().flat_map(Type::variables).collect();
    variables.into_iter().collect()
}
