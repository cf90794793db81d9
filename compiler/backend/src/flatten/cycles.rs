//! Finds the functions that have to poll, and those that may run many times.
//!
//! Entering a thunk and applying a closure poll by themselves, so only cycles of direct calls need
//! one. A function is repeated if a cycle of any kind leads to it, or if it is a closure or an
//! export, whose callers are not known; unless the optimiser has found that it is not hot.

use curryc_core::Heat;
use curryc_core::graph::components;

use crate::flat::{Constant, FunctionId, Object, Program, Role, Step};

pub fn mark(program: &mut Program) {
    let mut calls = vec![Vec::new(); program.functions.len()];
    for (function, calls) in program.functions.iter().zip(&mut calls) {
        function.body.walk(&mut |block| calls.extend(block.end.callees()));
    }
    for id in targets_of_back_edges(program, &calls) {
        program.functions[id].polls = true;
    }

    let mut edges = Vec::new();
    let mut repeated: Vec<FunctionId> = program.exports.values().copied().collect();
    for constant in &mut program.constants {
        if !matches!(constant, Constant::Thunk(_) | Constant::Expendable(_)) {
            constant.for_each_function(&mut |closure| repeated.push(*closure));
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
    let mut is_on_cycle = vec![false; calls.len()];
    for cycle in components(calls.len(), edges).into_iter().filter(|component| component.cyclic) {
        cycle.members.iter().for_each(|&member| is_on_cycle[member] = true);
        repeated.push(cycle.members[0]);
    }
    while let Some(id) = repeated.pop() {
        if !std::mem::replace(&mut program.functions[id].is_repeated, true) {
            repeated.extend(&calls[id]);
        }
    }

    let is_large = program.functions.iter().any(|function| function.heat != Heat::Hot);
    for id in 0..calls.len() {
        let is_slow = is_large && mentions_text(program, id);
        let function = &mut program.functions[id];
        function.is_repeated &= function.heat == Heat::Hot && !is_slow;
        if function.is_repeated {
            for object in function.body.objects() {
                if let Object::Thunk(thunk) = object {
                    program.functions[thunk].has_own_entry = !is_large || is_on_cycle[thunk];
                }
            }
        }
    }
}

/// Such a function's time goes to the loops that copy or compare the text, a character at a time.
fn mentions_text(program: &Program, function: FunctionId) -> bool {
    let is_text = |step: &Step| {
        matches!(step, Step::Constant { constant, .. }
            if matches!(program.constants[*constant], Constant::Text(_)))
    };
    program.functions[function].body.steps.iter().any(is_text)
}

/// Every cycle passes through one of these. Which they are does not depend on the cycle's callers,
/// so that an edit there leaves its code as it was.
fn targets_of_back_edges(program: &Program, calls: &[Vec<FunctionId>]) -> Vec<FunctionId> {
    let edges = calls.iter().enumerate().flat_map(|(id, all)| all.iter().map(move |&to| (id, to)));
    let (mut is_seen, mut is_open) = (vec![false; calls.len()], vec![false; calls.len()]);
    let mut targets = Vec::new();
    // Callees come first, so a search never leaves its component.
    for component in components(calls.len(), edges) {
        let rank = |&&id: &&FunctionId| {
            (program.functions[id].role != Role::Whole, program.functions[id].source.stem())
        };
        let Some(&root) = component.members.iter().min_by_key(rank) else { continue };
        let mut path = vec![(root, 0)];
        is_seen[root] = true;
        while let Some((node, next)) = path.pop() {
            is_open[node] = next < calls[node].len();
            let Some(&target) = calls[node].get(next) else { continue };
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
