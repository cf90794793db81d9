//! Turns the jumps that lowering makes into uses of lazy variables.
//!
//! A match jumps to its next alternative, and an inner loop of a comprehension to the outer one. As
//! calls, these would tie functions together whose recursion is structural only apart. Each jump is
//! taken at most once in a branch of the search, so sharing its target changes nothing.

use curryc_core::{Expr, Var, VarSupply};

/// Lowering has made up the variables from the id `first_made` on.
pub fn remove(body: &mut Expr, first_made: u32, supply: &mut VarSupply) {
    let is_made = |var: &Var, name: &str| var.id >= first_made && var.name == name;
    let mut labels = Vec::new();
    body.walk_mut(|expr| match expr {
        Expr::Let(label, target, _) if is_made(label, "otherwise") => {
            if let Expr::Lambda(_, code) = &mut **target {
                **target = code.take();
                labels.push(*label);
            }
        }
        Expr::Apply(target, _) if matches!(&**target, Expr::Var(var) if labels.contains(var)) => {
            *expr = target.take();
        }
        Expr::LetRec(bindings, _) => {
            if let [(each, Expr::Lambda(_, step))] = &mut bindings[..]
                && is_made(each, "each")
                && let Expr::Case(case) = &mut **step
                && let Some(at_end) = case.arms.first_mut()
                && matches!(at_end.body, Expr::Apply(..))
            {
                let after = supply.fresh("after");
                let jump = std::mem::replace(&mut at_end.body, Expr::Var(after));
                *expr = Expr::Let(after, Box::new(jump), Box::new(expr.take()));
            }
        }
        _ => {}
    });
}
