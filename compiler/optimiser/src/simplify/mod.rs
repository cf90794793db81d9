//! The simplifier: local rewrites, inlining, specialisation and fusion, in one traversal.
//!
//! It takes an expression apart and carries a [`Context`] down: what will be done with the value.
//! A constructor that meets a case, or a lambda that meets arguments, is reduced on the spot.
//! Every piece of the input is consumed once, so one flat table holds all that is known of the
//! variables. Code is copied with new variables first.
//!
//! Nothing here duplicates an evaluation, changes the order of two, or moves work into a lambda or
//! across a possible fork. So no rewrite needs to know whether the program is deterministic.

mod bind;
mod call;
mod case;
mod context;
mod fold;
mod fuse;
mod specialise;
mod store;
mod summary;

use std::rc::Rc;

use curryc_core::{Expr, Function, Literal, Name, Operation, Origin, Primitive, Symbol, Var};

use self::bind::Float;
use self::context::{Context, Join, Selection};
use self::store::Store;
pub use self::store::{Rewrites, simplify};
use crate::terms::{self, KNOWN};
use crate::usage::{Analysis, Usage};

/// A function with more nodes is only tidied. It is a table or a script, and no inner loop.
const HUGE_SIZE: usize = 20_000;

/// What is known of a variable.
#[derive(Default)]
enum Knowledge {
    #[default]
    Nothing,
    /// It is a constructor, a literal or a function.
    Evaluated,
    /// It is this constructor or partial call, with atoms as arguments.
    Value(Rc<Expr>),
    /// It stands for this atom.
    Alias(Expr),
    /// It stands for this input, at its only use.
    Pending(Expr),
    /// It stands for a copy of this input, at each use.
    Template(Rc<Expr>),
    Join(Box<Join>),
}

#[derive(Default)]
struct Slot {
    usage: Usage,
    knowledge: Knowledge,
    /// The variable that this one is a field of.
    parent: Option<Var>,
}

/// The state of one traversal of one function.
struct Simplifier<'a, 'p> {
    store: &'a mut Store<'p>,
    name: Name,
    origin: Option<Origin>,
    slots: Vec<Slot>,
    /// The operations that enclosing cases have computed, with their results.
    computed: Vec<(Operation, Vec<Expr>, Var)>,
    /// How much the function may still grow by inlining.
    allowance: usize,
    /// How much it may still take in of functions that only it calls.
    room: usize,
    /// How many more calls may be inlined. Data can hide recursion from the call graph.
    inlinings: usize,
    /// Whether the current expression is not worth more code, like the message of an error.
    is_cold: bool,
    /// How many constructors enclose the current expression, up to the nearest lambda.
    nesting: usize,
    /// Whether the current expression is evaluated at most once in a run.
    runs_once: bool,
}

impl<'a, 'p> Simplifier<'a, 'p> {
    fn run(
        store: &'a mut Store<'p>,
        function: &mut Function,
        analysis: &Analysis,
        runs_once: bool,
    ) {
        const ROOMY_SIZE: usize = 1000;
        let is_huge = analysis.size > HUGE_SIZE;
        let mut simplifier = Self {
            store,
            name: function.name,
            origin: function.origin,
            slots: Vec::new(),
            computed: Vec::new(),
            allowance: ROOMY_SIZE.saturating_sub(analysis.size) + analysis.size / 4,
            room: (2 * ROOMY_SIZE).saturating_sub(analysis.size),
            inlinings: if is_huge { 0 } else { 100 + 2 * analysis.size },
            is_cold: is_huge,
            nesting: 0,
            runs_once,
        };
        simplifier.add_slots(&analysis.usages);
        for &parameter in &function.evaluated {
            simplifier.learn(parameter, Knowledge::Evaluated);
        }
        function.body = simplifier.simplify(function.body.take(), Context::Return);
    }

    fn simplify(&mut self, expr: Expr, context: Context) -> Expr {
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
        let was_cold = self.is_cold;
        self.is_cold |= raises;
        let mut floats = Vec::new();
        let arguments = self.arguments(arguments, |_, position| position < strict, &mut floats);
        self.is_cold = was_cold;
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
    fn rebuild(&mut self, output: Expr, context: Context) -> Expr {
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

    fn finish(&mut self, floats: Vec<Float>, output: Expr, context: Context) -> Expr {
        let result = self.rebuild(output, context);
        self.close(floats, result)
    }

    fn slot(&mut self, var: Var) -> &mut Slot {
        &mut self.slots[var.id as usize]
    }

    fn usage(&self, var: Var) -> Usage {
        self.slots[var.id as usize].usage
    }

    fn knowledge(&self, var: Var) -> &Knowledge {
        &self.slots[var.id as usize].knowledge
    }

    /// Returns what was known before.
    fn learn(&mut self, var: Var, knowledge: Knowledge) -> Knowledge {
        std::mem::replace(&mut self.slot(var).knowledge, knowledge)
    }

    fn add_slots(&mut self, usages: &[Usage]) {
        self.slots.extend(usages.iter().map(|&usage| Slot { usage, ..Slot::default() }));
    }

    fn fresh(&mut self, name: Symbol, usage: Usage) -> Var {
        self.add_slots(&[usage]);
        Var { id: self.slots.len() as u32 - 1, name }
    }

    fn temporary(&mut self) -> Var {
        self.fresh(KNOWN.value, Usage::ANY)
    }

    /// Gives new variables to a small piece of input, so that it can be simplified once more.
    fn refreshed(&mut self, mut input: Expr) -> Expr {
        let mut renaming: Vec<(Var, Var)> = Vec::new();
        input.walk_mut(|expr| match expr {
            Expr::Var(var) => {
                *var = renaming.iter().find(|(old, _)| old == var).map_or(*var, |&(_, new)| new);
            }
            _ => expr.for_each_binder_mut(|var| {
                let new = self.fresh(var.name, self.usage(*var));
                renaming.push((std::mem::replace(var, new), new));
            }),
        });
        input
    }

    /// Follows aliases.
    fn resolve<'e>(&'e self, mut atom: &'e Expr) -> &'e Expr {
        while let Expr::Var(var) = atom
            && let Knowledge::Alias(next) = self.knowledge(*var)
        {
            atom = next;
        }
        atom
    }

    /// What `output` is, as far as that is known.
    fn value_of<'e>(&'e self, output: &'e Expr) -> &'e Expr {
        let output = self.resolve(output);
        match output {
            Expr::Var(var) => match self.knowledge(*var) {
                Knowledge::Value(value) => value,
                _ => output,
            },
            _ => output,
        }
    }

    fn is_atom(&self, output: &Expr) -> bool {
        terms::is_atom(output)
            || matches!(output, Expr::Call(_, given) if given.is_empty() && self.is_function(output))
    }

    fn is_function(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Call(name, arguments) => arguments.len() < self.store.arity(*name),
            _ => matches!(expr, Expr::Lambda(..)),
        }
    }

    fn is_evaluated(&self, output: &Expr) -> bool {
        match output {
            Expr::Var(var) => {
                matches!(self.knowledge(*var), Knowledge::Evaluated | Knowledge::Value(_))
            }
            Expr::Construct(..) => true,
            _ => terms::is_atom(output) || self.is_function(output),
        }
    }
}
