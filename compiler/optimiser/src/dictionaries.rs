//! Specialises overloaded functions on their dictionaries, from the goals down.
//!
//! `elem Eq#Int x xs` becomes `elem#2 x xs`, and in `elem#2` the method `== Eq#Int` becomes a call
//! of the instance's own function. What is not reached vanishes, so an unused method costs nothing.
//! Each function that is reached is first lifted and normalised.
//!
//! Polymorphic recursion builds ever deeper dictionaries. From some depth on, they are passed at
//! run time, and instances and selectors stay as ordinary functions.

use curryc_core::{
    Expr, Function, FunctionKind, Name, OrderedMap, OrderedSet, Program, Var, VarSupply,
};
use rustc_hash::FxHashMap;

use crate::declarations::Names;
use crate::graph::{Acts, roots};
use crate::terms::{apply, open_lambda, unit};
use crate::{heat, lift, normalise};

const DEEPEST_DICTIONARY: usize = 7;
/// How many copies one function may have, and the program for each of its functions.
const COPIES: usize = 20;
/// In a large program, for a function that acts. Its other callers pass their dictionaries.
const COPIES_OF_ACTION: usize = 2;

pub fn specialise(program: &mut Program, names: &mut Names, is_large: bool) {
    let mut rations = FxHashMap::default();
    if is_large {
        let nodes = program.functions.keys().zip(heat::graph(program).nodes);
        let actions = nodes.filter(|(_, node)| node.acts > Acts::Never);
        rations.extend(actions.map(|(&name, _)| (name, COPIES_OF_ACTION)));
    }
    let mut specialiser = Specialiser {
        budget: COPIES * (program.functions.len() + 50),
        sources: std::mem::take(&mut program.functions),
        prepared: OrderedSet::default(),
        names,
        rations,
        dictionaries: OrderedMap::default(),
        copies: OrderedMap::default(),
    };
    for root in roots(program) {
        specialiser.copies.insert((root, Vec::new()), root);
    }
    let mut next = 0;
    while let Some(((source, known), &name)) = specialiser.copies.get_index(next) {
        let (source, known) = (*source, known.clone());
        program.functions.extend(specialiser.copy(source, &known, name).map(|copy| (name, copy)));
        next += 1;
    }
}

/// An index into [`Specialiser::dictionaries`].
type Dictionary = usize;

/// Positions of parameters, with their dictionaries.
type Known = Vec<(usize, Dictionary)>;

struct Specialiser<'a> {
    sources: OrderedMap<Name, Function>,
    prepared: OrderedSet<Name>,
    names: &'a mut Names,
    /// Each instance with the dictionaries of its context, and the depth of that term.
    dictionaries: OrderedMap<(Name, Vec<Dictionary>), usize>,
    /// The functions of the result. Those not yet made are the list of work.
    copies: OrderedMap<(Name, Known), Name>,
    budget: usize,
    /// How many more copies these functions may have.
    rations: FxHashMap<Name, usize>,
}

/// The state for the function that is being copied.
struct Scope {
    dictionaries: FxHashMap<Var, Dictionary>,
    supply: VarSupply,
}

impl Specialiser<'_> {
    fn source(&mut self, name: Name) -> Option<&Function> {
        if self.prepared.insert(name) {
            let function = self.sources.get_mut(&name)?;
            normalise::name_operands(function);
            for lifted in lift::lift(function, self.names) {
                self.prepared.insert(lifted.name);
                self.sources.insert(lifted.name, lifted);
            }
        }
        self.sources.get(&name)
    }

    fn copy(&mut self, source: Name, known: &Known, name: Name) -> Option<Function> {
        let mut function = self.source(source)?.clone();
        let supply = VarSupply::after(&function);
        let mut scope = Scope { dictionaries: FxHashMap::default(), supply };
        for &(position, dictionary) in known.iter().rev() {
            scope.dictionaries.insert(function.parameters.remove(position), dictionary);
        }
        if let Some(dictionary) = self.visit(&mut function.body, &mut scope) {
            function.body = self.term(dictionary);
        }
        Some(Function { name, kind: FunctionKind::Ordinary, dictionaries: 0, ..function })
    }

    /// Rewrites `expr`. If that is a known dictionary, returns it and leaves `expr` meaningless.
    fn visit(&mut self, expr: &mut Expr, scope: &mut Scope) -> Option<Dictionary> {
        match expr {
            Expr::Var(var) => return scope.dictionaries.get(var).copied(),
            Expr::Apply(function, arguments)
                if matches!(**function, Expr::Call(..) | Expr::Apply(..)) =>
            {
                *expr = apply(function.take(), std::mem::take(arguments));
                return self.visit(expr, scope);
            }
            Expr::Call(name, arguments) => {
                let (name, arguments) = (*name, std::mem::take(arguments));
                return self.call(expr, name, arguments, scope);
            }
            Expr::Let(var, value, body) => match self.visit(value, scope) {
                Some(dictionary) => {
                    scope.dictionaries.insert(*var, dictionary);
                    *expr = body.take();
                    return self.visit(expr, scope);
                }
                None => self.visit_value(body, scope),
            },
            _ => expr.for_each_child_mut(|child| self.visit_value(child, scope)),
        }
        None
    }

    fn visit_value(&mut self, expr: &mut Expr, scope: &mut Scope) {
        if let Some(dictionary) = self.visit(expr, scope) {
            *expr = self.term(dictionary);
        }
    }

    fn call(
        &mut self,
        result: &mut Expr,
        name: Name,
        mut arguments: Vec<Expr>,
        scope: &mut Scope,
    ) -> Option<Dictionary> {
        let (kind, arity) =
            self.source(name).map(|callee| (callee.kind, callee.parameters.len()))?;
        let mut known = Known::new();
        for position in 0..arguments.len() {
            if position >= arity {
                self.visit_value(&mut arguments[position], scope);
                continue;
            }
            let Some(dictionary) = self.visit(&mut arguments[position], scope) else { continue };
            if (kind, position) == (FunctionKind::Selector, 0)
                && let Some(field) = self.select(name, dictionary, scope)
            {
                *result = apply(field, arguments.split_off(1));
                return self.visit(result, scope);
            }
            known.push((position, dictionary));
        }
        if kind == FunctionKind::Instance && known.len() == arity && arguments.len() == arity {
            let context: Vec<Dictionary> = known.iter().map(|&(_, each)| each).collect();
            let depth = 1 + context.iter().map(|&each| self.dictionaries[each]).max().unwrap_or(0);
            if depth <= DEEPEST_DICTIONARY {
                return Some(self.dictionaries.insert_full((name, context), depth).0);
            }
        }
        let is_made = self.copies.contains_key(&(name, known.clone()));
        let is_spent = self.budget == 0 || self.rations.get(&name) == Some(&0);
        if kind != FunctionKind::Ordinary || (is_spent && !is_made) {
            for (position, dictionary) in known.drain(..) {
                arguments[position] = self.term(dictionary);
            }
        }
        for &(position, _) in known.iter().rev() {
            arguments.remove(position);
        }
        *result = Expr::Call(self.request(name, known), arguments);
        None
    }

    fn request(&mut self, source: Name, known: Known) -> Name {
        let is_original = known.is_empty();
        *self.copies.entry((source, known)).or_insert_with(|| {
            if is_original {
                return source;
            }
            self.budget -= 1;
            self.rations.entry(source).and_modify(|left| *left -= 1);
            self.names.copy_of(source)
        })
    }

    /// What `selector` takes from `dictionary`, as an expression of the function in `scope`.
    fn select(
        &mut self,
        selector: Name,
        dictionary: Dictionary,
        scope: &mut Scope,
    ) -> Option<Expr> {
        let Expr::Case(case) = &self.source(selector)?.body else { return None };
        let arm = case.arms.first()?;
        let (selected, is_method) = match &arm.body {
            Expr::Apply(method, _) => (&**method, true),
            other => (other, false),
        };
        let position = arm.pattern.fields().iter().position(|&var| Expr::Var(var) == *selected)?;

        let (instance, context) = self.dictionaries.get_index(dictionary)?.0.clone();
        let instance = self.source(instance)?;
        let Expr::Construct(_, fields) = &instance.body else { return None };
        let mut field =
            Expr::Lambda(instance.parameters.clone(), Box::new(fields.get(position)?.clone()));
        field.refresh(&mut scope.supply);
        let (parameters, field) = open_lambda(field);
        scope.dictionaries.extend(parameters.into_iter().zip(context));
        Some(match field {
            field if !is_method => field,
            Expr::Lambda(own, body)
                if own.len() == 1 && !body.free_variables().contains(&own[0]) =>
            {
                *body
            }
            field => apply(field, vec![unit()]),
        })
    }

    /// An expression that builds `dictionary` at run time.
    fn term(&mut self, dictionary: Dictionary) -> Expr {
        let Some(((instance, context), _)) = self.dictionaries.get_index(dictionary) else {
            return Expr::Fail;
        };
        let (instance, context) = (*instance, context.clone());
        let arguments = context.into_iter().map(|each| self.term(each)).collect();
        Expr::Call(self.request(instance, Known::new()), arguments)
    }
}
