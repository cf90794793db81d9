//! The bundled functions whose meaning is written out at each call.
//!
//! As functions of a model they would hide a recursive call, need a type that only the caller knows,
//! or bring in an argument that has no model and no effect.

use curryc_core::{Case, Expr, Mode, Name, Operation, Primitive, VarSupply};
use curryc_frontend::types::Type;

use super::typing::Typing;
use crate::sets;
use crate::types::{join_type, split_type};

/// What to apply to the rest of `arguments`, once it has taken those that it needs. `ty` is the type
/// of the whole call.
pub fn call(
    name: Name,
    arguments: &mut Vec<Expr>,
    ty: &Type,
    typing: &mut Typing,
    supply: &mut VarSupply,
) -> Option<Expr> {
    let choice = || Expr::Call(Name::prelude("?"), Vec::new());
    match (name.module.as_str(), name.name.as_str(), arguments.len()) {
        ("Prelude", "$" | "apply", 2..) => Some(arguments.remove(0)),
        ("Prelude", "$!!" | "$##", 2..) => {
            let (mode, binder) = (Mode::Head, supply.fresh("v"));
            typing.declare(binder, typing.of(&arguments[1])?);
            let (function, operand) = (arguments.remove(0), arguments.remove(0));
            let scrutinee = primitive(Operation::NormalForm, vec![operand]);
            let default = Some(Expr::Apply(Box::new(function), vec![Expr::Var(binder)]));
            Some(Expr::Case(Box::new(Case { mode, scrutinee, binder, arms: Vec::new(), default })))
        }
        ("Control.Search.Label", "labelled", 0) => {
            Some(Expr::Lambda(vec![supply.fresh("text")], Box::new(choice())))
        }
        ("Control.Search.Label", "labelled", _) => {
            arguments.remove(0);
            Some(choice())
        }
        (sets::MODULE, other, _) => {
            let count = other.strip_prefix("set")?.parse().ok()?;
            let given: Option<Vec<Type>> = arguments.iter().map(|it| typing.of(it)).collect();
            set_function(count, &join_type(given?.into_iter(), ty.clone()), typing, supply)
        }
        _ => None,
    }
}

/// `\f x -> Values (prim_values (\capsule -> f (prim_outside capsule x)))`, for `count` arguments.
fn set_function(
    count: usize,
    ty: &Type,
    typing: &mut Typing,
    supply: &mut VarSupply,
) -> Option<Expr> {
    let (types, set) = split_type(ty, count + 1);
    let capsule = (supply.fresh("capsule"), Type::Constructor(sets::capsule(), Vec::new()));
    let mut parameters = vec![supply.fresh("f")];
    let mut arguments = Vec::new();
    for &ty in types.get(1..)? {
        let var = supply.fresh("x");
        let outside = primitive(Operation::Outside, vec![Expr::Var(capsule.0), Expr::Var(var)]);
        arguments.push(typing.annotate(outside, ty.clone(), supply));
        parameters.push(var);
    }
    parameters.iter().zip(types).for_each(|(&var, ty)| typing.declare(var, ty.clone()));
    let call = Expr::Apply(Box::new(Expr::Var(parameters[0])), arguments);
    let search_type = Type::function(capsule.1, set.arguments().first()?.clone());
    let search =
        typing.annotate(Expr::Lambda(vec![capsule.0], Box::new(call)), search_type, supply);
    let values = vec![primitive(Operation::Values, vec![search])];
    Some(Expr::Lambda(parameters, Box::new(Expr::Construct(sets::name("Values"), values))))
}

fn primitive(operation: Operation, operands: Vec<Expr>) -> Expr {
    Expr::Primitive(Primitive::Operation(operation), operands)
}
