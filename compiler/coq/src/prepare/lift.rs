//! Lambda lifting: makes every local function a top-level one, so that a lemma can name it.
//!
//! `f n = g 0 where g x = x + n` becomes `f n = f_g n 0` with `f_g n x = x + n`.
//!
//! Local variables stay put. Lifted, `c = 0 ? 1` would choose anew at each use. Only a polymorphic
//! one is copied to its uses: it is a value, and a `let` in Coq has one type.

use curryc_core::{Expr, Function, Name, Symbol, Var, VarSupply};

use crate::obstacle::{MOST_COPIED, Obstacle};
use crate::survey::Survey;

pub struct Lifted {
    pub name: Name,
    /// Its name in the source, if it was local.
    pub local: Option<Symbol>,
    /// What it captures, and then its own. Dictionaries may be anywhere.
    pub parameters: Vec<Var>,
    pub body: Expr,
}

/// `function` under the name `owner`, and then its local functions.
pub fn lift(
    owner: Name,
    function: Function,
    survey: &Survey,
    supply: &mut VarSupply,
) -> Result<Vec<Lifted>, Obstacle> {
    let Function { parameters, body, .. } = function;
    let mut all = vec![Lifted { name: owner, local: None, parameters, body }];
    let (mut next, mut copied) = (0, 0);
    while next < all.len() {
        let mut body = all[next].body.take();
        body.walk_mut(|expr| while lift_at(expr, &mut all, &mut copied, survey, supply) {});
        all[next].body = body;
        next += 1;
    }
    if copied > MOST_COPIED { Err(Obstacle::TooManyCopies) } else { Ok(all) }
}

/// Removes the functions or the polymorphic value that `expr` itself binds, if it binds any.
fn lift_at(
    expr: &mut Expr,
    all: &mut Vec<Lifted>,
    copied: &mut usize,
    survey: &Survey,
    supply: &mut VarSupply,
) -> bool {
    let is_function = |value: &Expr| matches!(value, Expr::Lambda(..));
    let functions = match expr {
        _ if *copied > MOST_COPIED => return false,
        Expr::Let(var, value, body) if is_function(value) => {
            let function = (*var, value.take());
            *expr = body.take();
            vec![function]
        }
        Expr::Let(var, value, body) if survey.polymorphic.contains(var) => {
            let (var, value) = (*var, value.take());
            *expr = body.take();
            let (mut size, mut uses) = (0, 0_usize);
            value.walk(|_| size += 1);
            expr.walk(|inner| uses += usize::from(*inner == Expr::Var(var)));
            *copied = copied.saturating_add(uses.saturating_sub(1).saturating_mul(size));
            if *copied <= MOST_COPIED {
                replace(expr, &[(var, value)], supply);
            }
            return true;
        }
        Expr::LetRec(bindings, body) if bindings.iter().any(|(_, value)| is_function(value)) => {
            let functions = bindings.extract_if(.., |(_, value)| is_function(value)).collect();
            if bindings.is_empty() {
                *expr = body.take();
            }
            functions
        }
        _ => return false,
    };
    let mut captured: Vec<Var> = functions.iter().flat_map(|(_, f)| f.free_variables()).collect();
    captured.retain(|var| functions.iter().all(|(function, _)| function != var));
    captured.sort_by_key(|var| var.id);
    captured.dedup();
    let owner = all[0].name;
    let name = |index| Name::new(owner.module, format!("{}#local{index}", owner.name));
    let arguments: Vec<Expr> = captured.iter().copied().map(Expr::Var).collect();
    let calls = functions.iter().zip(all.len()..);
    let calls: Vec<_> =
        calls.map(|((var, _), i)| (*var, Expr::Call(name(i), arguments.clone()))).collect();
    replace(expr, &calls, supply);
    for (var, function) in functions {
        if let Expr::Lambda(own, mut body) = function {
            replace(&mut body, &calls, supply);
            let parameters = captured.iter().copied().chain(own).collect();
            all.push(Lifted {
                name: name(all.len()),
                local: Some(var.name),
                parameters,
                body: *body,
            });
        }
    }
    true
}

fn replace(expr: &mut Expr, replacements: &[(Var, Expr)], supply: &mut VarSupply) {
    expr.walk_mut(|expr| {
        while let Expr::Var(var) = expr
            && let Some((_, replacement)) = replacements.iter().find(|(other, _)| other == var)
        {
            *expr = replacement.clone();
            expr.refresh(supply);
        }
    });
}
