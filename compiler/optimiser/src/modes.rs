//! Writes what the flow analysis knows of each scrutinee into the mode of its case.
//!
//! Where no free variable can come, rigid, flexible and head cases coincide. The two rigid modes of
//! [`Known`](crate::terms::Known) then say whether the search can fork there.

use curryc_core::{Expr, Mode, Program};

use crate::flow::Flow;

pub fn settle(program: &mut Program, flow: &Flow) {
    for (index, function) in program.functions.values_mut().enumerate() {
        visit(&mut function.body, index, flow);
    }
}

fn visit(expr: &mut Expr, function: usize, flow: &Flow) {
    if let Expr::Case(case) = expr
        && case.mode != Mode::Settled
    {
        let mode = flow.scrutinee(function, case).mode();
        if mode != Mode::Head {
            case.mode = mode;
        }
    }
    expr.for_each_child_mut(|child| visit(child, function, flow));
}
