//! The call graph: who mentions whom, how often, and in which order to visit them.
//!
//! Functions are known by their index in [`Program::functions`].

use std::collections::BTreeSet;

use curryc_core::graph::components;
use curryc_core::{Expr, Heat, Name, Program};

use crate::terms::for_each_tail;

/// The functions that are called from outside.
pub fn roots(program: &Program) -> impl Iterator<Item = Name> {
    program.goals.iter().map(|goal| goal.function).chain(program.exports.iter().copied())
}

/// Visits each mention of a function, with its arguments.
pub fn for_each_call<'a>(expr: &'a Expr, visit: &mut impl FnMut(Name, &'a [Expr])) {
    if let Expr::Call(name, arguments) = expr {
        visit(*name, arguments);
    }
    expr.for_each_child(|child| for_each_call(child, visit));
}

/// Whether a function asks something of the system, itself or through what it mentions.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Acts {
    #[default]
    Never,
    Perhaps,
    /// In each of its branches.
    Surely,
}

#[derive(Clone, Default)]
pub struct Node {
    /// Without repetitions.
    pub callers: Vec<usize>,
    /// How often it is mentioned.
    pub uses: usize,
    pub is_root: bool,
    pub is_partially_applied: bool,
    pub is_mentioned_in_lambda: bool,
    pub calls_itself: bool,
    /// Whether it lies on a cycle.
    pub is_recursive: bool,
    /// Whether one run of the program calls it at most once.
    pub runs_once: bool,
    /// Only in a large program is a function less than hot, and are the next two known.
    pub heat: Heat,
    pub acts: Acts,
    /// Whether it lies on a cycle or leads to one.
    pub leads_to_loop: bool,
}

pub struct CallGraph {
    pub nodes: Vec<Node>,
    /// The strongly connected components, callees first.
    pub components: Vec<Vec<usize>>,
}

impl CallGraph {
    pub fn of(program: &Program) -> Self {
        let mut nodes = vec![Node::default(); program.functions.len()];
        for (caller, function) in program.functions.values().enumerate() {
            note_mentions(program, &mut nodes, caller, &function.body, false);
        }
        for index in roots(program).filter_map(|root| program.functions.get_index_of(&root)) {
            nodes[index].is_root = true;
        }
        let calls = (nodes.iter().enumerate())
            .flat_map(|(callee, node)| node.callers.iter().map(move |&caller| (caller, callee)));
        let components = components(nodes.len(), calls);
        for component in &components {
            component.members.iter().for_each(|&at| nodes[at].is_recursive = component.cyclic);
        }
        let components = components.into_iter().map(|component| component.members).collect();
        let mut graph = Self { nodes, components };
        graph.find_single_runs(program);
        graph
    }

    fn find_single_runs(&mut self, program: &Program) {
        let mut actions = Vec::new();
        for goal in &program.goals {
            let Some((index, _, function)) = program.functions.get_full(&goal.function) else {
                continue;
            };
            self.nodes[index].runs_once = self.nodes[index].uses == 0;
            // The function that a goal returns is its action, which is performed once.
            for_each_tail(&function.body, &mut |tail| {
                if let Expr::Call(name, _) = tail {
                    actions.extend(program.functions.get_index_of(name));
                }
            });
        }
        for &index in self.components.iter().rev().flatten() {
            let node = &self.nodes[index];
            if let [caller] = node.callers[..]
                && node.uses == 1
                && !(node.is_root || node.is_recursive || node.is_mentioned_in_lambda)
                && (!node.is_partially_applied || actions.contains(&index))
            {
                self.nodes[index].runs_once = self.nodes[caller].runs_once;
            }
        }
    }

    /// Visits each function, callees first, and its callers again whenever `visit` reports a change.
    pub fn solve(&self, mut visit: impl FnMut(usize) -> bool) {
        let order: Vec<usize> = self.components.iter().flatten().copied().collect();
        let mut ranks = vec![0; order.len()];
        for (rank, &index) in order.iter().enumerate() {
            ranks[index] = rank;
        }
        let mut next = 0;
        for component in &self.components {
            let end = next + component.len();
            let mut pending: BTreeSet<usize> = (next..end).collect();
            // Sweeps go round, so that a function with many callees is not visited after each one.
            while let Some(&rank) = pending.range(next..).next().or(pending.first()) {
                pending.remove(&rank);
                next = rank + 1;
                if visit(order[rank]) {
                    let callers = self.nodes[order[rank]].callers.iter();
                    pending.extend(callers.map(|&caller| ranks[caller]).filter(|&rank| rank < end));
                }
            }
            next = end;
        }
    }
}

fn note_mentions(program: &Program, nodes: &mut [Node], caller: usize, expr: &Expr, nested: bool) {
    match expr {
        Expr::Call(name, arguments) => {
            if let Some((index, _, callee)) = program.functions.get_full(name) {
                let node = &mut nodes[index];
                node.uses += 1;
                node.is_partially_applied |= arguments.len() < callee.parameters.len();
                node.is_mentioned_in_lambda |= nested;
                node.calls_itself |= index == caller;
                if node.callers.last() != Some(&caller) {
                    node.callers.push(caller);
                }
            }
        }
        Expr::Let(_, value, body) => {
            if let Expr::Lambda(_, join) = &**value {
                note_mentions(program, nodes, caller, join, nested);
                return note_mentions(program, nodes, caller, body, nested);
            }
        }
        _ => {}
    }
    let nested = nested || matches!(expr, Expr::Lambda(..));
    expr.for_each_child(|child| note_mentions(program, nodes, caller, child, nested));
}

/// Implications between numbered claims.
#[derive(Default)]
pub struct Implications {
    consequences: Vec<Vec<usize>>,
}

impl Implications {
    /// The claim that is given.
    pub const GIVEN: usize = 0;

    /// Makes room for `count` more claims, and returns the number of the first.
    pub fn reserve(&mut self, count: usize) -> usize {
        let first = self.consequences.len().max(1);
        self.consequences.resize(first + count, Vec::new());
        first
    }

    pub fn add(&mut self, premise: usize, consequence: usize) {
        self.consequences[premise].push(consequence);
    }

    /// Whether each claim follows from [`Self::GIVEN`].
    pub fn closure(mut self) -> Vec<bool> {
        self.reserve(0);
        let mut holds = vec![false; self.consequences.len()];
        let mut pending = vec![Self::GIVEN];
        while let Some(claim) = pending.pop() {
            holds[claim] = true;
            pending.append(&mut self.consequences[claim]);
        }
        holds
    }
}
