//! Finds the functions that have to poll, and those that may run many times.
//!
//! Entering a thunk and applying a closure poll by themselves, so only cycles of direct calls need
//! one. A function is repeated if a cycle of any kind leads to it, or if it is a closure or an
//! export, whose callers are not known.

use curryc_core::graph::components;

use super::share::for_each_function;
use crate::flat::{Constant, FunctionId, Object, Program};

pub fn mark(program: &mut Program) {
    let mut calls = vec![Vec::new(); program.functions.len()];
    for (function, calls) in program.functions.iter().zip(&mut calls) {
        function.body.walk(&mut |block| calls.extend(block.end.callees()));
    }
    for id in targets_of_back_edges(&calls) {
        program.functions[id].polls = true;
    }

    let mut edges = Vec::new();
    let mut repeated: Vec<FunctionId> = program.exports.values().copied().collect();
    for constant in &mut program.constants {
        if !matches!(constant, Constant::Thunk(_) | Constant::Expendable(_)) {
            for_each_function(constant, &mut |closure| repeated.push(*closure));
        }
    }
    for (id, function) in program.functions.iter().enumerate() {
        for object in function.body.objects() {
            calls[id].extend(object.function());
            if let Object::Closure(closure) = object {
                repeated.push(closure);
            }
        }
        edges.extend(calls[id].iter().map(|&target| (id, target)));
    }
    let cycles = components(calls.len(), edges).into_iter().filter(|component| component.cyclic);
    repeated.extend(cycles.map(|cycle| cycle.members[0]));
    while let Some(id) = repeated.pop() {
        if !std::mem::replace(&mut program.functions[id].is_repeated, true) {
            repeated.extend(&calls[id]);
        }
    }
}

/// Every cycle passes through one of these.
fn targets_of_back_edges(edges: &[Vec<FunctionId>]) -> Vec<FunctionId> {
    let (mut is_seen, mut is_open) = (vec![false; edges.len()], vec![false; edges.len()]);
    let mut targets = Vec::new();
    for root in 0..edges.len() {
        let mut path = vec![(root, 0)];
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        while let Some((node, next)) = path.pop() {
            is_open[node] = next < edges[node].len();
            let Some(&target) = edges[node].get(next) else { continue };
            path.push((node, next + 1));
            if is_open[target] {
                targets.push(target);
            } else if !std::mem::replace(&mut is_seen[target], true) {
                path.push((target, 0));
            }
        }
    }
    targets
}
