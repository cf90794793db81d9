//! Finds the parameters of local functions that only ever get evaluated arguments.
//!
//! Their evaluations are dropped. One that is given a computed float is passed unboxed.

use rustc_hash::FxHashMap;

use super::parts::{Definition, Part};
use crate::flat::{Atom, Call, Callee, End, Form, FunctionId, Local, Object, Role, Step};

pub fn infer(parts: &mut [Part], locals: &mut [Definition], first_part: FunctionId) {
    let passed = passed_arguments(parts, first_part);
    // Optimistic, so that a loop may pass a parameter on to itself.
    passed.iter().for_each(|(parameter, _)| locals[*parameter].info.is_evaluated = true);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (parameter, atoms) in &passed {
            let is_lazy = |atom: &Atom| atom.local().is_some_and(|l| !locals[l].info.is_evaluated);
            if locals[*parameter].info.is_evaluated && atoms.iter().any(is_lazy) {
                (locals[*parameter].info.is_evaluated, has_changed) = (false, true);
            }
        }
    }

    let mut aliases: FxHashMap<Local, Local> = FxHashMap::default();
    for part in parts.iter_mut() {
        part.body.walk_mut(&mut |block| {
            block.steps.retain(|step| match *step {
                Step::Eval { to, from, .. } if locals[from].info.is_evaluated => {
                    aliases.insert(to, from);
                    false
                }
                _ => true,
            });
        });
    }
    let original = |mut local: Local| {
        while let Some(&earlier) = aliases.get(&local) {
            local = earlier;
        }
        local
    };
    for part in parts.iter_mut().filter(|_| !aliases.is_empty()) {
        part.body
            .walk_mut(&mut |block| block.for_each_local(&mut |local| *local = original(*local)));
    }
    // A join is passed on to earlier ones.
    for (parameter, atoms) in passed.iter().rev() {
        let is_float = |atom: &Atom| match *atom {
            Atom::Local(local) => locals[original(local)].info.form == Form::Float,
            atom => matches!(atom, Atom::Float(_)),
        };
        if locals[*parameter].info.is_evaluated && atoms.iter().any(is_float) {
            locals[*parameter].info.form = Form::Float;
        }
    }
}

/// Each parameter of a local function that is no closure, with all that it is given.
fn passed_arguments(parts: &[Part], first_part: FunctionId) -> Vec<(Local, Vec<Atom>)> {
    let mut calls: Vec<Option<Vec<&[Atom]>>> = (parts.iter())
        .map(|part| matches!(part.role, Role::Local(Some(_))).then(Vec::new))
        .collect();
    let mut note = |function: FunctionId, arguments| {
        if let Some(offset) = function.checked_sub(first_part) {
            match (&mut calls[offset + 1], arguments) {
                (Some(all), Some(arguments)) => all.push(arguments),
                (calls, _) => *calls = None,
            }
        }
    };
    for part in parts {
        part.body.walk(&mut |block| {
            for step in &block.steps {
                match step {
                    Step::Allocate { object: Object::Thunk(id), parts, .. } => {
                        note(*id, Some(&parts[..]))
                    }
                    Step::Allocate { object: Object::Closure(id), .. } => note(*id, None),
                    _ => {}
                }
            }
            if let End::Jump(call) | End::Then { call, .. } = &block.end
                && let Call { callee: Callee::Function(id), arguments } = call
            {
                note(*id, Some(&arguments[..]));
            }
        });
    }
    let known = parts.iter().zip(calls).filter_map(|(part, calls)| Some((part, calls?)));
    known
        .flat_map(|(part, calls)| {
            let parameters = part.parameters.iter().enumerate();
            parameters.map(move |(index, &local)| (local, calls.iter().map(|c| c[index]).collect()))
        })
        .collect()
}
