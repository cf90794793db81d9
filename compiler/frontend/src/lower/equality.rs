//! Turns `==` and `===` into `=:=` where only `True` leads on, so that `x == 42` binds `x`.
//!
//! Needs calls of methods that still name their dictionaries. It applies to derived and primitive
//! instances only, and only to a program that has free variables: for any other both mean the same,
//! and `==` is faster.

use curryc_core::{Case, Expr, Function, Mode, Name, Operation, Pattern, Var, VarSupply, builtin};

use super::marks::unmarked;
use super::{build, classes};
use crate::Environment;

pub(super) fn unify_where_true(environment: &Environment, function: &mut Function) {
    let mut pass = Pass { environment, supply: VarSupply::after(function), shown: function.name };
    function.body.walk_mut(|expr| match expr {
        Expr::Case(case) => {
            if let Some(value) = only_way_on(case) {
                pass.require(&mut case.scrutinee, value);
            }
        }
        Expr::Call(name, arguments) if name.module == "Prelude" => {
            if let ("solve" | "doSolve" | "&>" | "cond", [condition, ..]) =
                (name.name.as_str(), &mut arguments[..])
            {
                pass.require(condition, true);
            }
        }
        _ => {}
    });
}

/// The one truth value for which a case does not fail.
fn only_way_on(case: &Case) -> Option<bool> {
    let leads_on = |value| {
        let pattern = Pattern::Constructor(builtin::boolean(value), Vec::new());
        let arm = case.arms.iter().find(|arm| arm.pattern == pattern);
        arm.map(|arm| &arm.body)
            .or(case.default.as_ref())
            .is_some_and(|body| *unmarked(body) != Expr::Fail)
    };
    if case.arms.len() > 2 {
        return None;
    }
    let yes = leads_on(true);
    (yes != leads_on(false)).then_some(yes)
}

struct Pass<'a> {
    environment: &'a Environment,
    supply: VarSupply,
    shown: Name,
}

impl Pass<'_> {
    /// Rewrites a condition whose other truth value is as good as a failure.
    fn require(&mut self, condition: &mut Expr, value: bool) {
        let (name, arguments) = match condition {
            Expr::Call(name, arguments) if name.module == "Prelude" => (name.name, arguments),
            Expr::Let(.., body) | Expr::LetRec(_, body) => return self.require(body, value),
            Expr::Choice(left, right) => {
                return [left, right].into_iter().for_each(|e| self.require(e, value));
            }
            Expr::Case(case) => {
                let results =
                    case.arms.iter_mut().map(|arm| &mut arm.body).chain(&mut case.default);
                return results.for_each(|result| self.require(result, value));
            }
            _ => return,
        };
        match (name.as_str(), value, &mut arguments[..]) {
            ("&&" | "&", true, [left, right]) | ("||", false, [left, right]) => {
                self.require(left, value);
                self.require(right, value);
            }
            ("&&" | "||" | "&>" | "cond", _, [_, right]) => self.require(right, value),
            ("not", _, [inner]) => self.require(inner, !value),
            ("==" | "===", true, [dictionary, left, right])
            | ("/=" | "/==", false, [dictionary, left, right]) => {
                let always = name.len() == 3;
                let structural = if always { Some(true) } else { self.is_structural(dictionary) };
                if structural == Some(false) || (is_number(left) && is_number(right)) {
                    return;
                }
                let unify = |sides| {
                    let unified = build::operation(Operation::Unify, sides);
                    if value { unified } else { build::prelude("not", vec![unified]) }
                };
                let sides = [left.take(), right.take()];
                if structural.is_some() {
                    *condition = unify(sides.into());
                    return;
                }
                let shared = [self.supply.fresh("left"), self.supply.fresh("right")];
                [*left, *right] = shared.map(Expr::Var);
                let test = Expr::Call(classes::structural(), vec![dictionary.clone()]);
                let either = self.branch(test, unify(build::variables(&shared)), condition.take());
                *condition = build::lets(shared.into_iter().zip(sides), either);
            }
            _ => {}
        }
    }

    /// Whether the `==` of a dictionary tells terms apart as `=:=` does, if that is known here.
    fn is_structural(&self, dictionary: &Expr) -> Option<bool> {
        let Expr::Call(name, context) = dictionary else { return None };
        if !classes::is_structural(self.environment.instance(*name)?) {
            return Some(false);
        }
        let parts: Vec<_> = context.iter().map(|part| self.is_structural(part)).collect();
        if parts.contains(&Some(false)) {
            Some(false)
        } else {
            parts.iter().all(Option::is_some).then_some(true)
        }
    }

    fn branch(&mut self, scrutinee: Expr, yes: Expr, no: Expr) -> Expr {
        let arms = [(true, yes), (false, no)]
            .map(|(value, body)| build::arm(builtin::boolean(value), Vec::new(), body));
        let (mode, binder): (_, Var) =
            (Mode::Rigid(self.shown.name), self.supply.fresh("structural"));
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms: arms.into(), default: None }))
    }
}

/// Whether it is a literal or the result of arithmetic, and so never a free variable.
fn is_number(expr: &Expr) -> bool {
    let is_primitive = |instance: &Name| {
        instance.module == "Prelude"
            && (instance.name.ends_with("#Int") || instance.name.ends_with("#Float"))
    };
    match unmarked(expr) {
        Expr::Literal(_) => true,
        Expr::Call(method, arguments) if method.module == "Prelude" => {
            matches!(method.name.as_str(), "+" | "-" | "*" | "/" | "div" | "mod" | "quot" | "rem")
                && matches!(&arguments[..], [Expr::Call(instance, _), _, _] if is_primitive(instance))
        }
        _ => false,
    }
}
