//! Finds the code of a large program whose speed is worth no growth.
//!
//! Most of a large program is no inner loop: it reads files, starts commands and prints.
//!
//! | heat | a function that |
//! |---|---|
//! | hot | is a loop, or that hot code mentions; but see [`heat`] for one that acts |
//! | cold | acts, or runs once, or that only cold code calls |
//! | warm | is left: it is handed to loops that do not know it, or to Rust |
//!
//! In a small program everything is hot. It builds quickly anyway, so nothing is staked on a guess.

use curryc_core::{Expr, Heat, Name, Operation, Primitive, Program};

use crate::graph::{Acts, CallGraph, Node};
use crate::terms::branches;

/// In nodes of Core, with what it needs of the libraries. That is about a thousand lines.
const LARGEST_SMALL_PROGRAM: usize = 12_000;

pub fn is_large(program: &Program) -> bool {
    let mut size = 0;
    program.functions.values().for_each(|function| function.body.walk(|_| size += 1));
    size > LARGEST_SMALL_PROGRAM
}

/// The call graph of a large program.
pub fn graph(program: &Program) -> CallGraph {
    let mut graph = CallGraph::of(program);
    let mut is_handed_on = vec![false; graph.nodes.len()];
    for component in &graph.components {
        let (mut acts, mut leads_to_loop) = (Acts::Never, false);
        for &index in component {
            let handed_on = &mut is_handed_on;
            let mut scan =
                Scan { program, graph: &graph, calls: Vec::new(), handed_on, loops: false };
            acts = acts.max(scan.visit(&program.functions[index].body));
            leads_to_loop |= scan.loops || graph.nodes[index].is_recursive;
        }
        for &index in component {
            let node = &mut graph.nodes[index];
            node.acts = if node.is_recursive { acts.min(Acts::Perhaps) } else { acts };
            node.leads_to_loop = leads_to_loop;
        }
    }
    for &index in graph.components.iter().rev().flatten() {
        graph.nodes[index].heat = heat(&graph.nodes[index], &graph.nodes, is_handed_on[index]);
    }
    graph
}

/// A function that may act stays hot beside a loop, as the built-ins of an interpreter should.
fn heat(node: &Node, nodes: &[Node], is_handed_on: bool) -> Heat {
    let callers = || node.callers.iter().map(|&caller| &nodes[caller]);
    match (node.acts, callers().map(|caller| caller.heat).max()) {
        _ if node.is_recursive => Heat::Hot,
        (Acts::Perhaps, _) if callers().any(|caller| caller.is_recursive) => Heat::Hot,
        (Acts::Perhaps | Acts::Surely, _) => Heat::Cold,
        (_, Some(Heat::Hot)) => Heat::Hot,
        _ if is_handed_on || (node.is_root && !node.runs_once) => Heat::Warm,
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

struct Scan<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    /// The functions that are called, in the lambdas that are still open.
    calls: Vec<usize>,
    /// For each function, whether it is passed as a value, or called by a lambda that does not act.
    handed_on: &'a mut [bool],
    loops: bool,
}

impl Scan<'_> {
    fn visit(&mut self, expr: &Expr) -> Acts {
        let (outer, mut all) = (self.calls.len(), acts(expr));
        match expr {
            Expr::Call(name, arguments) => all = self.call(*name, arguments.len()),
            Expr::Let(_, value, body) => {
                if let Expr::Lambda(_, join) = &**value {
                    return self.visit(join).min(Acts::Perhaps).max(self.visit(body));
                }
            }
            Expr::Case(case) => {
                let branches: Vec<_> = branches(case).map(|branch| self.visit(branch)).collect();
                let least = branches.iter().copied().min().unwrap_or_default();
                let most = branches.into_iter().max().unwrap_or_default();
                return self.visit(&case.scrutinee).max(least).max(most.min(Acts::Perhaps));
            }
            _ => {}
        }
        expr.for_each_child(|child| all = all.max(self.visit(child)));
        if matches!(expr, Expr::Lambda(..)) && all == Acts::Never {
            self.calls.drain(outer..).for_each(|callee| self.handed_on[callee] = true);
        }
        all
    }

    fn call(&mut self, name: Name, arguments: usize) -> Acts {
        let Some((index, _, callee)) = self.program.functions.get_full(&name) else {
            return Acts::Never;
        };
        self.calls.push(index);
        self.handed_on[index] |= arguments < callee.parameters.len();
        self.loops |= self.graph.nodes[index].leads_to_loop;
        self.graph.nodes[index].acts
    }
}
