//! Gives each call exactly as many arguments as its callee has parameters in Coq.
//!
//! `f a` with `f` of arity two becomes `let x = a in \y -> f x y`. The `let` matters: all calls of a
//! partial application share the choices of `a`.

use curryc_core::Var;
use curryc_frontend::types::Type;

use crate::builtin;
use crate::term::{Call, Callee, Function, Term};
use crate::types::split_type;

/// `shape` gives the arity of a call's head, and its type at that call.
pub fn saturate(function: &mut Function, shape: &impl Fn(&Call) -> (usize, Type)) {
    let mut body = function.body.take();
    body.walk_mut(|term| while inline_partial_call(term, shape) {});
    visit(&mut body, function, shape);
    function.body = body;
}

/// A partial call on variables is a value, so it can stand wherever its name does. Then a section
/// such as `(< 2)` calls its operator directly.
fn inline_partial_call(term: &mut Term, shape: &impl Fn(&Call) -> (usize, Type)) -> bool {
    let Term::Let(var, value, body) = term else { return false };
    let Term::Call(partial) = &**value else { return false };
    if partial.arguments.len() >= shape(partial).0 || !partial.arguments.iter().all(is_atom) {
        return false;
    }
    let is_named = |term: &Term| term.as_var() == Some(*var);
    body.walk_mut(|inner| match inner {
        Term::Call(call)
            if call.head.kind == Callee::Apply && call.arguments.first().is_some_and(is_named) =>
        {
            let more = call.arguments.split_off(1);
            *call = partial.clone();
            call.arguments.extend(more);
        }
        _ if is_named(inner) => *inner = (**value).clone(),
        _ => {}
    });
    *term = body.take();
    true
}

fn is_atom(term: &Term) -> bool {
    matches!(term, Term::Var(_) | Term::Literal(_))
}

/// Adds `count` parameters to a function whose body is a call, and passes them on.
pub fn expand(function: &mut Function, count: usize) {
    let types: Vec<Type> = split_type(function.result(), count).0.into_iter().cloned().collect();
    let parameters: Vec<Var> = types.into_iter().map(|ty| declare(function, ty)).collect();
    if let Term::Call(call) = &mut function.body {
        call.arguments.extend(parameters.iter().copied().map(Term::Var));
        function.parameters.extend(parameters);
    }
}

fn declare(function: &mut Function, ty: Type) -> Var {
    let var = function.supply.fresh(if ty.as_function().is_some() { "f" } else { "x" });
    function.types.insert(var, ty);
    var
}

fn visit(term: &mut Term, function: &mut Function, shape: &impl Fn(&Call) -> (usize, Type)) {
    term.children_mut().into_iter().for_each(|child| visit(child, function, shape));
    let Term::Call(call) = term else { return };
    let (arity, ty) = shape(call);
    let (parameters, mut result) = split_type(&ty, arity);
    if call.arguments.len() >= arity {
        for argument in call.arguments.split_off(arity) {
            let types = result.arguments().to_vec();
            let arguments = vec![term.take(), argument];
            *term = Term::call(builtin::apply(), types, arguments);
            result = split_type(result, 1).1;
        }
        return;
    }
    let mut shared = Vec::new();
    let mut missing = Vec::new();
    for (index, ty) in parameters.into_iter().enumerate() {
        match call.arguments.get_mut(index) {
            Some(argument) if is_atom(argument) => {}
            Some(argument) => {
                let var = declare(function, ty.clone());
                shared.push((var, std::mem::replace(argument, Term::Var(var))));
            }
            None => missing.push(declare(function, ty.clone())),
        }
    }
    call.arguments.extend(missing.iter().copied().map(Term::Var));
    let lambda =
        missing.into_iter().rfold(term.take(), |body, var| Term::Lambda(var, Box::new(body)));
    *term = shared.into_iter().rfold(lambda, |body, (var, value)| Term::binding(var, value, body));
}
