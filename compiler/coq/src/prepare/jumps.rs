//! Turns the jumps that lowering makes into uses of lazy variables.
//!
//! A match jumps to its next alternative, and an inner loop of a comprehension to the outer one. As
//! calls, these would tie functions together whose recursion is structural only apart. Each jump is
//! taken at most once in a branch of the search, so sharing its target changes nothing.

use curryc_core::{Expr, VarSupply};
use curryc_frontend::lower::Note;

use super::typing::Typing;

/// Leaves a [`Note::Jump`] on each such variable. It has the type of the `let` that binds it.
pub fn remove(body: &mut Expr, typing: &mut Typing, supply: &mut VarSupply) {
    body.walk_mut(|expr| match expr {
        Expr::Let(label, target, _) if typing.is_jump(*label) => {
            if let Expr::Lambda(_, code) = &mut **target {
                **target = code.take();
            }
        }
        Expr::Apply(target, _) if matches!(**target, Expr::Var(var) if typing.is_jump(var)) => {
            *expr = target.take();
        }
        Expr::LetRec(bindings, _) => {
            if let [(each, Expr::Lambda(_, step))] = &mut bindings[..]
                && matches!(typing.notes.get(each), Some(Note::Loop(_)))
                && let Expr::Case(case) = &mut **step
                && let Some(at_end) = case.arms.first_mut()
                && matches!(at_end.body, Expr::Apply(..))
            {
                let after = supply.fresh("after");
                typing.notes.insert(after, Note::Jump);
                let jump = std::mem::replace(&mut at_end.body, Expr::Var(after));
                *expr = Expr::Let(after, Box::new(jump), Box::new(expr.take()));
            }
        }
        _ => {}
    });
}
