//! Turns constraints on values that hold no free variable into plain tests.
//!
//! `x =:= 0` becomes `case x of 0 -> True`, and `a & b` evaluates one after the other.

use curryc_core::{
    Arm, Case, Expr, Literal, Mode, Operation, Pattern, Primitive, Program, VarSupply,
};

use crate::flow::{Effects, Flow};
use crate::terms::{KNOWN, boolean, branches_mut, for_each_tail, let_in, strict_let, variables};

pub fn simplify(program: &mut Program, flow: &Flow) {
    for (index, function) in program.functions.values_mut().enumerate() {
        let mut rewriter = Rewriter { flow, index, supply: VarSupply::after(function) };
        rewriter.visit(&mut function.body, flow.call(index));
    }
}

struct Rewriter<'a> {
    flow: &'a Flow,
    index: usize,
    supply: VarSupply,
}

impl Rewriter<'_> {
    /// Evaluating `expr` has at most `effects`.
    fn visit(&mut self, expr: &mut Expr, effects: Effects) {
        match expr {
            Expr::Case(case) => {
                let scrutinee = self.flow.scrutinee(self.index, case);
                self.visit(&mut case.scrutinee, scrutinee);
                branches_mut(case).for_each(|branch| self.visit(branch, effects));
            }
            Expr::Let(var, value, body) => {
                match &mut **value {
                    Expr::Lambda(_, join) => self.visit(join, effects),
                    value => self.visit(value, self.flow.variable(self.index, *var)),
                }
                self.visit(body, effects);
            }
            _ => expr.for_each_child_mut(|child| self.visit(child, Effects::ALL)),
        }
        if let Expr::Primitive(Primitive::Operation(operation), operands) = expr
            && let [left, right] = operands.as_mut_slice()
            && !effects.meets(Effects::UNBOUND)
        {
            let replacement = match operation {
                Operation::Unify => self.unification(left, right, effects.mode()),
                Operation::Both => Some(self.conjunction(left, right, effects.mode())),
                _ => None,
            };
            if let Some(replacement) = replacement {
                *expr = replacement;
            }
        }
    }

    fn unification(&mut self, left: &mut Expr, right: &mut Expr, mode: Mode) -> Option<Expr> {
        if let Some(pattern) = as_pattern(right) {
            return Some(self.require(mode, left.take(), pattern, boolean(true)));
        }
        if let Some(pattern) = as_pattern(left) {
            return Some(self.require(mode, right.take(), pattern, boolean(true)));
        }
        if !is_integer(left) && !is_integer(right) {
            return None;
        }
        let [delayed, first, second] = [(); 3].map(|()| self.supply.fresh(KNOWN.value));
        let equal = Primitive::Operation(Operation::IntEqual);
        let equal = Expr::Primitive(equal, variables(&[first, second]));
        let test = self.require(Mode::Settled, equal, truth(), boolean(true));
        let test = strict_let(mode, second, Expr::Var(delayed), test);
        Some(let_in(delayed, right.take(), strict_let(mode, first, left.take(), test)))
    }

    fn conjunction(&mut self, left: &mut Expr, right: &mut Expr, mode: Mode) -> Expr {
        let delayed = self.supply.fresh(KNOWN.value);
        let second = self.require(mode, Expr::Var(delayed), truth(), boolean(true));
        let_in(delayed, right.take(), self.require(mode, left.take(), truth(), second))
    }

    fn require(&mut self, mode: Mode, scrutinee: Expr, pattern: Pattern, body: Expr) -> Expr {
        let (binder, arms) = (self.supply.fresh(KNOWN.value), vec![Arm { pattern, body }]);
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default: None }))
    }
}

fn truth() -> Pattern {
    Pattern::Constructor(KNOWN.truth, Vec::new())
}

fn as_pattern(expr: &Expr) -> Option<Pattern> {
    match expr {
        Expr::Literal(literal @ (Literal::Int(_) | Literal::Char(_))) => {
            Some(Pattern::Literal(literal.clone()))
        }
        Expr::Construct(name, fields) if fields.is_empty() => {
            Some(Pattern::Constructor(*name, Vec::new()))
        }
        _ => None,
    }
}

fn is_integer(expr: &Expr) -> bool {
    use Operation::{IntAdd, IntDiv, IntMod, IntMultiply, IntSubtract};
    let mut found = false;
    for_each_tail(expr, &mut |tail| {
        found |= matches!(tail, Expr::Primitive(Primitive::Operation(operation), _)
            if matches!(operation, IntAdd | IntSubtract | IntMultiply | IntDiv | IntMod));
    });
    found
}
