//! The optimiser: what it must keep, what it must gain, and how its output grows.

mod gains;
mod growth;
mod meaning;

use curryc_core::{Expr, Program, Var};
use curryc_optimiser::Effort;

/// Optimises, and checks what each stage leaves.
fn optimised(mut program: Program) -> Program {
    curryc_optimiser::optimise_watched(&mut program, Effort::Full, &mut |stage, program| {
        if let Err(malformed) = curryc_core::check(program) {
            panic!("after {stage}: {malformed}\n{}", program.functions[&malformed.place]);
        }
        for function in program.functions.values() {
            assert!(binds_only_join_points(&function.body), "after {stage}:\n{function}");
        }
    });
    program
}

/// Whether each lambda that a `let` binds is only ever jumped to, as the analyses assume.
fn binds_only_join_points(body: &Expr) -> bool {
    let mut holds = true;
    body.walk(|expr| {
        if let Expr::Let(var, value, scope) = expr
            && let Expr::Lambda(parameters, _) = &**value
        {
            let mut uses = 0;
            scope.walk(|inner| uses += usize::from(*inner == Expr::Var(*var)));
            holds &= uses == jumps(scope, *var, parameters.len());
        }
    });
    holds
}

fn jumps(expr: &Expr, join: Var, arity: usize) -> usize {
    let inside = |expr| jumps(expr, join, arity);
    match expr {
        Expr::Apply(target, given) => {
            usize::from(**target == Expr::Var(join) && given.len() == arity)
        }
        Expr::Let(_, value, body) => match &**value {
            Expr::Lambda(_, other) => inside(other) + inside(body),
            _ => inside(body),
        },
        Expr::LetRec(_, body) => inside(body),
        Expr::Case(case) => {
            case.arms.iter().map(|arm| &arm.body).chain(&case.default).map(inside).sum()
        }
        _ => 0,
    }
}
