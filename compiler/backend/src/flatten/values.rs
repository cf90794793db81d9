//! Translates the expressions that are not evaluated yet: arguments, fields and bindings.

use curryc_core::{
    Effect, Expr, Function, FunctionKind, Literal, Name, Operation, Primitive, Symbol, Var,
};

use super::literals;
use super::translator::{Binding, Translator};
use crate::flat::{Atom, Constant, End, FunctionId, Object, Role, Step};

/// A term that is nested deeper is built a piece at a time, which keeps functions small.
const DEEPEST_TERM: usize = 24;

impl<'a> Translator<'_, 'a> {
    pub fn bind(&mut self, var: Var, bound: &'a Expr) {
        let binding = match bound {
            Expr::Lambda(parameters, body) => Binding::Function(
                self.lift(Role::Local(Some(var.name)), parameters, body),
                parameters.len(),
            ),
            Expr::Var(other) => self.bindings[other],
            _ => {
                let known = self.locals.len();
                let atom = self.lazy(bound);
                if let Some(local) = atom.local().filter(|&local| local >= known) {
                    self.locals[local].info.name = var.name;
                }
                Binding::Atom(atom)
            }
        };
        self.bindings.insert(var, binding);
    }

    /// An object may be used before its step here; `capture` adds the patches.
    pub fn bind_recursively(&mut self, bindings: &'a [(Var, Expr)]) {
        let mut places = Vec::new();
        for (var, bound) in bindings {
            let (place, binding) = if let Expr::Lambda(parameters, _) = bound {
                let part = self.part(Role::Local(Some(var.name)));
                (part, Binding::Function(self.id_of(part), parameters.len()))
            } else {
                let local = self.local(var.name, false);
                self.locals[local].is_fresh = true;
                (local, Binding::Atom(Atom::Local(local)))
            };
            places.push(place);
            self.bindings.insert(*var, binding);
        }
        for ((_, bound), place) in bindings.iter().zip(places) {
            if let Expr::Lambda(parameters, body) = bound {
                self.define(place, parameters, &[], body);
                continue;
            }
            let known = self.locals.len();
            let mut value = self.lazy(bound);
            let is_allocation = |step: &Step| matches!(step, Step::Allocate { to, .. } if *to >= known && value == Atom::Local(*to));
            if !self.steps().last().is_some_and(is_allocation) {
                let part = self.part(Role::Thunk);
                self.define_by(part, |_| End::Return(value));
                value = self.allocate(Object::Thunk(self.id_of(part)), Vec::new());
            }
            if let Some(Step::Allocate { to, .. }) = self.steps().last_mut() {
                debug_assert_eq!(value, Atom::Local(*to));
                *to = place;
            }
        }
    }

    fn lift(&mut self, role: Role, parameters: &[Var], body: &'a Expr) -> FunctionId {
        let part = self.part(role);
        self.define(part, parameters, &[], body);
        self.id_of(part)
    }

    pub fn all_lazy(&mut self, exprs: &'a [Expr]) -> Vec<Atom> {
        self.nesting += 1;
        let atoms = exprs.iter().map(|expr| self.lazy(expr)).collect();
        self.nesting -= 1;
        atoms
    }

    /// An atom for the expression, with nothing evaluated that could fail, choose or take long.
    pub fn lazy(&mut self, expr: &'a Expr) -> Atom {
        match expr {
            Expr::Var(var) => match self.bindings[var] {
                Binding::Atom(atom) => self.best(atom),
                Binding::Function(id, _) => self.allocate(Object::Closure(id), Vec::new()),
            },
            Expr::Literal(literal) => self.literal(literal),
            Expr::Construct(name, fields) => self.construct(expr, *name, fields),
            Expr::Lambda(parameters, body) => {
                let function = self.lift(Role::Local(None), parameters, body);
                self.allocate(Object::Closure(function), Vec::new())
            }
            Expr::Call(name, arguments) => {
                let (id, function) = self.tables.function(*name);
                if arguments.is_empty() && literals::is_cached(function) {
                    return self.cached(id, function);
                }
                self.delayed_call(expr, id, function.parameters.len(), arguments)
            }
            Expr::Apply(function, arguments) => match self.known_function(function) {
                Some((id, arity)) => self.delayed_call(expr, id, arity, arguments),
                None => self.thunk(expr),
            },
            Expr::Primitive(Primitive::Operation(operation), operands) if self.is_cheap(expr) => {
                let operands = self.all_lazy(operands);
                self.compute(*operation, operands)
            }
            Expr::Choice(left, right) if self.nesting < DEEPEST_TERM => {
                self.nesting += 1;
                // One side may be all that is ever needed, so the sides get one thunk each.
                let sides = [left, right].map(|side| self.side(side));
                self.nesting -= 1;
                self.allocate(Object::Choice, sides.into())
            }
            Expr::Free => self.allocate(Object::Variable, Vec::new()),
            _ => self.thunk(expr),
        }
    }

    fn side(&mut self, side: &'a Expr) -> Atom {
        match side {
            Expr::Choice(..) => self.thunk(side),
            _ => self.lazy(side),
        }
    }

    fn construct(&mut self, whole: &'a Expr, name: Name, fields: &'a [Expr]) -> Atom {
        let id = self.tables.constructors[&name].id;
        if fields.is_empty() {
            return Atom::Nullary(id);
        }
        if let Some(constant) = self.tables.closed(whole) {
            return self.constant(constant);
        }
        self.nesting += 1;
        let is_deep = self.nesting >= DEEPEST_TERM;
        let evaluated = &self.tables.program.evaluated_fields;
        let field = |(index, field): (usize, &'a Expr)| match field {
            _ if evaluated.contains(&(name, index)) => {
                let field = self.lazy(field);
                self.vouched_for(field)
            }
            Expr::Construct(_, inner) if is_deep && !inner.is_empty() => self.thunk(field),
            _ => self.lazy(field),
        };
        let fields = fields.iter().enumerate().map(field).collect();
        self.nesting -= 1;
        self.allocate(Object::Data(id), fields)
    }

    fn delayed_call(
        &mut self,
        whole: &'a Expr,
        id: FunctionId,
        arity: usize,
        arguments: &'a [Expr],
    ) -> Atom {
        let object = match arguments.len().cmp(&arity) {
            std::cmp::Ordering::Less => Object::Closure(id),
            std::cmp::Ordering::Equal if self.nesting < DEEPEST_TERM => Object::Thunk(id),
            _ => return self.thunk(whole),
        };
        let arguments = self.arguments(id, arguments);
        self.allocate(object, arguments)
    }

    fn thunk(&mut self, expr: &'a Expr) -> Atom {
        let function = self.lift(Role::Thunk, &[], expr);
        self.allocate(Object::Thunk(function), Vec::new())
    }

    /// Whether computing it at once costs less than its thunk would, and cannot go wrong.
    fn is_cheap(&self, expr: &Expr) -> bool {
        use Operation::*;
        match expr {
            Expr::Literal(literal) => literals::atom(literal).is_some(),
            Expr::Var(var) => {
                matches!(self.bindings[var], Binding::Atom(atom) if self.is_evaluated(atom))
            }
            Expr::Primitive(Primitive::Operation(operation), operands) => {
                let cannot_raise = match (operation, &operands[..]) {
                    (IntShows | FloatShows | FloatFromDecimal, _) => false,
                    (IntDiv | IntMod | IntQuot | IntRem, [_, Expr::Literal(divisor)]) => {
                        !matches!(literals::atom(divisor), Some(Atom::Small(0)))
                    }
                    _ => operation.effect() == Effect::Total,
                };
                cannot_raise && operands.iter().all(|operand| self.is_cheap(operand))
            }
            _ => false,
        }
    }

    pub fn literal(&mut self, literal: &Literal) -> Atom {
        literals::atom(literal).unwrap_or_else(|| self.constant(literals::constant(literal)))
    }

    pub fn cached(&mut self, id: FunctionId, function: &Function) -> Atom {
        let is_hoisted = function.kind == FunctionKind::Hoisted;
        self.constant(if is_hoisted { Constant::Expendable(id) } else { Constant::Thunk(id) })
    }

    fn constant(&mut self, constant: Constant) -> Atom {
        // Once it has been given up, each use makes a new thunk.
        let is_fresh = matches!(constant, Constant::Expendable(_));
        let is_thunk = is_fresh || matches!(constant, Constant::Thunk(_));
        let to = self.local("constant".into(), !is_thunk);
        self.locals[to].is_fresh = is_fresh;
        let constant = self.tables.constants.insert_full(constant).0;
        self.steps().push(Step::Constant { to, constant });
        Atom::Local(to)
    }

    fn allocate(&mut self, object: Object, parts: Vec<Atom>) -> Atom {
        let (name, is_evaluated) = match object {
            Object::Data(_) => ("data", true),
            Object::Closure(_) => ("closure", true),
            Object::Thunk(_) => ("thunk", false),
            Object::Choice => ("choice", false),
            Object::Variable => ("variable", false),
        };
        let to = self.local(Symbol::from(name), is_evaluated);
        self.locals[to].is_fresh = true;
        self.steps().push(Step::Allocate { to, object, parts });
        Atom::Local(to)
    }
}
