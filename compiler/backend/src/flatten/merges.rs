//! Moves an evaluation into a join, if every way there ends with it.
//!
//! `case (if c then l else r) of ...` evaluates `l` in one arm and `r` in the other. With that
//! merged, the arms only pick a value, which rustc does without a branch that could be mispredicted.

use crate::flat::{Atom, Block, DemandId, End, Form, Function, Join, LocalInfo, Step};

pub fn evaluations(function: &mut Function) {
    let locals = &mut function.locals;
    function.body.walk_mut(&mut |block| {
        if let End::Join(join) = &mut block.end {
            merge(join, locals);
        }
    });
}

fn merge(join: &mut Join, locals: &mut Vec<LocalInfo>) {
    let mut last_steps = Vec::new();
    join.rest.walk(&mut |block| match &block.end {
        End::Goto { label, arguments } if *label == join.label => {
            last_steps.push(last_evaluation(block, arguments));
        }
        _ => {}
    });
    let [first @ Some((index, demand)), ref others @ ..] = last_steps[..] else { return };
    let to = join.parameters[index];
    if others.iter().any(|&other| other != first) || locals[to].form != Form::Value {
        return;
    }
    join.rest.walk_mut(&mut |block| {
        if let End::Goto { label, arguments } = &mut block.end
            && *label == join.label
            && let Some(Step::Eval { from, .. }) = block.steps.pop()
        {
            arguments[index] = Atom::Local(from);
        }
    });
    join.parameters[index] = locals.len();
    join.body.steps.insert(0, Step::Eval { to, from: locals.len(), demand });
    locals.push(LocalInfo { is_evaluated: false, ..locals[to] });
}

/// The one argument that the block's last step has evaluated, and how far.
fn last_evaluation(block: &Block, arguments: &[Atom]) -> Option<(usize, DemandId)> {
    let &Step::Eval { to, demand, .. } = block.steps.last()? else { return None };
    let mut places = (0..arguments.len()).filter(|&index| arguments[index] == Atom::Local(to));
    places.next().filter(|_| places.next().is_none()).map(|index| (index, demand))
}
