//! Removes the functions that no goal and no export reaches.

use curryc_core::{Expr, Name, Program};
use rustc_hash::FxHashSet;

pub fn prune(program: &mut Program) {
    let goals = program.goals.iter().map(|goal| goal.function);
    let mut pending: Vec<Name> = goals.chain(program.exports.iter().copied()).collect();
    let mut reached: FxHashSet<Name> = pending.iter().copied().collect();
    while let Some(name) = pending.pop() {
        let Some(function) = program.functions.get(&name) else { continue };
        function.body.walk(|expr| match expr {
            Expr::Call(callee, _) if reached.insert(*callee) => pending.push(*callee),
            _ => {}
        });
    }
    program.functions.retain(|name, _| reached.contains(name));
}
