//! Caches the deterministic constants that a run may ask for many times.
//!
//! A cached list is never collected. So one that only code that runs once asks for is built anew for
//! each of its few readers, and if it refers to itself, as `fibs` does, it does so through a local
//! binding. Constants that are as cheap to build as to read, like `[1 ..]`, were inlined before.

use curryc_core::{Expr, Function, FunctionKind, Program, VarSupply};

use crate::flow::{Effects, Flow};
use crate::graph::CallGraph;
use crate::terms::apply;

pub fn cache(program: &mut Program, graph: &CallGraph, flow: &Flow) {
    for (index, function) in program.functions.values_mut().enumerate() {
        let node = &graph.nodes[index];
        let is_deterministic =
            !flow.result(index).may_fork() && !flow.result(index).meets(Effects::ACTS);
        if !function.parameters.is_empty() || node.is_root || !is_deterministic {
            continue;
        }
        let has_few_readers = !node.is_mentioned_in_lambda
            && node.callers.iter().all(|&caller| caller == index || graph.nodes[caller].runs_once);
        let is_bounded = !flow.result_fields(index).meets(Effects::DIVERGES);
        if !has_few_readers || (is_bounded && node.uses > 1) {
            function.kind = FunctionKind::Constant;
        } else if node.calls_itself {
            tie_knot(function);
        }
    }
}

fn tie_knot(function: &mut Function) {
    let itself = VarSupply::after(function).fresh("itself");
    function.body.walk_mut(|expr| match expr {
        Expr::Call(name, arguments) if *name == function.name => {
            *expr = apply(Expr::Var(itself), std::mem::take(arguments));
        }
        _ => {}
    });
    function.body = Expr::LetRec(vec![(itself, function.body.take())], Box::new(Expr::Var(itself)));
}
