//! Flattening: from any Core to flat code.
//!
//! Lifts lambdas and thunks, names every intermediate value, makes closed terms constants, and
//! splits each function after its calls. `f x = g (h x) + 1` becomes
//! `f x = t <- thunk h(x); g(t) then f'` and `f' r = r + 1`.
//!
//! Evaluating a thunk that the function has just allocated splits it too: called again, it would
//! allocate a new thunk, and make that one's choices anew.

mod capture;
mod constructors;
mod cycles;
mod evidence;
mod labels;
mod literals;
mod merges;
mod packs;
mod parameters;
mod parts;
mod prune;
mod shortcuts;
mod tables;
mod translate;
mod translator;
mod values;

use curryc_core as core;

use self::tables::Tables;
use crate::flat;

pub fn flatten(program: &core::Program) -> flat::Program {
    let mut tables = Tables::new(program);
    let mut wholes = Vec::new();
    let mut parts = Vec::new();
    for function in program.functions.values() {
        let first_part = program.functions.len() + parts.len();
        let heat = program.heat.get(&function.name).copied().unwrap_or_default();
        let functions = translate::function(&mut tables, function, first_part).into_iter();
        let mut functions = functions.map(|function| flat::Function { heat, ..function });
        wholes.extend(functions.next());
        parts.extend(functions);
    }
    wholes.append(&mut parts);

    let goal = |goal: &core::Goal| flat::Goal {
        text: goal.text.clone(),
        sources: goal.sources.clone(),
        kind: goal.kind,
        function: tables.function(goal.function).0,
    };
    let mut flat = flat::Program {
        goals: program.goals.iter().map(goal).collect(),
        exports: program.exports.iter().map(|&name| (name, tables.function(name).0)).collect(),
        places: program.places.clone(),
        functions: wholes,
        constructors: tables.constructors,
        constants: tables.constants.into_iter().collect(),
        demands: tables.demands.into_iter().collect(),
    };
    prune::prune(&mut flat);
    flat.functions.iter_mut().for_each(merges::evaluations);
    cycles::mark(&mut flat);
    shortcuts::add(&mut flat);
    evidence::mark(&mut flat);
    flat
}
