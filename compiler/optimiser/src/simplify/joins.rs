//! Join points, through which several branches share one context.
//!
//! In `case (case a of A -> x; B -> y) of arms` the outer case moves into both branches. Its arms
//! become join points first, so that only jumps are copied. A join point's body is simplified last,
//! when it is known whether anything jumps to it, and which arguments are always evaluated.

use std::rc::Rc;

use curryc_core::{Arm, Expr, Mode, Pattern, Var};

use super::context::{Context, Float, Join, Selection, Shared};
use super::state::{Knowledge, Simplifier};
use crate::terms::{self, KNOWN, is_small, let_in, unit};
use crate::usage::Usage;

const USED_ONCE: Usage = Usage { count: 1, ..Usage::UNUSED };

impl Simplifier<'_, '_> {
    /// Makes `context` fit to be cloned.
    pub(super) fn share(&mut self, context: Context, floats: &mut Vec<Float>) -> Context {
        match context {
            Context::Return | Context::Shared(_) => context,
            Context::Apply(arguments, rest) => {
                let rest = self.share(*rest, floats);
                Context::Apply(self.atoms(arguments, floats), Box::new(rest))
            }
            Context::Select(selection, rest) => {
                let rest = self.share(*rest, floats);
                Context::Shared(Rc::new(self.share_selection(*selection, rest, floats)))
            }
        }
    }

    fn share_selection(
        &mut self,
        old: Selection,
        rest: Context,
        floats: &mut Vec<Float>,
    ) -> Shared {
        const MOST_ARMS_TO_COPY: usize = 3;
        let usage = if self.usage(old.binder).count == 0 { Usage::UNUSED } else { Usage::ANY };
        let binder = self.fresh(old.binder.name, usage);
        let binders = (old.binder, binder);
        let mut arms = old.arms;
        for Arm { pattern, body } in &mut arms {
            let fields = match pattern {
                Pattern::Constructor(_, fields) => fields.as_mut_slice(),
                Pattern::Literal(_) => &mut [],
            };
            *body = self.share_branch(binders, fields, body.take(), &rest, floats);
        }
        let default =
            old.default.map(|body| self.share_branch(binders, &mut [], body, &rest, floats));
        let selection = Selection { mode: old.mode, binder, arms, default };
        let whole = (selection.arms.len() > MOST_ARMS_TO_COPY).then(|| {
            let [join, value] = [KNOWN.join, KNOWN.value].map(|name| self.fresh(name, Usage::ANY));
            self.add_join(join, vec![value], selection.clone().on(Expr::Var(value)), &rest, floats);
            join
        });
        Shared { selection, rest, whole }
    }

    /// Returns a body for the branch that is small, and that uses the new binder for the old.
    fn share_branch(
        &mut self,
        (old_binder, binder): (Var, Var),
        fields: &mut [Var],
        mut body: Expr,
        rest: &Context,
        floats: &mut Vec<Float>,
    ) -> Expr {
        let uses_binder = self.usage(old_binder).count > 0
            && !is_small(&body, usize::MAX, |expr| *expr != Expr::Var(old_binder));
        if !uses_binder && self.is_trivial_branch(&body, rest) {
            return body;
        }
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        if uses_binder {
            let parameter = self.fresh(binder.name, Usage::ANY);
            body = let_in(old_binder, Expr::Var(parameter), body);
            parameters.push(parameter);
            arguments.push(Expr::Var(binder));
        }
        for field in fields {
            if self.usage(*field).count > 0 {
                parameters.push(*field);
                *field = self.fresh(field.name, USED_ONCE);
                arguments.push(Expr::Var(*field));
            }
        }
        let join = self.fresh(KNOWN.join, Usage::ANY);
        self.add_join(join, parameters, body, rest, floats);
        terms::apply(Expr::Var(join), arguments)
    }

    fn is_trivial_branch(&self, body: &Expr, rest: &Context) -> bool {
        let is_join = |expr: &Expr| matches!(expr, Expr::Var(var) if matches!(self.knowledge(*var), Knowledge::Join(_)));
        let is_plain = |expr: &Expr| terms::is_atom(expr) && self.may_copy(expr, 1);
        match body {
            Expr::Fail => true,
            Expr::Var(_) => is_join(body) || (matches!(rest, Context::Return) && is_plain(body)),
            Expr::Apply(function, arguments) => is_join(function) && arguments.iter().all(is_plain),
            _ => terms::is_atom(body),
        }
    }

    /// Like [`Self::add_join`]. If the body begins by taking a parameter apart, each jump does that
    /// instead, so that one which has the fields at hand builds nothing.
    pub(super) fn add_unpacked_join(
        &mut self,
        var: Var,
        mut parameters: Vec<Var>,
        mut body: Expr,
        context: &Context,
        floats: &mut Vec<Float>,
    ) {
        if let Expr::Case(case) = &mut body
            && let Expr::Var(product) = case.scrutinee
            && let Some(position) = parameters.iter().position(|&it| it == product)
            && (case.mode, self.usage(case.binder).count) == (Mode::Settled, 0)
            && case.arms.len() == 1
            && self.store.constructors.are_covered_by(&case.arms)
        {
            let outer = parameters.clone();
            parameters.splice(position..=position, case.arms[0].pattern.fields().iter().copied());
            let join = self.fresh(KNOWN.join, Usage::ANY);
            let jump = terms::apply(Expr::Var(join), terms::variables(&parameters));
            let inside = std::mem::replace(&mut case.arms[0].body, jump);
            let entry = self.refreshed(Expr::Lambda(outer, Box::new(body)));
            entry.walk(|expr| {
                expr.for_each_binder(|&var| {
                    let usage = &mut self.slot(var).usage;
                    *usage = if usage.count == 0 { Usage::UNUSED } else { USED_ONCE };
                });
            });
            self.learn(var, Knowledge::Template(Rc::new(entry)));
            return self.add_join(join, parameters, inside, context, floats);
        }
        self.add_join(var, parameters, body, context, floats);
    }

    /// Declares a join point. `context` is shared, and is that of every jump.
    pub(super) fn add_join(
        &mut self,
        var: Var,
        parameters: Vec<Var>,
        body: Expr,
        context: &Context,
        floats: &mut Vec<Float>,
    ) {
        let mut parameters: Vec<_> = parameters.into_iter().enumerate().collect();
        parameters.retain(|&(_, parameter)| self.usage(parameter).count > 0);
        let evaluated = vec![true; parameters.len()];
        let join =
            Join { parameters, body, context: context.clone(), evaluated, is_reached: false };
        self.learn(var, Knowledge::Join(Box::new(join)));
        floats.push(Float::Join(var));
    }

    /// The join point has its own copy of the context, so only the arguments matter.
    pub(super) fn jump(&mut self, var: Var, context: Context) -> Expr {
        let mut given = if let Context::Apply(given, _) = context { given } else { Vec::new() };
        let Knowledge::Join(mut join) = self.learn(var, Knowledge::Nothing) else {
            return Expr::Fail;
        };
        let mut floats = Vec::new();
        let mut arguments = Vec::new();
        for (&(position, _), evaluated) in join.parameters.iter().zip(&mut join.evaluated) {
            let argument = self.lazy(given[position].take(), &mut floats);
            *evaluated &= self.is_evaluated(&argument);
            arguments.push(argument);
        }
        if arguments.is_empty() {
            arguments.push(unit());
        }
        join.is_reached = true;
        self.learn(var, Knowledge::Join(join));
        self.close(floats, Expr::Apply(Box::new(Expr::Var(var)), arguments))
    }

    /// Puts the join point around `scope`, which holds all jumps to it.
    pub(super) fn close_join(&mut self, var: Var, scope: Expr) -> Expr {
        let join = match self.learn(var, Knowledge::Nothing) {
            Knowledge::Join(join) if join.is_reached => *join,
            _ => return scope,
        };
        let mut parameters: Vec<Var> = join.parameters.iter().map(|&(_, var)| var).collect();
        for (&parameter, is_evaluated) in parameters.iter().zip(join.evaluated) {
            if is_evaluated {
                self.learn(parameter, Knowledge::Evaluated);
            }
        }
        if parameters.is_empty() {
            parameters.push(self.temporary());
        }
        let body = self.simplify(join.body, join.context);
        let_in(var, Expr::Lambda(parameters, Box::new(body)), scope)
    }
}
