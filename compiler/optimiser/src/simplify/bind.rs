//! Bindings and other lazy positions: what moves to its use, what floats out, what stays a thunk.

use std::rc::Rc;

use curryc_core::{Arm, Case, Effect, Expr, Mode, Operation, Primitive, Var};

use super::context::{Context, Float};
use super::state::{Knowledge, Simplifier};
use crate::terms::{
    self, branches, for_each_tail, is_selector, is_small, is_total_operation, let_in, variables,
};

/// The most operations that are done ahead of need, to save one thunk.
const MOST_SPECULATED: usize = 12;

impl Simplifier<'_, '_> {
    pub(super) fn let_in(
        &mut self,
        var: Var,
        value: Expr,
        body: Expr,
        mut context: Context,
    ) -> Expr {
        let usage = self.usage(var);
        let mut floats = Vec::new();
        if !usage.is_join || usage.count < 2 {
            self.bind(var, value, &mut floats);
        } else if self.is_trivial_join(&value, &context) {
            self.learn(var, Knowledge::Template(Rc::new(value)));
        } else {
            context = self.share(context, &mut floats);
            let (parameters, join) = terms::open_lambda(value);
            self.add_unpacked_join(var, parameters, join, &context, &mut floats);
        }
        let result = self.simplify(body, context);
        self.close(floats, result)
    }

    /// Whether the join point is no bigger than a jump to it.
    fn is_trivial_join(&self, value: &Expr, context: &Context) -> bool {
        let body = if let Expr::Lambda(_, body) = value { body } else { value };
        let is_flat = match body {
            Expr::Construct(_, arguments) => arguments.iter().all(terms::is_atom),
            Expr::Call(_, arguments) | Expr::Apply(_, arguments) => {
                matches!(context, Context::Return) && arguments.iter().all(terms::is_atom)
            }
            _ => terms::is_atom(body) || *body == Expr::Fail,
        };
        is_flat && self.may_copy(body, 6)
    }

    /// Whether this piece of input is small, and owns none of the rest.
    pub(super) fn may_copy(&self, input: &Expr, limit: usize) -> bool {
        is_small(
            input,
            limit,
            |expr| !matches!(expr, Expr::Var(var) if matches!(self.knowledge(*var), Knowledge::Pending(_))),
        )
    }

    /// Binds `var` to a piece of input.
    pub(super) fn bind(&mut self, var: Var, value: Expr, floats: &mut Vec<Float>) {
        let usage = self.usage(var);
        if usage.count == 0 {
            return;
        }
        let value = self.unwrap(value);
        let may_move = match &value {
            Expr::Lambda(..) => usage.count == 1,
            // `rewriteAll` tells the variables that were there before it from those made inside.
            Expr::Free if usage.is_delayed => false,
            _ if terms::is_atom(&value) || !usage.is_linear() => false,
            _ if usage.is_delayed && is_selector(&value) && !self.is_selection_ready(&value) => {
                false
            }
            _ => !usage.is_after_fork || self.may_cross_fork(&value),
        };
        if may_move && usage.count == 1 {
            self.learn(var, Knowledge::Pending(value));
        } else if may_move && self.is_worth_copying(&value, usage.count) {
            self.learn(var, Knowledge::Template(Rc::new(value)));
        } else {
            let output = self.lazy(value, floats);
            self.define(var, output, 0, floats);
        }
    }

    /// Replaces a variable that only stands for a piece of input.
    fn unwrap(&mut self, input: Expr) -> Expr {
        match input {
            Expr::Var(var) => match &mut self.slot(var).knowledge {
                Knowledge::Pending(value) => value.take(),
                _ => input,
            },
            _ => input,
        }
    }

    fn is_selection_ready(&self, selector: &Expr) -> bool {
        matches!(selector, Expr::Case(case) if self.is_evaluated(self.resolve(&case.scrutinee)))
    }

    /// For a binding whose uses lie in different branches.
    fn is_worth_copying(&self, value: &Expr, uses: u32) -> bool {
        let limit = match value {
            // Fusion has to find the producer's next turn inside each call of the consumer.
            _ if self.is_next_turn(value) => 128,
            Expr::Call(..) => 32,
            Expr::Construct(_, fields) if fields.iter().all(terms::is_atom) => 32,
            _ => 0,
        };
        self.may_copy(value, limit / uses.max(2) as usize * 2)
    }

    /// Whether `value` may end in a call of a producer that is being fused.
    pub(super) fn is_next_turn(&self, value: &Expr) -> bool {
        let mut found = false;
        for_each_tail(value, &mut |tail| {
            found |= matches!(tail, Expr::Call(name, _) if self.store.is_being_fused(*name));
        });
        found
    }

    /// Whether little is lost if each branch of the search evaluates `input` for itself: because it
    /// is cheap, or because it is the next turn of the current loop, which needs no thunk then.
    fn may_cross_fork(&self, input: &Expr) -> bool {
        let (mut is_cheap, mut is_next_turn) = (true, false);
        let mut pending = vec![input];
        for _ in 0..200 {
            let Some(expr) = pending.pop() else { return is_cheap || is_next_turn };
            match expr {
                Expr::Var(var) => match self.knowledge(*var) {
                    Knowledge::Pending(value) => pending.push(value),
                    Knowledge::Template(value) => pending.push(value),
                    _ => {}
                },
                Expr::Lambda(..) => continue,
                Expr::Call(name, _) if !self.is_function(expr) => {
                    is_next_turn |= self.store.is_being_unfolded(*name);
                    is_cheap &= self.store.template(*name).is_some_and(|it| it.summary.is_leaf);
                }
                Expr::Primitive(Primitive::Operation(operation), _) => {
                    use Operation::{Both, Error, Unify, UnifyLazily};
                    is_cheap &= operation.effect() <= Effect::Raises
                        || matches!(operation, Both | Error | Unify | UnifyLazily);
                }
                Expr::Apply(..) | Expr::Primitive(..) | Expr::LetRec(..) => is_cheap = false,
                _ => {}
            }
            expr.for_each_child(|child| pending.push(child));
        }
        is_next_turn
    }

    /// Binds `var` to a piece of output, `depth` constructors below the one that has a name.
    pub(super) fn define(&mut self, var: Var, output: Expr, depth: usize, floats: &mut Vec<Float>) {
        const DEEPEST_KNOWN: usize = 3;
        let mut value =
            if let Expr::Lambda(..) = output { self.outline(output, "lambda") } else { output };
        if self.is_atom(&value) || (depth == 0 && value == Expr::Fail) {
            self.learn(var, Knowledge::Alias(value));
            return;
        }
        let is_evaluated = self.is_evaluated(&value);
        let knowledge = match &mut value {
            Expr::Construct(_, parts) | Expr::Call(_, parts)
                if is_evaluated && depth < DEEPEST_KNOWN =>
            {
                for part in parts {
                    *part = self.name_output(part.take(), depth + 1, floats);
                }
                Knowledge::Value(Rc::new(value.clone()))
            }
            _ if is_evaluated => Knowledge::Evaluated,
            _ => Knowledge::Nothing,
        };
        self.learn(var, knowledge);
        floats.push(Float::Let(var, value));
    }

    fn name_output(&mut self, output: Expr, depth: usize, floats: &mut Vec<Float>) -> Expr {
        if self.is_atom(&output) {
            return output;
        }
        let var = self.temporary();
        self.define(var, output, depth, floats);
        self.resolve(&Expr::Var(var)).clone()
    }

    /// Makes a function of a piece of output, and returns a call that means the same.
    pub(super) fn outline(&mut self, output: Expr, part: &str) -> Expr {
        let captured: Vec<Var> = output.free_variables().into_iter().collect();
        let (own, body) = terms::open_lambda(output);
        let mut arguments = variables(&captured);
        let mut parameters: Vec<Var> = captured.into_iter().chain(own).collect();
        if parameters.is_empty() {
            parameters.push(self.temporary());
            arguments.push(terms::unit());
        }
        let name = self.store.names.part_of(self.name, part);
        self.store.add_part(terms::outline(name, parameters, body, self.origin), self.heat);
        Expr::Call(name, arguments)
    }

    /// Simplifies pieces of input to atoms.
    pub(super) fn atoms(&mut self, mut inputs: Vec<Expr>, floats: &mut Vec<Float>) -> Vec<Expr> {
        for input in &mut inputs {
            let output = self.lazy(input.take(), floats);
            *input = self.name_output(output, 0, floats);
        }
        inputs
    }

    /// Simplifies arguments. Those that `must_be_evaluated` have values already, or cheap ones,
    /// and a case makes that plain where it is not.
    pub(super) fn arguments(
        &mut self,
        mut arguments: Vec<Expr>,
        must_be_evaluated: impl Fn(&Self, usize) -> bool,
        floats: &mut Vec<Float>,
    ) -> Vec<Expr> {
        for (position, argument) in arguments.iter_mut().enumerate() {
            *argument = self.lazy(argument.take(), floats);
            if must_be_evaluated(self, position) && !self.is_evaluated(argument) {
                *argument = self.evaluate_early(argument.take(), floats);
            }
        }
        arguments
    }

    fn evaluate_early(&mut self, output: Expr, floats: &mut Vec<Float>) -> Expr {
        let var = self.temporary();
        self.learn(var, Knowledge::Evaluated);
        floats.push(Float::Evaluate(var, output, None));
        Expr::Var(var)
    }

    /// Simplifies input that is not evaluated where it stands.
    pub(super) fn lazy(&mut self, input: Expr, floats: &mut Vec<Float>) -> Expr {
        match self.unwrap(input) {
            Expr::Construct(name, fields) if !self.store.has_evaluated_fields(name) => {
                self.constructed(name, fields, floats)
            }
            input => {
                let output = self.simplify(input, Context::Return);
                if self.is_value_soon(&output) { self.speculate(output, floats) } else { output }
            }
        }
    }

    /// Whether allocation and a little arithmetic lead from `output` to a value.
    fn is_value_soon(&self, output: &Expr) -> bool {
        let (rest, mut steps) = self.past_speculation(output);
        matches!(rest, Expr::Var(_))
            || self.is_evaluated(rest)
            || self.is_computed(rest, &mut steps)
    }

    /// What follows the steps of `output` that may be done ahead of need, and how many more may be.
    pub(super) fn past_speculation<'e>(&self, mut output: &'e Expr) -> (&'e Expr, usize) {
        let mut steps = MOST_SPECULATED;
        loop {
            output = match output {
                Expr::Let(_, value, body) if !matches!(**value, Expr::Lambda(..)) => body,
                Expr::Case(case)
                    if branches(case).count() == 1 && self.is_safe(case, &mut steps) =>
                {
                    branches(case).next().unwrap_or(output)
                }
                _ => return (output, steps),
            };
        }
    }

    fn is_safe(&self, case: &Case, steps: &mut usize) -> bool {
        self.store.constructors.is_exhaustive(case) && self.is_computed(&case.scrutinee, steps)
    }

    /// Whether `output` surely has a value after `steps`, and allocates nothing.
    fn is_computed(&self, output: &Expr, steps: &mut usize) -> bool {
        if terms::is_atom(output) && !self.is_evaluated(output) || *steps == 0 {
            return false;
        }
        match output {
            Expr::Case(case) => {
                self.is_safe(case, steps) && branches(case).all(|it| self.is_computed(it, steps))
            }
            _ => {
                *steps -= 1;
                terms::is_atom(output) || is_total_operation(output)
            }
        }
    }

    /// Floats out all that stands between `output` and its value.
    pub(super) fn speculate(&mut self, mut output: Expr, floats: &mut Vec<Float>) -> Expr {
        loop {
            output = match output {
                Expr::Let(var, value, body) => {
                    floats.push(Float::Let(var, *value));
                    *body
                }
                Expr::Case(case) if branches(&case).count() == 1 => {
                    let Case { scrutinee, binder, mut arms, default, .. } = *case;
                    let (pattern, body) = arms.pop().map(|arm| (arm.pattern, arm.body)).unzip();
                    floats.push(Float::Evaluate(binder, scrutinee, pattern));
                    body.or(default).unwrap_or(Expr::Fail)
                }
                Expr::Case(_) | Expr::Primitive(..) => return self.evaluate_early(output, floats),
                _ => return output,
            };
        }
    }

    /// Puts `floats` around `body`, the first outermost.
    pub(super) fn close(&mut self, mut floats: Vec<Float>, mut body: Expr) -> Expr {
        while let Some(float) = floats.pop() {
            body = match float {
                Float::Let(var, value) => let_in(var, value, body),
                Float::Join(var) => self.close_join(var, body),
                Float::Evaluate(binder, scrutinee, pattern) => {
                    let (arms, default) = match pattern {
                        Some(pattern) => (vec![Arm { pattern, body }], None),
                        None => (Vec::new(), Some(body)),
                    };
                    let mode = Mode::Settled;
                    Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default }))
                }
            };
        }
        body
    }
}
