//! Drops the functions that nothing reaches, and keeps the order of the others.

use crate::flat::{FunctionId, Program};

pub fn prune(program: &mut Program) {
    let mut is_reached = vec![false; program.functions.len()];
    let mut pending = Vec::new();
    for_each_root(program, &mut |root| pending.push(*root));
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            program.functions[id].body.for_each_function(&mut |target| pending.push(*target));
        }
    }

    let mut count = 0;
    let number = |&is_reached: &bool| {
        count += usize::from(is_reached);
        count.saturating_sub(1)
    };
    let new_ids: Vec<FunctionId> = is_reached.iter().map(number).collect();
    let mut verdicts = is_reached.into_iter();
    program.functions.retain(|_| verdicts.next() == Some(true));
    let mut renumber = |target: &mut FunctionId| *target = new_ids[*target];
    program.functions.iter_mut().for_each(|it| it.body.for_each_function(&mut renumber));
    for_each_root(program, &mut renumber);
}

fn for_each_root(program: &mut Program, visit: &mut impl FnMut(&mut FunctionId)) {
    program.goals.iter_mut().for_each(|goal| visit(&mut goal.function));
    program.exports.values_mut().for_each(&mut *visit);
    program.constants.iter_mut().for_each(|constant| constant.for_each_function(visit));
}
