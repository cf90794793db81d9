//! Local declarations, guards, and patterns that are matched lazily.
//!
//! `(a, b) = e` becomes `t = e; a = fst t; b = snd t`. A deeper pattern is first matched in full,
//! once, into a tuple of its variables.

use std::slice;

use curryc_core::{Expr, Mode, Name, Var, builtin};

use super::matching::{Clause, Outcome};
use super::patterns::variables_of;
use super::{Lowerer, build};
use crate::typed::{Binding, Body, Group, Pattern, RightSide};

impl<'a> Lowerer<'a> {
    /// `body`, in the scope of local declarations.
    pub(super) fn with_locals(
        &mut self,
        groups: &'a [Group],
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let lowered: Vec<_> =
            groups.iter().map(|group| (group.recursive, self.group(group))).collect();
        lowered.into_iter().rfold(body(self), |body, (recursive, bindings)| match recursive {
            true => Expr::LetRec(bindings, Box::new(body)),
            false => build::lets(bindings, body),
        })
    }

    fn group(&mut self, group: &'a Group) -> Vec<(Var, Expr)> {
        for binding in &group.bindings {
            match binding {
                Binding::Function(var, _) | Binding::Variable(var, ..) | Binding::Free(var, _) => {
                    self.declare(*var);
                }
                Binding::Pattern(pattern, _) => _ = self.declare_all(&variables_of(pattern)),
            }
        }
        let mut lowered = Vec::new();
        for binding in &group.bindings {
            let (var, value) = match binding {
                Binding::Function(var, definition) => {
                    let (parameters, body) = self.definition(var.name, definition);
                    (var, build::lambda(parameters, body))
                }
                Binding::Variable(var, _, right) => {
                    (var, self.right_side(right, true, &Expr::Fail))
                }
                Binding::Free(var, _) => (var, Expr::Free),
                Binding::Pattern(pattern, right) => {
                    let value = self.right_side(right, true, &Expr::Fail);
                    let subject = self.share(value, &mut lowered);
                    let targets =
                        variables_of(pattern).into_iter().map(|var| (var, self.variable(var)));
                    self.match_lazily(subject, pattern, &targets.collect::<Vec<_>>(), &mut lowered);
                    continue;
                }
            };
            lowered.push((self.variable(*var), value));
        }
        lowered
    }

    /// The value of the first guard that holds, or else `otherwise`, which must be cheap to copy.
    /// Without `values`, each value is `()`.
    pub(super) fn right_side(
        &mut self,
        right: &'a RightSide,
        values: bool,
        otherwise: &Expr,
    ) -> Expr {
        let value = |this: &mut Self, value| if values { this.expr(value) } else { build::unit() };
        self.with_locals(&right.locals, |this| match &right.body {
            Body::Plain(only) => value(this, only),
            Body::Guarded(guarded) => {
                let truth = build::boolean(true);
                guarded.iter().rfold(otherwise.clone(), |rest, (guard, result)| {
                    let (guard, result) = (this.expr(guard), value(this, result));
                    if guard == truth { result } else { this.branch(guard, result, rest) }
                })
            }
        })
    }

    /// Adds a binding for each variable of a pattern, such that the first use of any matches all of
    /// the pattern. `targets` pairs each variable with the Core variable to bind.
    pub(super) fn match_lazily(
        &mut self,
        subject: Var,
        pattern: &'a Pattern,
        targets: &[(Var, Var)],
        bindings: &mut Vec<(Var, Expr)>,
    ) {
        let is_simple = |field: &Pattern| matches!(field, Pattern::Variable(_) | Pattern::Wildcard);
        let is_flat =
            matches!(pattern, Pattern::Constructor(_, fields) if fields.iter().all(is_simple));
        for part in targets.chunks(if is_flat { 1 } else { builtin::LARGEST_TUPLE }) {
            let outcome = Outcome::Variables(part.iter().map(|&(var, _)| var).collect());
            let clause = Clause { patterns: slice::from_ref(pattern), outcome };
            let matched = self.match_all(&[subject], vec![clause]);
            if let [(_, target)] = part {
                bindings.push((*target, matched));
                continue;
            }
            let (all, tuple) = (self.share(matched, bindings), builtin::tuple(part.len()));
            for (index, &(_, target)) in part.iter().enumerate() {
                bindings.push((target, self.select(Mode::Flexible, all, tuple, part.len(), index)));
            }
        }
        self.variables.extend(targets.iter().copied());
    }

    /// One field of a value.
    pub(super) fn select(
        &mut self,
        mode: Mode,
        value: Var,
        constructor: Name,
        arity: usize,
        index: usize,
    ) -> Expr {
        let fields: Vec<_> = (0..arity).map(|_| self.fresh("field")).collect();
        let selected = Expr::Var(fields[index]);
        self.case(mode, Expr::Var(value), vec![build::arm(constructor, fields, selected)], None)
    }
}
