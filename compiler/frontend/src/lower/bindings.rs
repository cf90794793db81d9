//! Local declarations, guards, and patterns that are matched lazily.
//!
//! `(a, b) = e` becomes `t = e; a = fst t; b = snd t`. A deeper pattern is first matched in full,
//! once, into a tuple of its variables.

use std::slice;

use curryc_core::places::Kind;
use curryc_core::{Expr, Mode, Name, Var, builtin};

use super::matching::{Clause, Outcome};
use super::patterns::variables_of;
use super::{Lowerer, build};
use crate::typed::{Binding, Body, Group, Pattern, PatternKind, RightSide, TypeId};
use crate::types::Type;

/// A variable of a lazy pattern.
pub(super) struct Target {
    pub var: Var,
    pub ty: TypeId,
    /// The Core variable to bind.
    pub own: Var,
}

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
            self.note_binding(binding);
            match binding {
                Binding::Function(var, _) | Binding::Variable(var, ..) | Binding::Free(var, ..) => {
                    self.declare(*var);
                }
                Binding::Pattern(pattern, _) => {
                    variables_of(pattern).into_iter().for_each(|(var, _)| _ = self.declare(var));
                }
            }
        }
        let mut lowered = Vec::new();
        for binding in &group.bindings {
            let (var, value) = match binding {
                Binding::Function(var, definition) => {
                    let function = self.keyed_binding(*var, |this| {
                        let (parameters, body) = this.definition(var.name, definition);
                        build::lambda(parameters, body)
                    });
                    (var, function)
                }
                Binding::Variable(var, _, right) => {
                    let value =
                        self.keyed_binding(*var, |this| this.right_side(right, true, &Expr::Fail));
                    match group.recursive {
                        true => (var, self.mark_named(Kind::Cycle, var.name, right.span(), value)),
                        false => (var, value),
                    }
                }
                Binding::Free(var, _, span) => {
                    (var, self.mark_named(Kind::Variable, var.name, *span, Expr::Free))
                }
                Binding::Pattern(pattern, right) => {
                    let value = self.right_side(right, true, &Expr::Fail);
                    let value = self.annotate(value, pattern.ty);
                    let subject = self.share(value, &mut lowered);
                    let targets = variables_of(pattern).into_iter().map(|(var, ty)| Target {
                        var,
                        ty,
                        own: self.variable(var),
                    });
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
                    let (test, result) = (this.expr(guard), value(this, result));
                    if test == truth {
                        return result;
                    }
                    let code = this.branch(test, result, rest);
                    this.mark(Kind::Guard, guard.span, code)
                })
            }
        })
    }

    /// Adds a binding for each variable of a pattern, such that the first use of any matches all of
    /// the pattern.
    pub(super) fn match_lazily(
        &mut self,
        subject: Var,
        pattern: &'a Pattern,
        targets: &[Target],
        bindings: &mut Vec<(Var, Expr)>,
    ) {
        let is_simple = |field: &Pattern| {
            matches!(field.kind, PatternKind::Variable(_) | PatternKind::Wildcard)
        };
        let is_flat = matches!(&pattern.kind, PatternKind::Constructor(_, fields) if fields.iter().all(is_simple));
        targets.iter().for_each(|target| self.note_value(target.own, target.ty));
        for part in targets.chunks(if is_flat { 1 } else { builtin::LARGEST_TUPLE }) {
            let outcome = Outcome::Variables(part.iter().map(|target| target.var).collect());
            let clause = Clause { patterns: slice::from_ref(pattern), outcome };
            let matched = self.match_all(&[subject], vec![clause]);
            let matched = self.mark_with(Kind::Pattern, None, pattern.span, &[subject], matched);
            if let [target] = part {
                bindings.push((target.own, matched));
                continue;
            }
            let matched = self.annotate_with(matched, |types| {
                part.iter()
                    .map(|target| types.get(target.ty))
                    .collect::<Option<_>>()
                    .map(Type::tuple)
            });
            let (all, tuple) = (self.share(matched, bindings), builtin::tuple(part.len()));
            for (index, target) in part.iter().enumerate() {
                let selected = self.select(Mode::Flexible, all, tuple, part.len(), index);
                bindings.push((target.own, selected));
            }
        }
        self.variables.extend(targets.iter().map(|target| (target.var, target.own)));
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
