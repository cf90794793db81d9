//! The traversal of one function: sends each kind of expression to the module that rewrites it.

use curryc_core::{Expr, Function, Literal, Operation, Primitive, Var};

use super::context::{Context, Float, Selection};
use super::fold;
use super::state::{Knowledge, Simplifier};
use super::store::{Entry, Store};
use crate::terms;
use crate::usage::Analysis;

/// A function with more nodes is only tidied. It is a table or a script, and no inner loop.
pub const HUGE_SIZE: usize = 20_000;

impl<'a, 'p> Simplifier<'a, 'p> {
    pub(super) fn run(
        store: &'a mut Store<'p>,
        function: &mut Function,
        analysis: &Analysis,
        index: usize,
    ) {
        const ROOMY_SIZE: usize = 1000;
        let is_huge = analysis.size > HUGE_SIZE;
        let Entry { runs_once, heat, .. } = store.entries[index];
        let mut simplifier = Self {
            store,
            name: function.name,
            origin: function.origin,
            slots: Vec::new(),
            computed: Vec::new(),
            allowance: ROOMY_SIZE.saturating_sub(analysis.size) + analysis.size / 4,
            room: (2 * ROOMY_SIZE).saturating_sub(analysis.size),
            inlinings: if is_huge { 0 } else { 100 + 2 * analysis.size },
            is_futile: is_huge,
            nesting: 0,
            runs_once,
            heat,
        };
        simplifier.add_slots(&analysis.usages);
        for &parameter in &function.evaluated {
            simplifier.learn(parameter, Knowledge::Evaluated);
        }
        function.body = simplifier.simplify(function.body.take(), Context::Return);
    }

    pub(super) fn simplify(&mut self, expr: Expr, context: Context) -> Expr {
        match expr {
            Expr::Var(var) => self.variable(var, context),
            Expr::Literal(Literal::String(text)) if context.has_arms() || text.is_empty() => {
                self.simplify(fold::unpack(&text), context)
            }
            Expr::Literal(_) | Expr::Free => self.rebuild(expr, context),
            Expr::Fail => Expr::Fail,
            Expr::Call(name, arguments) => self.call(name, arguments, context),
            Expr::Construct(name, fields) => self.construct(name, fields, context),
            Expr::Primitive(primitive, arguments) => self.primitive(primitive, arguments, context),
            Expr::Apply(function, arguments) => {
                self.simplify(*function, context.applied(arguments))
            }
            Expr::Lambda(parameters, body) => self.lambda(parameters, *body, context),
            Expr::Let(var, value, body) => self.let_in(var, *value, *body, context),
            Expr::LetRec(bindings, body) => self.let_rec(bindings, *body, context),
            Expr::Case(case) => {
                let (scrutinee, selection) = Selection::of(*case);
                self.simplify(scrutinee, Context::Select(Box::new(selection), Box::new(context)))
            }
            Expr::Choice(left, right) => self.choice(*left, *right, context),
        }
    }

    fn variable(&mut self, var: Var, context: Context) -> Expr {
        let replacement = match &mut self.slots[var.id as usize].knowledge {
            Knowledge::Pending(input) => input.take(),
            Knowledge::Alias(atom) => atom.clone(),
            Knowledge::Template(input) => {
                let input = Expr::clone(input);
                self.refreshed(input)
            }
            Knowledge::Join(_) => return self.jump(var, context),
            Knowledge::Value(value) if matches!(context, Context::Apply(..)) => Expr::clone(value),
            _ => return self.rebuild(Expr::Var(var), context),
        };
        self.simplify(replacement, context)
    }

    fn lambda(&mut self, mut parameters: Vec<Var>, body: Expr, context: Context) -> Expr {
        let Context::Apply(mut arguments, context) = context else {
            let outside = (std::mem::take(&mut self.runs_once), std::mem::take(&mut self.nesting));
            let (inner, body) = terms::open_lambda(self.simplify(body, Context::Return));
            (self.runs_once, self.nesting) = outside;
            parameters.extend(inner);
            return self.rebuild(Expr::Lambda(parameters, Box::new(body)), context);
        };
        let given = parameters.len().min(arguments.len());
        let (missing, further) = (parameters.split_off(given), arguments.split_off(given));
        let mut floats = Vec::new();
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            self.slot(parameter).usage.is_in_lambda |= !missing.is_empty();
            self.bind(parameter, argument, &mut floats);
        }
        let body = if missing.is_empty() { body } else { Expr::Lambda(missing, Box::new(body)) };
        let result = self.simplify(body, context.applied(further));
        self.close(floats, result)
    }

    fn let_rec(&mut self, mut bindings: Vec<(Var, Expr)>, body: Expr, context: Context) -> Expr {
        for (_, value) in &mut bindings {
            *value = self.simplify(value.take(), Context::Return);
        }
        Expr::LetRec(bindings, Box::new(self.simplify(body, context)))
    }

    /// The context stays outside: the two sides are thunks, which other readers may share.
    fn choice(&mut self, left: Expr, right: Expr, context: Context) -> Expr {
        let mut floats = Vec::new();
        let (left, right) = (self.lazy(left, &mut floats), self.lazy(right, &mut floats));
        self.finish(floats, Expr::Choice(Box::new(left), Box::new(right)), context)
    }

    fn primitive(&mut self, primitive: Primitive, arguments: Vec<Expr>, context: Context) -> Expr {
        let operation = match primitive {
            Primitive::Operation(operation) => Some(operation),
            Primitive::Action(_) | Primitive::Foreign(_) => None,
        };
        let strict = operation.map_or(0, Operation::strict_arguments);
        let raises = operation == Some(Operation::Error);
        let was_futile = self.is_futile;
        self.is_futile |= raises;
        let mut floats = Vec::new();
        let arguments = self.arguments(arguments, |_, position| position < strict, &mut floats);
        self.is_futile = was_futile;
        if let Some(result) =
            operation.and_then(|operation| self.known_result(operation, &arguments))
        {
            let result = self.simplify(result, context);
            return self.close(floats, result);
        }
        let context = if raises { Context::Return } else { context };
        self.finish(floats, Expr::Primitive(primitive, arguments), context)
    }

    /// Unlike a call, an operation on evaluated operands has the same result each time.
    fn known_result(&self, operation: Operation, operands: &[Expr]) -> Option<Expr> {
        const MOST_RECENT: usize = 16;
        let mut recent = self.computed.iter().rev().take(MOST_RECENT);
        let earlier = recent.find(|it| it.0 == operation && terms::are_same_atoms(&it.1, operands));
        earlier.map(|it| Expr::Var(it.2)).or_else(|| fold::fold(operation, operands))
    }

    /// Puts `output`, which cannot be reduced, into its context.
    pub(super) fn rebuild(&mut self, output: Expr, context: Context) -> Expr {
        match context {
            Context::Return => output,
            Context::Apply(arguments, context) => {
                let mut floats = Vec::new();
                let arguments = self.arguments(arguments, |_, _| false, &mut floats);
                self.finish(floats, Expr::Apply(Box::new(output), arguments), *context)
            }
            Context::Select(..) | Context::Shared(_) => self.select(output, context),
        }
    }

    pub(super) fn finish(&mut self, floats: Vec<Float>, output: Expr, context: Context) -> Expr {
        let result = self.rebuild(output, context);
        self.close(floats, result)
    }
}
