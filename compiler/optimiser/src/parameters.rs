//! Removes the parameters that are never needed, and those that are the same constant in all calls.
//!
//! A parameter that is only passed on to unneeded ones is unneeded too. A function keeps at least
//! one parameter, or it could be taken for a constant.

use curryc_core::{Expr, Program, VarSupply};

use crate::graph::{CallGraph, Implications, for_each_call};
use crate::terms::{is_atom, is_same_atom, is_total_operation, let_in, unit};

/// What the calls pass for one parameter.
#[derive(Clone)]
enum Passed {
    Nothing,
    Constant(Expr),
    Various,
    /// Some call does not pass it, or Rust does.
    Open,
}

/// Leaves dead bindings that mention the removed parameters, for the simplifier.
pub fn remove(program: &mut Program, graph: &CallGraph) {
    let passed = survey(program, graph);
    let mut needed = Implications::default();
    let functions = program.functions.values();
    let firsts: Vec<usize> =
        functions.map(|it| needed.reserve(VarSupply::after(it).bound())).collect();
    let mut scan = Scan { program, passed: &passed, firsts: &firsts, needed };
    for (function, &first) in program.functions.values().zip(&firsts) {
        scan.visit(&function.body, first, Implications::GIVEN);
    }
    let is_needed = scan.needed.closure();

    let mut kept: Vec<Vec<bool>> = Vec::new();
    for ((function, passed), first) in program.functions.values_mut().zip(passed).zip(firsts) {
        let mut supply = None;
        let mut keeps = Vec::new();
        for (parameter, passed) in function.parameters.clone().into_iter().zip(passed) {
            let value = match passed {
                Passed::Open => None,
                Passed::Constant(constant) => Some(constant),
                _ => (!is_needed[first + parameter.id as usize]).then_some(Expr::Fail),
            };
            keeps.push(value.is_none());
            if let Some(value) = value {
                function.body = let_in(parameter, value, function.body.take());
                supply.get_or_insert_with(|| VarSupply::after(function));
            }
        }
        if let Some(mut supply) = supply {
            retain(&mut function.parameters, &keeps, || supply.fresh("unused"));
        }
        kept.push(keeps);
    }
    let mut bodies: Vec<Expr> = program.functions.values_mut().map(|it| it.body.take()).collect();
    bodies.iter_mut().for_each(|body| remove_arguments(body, program, &kept));
    program.functions.values_mut().zip(bodies).for_each(|(function, body)| function.body = body);
}

/// Keeps the items that `keeps` says, and those beyond it. If it keeps none, one is made up.
fn retain<T>(items: &mut Vec<T>, keeps: &[bool], filler: impl FnOnce() -> T) {
    let mut verdicts = keeps.iter();
    items.retain(|_| verdicts.next().is_none_or(|&keep| keep));
    if !keeps.is_empty() && !keeps.contains(&true) {
        items.insert(0, filler());
    }
}

fn remove_arguments(expr: &mut Expr, program: &Program, kept: &[Vec<bool>]) {
    if let Expr::Call(name, arguments) = expr
        && let Some(callee) = program.functions.get_index_of(name)
    {
        retain(arguments, &kept[callee], unit);
    }
    expr.for_each_child_mut(|child| remove_arguments(child, program, kept));
}

fn survey(program: &Program, graph: &CallGraph) -> Vec<Vec<Passed>> {
    let mut passed = Vec::new();
    for (function, node) in program.functions.values().zip(&graph.nodes) {
        let initial = if node.is_root { Passed::Open } else { Passed::Nothing };
        passed.push(vec![initial; function.parameters.len()]);
    }
    for (caller, function) in program.functions.values().enumerate() {
        for_each_call(&function.body, &mut |name, arguments| {
            let Some(callee) = program.functions.get_index_of(&name) else { return };
            for (position, passed) in passed[callee].iter_mut().enumerate() {
                *passed = match (&*passed, arguments.get(position)) {
                    (Passed::Open, _) | (_, None) => Passed::Open,
                    (_, Some(&Expr::Var(var)))
                        if caller == callee && var == function.parameters[position] =>
                    {
                        continue;
                    }
                    (_, Some(Expr::Var(_))) => Passed::Various,
                    (Passed::Constant(Expr::Fail), Some(Expr::Fail)) => continue,
                    (Passed::Nothing, Some(atom)) if is_atom(atom) || *atom == Expr::Fail => {
                        Passed::Constant(atom.clone())
                    }
                    (Passed::Constant(constant), Some(atom)) if is_same_atom(constant, atom) => {
                        continue;
                    }
                    _ => Passed::Various,
                };
            }
        });
    }
    passed
}

struct Scan<'a> {
    program: &'a Program,
    passed: &'a [Vec<Passed>],
    /// The claim for each function's variable 0.
    firsts: &'a [usize],
    /// Each claim says that a variable is needed.
    needed: Implications,
}

impl Scan<'_> {
    /// `expr` lies in the function with the claim `first`, and is needed only if `premise` holds.
    fn visit(&mut self, expr: &Expr, first: usize, premise: usize) {
        match expr {
            Expr::Var(var) => self.needed.add(premise, first + var.id as usize),
            Expr::Call(name, arguments) => {
                let Some((index, _, callee)) = self.program.functions.get_full(name) else {
                    return;
                };
                for (position, argument) in arguments.iter().enumerate() {
                    let premise = match self.passed[index].get(position) {
                        None | Some(Passed::Open) => premise,
                        Some(_) => self.firsts[index] + callee.parameters[position].id as usize,
                    };
                    self.visit(argument, first, premise);
                }
            }
            Expr::Let(var, value, body) => {
                self.visit(value, first, first + var.id as usize);
                self.visit(body, first, premise);
            }
            Expr::Case(case) if case.arms.is_empty() && is_total_operation(&case.scrutinee) => {
                self.visit(&case.scrutinee, first, first + case.binder.id as usize);
                case.default.iter().for_each(|body| self.visit(body, first, premise));
            }
            _ => expr.for_each_child(|child| self.visit(child, first, premise)),
        }
    }
}
