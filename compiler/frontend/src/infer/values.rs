//! The value restriction: which local variables may have several types.
//!
//! All uses of a variable share one value. If computing that could make a free variable or a reference,
//! one use could put something into it that another takes out at a different type.

use super::finish::CONVERSION;
use super::{Assumption, Binder, Inference};
use crate::interface::ValueKind;
use crate::resolve::tree::{Body, Expr, ExprKind, Function, RightSide, Rule};
use crate::solve::table::Ty;
use crate::typed;

impl Inference<'_> {
    /// Whether it is a function, or a variable that stands for no computation.
    pub(super) fn is_value_binding(&self, function: &Function) -> bool {
        function.arity() > 0
            || matches!(&function.rules[..], [Rule { right: RightSide { locals, body: Body::Plain(expr) }, .. }]
                if locals.is_empty() && self.is_value(expr, 0))
    }

    /// Whether an expression with so many more arguments can make no free variable and no choice.
    fn is_value(&self, expr: &Expr, arguments: usize) -> bool {
        match &expr.kind {
            ExprKind::Constructor(_) => true,
            ExprKind::Literal(_) | ExprKind::Number(_) => arguments == 0,
            ExprKind::Lambda(patterns, _) => arguments < patterns.len(),
            ExprKind::Local(var) => {
                arguments == 0 || self.arities.get(var).is_some_and(|&arity| arguments < arity)
            }
            ExprKind::Global(name) => {
                match self.solver.environment.value(*name).map(|value| value.kind) {
                    Some(ValueKind::Operation { arity, .. }) => arguments < arity,
                    kind => arguments == 0 && matches!(kind, Some(ValueKind::Label { .. })),
                }
            }
            ExprKind::Apply(function, more) => {
                self.is_value(function, arguments + more.len())
                    && more.iter().all(|argument| self.is_value(argument, 0))
            }
            ExprKind::RightSection { operator, operand } => {
                arguments == 0 && self.is_value(operator, 0) && self.is_value(operand, 0)
            }
            ExprKind::List(elements) => elements.iter().all(|element| self.is_value(element, 0)),
            ExprKind::Typed(inner, _) => self.is_value(inner, arguments),
            _ => false,
        }
    }

    /// The types of the parts of a variable's value that look like values, but call a method of a class:
    /// numbers, and overloaded variables. Their type variables cannot be quantified.
    pub(super) fn computed_types(&self, variable: &typed::Definition) -> Vec<Ty> {
        let mut pending = match &variable.rules[..] {
            [typed::Rule { patterns, right, .. }] if patterns.is_empty() => match &right.body {
                typed::Body::Plain(value) => vec![value],
                typed::Body::Guarded(_) => Vec::new(),
            },
            _ => Vec::new(),
        };
        let mut types = Vec::new();
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                typed::ExprKind::Apply(function, _) if function.ty == CONVERSION => {
                    types.push(Ty(expr.ty.0))
                }
                typed::ExprKind::Apply(function, arguments) => {
                    pending.extend(arguments.iter().chain([&**function]));
                }
                typed::ExprKind::RightSection { operator, operand } => {
                    pending.extend([&**operator, operand])
                }
                typed::ExprKind::List(elements) => pending.extend(elements),
                typed::ExprKind::Local(var, _) if self.is_overloaded_variable(*var) => {
                    types.push(Ty(expr.ty.0))
                }
                // An annotation with a context.
                typed::ExprKind::Let(..) => types.push(Ty(expr.ty.0)),
                _ => {}
            }
        }
        types
    }

    fn is_overloaded_variable(&self, var: curryc_core::Var) -> bool {
        let assumption = self.assumptions.get(&Binder::Local(var));
        self.arities.get(&var) == Some(&0)
            && matches!(assumption, Some(Assumption::Declared(it)) if !it.scheme.context.is_empty())
    }
}
