//! Lets a recursive call skip the callee when that would only test and return.
//!
//! Most calls of a function that recurses twice end in its base case. Its *shortcut* is a copy of
//! that test, inlined where it calls itself, which goes on to the function in the other cases.

use crate::flat::{
    Atom, Block, Call, Callee, End, Function, FunctionId, Program, Role, Step, may_raise,
};

const MOST_STEPS: usize = 3;

pub fn add(program: &mut Program) {
    let count = program.functions.len();
    let sources: Vec<_> = program.functions.iter().map(|function| function.source).collect();
    let mut candidates: Vec<_> =
        (0..count).map(|id| (shortcut(&program.functions[id], id), id)).collect();
    let mut added = Vec::new();
    for function in &mut program.functions {
        function.body.walk_mut(&mut |block| {
            if let End::Then { call: Call { callee: Callee::Function(callee), .. }, .. } =
                &mut block.end
                && sources[*callee] == function.source
            {
                let (unused, target) = &mut candidates[*callee];
                if let Some(shortcut) = unused.take() {
                    *target = count + added.len();
                    added.push(shortcut);
                }
                *callee = *target;
            }
        });
    }
    program.functions.extend(added);
}

fn shortcut(function: &Function, id: FunctionId) -> Option<Function> {
    let End::Switch { on, arms, default } = &function.body.end else { return None };
    let returns = |block: &Block| is_light(block) && matches!(block.end, End::Return(_));
    if !function.polls || !is_light(&function.body) || arms.len() + default.iter().len() != 2 {
        return None;
    }
    let arguments = (0..function.arity).map(Atom::Local).collect();
    let end = End::Jump(Call { callee: Callee::Function(id), arguments });
    let kept = |block: &Block| {
        if returns(block) { block.clone() } else { Block { steps: Vec::new(), end: end.clone() } }
    };
    let arms = arms.iter().map(|(test, arm)| (*test, kept(arm))).collect();
    let default = default.as_deref().map(kept).map(Box::new);
    let body =
        Block { steps: function.body.steps.clone(), end: End::Switch { on: *on, arms, default } };
    body.end.blocks().into_iter().any(returns).then(|| Function {
        role: Role::Shortcut,
        locals: function.locals.clone(),
        body,
        polls: false,
        ..*function
    })
}

fn is_light(block: &Block) -> bool {
    let is_light = |step: &Step| match step {
        Step::Compute { operation, operands, .. } => !may_raise(*operation, operands),
        step => matches!(step, Step::Field { .. }),
    };
    block.steps.len() <= MOST_STEPS && block.steps.iter().all(is_light)
}
