//! Keeps one of each set of equal copies.
//!
//! Equal lambdas in two places give two copies of `map`, and so do instances for two types whose
//! code is the same. It comes last, when nothing more is gained from a function with few callers.

use curryc_core::{Expr, Function, Literal, Name, Program};
use rustc_hash::FxHashMap;

use crate::declarations::Constructors;
use crate::graph::CallGraph;
use crate::terms::is_small;
use crate::usage;

pub fn merge(program: &mut Program, graph: &CallGraph, constructors: &Constructors) {
    // Each set is known by the first of its functions, and in the end called by the least.
    let mut firsts: FxHashMap<Name, Name> = FxHashMap::default();
    let mut least: FxHashMap<Name, Name> = FxHashMap::default();
    let mut seen: FxHashMap<u64, Vec<(Name, Function)>> = FxHashMap::default();
    let tags = |function: &Function| tags(function, constructors);
    for &index in graph.components.iter().flatten() {
        let (function, node) = (&program.functions[index], &graph.nodes[index]);
        let name = function.name;
        if node.is_root
            || !name.is_made_up()
            || function.parameters.is_empty()
            || has_float(function)
        {
            continue;
        }
        let mut shape =
            Function { name: Name::prelude("#itself"), origin: None, ..function.clone() };
        let itself = shape.name;
        rename(&mut shape, |callee| {
            if callee == name { Some(itself) } else { firsts.get(&callee).copied() }
        });
        let alike = seen.entry(usage::analyse(&mut shape).fingerprint).or_default();
        match alike.iter().find(|(_, other)| *other == shape && tags(other) == tags(&shape)) {
            Some(&(first, _)) => {
                firsts.insert(name, first);
                let least = least.entry(first).or_insert(first);
                *least = std::cmp::min_by_key(*least, name, |it| (it.module, it.stem()));
            }
            None if alike.len() < MOST_ALIKE => alike.push((name, shape)),
            None => {}
        }
    }
    let kept = |name: Name| least.get(firsts.get(&name).unwrap_or(&name)).copied();
    program.functions.retain(|&name, _| kept(name).is_none_or(|kept| kept == name));
    program.functions.values_mut().for_each(|function| rename(function, kept));
}

/// A fingerprint leaves out literals and constructors, so a table's rows would all be compared.
const MOST_ALIKE: usize = 32;

fn rename(function: &mut Function, new: impl Fn(Name) -> Option<Name>) {
    function.body.walk_mut(|expr| {
        if let Expr::Call(name, _) = expr {
            *name = new(*name).unwrap_or(*name);
        }
    });
}

/// `==` does not see these, and a merged function would blame the other's places.
fn tags(function: &Function, constructors: &Constructors) -> Vec<u32> {
    let mut tags = Vec::new();
    function.body.walk(|expr| match expr {
        Expr::Case(case) if case.arms.is_empty() || !constructors.is_exhaustive(case) => {
            tags.extend(case.binder.tag());
        }
        _ => {}
    });
    tags
}

/// `==` would take `0.0` for `-0.0`.
fn has_float(function: &Function) -> bool {
    !is_small(&function.body, usize::MAX, |expr| !matches!(expr, Expr::Literal(Literal::Float(_))))
}
