//! Keeps one of each set of equal parts, and drops the functions that nothing reaches.
//!
//! Many thunks and continuations are the same small function, such as `f x` or `r + 1`, and rustc's
//! time grows with each copy.

use rustc_hash::FxHashMap;

use crate::flat::{
    Block, Callee, Constant, End, Function, FunctionId, Object, Program, Role, Step,
};

pub fn share_and_prune(program: &mut Program) {
    let mut representative: Vec<FunctionId> = (0..program.functions.len()).collect();
    let mut seen = FxHashMap::default();
    // A part mostly refers to later ones, so those come first.
    for (id, function) in program.functions.iter_mut().enumerate().rev() {
        redirect(&mut function.body, &mut |target| *target = representative[*target]);
        if function.role != Role::Whole {
            let forms: Vec<_> = function.locals.iter().map(|l| (l.form, l.is_evaluated)).collect();
            let key = (function.demand(), function.arity, forms, function.body.clone());
            representative[id] = *seen.entry(key).or_insert(id);
        }
    }

    for (id, &kept) in representative.iter().enumerate() {
        program.functions[kept].is_shared |=
            program.functions[id].source != program.functions[kept].source;
    }

    let mut new_id = vec![None; program.functions.len()];
    let mut order = Vec::new();
    let mut reach = |target: &mut FunctionId, order: &mut Vec<FunctionId>| {
        let old = representative[*target];
        *target = *new_id[old].get_or_insert_with(|| {
            order.push(old);
            order.len() - 1
        });
    };
    program.goals.iter_mut().for_each(|goal| reach(&mut goal.function, &mut order));
    program.exports.values_mut().for_each(|export| reach(export, &mut order));
    for constant in &mut program.constants {
        for_each_function(constant, &mut |target| reach(target, &mut order));
    }
    let mut next = 0;
    while let Some(&old) = order.get(next) {
        redirect(&mut program.functions[old].body, &mut |target| reach(target, &mut order));
        next += 1;
    }
    let mut functions: Vec<Option<Function>> = program.functions.drain(..).map(Some).collect();
    program.functions = order.iter().filter_map(|&old| functions[old].take()).collect();
}

fn redirect(body: &mut Block, visit: &mut impl FnMut(&mut FunctionId)) {
    body.walk_mut(&mut |block| {
        for step in &mut block.steps {
            if let Step::Allocate { object, .. } | Step::Patch { object, .. } = step
                && let Object::Thunk(function) | Object::Closure(function) = object
            {
                visit(function);
            }
        }
        if let End::Jump(call) | End::Then { call, .. } = &mut block.end
            && let Callee::Function(function) = &mut call.callee
        {
            visit(function);
        }
        if let End::Then { next, .. } = &mut block.end {
            visit(next);
        }
    });
}

pub fn for_each_function(constant: &mut Constant, visit: &mut impl FnMut(&mut FunctionId)) {
    if let Constant::Closure(function, _)
    | Constant::Thunk(function)
    | Constant::Expendable(function) = constant
    {
        visit(function);
    }
    if let Constant::Data(_, parts) | Constant::List(parts) | Constant::Closure(_, parts) = constant
    {
        parts.iter_mut().for_each(|part| for_each_function(part, visit));
    }
}
