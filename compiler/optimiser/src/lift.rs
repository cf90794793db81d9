//! Lambda lifting of named local functions.
//!
//! Leaves no `let` that binds a lambda, except for join points, and later passes keep it so.
//! `f n = let go x = x + n in map go` becomes `f n = map (f#go n)` with `f#go n x = x + n`.
//!
//! Local variables stay put. Lifted, `c = 0 ? 1` would choose anew at each use.

use curryc_core::graph::components;
use curryc_core::{Expr, Function, Name, OrderedSet, Origin, Program, Var};
use rustc_hash::FxHashMap;

use crate::declarations::Names;
use crate::terms::{self, apply, let_in, variables};
use crate::usage::{self, Usage};

pub fn lift_program(program: &mut Program, names: &mut Names) {
    let functions = program.functions.values_mut();
    let lifted: Vec<Function> = functions.flat_map(|function| lift(function, names)).collect();
    program.functions.extend(lifted.into_iter().map(|function| (function.name, function)));
}

/// Returns the new functions.
pub fn lift(function: &mut Function, names: &mut Names) -> Vec<Function> {
    if !has_local_definition(&function.body) {
        return Vec::new();
    }
    let mut lifter = Lifter {
        usages: usage::analyse(function).usages,
        parent: function.name,
        origin: function.origin,
        names,
        calls: FxHashMap::default(),
        lifted: Vec::new(),
    };
    lifter.visit(&mut function.body);
    lifter.lifted
}

fn has_local_definition(expr: &Expr) -> bool {
    let mut found = match expr {
        Expr::Let(_, value, _) => matches!(**value, Expr::Lambda(..)),
        _ => matches!(expr, Expr::LetRec(..)),
    };
    expr.for_each_child(|child| found = found || has_local_definition(child));
    found
}

struct Lifter<'a> {
    usages: Vec<Usage>,
    parent: Name,
    origin: Option<Origin>,
    names: &'a mut Names,
    /// The function that each lifted variable became, and what that captures.
    calls: FxHashMap<Var, (Name, Vec<Var>)>,
    lifted: Vec<Function>,
}

impl Lifter<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Var(var) => {
                if let Some((name, captured)) = self.calls.get(var) {
                    *expr = Expr::Call(*name, variables(captured));
                }
            }
            Expr::Let(var, value, body) if !self.is_join_point(*var, value) => {
                let is_lifted = self.lift_binding(*var, value);
                self.visit(body);
                if is_lifted {
                    *expr = body.take();
                }
            }
            Expr::LetRec(bindings, body) => {
                let groups = self.recursive_bindings(std::mem::take(bindings));
                self.visit(body);
                *expr = groups.into_iter().rfold(body.take(), |body, (is_recursive, mut group)| {
                    if is_recursive {
                        return Expr::LetRec(group, Box::new(body));
                    }
                    let (var, value) = group.remove(0);
                    let_in(var, value, body)
                });
            }
            _ => {
                expr.for_each_child_mut(|child| self.visit(child));
                if let Expr::Apply(function, arguments) = expr {
                    *expr = apply(function.take(), std::mem::take(arguments));
                }
            }
        }
    }

    fn is_join_point(&self, var: Var, value: &Expr) -> bool {
        matches!(value, Expr::Lambda(..)) && self.usages[var.id as usize].is_join
    }

    /// Lifts `value` if it is a lambda, at least once its own functions are gone. Says if it was.
    fn lift_binding(&mut self, var: Var, value: &mut Expr) -> bool {
        if !matches!(value, Expr::Lambda(..)) {
            self.visit(value);
        }
        let is_lambda = matches!(value, Expr::Lambda(..));
        if is_lambda {
            self.lift_group(vec![(var, value.take())]);
        }
        is_lambda
    }

    /// Lifts the functions, and returns the other bindings in groups, each with whether it is
    /// recursive.
    fn recursive_bindings(
        &mut self,
        mut bindings: Vec<(Var, Expr)>,
    ) -> Vec<(bool, Vec<(Var, Expr)>)> {
        let bound: OrderedSet<Var> = bindings.iter().map(|(var, _)| *var).collect();
        let mut uses = Vec::new();
        for (user, (_, value)) in bindings.iter().enumerate() {
            for used in value.free_variables().iter().filter_map(|var| bound.get_index_of(var)) {
                uses.push((user, used));
            }
        }
        let mut groups = Vec::new();
        for component in components(bindings.len(), uses) {
            let is_recursive = component.cyclic;
            let (functions, mut values): (Vec<_>, Vec<_>) = (component.members.iter())
                .map(|&index| (bindings[index].0, bindings[index].1.take()))
                .partition(|(_, value)| matches!(value, Expr::Lambda(..)));
            self.lift_group(functions);
            if is_recursive {
                values.iter_mut().for_each(|(_, value)| self.visit(value));
            } else {
                values.retain_mut(|(var, value)| !self.lift_binding(*var, value));
            }
            if !values.is_empty() {
                groups.push((is_recursive, values));
            }
        }
        groups
    }

    fn lift_group(&mut self, group: Vec<(Var, Expr)>) {
        let members: OrderedSet<Var> = group.iter().map(|(var, _)| *var).collect();
        let mut captured = OrderedSet::default();
        for var in group.iter().flat_map(|(_, lambda)| lambda.free_variables()) {
            match self.calls.get(&var) {
                Some((_, indirect)) => captured.extend(indirect),
                None if members.contains(&var) => {}
                None => captured.extend([var]),
            }
        }
        let captured: Vec<Var> = captured.into_iter().collect();
        for var in members {
            let name = self.names.part_of(self.parent, &var.name);
            self.calls.insert(var, (name, captured.clone()));
        }
        for (var, lambda) in group {
            let (own, mut body) = terms::open_lambda(lambda);
            self.visit(&mut body);
            let parameters = captured.iter().copied().chain(own).collect();
            self.lifted.push(terms::outline(self.calls[&var].0, parameters, body, self.origin));
        }
    }
}
