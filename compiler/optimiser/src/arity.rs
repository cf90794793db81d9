//! Eta-expansion: gives a function the parameters of the lambdas that it returns.
//!
//! `loop n = step >> loop (n - 1)` becomes `loop n s = (step >> loop (n - 1)) s`. What the function
//! did before the lambda is then done at each application, so it has to be cheap and deterministic:
//! building closures, and arithmetic on variables. `f k = let d = coin in \n -> n + d` stays.

use curryc_core::{Expr, Program, Var, VarSupply};

use crate::flow::{Effects, Flow};
use crate::graph::CallGraph;
use crate::terms::{apply, branches, is_computation, stops, variables};

/// The guess for a function that has not been looked at.
const UNSEEN: usize = usize::MAX;
/// For a branch that is as cheap with any number of arguments, but asks for none.
const INDIFFERENT: usize = UNSEEN - 1;

/// May leave lambdas in recursive bindings, for lambda lifting.
pub fn raise(program: &mut Program, graph: &CallGraph, flow: &Flow) {
    let mut extra: Vec<usize> =
        graph.nodes.iter().map(|node| if node.is_root { 0 } else { UNSEEN }).collect();
    graph.solve(|index| {
        // `seq` tells a function from a case that would give one, if the case can do more than loop.
        let may_evaluate = flow.call(index).is_within(Effects::DIVERGES);
        let missing =
            Estimate::new(program, &extra).missing(&program.functions[index].body, may_evaluate);
        let missing = if missing == INDIFFERENT { 0 } else { missing.min(extra[index]) };
        std::mem::replace(&mut extra[index], missing) != missing
    });
    extra.iter_mut().filter(|count| **count == UNSEEN).for_each(|count| *count = 0);

    let mut bodies: Vec<Expr> = Vec::new();
    let mut supplies: Vec<VarSupply> = program.functions.values().map(VarSupply::after).collect();
    bodies.extend(program.functions.values_mut().map(|function| function.body.take()));
    for (body, supply) in bodies.iter_mut().zip(&mut supplies) {
        expand_local_actions(body, program, &extra, supply);
    }
    for (index, (function, body)) in program.functions.values_mut().zip(bodies).enumerate() {
        let added = fresh_parameters(extra[index], &mut supplies[index]);
        function.body = apply(body, variables(&added));
        function.parameters.extend(added);
    }
}

fn fresh_parameters(count: usize, supply: &mut VarSupply) -> Vec<Var> {
    (0..count).map(|_| supply.fresh("eta")).collect()
}

/// `let loop = step >> loop` becomes a local function.
fn expand_local_actions(
    expr: &mut Expr,
    program: &Program,
    extra: &[usize],
    supply: &mut VarSupply,
) {
    expr.for_each_child_mut(|child| expand_local_actions(child, program, extra, supply));
    let Expr::LetRec(bindings, _) = expr else { return };
    for (_, value) in bindings.iter_mut().filter(|(_, value)| matches!(value, Expr::Call(..))) {
        let added = fresh_parameters(Estimate::new(program, extra).missing(value, false), supply);
        if !added.is_empty() {
            let body = apply(value.take(), variables(&added));
            *value = Expr::Lambda(added, Box::new(body));
        }
    }
}

struct Estimate<'a> {
    program: &'a Program,
    /// How many parameters each function gains.
    extra: &'a [usize],
    joins: Vec<Var>,
    /// How many more nodes may count as cheap.
    nodes: usize,
}

impl<'a> Estimate<'a> {
    fn new(program: &'a Program, extra: &'a [usize]) -> Self {
        Self { program, extra, joins: Vec::new(), nodes: 400 }
    }

    /// How many arguments `expr` waits for before it does any real work.
    fn missing(&mut self, expr: &Expr, may_evaluate: bool) -> usize {
        match expr {
            Expr::Lambda(parameters, body) => match **body {
                Expr::Lambda(..) => parameters.len() + self.missing(body, false),
                _ => parameters.len(),
            },
            Expr::Call(name, arguments) => {
                let Some((index, _, callee)) = self.program.functions.get_full(name) else {
                    return 0;
                };
                let missing = match self.extra[index] {
                    UNSEEN => UNSEEN,
                    extra => (callee.parameters.len() + extra).saturating_sub(arguments.len()),
                };
                if missing > 0 && self.are_cheap(arguments) { missing } else { 0 }
            }
            Expr::Let(var, value, body) => match &**value {
                Expr::Lambda(_, join) => {
                    self.joins.push(*var);
                    self.least([&**body, join].into_iter(), may_evaluate)
                }
                _ if self.is_cheap(value) => self.missing(body, may_evaluate),
                _ => 0,
            },
            Expr::Apply(target, arguments) => match **target {
                Expr::Var(var) if self.joins.contains(&var) && self.are_cheap(arguments) => UNSEEN,
                _ => 0,
            },
            Expr::Case(case) if may_evaluate && self.is_cheap(&case.scrutinee) => {
                self.least(branches(case), may_evaluate)
            }
            _ if may_evaluate && (stops(expr) || matches!(expr, Expr::Var(_))) => INDIFFERENT,
            _ => 0,
        }
    }

    fn least<'e>(&mut self, exprs: impl Iterator<Item = &'e Expr>, may_evaluate: bool) -> usize {
        let mut least = UNSEEN;
        for expr in exprs {
            least = if least == 0 { 0 } else { least.min(self.missing(expr, may_evaluate)) };
        }
        least
    }

    fn are_cheap(&mut self, exprs: &[Expr]) -> bool {
        exprs.iter().all(|expr| self.is_cheap(expr))
    }

    /// Whether evaluating `expr` again gives the same value, and takes a bounded time.
    fn is_cheap(&mut self, expr: &Expr) -> bool {
        let Some(nodes) = self.nodes.checked_sub(1) else { return false };
        self.nodes = nodes;
        match expr {
            Expr::Var(_) | Expr::Literal(_) | Expr::Lambda(..) => true,
            Expr::Call(..) => self.missing(expr, false) > 0,
            Expr::Construct(_, parts) => self.are_cheap(parts),
            Expr::Primitive(_, parts) if is_computation(expr) => self.are_cheap(parts),
            Expr::Let(_, value, body) => self.is_cheap(value) && self.is_cheap(body),
            Expr::Case(case) => {
                self.is_cheap(&case.scrutinee) && branches(case).all(|it| self.is_cheap(it))
            }
            _ => *expr == Expr::Fail,
        }
    }
}
