//! Marks the functions from which evidence can be reached, for the runtime's `MayHoldEvidence`.
//!
//! In a program without evidence that operation gets nothing to look at.

use curryc_core::Operation;

use crate::flat::{Atom, Call, Callee, End, Program, Step, UNIT};

pub fn mark(program: &mut Program) {
    let mut pending = Vec::new();
    for (id, function) in program.functions.iter().enumerate() {
        function.body.walk(&mut |block| {
            if let End::Jump(Call { callee, .. }) | End::Then { call: Call { callee, .. }, .. } =
                block.end
                && callee == Callee::Operation(Operation::Evidence)
            {
                pending.push(id);
            }
        });
    }
    if pending.is_empty() {
        return answer_no(program);
    }
    let mut users = vec![Vec::new(); program.functions.len()];
    for (id, function) in program.functions.iter().enumerate() {
        program.for_each_reference(function, &mut |used, _| users[used].push(id));
    }
    while let Some(id) = pending.pop() {
        program.functions[id].weighs = true;
        pending.append(&mut users[id]);
    }
}

fn answer_no(program: &mut Program) {
    for function in &mut program.functions {
        function.body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                if let Step::Compute { operation: Operation::MayHoldEvidence, operands, .. } = step
                {
                    *operands = vec![Atom::Nullary(UNIT)];
                }
            }
        });
    }
}
