//! Cases: on a known value, which picks an arm, and on an unknown one, which the arms learn about.

use std::rc::Rc;

use curryc_core::{Arm, Case, Expr, Literal, Mode, Name, Pattern, Primitive, Var};

use super::context::{Context, Float, Selection};
use super::state::{Knowledge, Simplifier};
use crate::terms::{
    self, KNOWN, are_same_atoms, awaits_action, branches, is_computation, is_never_unbound,
    is_same_atom, stops, strict_let, variables,
};
use crate::usage::Usage;

/// The branch that a known value takes.
struct Taken {
    binder: Var,
    fields: Vec<Var>,
    body: Expr,
    rest: Context,
}

impl Simplifier<'_, '_> {
    pub(super) fn construct(&mut self, name: Name, fields: Vec<Expr>, context: Context) -> Expr {
        let mut floats = Vec::new();
        let is_taken_apart = context.selection().is_some_and(|it| self.usage(it.binder).count == 0);
        if !is_taken_apart {
            let value = self.constructed(name, fields, &mut floats);
            return self.finish(floats, value, context);
        }
        let taken = self.take_branch(&Expr::Construct(name, Vec::new()), context);
        for (var, field) in taken.fields.into_iter().zip(fields) {
            self.bind(var, field, &mut floats);
        }
        let result = self.simplify(taken.body, taken.rest);
        self.close(floats, result)
    }

    /// Simplifies the fields. What was just taken apart is not built again.
    pub(super) fn constructed(
        &mut self,
        name: Name,
        fields: Vec<Expr>,
        floats: &mut Vec<Float>,
    ) -> Expr {
        let is_strict = |this: &Self, position| this.store.is_evaluated_field(name, position);
        self.nesting += 1;
        let fields = self.arguments(fields, is_strict, floats);
        self.nesting -= 1;
        if let Some(Expr::Var(first)) = fields.first()
            && let Some(parent) = self.slots[first.id as usize].parent
            && let Expr::Construct(known, parts) = self.value_of(&Expr::Var(parent))
            && *known == name
            && parts
                .iter()
                .zip(&fields)
                .all(|(part, field)| is_same_atom(self.resolve(part), field))
        {
            return self.resolve(&Expr::Var(parent)).clone();
        }
        Expr::Construct(name, fields)
    }

    /// Puts `output` into a context that selects.
    pub(super) fn select(&mut self, output: Expr, context: Context) -> Expr {
        let is_known = !matches!(self.value_of(&output), Expr::Var(_)) || !context.has_arms();
        if is_known && self.is_evaluated(&output) {
            return self.select_known(output, context);
        }
        match context {
            Context::Select(selection, rest) => self.branch(output, *selection, *rest),
            Context::Shared(shared) => {
                let mode = shared.selection.mode;
                let case = match shared.whole {
                    Some(whole) => {
                        let mode = if mode == Mode::Flexible { Mode::Head } else { mode };
                        let value = self.temporary();
                        let jump = terms::apply(Expr::Var(whole), variables(&[value]));
                        strict_let(mode, value, Expr::Fail, jump)
                    }
                    None => self.refreshed(shared.selection.clone().on(Expr::Fail)),
                };
                let Expr::Case(case) = case else { return case };
                let selection = Box::new(Selection::of(*case).1);
                self.select(output, Context::Select(selection, Box::new(shared.rest.clone())))
            }
            Context::Return | Context::Apply(..) => self.rebuild(output, context),
        }
    }

    fn select_known(&mut self, output: Expr, context: Context) -> Expr {
        let head = match self.value_of(&output) {
            Expr::Construct(name, _) => Expr::Construct(*name, Vec::new()),
            literal @ Expr::Literal(_) => literal.clone(),
            _ => Expr::Fail,
        };
        let taken = self.take_branch(&head, context);
        let mut floats = Vec::new();
        self.define(taken.binder, output, 0, &mut floats);
        if let Expr::Construct(_, parts) = self.value_of(&Expr::Var(taken.binder)) {
            for (field, part) in taken.fields.into_iter().zip(parts.clone()) {
                self.learn(field, Knowledge::Alias(part));
            }
        }
        let result = self.simplify(taken.body, taken.rest);
        self.close(floats, result)
    }

    /// Takes the arm for a literal, or for a constructor without its fields, or else the default.
    fn take_branch(&mut self, head: &Expr, context: Context) -> Taken {
        let fits = |arm: &Arm| match (&arm.pattern, head) {
            (Pattern::Constructor(pattern, _), Expr::Construct(name, _)) => pattern == name,
            (Pattern::Literal(pattern), Expr::Literal(literal)) => pattern == literal,
            _ => false,
        };
        match context {
            Context::Select(selection, rest) => {
                let Selection { binder, arms, default, .. } = *selection;
                let (fields, body) = match arms.into_iter().find(fits) {
                    Some(arm) => (arm.pattern.fields().to_vec(), arm.body),
                    None => (Vec::new(), default.unwrap_or(Expr::Fail)),
                };
                Taken { binder, fields, body, rest: *rest }
            }
            Context::Shared(shared) => {
                let Selection { binder, arms, default, .. } = &shared.selection;
                let (fields, body) = match arms.iter().find(|arm| fits(arm)) {
                    Some(arm) => (arm.pattern.fields(), &arm.body),
                    None => (&[][..], default.as_ref().unwrap_or(&Expr::Fail)),
                };
                let bound = fields.iter().chain([binder]).copied().collect();
                let copy = self.refreshed(Expr::Lambda(bound, Box::new(body.clone())));
                let (mut fields, body) = terms::open_lambda(copy);
                let binder = fields.pop().unwrap_or(*binder);
                Taken { binder, fields, body, rest: shared.rest.clone() }
            }
            Context::Return | Context::Apply(..) => {
                let binder = self.temporary();
                Taken { binder, fields: Vec::new(), body: Expr::Fail, rest: context }
            }
        }
    }

    /// A case on an unknown value. What follows it moves into its branches.
    fn branch(&mut self, scrutinee: Expr, mut selection: Selection, rest: Context) -> Expr {
        let is_evaluated = self.is_evaluated(&scrutinee);
        if is_evaluated || is_computation(&scrutinee) {
            selection.mode = Mode::Settled;
        }
        self.complete(&mut selection);
        // It may take over the failure of the case around it, and so needs that one's place.
        if let (None, Some(tag)) =
            (selection.binder.tag(), rest.selection().and_then(|it| it.binder.tag()))
        {
            selection.binder = selection.binder.tagged(tag);
        }
        let Selection { mode, binder, mut arms, default } = selection;
        if is_evaluated
            && let [arm] = arms.as_slice()
            && self.store.constructors.are_covered_by(&arms)
            && arm.pattern.fields().iter().all(|&field| self.usage(field).count == 0)
        {
            self.learn(binder, Knowledge::Alias(scrutinee));
            return self.simplify(arms.remove(0).body, rest);
        }

        let mut floats = Vec::new();
        let bodies = arms.iter().map(|arm| &arm.body).chain(&default);
        let is_split = bodies.filter(|body| !stops(body)).count() > 1;
        let mut rest = match rest {
            _ if is_split => self.share(rest, &mut floats),
            Context::Apply(arguments, rest) if mode != Mode::Settled && !awaits_action(&arms) => {
                Context::Apply(self.atoms(arguments, &mut floats), rest)
            }
            _ => rest,
        };
        let mut context_for = |body: &Expr| match stops(body) {
            true => Context::Return,
            false if is_split => rest.clone(),
            false => std::mem::take(&mut rest),
        };

        // The arms know the value by one name: the scrutinee if that is evaluated, else the binder.
        let (subject, other) = match scrutinee {
            Expr::Var(var) if is_evaluated => (var, Some(binder)),
            Expr::Var(var) => (binder, Some(var)),
            _ => (binder, None),
        };
        if !is_evaluated {
            self.slot(binder).parent = other.and_then(|var| self.slots[var.id as usize].parent);
            let knowledge =
                if mode == Mode::Head { Knowledge::Nothing } else { Knowledge::Evaluated };
            self.learn(binder, knowledge);
        }
        let before = other.map(|var| (var, self.learn(var, Knowledge::Alias(Expr::Var(subject)))));
        let computed_outside = self.computed.len();
        if let Expr::Primitive(Primitive::Operation(operation), operands) = &scrutinee
            && is_computation(&scrutinee)
            && operation.strict_arguments() == operands.len()
        {
            self.computed.push((*operation, operands.clone(), binder));
        }
        for arm in &mut arms {
            let knowledge = self.learn_pattern(subject, &arm.pattern);
            let outside = self.learn(subject, knowledge);
            let context = context_for(&arm.body);
            arm.body = self.simplify(arm.body.take(), context);
            self.learn(subject, outside);
        }
        let default = default.map(|body| {
            let context = context_for(&body);
            self.simplify(body, context)
        });
        self.computed.truncate(computed_outside);
        if let Some((var, knowledge)) = before {
            self.learn(var, knowledge);
        }
        let result = self.tidy(Case { mode, scrutinee, binder, arms, default }, subject);
        self.close(floats, result)
    }

    /// Drops a default that no value takes, and makes an arm of one that a single constructor takes.
    fn complete(&mut self, selection: &mut Selection) {
        let arms = &mut selection.arms;
        let Some(Pattern::Constructor(first, _)) = arms.first().map(|arm| &arm.pattern) else {
            return;
        };
        let siblings = self.store.constructors.siblings(*first);
        if siblings.len() > arms.len() + 1 {
            return;
        }
        let Some(body) = selection.default.take() else { return };
        let has_arm = |sibling| {
            arms.iter()
                .any(|arm| matches!(arm.pattern, Pattern::Constructor(name, _) if name == sibling))
        };
        if let Some(&(name, arity)) = siblings.iter().find(|&&(name, _)| !has_arm(name)) {
            let fields = (0..arity).map(|_| self.fresh(KNOWN.value, Usage::UNUSED)).collect();
            arms.push(Arm { pattern: Pattern::Constructor(name, fields), body });
        }
    }

    /// Notes what a match tells of the fields, and returns what it tells of `subject`.
    fn learn_pattern(&mut self, subject: Var, pattern: &Pattern) -> Knowledge {
        match pattern {
            // `-0.0` matches `0.0`.
            Pattern::Literal(Literal::Float(_)) => Knowledge::Evaluated,
            Pattern::Literal(literal) => Knowledge::Alias(Expr::Literal(literal.clone())),
            Pattern::Constructor(name, fields) if fields.is_empty() => {
                Knowledge::Alias(Expr::Construct(*name, Vec::new()))
            }
            Pattern::Constructor(name, fields) => {
                for (position, &field) in fields.iter().enumerate() {
                    self.slot(field).parent = Some(subject);
                    if self.store.is_evaluated_field(*name, position) {
                        self.learn(field, Knowledge::Evaluated);
                    }
                }
                Knowledge::Value(Rc::new(Expr::Construct(*name, variables(fields))))
            }
        }
    }

    /// Removes what a finished case does not need. A flexible case keeps even its failing arms,
    /// because each is a branch of the search tree.
    fn tidy(&mut self, mut case: Case, subject: Var) -> Expr {
        if case.mode.is_rigid() && !awaits_action(&case.arms) {
            merge_default(&mut case, subject);
            if let Some((last, others)) = case.arms.split_last()
                && self.store.constructors.are_covered_by(&case.arms)
                && !others.is_empty()
                && last.pattern.fields().is_empty()
                && others.iter().all(|arm| is_same_leaf(&arm.body, &last.body))
            {
                case.default = case.arms.pop().map(|arm| arm.body);
            }
            let fallback = case.default.as_ref().unwrap_or(&Expr::Fail);
            case.arms.retain(|arm| !is_same_leaf(&arm.body, fallback));
            if case.arms.is_empty() {
                let body = case.default.take().unwrap_or(Expr::Fail);
                if subject != case.binder {
                    return body;
                }
                case.default = Some(body);
            } else if case.default == Some(Expr::Fail) {
                case.default = None;
            }
        }
        let has_no_effect =
            is_never_unbound(case.mode) || case.mode == Mode::Head || awaits_action(&case.arms);
        if has_no_effect && self.returns_subject(&case, subject) {
            return case.scrutinee;
        }
        Expr::Case(Box::new(case))
    }

    fn returns_subject(&self, case: &Case, subject: Var) -> bool {
        let patterns = case.arms.iter().map(|arm| Some(&arm.pattern)).chain([None]);
        branches(case).zip(patterns).all(|(body, pattern)| match (body, pattern) {
            (Expr::Construct(built, _), Some(Pattern::Constructor(matched, fields))) => {
                built == matched && fields.is_empty()
            }
            _ => matches!(body, Expr::Var(var) if *var == subject),
        }) && self.store.constructors.is_exhaustive(case)
    }
}

/// `case e of v { arms; _ -> case v of more }` becomes one case.
fn merge_default(case: &mut Case, subject: Var) {
    if let Some(Expr::Case(inner)) = &mut case.default
        && matches!(inner.scrutinee, Expr::Var(var) if var == subject)
    {
        let mut more = std::mem::take(&mut inner.arms);
        more.retain(|arm| {
            !case.arms.iter().any(|earlier| is_same_head(&earlier.pattern, &arm.pattern))
        });
        case.arms.append(&mut more);
        case.default = inner.default.take();
    }
}

fn is_same_head(left: &Pattern, right: &Pattern) -> bool {
    match (left, right) {
        (Pattern::Constructor(left, _), Pattern::Constructor(right, _)) => left == right,
        _ => left == right,
    }
}

/// Whether two branches are the same atom, the same jump, or both fail.
fn is_same_leaf(left: &Expr, right: &Expr) -> bool {
    match (left, right) {
        (Expr::Fail, Expr::Fail) => true,
        (Expr::Apply(f, xs), Expr::Apply(g, ys)) => is_same_atom(f, g) && are_same_atoms(xs, ys),
        _ => is_same_atom(left, right),
    }
}
