//! Keeps one of each set of equal parts in a unit, or in a section of an undivided program.
//!
//! Many thunks and continuations are the same small function, such as `f x` or `r + 1`, and rustc's
//! time grows with each copy. Units share nothing, or one's text would depend on the others.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::groups::Group;
use crate::flat::{Function, FunctionId, Program, Role};

/// Takes the parts that are no longer needed out of their groups.
pub fn share(program: &mut Program, groups: &mut [Group]) {
    let mut replaced: FxHashMap<FunctionId, FunctionId> = FxHashMap::default();
    let redirect = |function: &mut Function, replaced: &FxHashMap<_, _>| {
        function.body.for_each_function(&mut |id| *id = *replaced.get(id).unwrap_or(id));
    };
    let mut seen: FxHashMap<u64, FunctionId> = FxHashMap::default();
    // A part mostly refers to later ones, so those come first.
    for &id in groups.iter().flat_map(|group| group.functions.iter().rev()) {
        redirect(&mut program.functions[id], &replaced);
        let function = &program.functions[id];
        if function.role != Role::Whole {
            let first = *seen.entry(FxBuildHasher.hash_one(essence(function))).or_insert(id);
            if first != id && essence(&program.functions[first]) == essence(function) {
                replaced.insert(id, first);
            }
        }
    }
    for group in groups {
        group.functions.retain(|id| !replaced.contains_key(id));
        group.functions.iter().for_each(|&id| redirect(&mut program.functions[id], &replaced));
    }
}

fn essence(function: &Function) -> impl std::hash::Hash + Eq {
    let forms: Vec<_> = function.locals.iter().map(|it| (it.form, it.is_evaluated)).collect();
    let marks = (function.polls, function.is_repeated, function.has_own_entry, function.heat);
    (function.demand(), function.arity, marks, forms, &function.body)
}
