//! Strictness analysis, and call by value where it allows.
//!
//! `tak (x - 1) y z` becomes `let a = x - 1 in case a of _ -> case z of _ -> tak a y z`. The pass only
//! adds cases on variables; the simplifier then moves each binding into its case, where it is no
//! thunk. A loop that is also used as a value gets a worker, whose callers all evaluate first.
//!
//! `if ok then n + 1 else failed` is not strict in `n`: see [`Demand`].

use curryc_core::{Case, Expr, Function, Name, Pattern, Program, Var, VarSupply};

use crate::declarations::{Constructors, Names};
use crate::demand::{Demand, Need};
use crate::flow::{Effects, Flow};
use crate::graph::CallGraph;
use crate::terms::{
    self, KNOWN, awaits_action, is_atom, is_total_operation, let_in, stops, strict_let,
};

/// What a function or a join point demands of its parameters.
#[derive(Clone)]
struct Signature {
    parameters: Vec<Var>,
    demand: Demand,
    /// Whether callers evaluate its operands even where they pass variables.
    takes_values: bool,
    worker: Option<Name>,
}

pub fn evaluate_early(
    program: &mut Program,
    graph: &CallGraph,
    flow: &Flow,
    constructors: &Constructors,
    names: &mut Names,
) {
    let mut bodies: Vec<Expr> = Vec::new();
    let supplies: Vec<VarSupply> = program.functions.values().map(VarSupply::after).collect();
    bodies.extend(program.functions.values_mut().map(|function| function.body.take()));
    let mut analysis = Analysis { program, flow, constructors, signatures: Vec::new() };
    analysis.solve(graph, &mut bodies);
    for (index, signature) in analysis.signatures.iter_mut().enumerate() {
        let node = &graph.nodes[index];
        let has_operands = signature.demand.first.iter().any(|need| need.is_operand);
        if has_operands && node.calls_itself && (node.is_partially_applied || node.is_root) {
            signature.worker = Some(names.part_of(program.functions[index].name, "worker"));
        }
    }

    let mut functions = Vec::new();
    for (index, (mut body, supply)) in bodies.into_iter().zip(supplies).enumerate() {
        let function = &program.functions[index];
        let mut walker =
            Walker { analysis: &analysis, index, joins: Vec::new(), supply: Some(supply) };
        walker.visit(&mut body, flow.call(index));
        if let Some(name) = analysis.signatures[index].worker {
            functions.push(Function { name, body, ..function.clone() });
            body = Expr::Call(function.name, terms::variables(&function.parameters));
            walker.visit(&mut body, Effects::ALL);
        }
        functions.push(Function { body, ..function.clone() });
    }
    program.functions = functions.into_iter().map(|function| (function.name, function)).collect();
}

struct Analysis<'a> {
    program: &'a Program,
    flow: &'a Flow,
    constructors: &'a Constructors,
    signatures: Vec<Signature>,
}

impl Analysis<'_> {
    /// Starts from the guess that no function returns, and weakens it until it holds.
    fn solve(&mut self, graph: &CallGraph, bodies: &mut [Expr]) {
        const MOST_CHANGES: usize = 16;
        for (function, node) in self.program.functions.values().zip(&graph.nodes) {
            self.signatures.push(Signature {
                parameters: function.parameters.clone(),
                demand: Demand::stopping(Effects::NONE),
                takes_values: node.is_recursive || node.uses <= 2,
                worker: None,
            });
        }
        let mut changes = vec![0; bodies.len()];
        graph.solve(|index| {
            let effects = self.flow.call(index);
            let mut walker = Walker { analysis: self, index, joins: Vec::new(), supply: None };
            let mut demand = match changes[index] {
                ..MOST_CHANGES => walker.visit(&mut bodies[index], effects),
                _ => Demand::doing(effects | Effects::DIVERGES),
            };
            if graph.nodes[index].is_recursive {
                demand.rest |= Effects::DIVERGES;
            }
            let known = &mut self.signatures[index].demand;
            let has_changed = !known.is_implied_by(&demand);
            if has_changed {
                *known = demand;
                changes[index] += 1;
            }
            has_changed
        });
    }
}

struct Walker<'a> {
    analysis: &'a Analysis<'a>,
    /// Of the function.
    index: usize,
    joins: Vec<(Var, Signature)>,
    /// Present when the walk rewrites, and absent when it only looks.
    supply: Option<VarSupply>,
}

impl Walker<'_> {
    /// Evaluating `expr` has at most `effects`.
    fn visit(&mut self, expr: &mut Expr, effects: Effects) -> Demand {
        let flow = self.analysis.flow;
        match expr {
            Expr::Var(var) => Demand::of(Need {
                var: *var,
                effects: flow.variable(self.index, *var),
                is_operand: false,
            }),
            Expr::Let(var, value, body) => self.binding(*var, value, body, effects),
            Expr::LetRec(bindings, body) => {
                bindings.iter_mut().for_each(|(_, value)| self.lazy(value));
                let vars: Vec<Var> = bindings.iter().map(|(var, _)| *var).collect();
                Demand::doing(Effects::DIVERGES).then(self.visit(body, effects).without(&vars))
            }
            Expr::Case(case) => self.case(case, effects),
            Expr::Call(name, arguments) => {
                let Some(callee) = self.analysis.program.functions.get_index_of(name) else {
                    return Demand::doing(effects);
                };
                let signature = &self.analysis.signatures[callee];
                if arguments.len() < signature.parameters.len() {
                    arguments.iter_mut().for_each(|argument| self.lazy(argument));
                    return Demand::default();
                }
                let is_applied = arguments.len() > signature.parameters.len();
                *name = signature.worker.unwrap_or(*name);
                let demand = self.call(expr, signature);
                if is_applied { demand.then(Demand::doing(effects)) } else { demand }
            }
            Expr::Apply(function, arguments) => {
                if let Expr::Var(var) = **function
                    && let Some((_, signature)) = self.joins.iter().rfind(|(join, _)| *join == var)
                {
                    return self.call(expr, &signature.clone());
                }
                arguments.iter_mut().for_each(|argument| self.lazy(argument));
                self.visit(function, effects).then(Demand::doing(effects))
            }
            _ => {
                expr.for_each_child_mut(|child| self.lazy(child));
                match expr {
                    Expr::Literal(_) | Expr::Construct(..) | Expr::Lambda(..) => Demand::default(),
                    _ if is_total_operation(expr) => Demand::default(),
                    Expr::Fail => self.failure(),
                    _ if stops(expr) && flow.stops_are_final => self.failure(),
                    _ => Demand::doing(effects),
                }
            }
        }
    }

    fn lazy(&mut self, expr: &mut Expr) {
        if self.supply.is_some() && !is_atom(expr) {
            self.visit(expr, Effects::ALL);
        }
    }

    fn failure(&self) -> Demand {
        match self.analysis.flow.stops_are_final {
            true => Demand::stopping(Effects::DIVERGES),
            false => Demand::doing(Effects::FAILS),
        }
    }

    fn case(&mut self, case: &mut Case, effects: Effects) -> Demand {
        let own = self.analysis.flow.scrutinee(self.index, case);
        let mut demand = self.visit(&mut case.scrutinee, own);
        if let (Expr::Var(_), [need]) = (&case.scrutinee, demand.first.as_mut_slice()) {
            need.is_operand =
                !case.arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(..)));
        }
        if awaits_action(&case.arms) {
            demand.rest |= Effects::ACTS;
        }
        if own.meets(Effects::UNBOUND) {
            demand.rest |= own;
        }
        let mut either = Demand::stopping(Effects::NONE);
        for arm in &mut case.arms {
            either = either.or(self.visit(&mut arm.body, effects).without(arm.pattern.fields()));
        }
        if let Some(default) = &mut case.default {
            either = either.or(self.visit(default, effects));
        } else if !self.analysis.constructors.are_covered_by(&case.arms) {
            either = either.or(self.failure());
        }
        demand.then(either.without(&[case.binder]))
    }

    fn binding(&mut self, var: Var, value: &mut Expr, body: &mut Expr, effects: Effects) -> Demand {
        if let Expr::Lambda(parameters, join) = value {
            let (parameters, demand) = (parameters.clone(), self.visit(join, effects));
            self.joins
                .push((var, Signature { parameters, demand, takes_values: true, worker: None }));
            let demand = self.visit(body, effects);
            self.joins.pop();
            return demand;
        }
        let own = self.analysis.flow.variable(self.index, var);
        let mut demand = self.visit(body, effects);
        let position = demand.position(var);
        if position.is_some() {
            let evaluations = demand.evaluations(|need| need.var == var);
            let forks_first =
                evaluations.iter().any(|need| need.var != var && need.effects.may_fork());
            if self.is_thunk(value) && !forks_first {
                self.evaluate(&evaluations, body);
            }
            let mut inner = Some(self.visit(value, own));
            demand = demand.substitute(|need| if need.var == var { inner.take() } else { None });
        } else {
            self.lazy(value);
        }
        // A fork must not overtake the thunk, whose work the branches share.
        let is_shared_work = position != Some(0) && own.meets(Effects::DIVERGES);
        if is_shared_work { Demand::doing(Effects::DIVERGES).then(demand) } else { demand }
    }

    /// For a saturated call or a jump.
    fn call(&mut self, call: &mut Expr, signature: &Signature) -> Demand {
        let (Expr::Call(_, arguments) | Expr::Apply(_, arguments)) = call else {
            return Demand::default();
        };
        let position_of = |need: Need| signature.parameters.iter().position(|&it| it == need.var);
        let leading = signature.demand.first.first().and_then(|&need| position_of(need));
        let mut demands = Vec::new();
        let mut shared_work = Effects::NONE;
        for (position, argument) in arguments.iter_mut().enumerate() {
            if Some(position) != leading && self.is_thunk(argument) {
                shared_work = Effects::DIVERGES;
            }
            let need =
                signature.parameters.get(position).and_then(|&it| signature.demand.position(it));
            demands.push(need.map(|need| signature.demand.first[need]).map(|need| {
                let mut demand = self.visit(argument, need.effects);
                if let (Expr::Var(_), [passed]) = (&argument, demand.first.as_mut_slice()) {
                    passed.is_operand = need.is_operand;
                }
                demand
            }));
            if need.is_none() {
                self.lazy(argument);
            }
        }
        let demand = signature.demand.substitute(|need| demands[position_of(need)?].take());
        if self.supply.is_some() {
            self.call_by_value(call, signature);
        }
        Demand::doing(shared_work).then(demand)
    }

    fn call_by_value(&mut self, call: &mut Expr, signature: &Signature) {
        let (Expr::Call(_, arguments) | Expr::Apply(_, arguments)) = call else { return };
        let position_of = |need: Need| signature.parameters.iter().position(|&it| it == need.var);
        let mut evaluations = signature.demand.evaluations(|need| {
            position_of(need).is_some_and(|position| match &arguments[position] {
                Expr::Var(_) => need.is_operand && signature.takes_values,
                argument => self.is_thunk(argument),
            })
        });
        if evaluations.is_empty() {
            return;
        }
        // All thunks are built before anything is evaluated, as they were.
        let mut bindings = Vec::new();
        for argument in arguments.iter_mut() {
            if !is_atom(argument) && !matches!(argument, Expr::Lambda(..)) {
                let var = self.fresh();
                bindings.push((var, std::mem::replace(argument, Expr::Var(var))));
            }
        }
        evaluations.retain_mut(|need| {
            match position_of(*need).map(|position| &arguments[position]) {
                Some(&Expr::Var(var)) => {
                    need.var = var;
                    true
                }
                other => other.is_none(),
            }
        });
        self.evaluate(&evaluations, call);
        *call =
            bindings.into_iter().rfold(call.take(), |body, (var, value)| let_in(var, value, body));
    }

    /// Makes `expr` begin with these evaluations.
    fn evaluate(&mut self, needs: &[Need], expr: &mut Expr) {
        let Some(supply) = &mut self.supply else { return };
        for need in needs.iter().rev() {
            let binder = supply.fresh(need.var.name);
            *expr = strict_let(need.effects.mode(), binder, Expr::Var(need.var), expr.take());
        }
    }

    fn fresh(&mut self) -> Var {
        self.supply.get_or_insert_default().fresh(KNOWN.value)
    }

    fn is_thunk(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(_)
            | Expr::Literal(_)
            | Expr::Construct(..)
            | Expr::Lambda(..)
            | Expr::Free => false,
            Expr::Call(name, arguments) => (self.analysis.program.functions.get(name))
                .is_none_or(|callee| arguments.len() >= callee.parameters.len()),
            _ => true,
        }
    }
}
