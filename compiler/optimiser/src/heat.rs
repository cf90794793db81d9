//! Finds the code of a large program whose speed is worth no growth.
//!
//! Most of a large program is no inner loop: it reads files, starts commands and prints.
//!
//! | heat | a function that |
//! |---|---|
//! | hot | is a *loop*, or that hot code mentions; but see [`heat`] for one that acts |
//! | cold | acts, or runs once, or that only cold code calls |
//! | warm | is left: it is handed to loops that do not know it, or to Rust |
//!
//! A loop is a cycle of calls that can go round without waiting for the system.
//!
//! In a small program everything is hot. It builds quickly anyway, so nothing is staked on a guess.

use curryc_core::graph::components;
use curryc_core::{Expr, Heat, Name, Operation, Primitive, Program};

use crate::graph::{Acts, CallGraph};
use crate::terms::branches;

/// The call graph of a large program.
pub fn graph(program: &Program) -> CallGraph {
    let mut graph = CallGraph::of(program);
    let mut facts = vec![Facts::default(); graph.nodes.len()];
    for (number, component) in graph.components.iter().enumerate() {
        component.iter().for_each(|&index| facts[index].component = number);
    }
    let mut idle_calls = Vec::new();
    for component in &graph.components {
        let (mut most, mut leads_to_loop) = (Acts::Never, false);
        for &index in component {
            let (facts, calls) = (&mut facts, Vec::new());
            let mut scan =
                Scan { program, graph: &graph, facts, index, calls, leads_to_loop: false };
            scan.facts[index].is_straight = !graph.nodes[index].is_recursive;
            let run = scan.visit(&program.functions[index].body);
            leads_to_loop |= scan.leads_to_loop || graph.nodes[index].is_recursive;
            idle_calls.extend(run.idle_calls.into_iter().map(|callee| (index, callee)));
            (graph.nodes[index].acts, most) = (run.acts, most.max(run.acts));
        }
        for &index in component {
            let node = &mut graph.nodes[index];
            (node.acts, node.leads_to_loop) =
                (node.acts.max(most.min(Acts::Perhaps)), leads_to_loop);
        }
    }
    for cycle in components(facts.len(), idle_calls).into_iter().filter(|it| it.cyclic) {
        cycle.members.into_iter().for_each(|index| facts[index].is_loop = true);
    }
    // Whatever else lies on a cycle acts, so its heat does not depend on that of its callers.
    for &index in graph.components.iter().rev().flatten() {
        graph.nodes[index].heat = heat(index, &graph, &facts);
    }
    graph
}

/// A function that may act stays hot beside a loop, as the built-ins of an interpreter should.
fn heat(index: usize, graph: &CallGraph, facts: &[Facts]) -> Heat {
    let node = &graph.nodes[index];
    match (node.acts, node.callers.iter().map(|&caller| graph.nodes[caller].heat).max()) {
        _ if facts[index].is_loop => Heat::Hot,
        (Acts::Perhaps, _) if node.callers.iter().any(|&it| facts[it].is_loop) => Heat::Hot,
        (Acts::Perhaps | Acts::Surely, _) => Heat::Cold,
        (_, Some(Heat::Hot)) => Heat::Hot,
        _ if facts[index].is_handed_on || (node.is_root && !node.runs_once) => Heat::Warm,
        (_, hottest) => hottest.unwrap_or(Heat::Cold),
    }
}

/// What the node itself asks of the system. Writing is buffered, so it may cost next to nothing.
pub fn acts(expr: &Expr) -> Acts {
    match expr {
        Expr::Primitive(Primitive::Action(_), _) => Acts::Surely,
        Expr::Primitive(Primitive::Operation(Operation::Write), _) => Acts::Perhaps,
        _ => Acts::Never,
    }
}

#[derive(Clone, Default)]
struct Facts {
    component: usize,
    /// Whether it never branches, as `>>=` for `IO`. Then the actions that it is given are run.
    is_straight: bool,
    /// Whether it is passed as a value, or called by a lambda that does not act.
    is_handed_on: bool,
    is_loop: bool,
}

/// What running an expression may come to.
#[derive(Default)]
struct Run {
    acts: Acts,
    /// The functions of its own component that it may call without acting.
    idle_calls: Vec<usize>,
}

impl Run {
    fn and(mut self, mut other: Self) -> Self {
        self.acts = self.acts.max(other.acts);
        self.idle_calls.append(&mut other.idle_calls);
        if self.acts == Acts::Surely {
            self.idle_calls.clear();
        }
        self
    }

    fn or(self, other: Self) -> Self {
        if self.acts == other.acts { self.and(other) } else { self.perhaps().and(other.perhaps()) }
    }

    fn perhaps(self) -> Self {
        Self { acts: self.acts.min(Acts::Perhaps), ..self }
    }
}

struct Scan<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    facts: &'a mut [Facts],
    /// Of the function.
    index: usize,
    /// The functions that are called, in the lambdas that are still open.
    calls: Vec<usize>,
    leads_to_loop: bool,
}

impl Scan<'_> {
    fn visit(&mut self, expr: &Expr) -> Run {
        let (mut run, runs_parts) = match expr {
            Expr::Call(name, arguments) => self.call(*name, arguments.len()),
            Expr::Let(_, value, body) => {
                let value = if let Expr::Lambda(_, join) = &**value { join } else { value };
                return self.visit(value).perhaps().and(self.visit(body));
            }
            Expr::Case(case) => {
                self.facts[self.index].is_straight &= branches(case).count() == 1;
                let either = branches(case).map(|branch| self.visit(branch)).reduce(Run::or);
                return self.visit(&case.scrutinee).and(either.unwrap_or_default());
            }
            Expr::Lambda(_, body) => {
                let outer = self.calls.len();
                let run = self.visit(body);
                if run.acts == Acts::Never {
                    self.calls.drain(outer..).for_each(|it| self.facts[it].is_handed_on = true);
                }
                return run;
            }
            Expr::Primitive(..) | Expr::Choice(..) => {
                self.facts[self.index].is_straight = false;
                (Run { acts: acts(expr), ..Run::default() }, false)
            }
            _ => (Run::default(), false),
        };
        expr.for_each_child(|child| {
            let part = self.visit(child);
            run = std::mem::take(&mut run).and(if runs_parts { part } else { part.perhaps() });
        });
        run
    }

    /// Also tells whether the callee runs its arguments.
    fn call(&mut self, name: Name, arguments: usize) -> (Run, bool) {
        let Some((index, _, callee)) = self.program.functions.get_full(&name) else {
            return (Run::default(), false);
        };
        self.calls.push(index);
        self.facts[index].is_handed_on |= arguments < callee.parameters.len();
        self.facts[self.index].is_straight &= self.facts[index].is_straight;
        self.leads_to_loop |= self.graph.nodes[index].leads_to_loop;
        let run = match self.facts[index].component == self.facts[self.index].component {
            true => Run { idle_calls: vec![index], ..Run::default() },
            false => Run { acts: self.graph.nodes[index].acts, ..Run::default() },
        };
        (run, self.facts[index].is_straight)
    }
}
