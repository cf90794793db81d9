//! Makes every evaluation a case.
//!
//! Leaves only evaluated atoms as the strict operands of primitives, and later passes keep it so:
//! `prim_int_add (f x) 1` becomes `case f x of v -> prim_int_add v 1`.

use curryc_core::{Expr, Function, GoalKind, Mode, Primitive, Program, VarSupply};

use crate::declarations::Names;
use crate::terms::{self, KNOWN, is_atom, strict_let};

pub fn name_operands(function: &mut Function) {
    let mut supply = VarSupply::after(function);
    visit(&mut function.body, &mut supply);
}

fn visit(expr: &mut Expr, supply: &mut VarSupply) {
    expr.for_each_child_mut(|child| visit(child, supply));
    let Expr::Primitive(Primitive::Operation(operation), operands) = expr else { return };
    let operation = *operation;
    let mut evaluations = Vec::new();
    for operand in operands.iter_mut().take(operation.strict_arguments()) {
        let name = match operand {
            Expr::Var(var) => var.name,
            _ if is_atom(operand) => continue,
            _ => KNOWN.value,
        };
        let binder = supply.fresh(name);
        evaluations.push((binder, std::mem::replace(operand, Expr::Var(binder))));
    }
    for (binder, operand) in evaluations.into_iter().rev() {
        *expr = strict_let(Mode::Rigid(operation.shown().into()), binder, operand, expr.take());
    }
}

/// Turns each goal `g = action` into `g = g#run` with `g#run world = action world`, so that the
/// action is applied where the optimiser can see it.
pub fn apply_actions(program: &mut Program, names: &mut Names) {
    for goal in program.goals.iter_mut().filter(|goal| goal.kind == GoalKind::Action) {
        let original = goal.function;
        let origin = program.functions.get(&original).and_then(|function| function.origin);
        let run = names.part_of(original, "run");
        goal.function = names.part_of(original, "action");
        let world = VarSupply::default().fresh("world");
        let performs = Expr::Call(original, vec![Expr::Var(world)]);
        let returns = Expr::Call(run, Vec::new());
        program.functions.insert(run, terms::function(run, vec![world], performs, origin));
        let action = terms::function(goal.function, Vec::new(), returns, origin);
        program.functions.insert(goal.function, action);
    }
}
