//! Infers the types inside a function, and the schemes of the functions that were local to it.
//!
//! Needs the scheme of every top-level function, and no polymorphic `let`. Leaves a type on each
//! variable, case and call. The context of a lifted function must name its classes.

use curryc_core::graph::components_of;
use curryc_core::{Literal, Name, OrderedSet, Pattern, Symbol, Var};
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Constraint, Scheme, Type};
use rustc_hash::FxHashMap;

use super::unify::Unifier;
use crate::catalogue::Catalogue;
use crate::term::{Call, Callee, Case, Function, Head, Term};
use crate::types::join_type;

/// The first of `functions` has its scheme, and the others were local to it.
pub fn infer(catalogue: &Catalogue, functions: &mut [Function]) -> Option<()> {
    let (owner, lifted) = functions.split_first_mut()?;
    let mut inference = Inference {
        catalogue,
        unifier: Unifier::default(),
        lifted: FxHashMap::default(),
        types: FxHashMap::default(),
    };
    let positions: FxHashMap<Name, usize> = lifted.iter().map(|f| f.name).zip(0..).collect();
    let callees = |&index: &usize| {
        let mut callees = Vec::new();
        lifted[index].body.for_each_call(|call| callees.extend(positions.get(&call.head.name)));
        callees
    };
    for group in components_of(0..lifted.len(), callees) {
        inference.group(lifted, &group.members)?;
    }
    inference.function(owner)?;
    inference.finish(owner, &[], &[]);
    Some(())
}

struct Inference<'a> {
    catalogue: &'a Catalogue<'a>,
    unifier: Unifier,
    /// Those that are being inferred quantify over nothing yet.
    lifted: FxHashMap<Name, Scheme>,
    types: FxHashMap<Var, Type>,
}

impl Inference<'_> {
    /// Infers functions that call each other, and generalises them.
    fn group(&mut self, functions: &mut [Function], members: &[usize]) -> Option<()> {
        for &index in members {
            let Function { name, scheme, parameters, .. } = &mut functions[index];
            for constraint in &mut scheme.context {
                let class = self.catalogue.environment.type_definition(constraint.class)?;
                constraint.arguments = self.unifier.several(class.parameters.len());
            }
            scheme.variables.clear();
            let parameters = self.unifier.several(parameters.len());
            scheme.ty = join_type(parameters.into_iter(), self.unifier.fresh());
            self.lifted.insert(*name, scheme.clone());
        }
        members.iter().try_for_each(|&index| self.function(&mut functions[index]))?;
        let unknowns = members.iter().map(|&index| {
            let Function { name, scheme, .. } = &functions[index];
            let mut found = OrderedSet::default();
            let constrained = scheme.context.iter().flat_map(|constraint| &constraint.arguments);
            constrained.chain([&scheme.ty]).for_each(|ty| self.unifier.unknowns(ty, &mut found));
            (*name, found.into_iter().collect())
        });
        let unknowns: FxHashMap<Name, Vec<Symbol>> = unknowns.collect();
        for &index in members {
            let function = &mut functions[index];
            function.body.walk_mut(|term| {
                if let Term::Call(call) = term
                    && let Some(unknowns) = unknowns.get(&call.head.name)
                {
                    call.types = unknowns.iter().copied().map(Type::variable).collect();
                }
            });
            let own = &unknowns[&function.name];
            function.scheme.variables = (0..own.len()).map(variable_name).collect();
            let variables = function.scheme.variables.iter().copied().map(Type::variable);
            let variables: Vec<Type> = variables.collect();
            self.finish(function, own, &variables);
            self.lifted.insert(function.name, function.scheme.clone());
        }
        Some(())
    }

    fn function(&mut self, function: &mut Function) -> Option<()> {
        let Function { scheme, dictionaries, parameters, body, types, .. } = function;
        (dictionaries.len() == scheme.context.len()).then_some(())?;
        self.types = dictionaries.iter().copied().zip(scheme.context.iter().map(as_type)).collect();
        let mut ty = scheme.ty.clone();
        for &parameter in &*parameters {
            let (own, result) = self.unifier.as_function(&ty)?;
            self.types.insert(parameter, own);
            ty = result;
        }
        self.check(body, &ty)?;
        *types = std::mem::take(&mut self.types);
        Some(())
    }

    fn finish(&self, function: &mut Function, generalised: &[Symbol], variables: &[Type]) {
        let finish = |ty: &mut Type| *ty = self.unifier.finish(ty, generalised, variables);
        let Function { scheme, types, body, .. } = function;
        let constrained = scheme.context.iter_mut().flat_map(|c| &mut c.arguments);
        constrained.chain([&mut scheme.ty]).chain(types.values_mut()).for_each(finish);
        body.walk_mut(|term| match term {
            Term::Call(call) => call.types.iter_mut().for_each(finish),
            Term::Case(case) => finish(&mut case.ty),
            _ => {}
        });
    }

    fn check(&mut self, term: &mut Term, expected: &Type) -> Option<()> {
        match term {
            Term::Var(var) => self.unifier.unify(expected, self.types.get(var)?),
            Term::Literal(literal) => self.unifier.unify(expected, &literal_type(literal)),
            Term::Call(call) => self.call(call, expected),
            Term::Lambda(var, body) => {
                let (parameter, result) = self.unifier.as_function(expected)?;
                self.types.insert(*var, parameter);
                self.check(body, &result)
            }
            Term::Let(var, value, body) => {
                let ty = self.declare(*var);
                self.check(value, &ty)?;
                self.check(body, expected)
            }
            Term::Knot(values, body) => {
                let types: Vec<Type> = values.iter().map(|(var, _)| self.declare(*var)).collect();
                values.iter_mut().zip(&types).try_for_each(|((_, v), ty)| self.check(v, ty))?;
                self.check(body, expected)
            }
            Term::Case(case) => self.case(case, expected),
        }
    }

    fn declare(&mut self, var: Var) -> Type {
        let ty = self.unifier.fresh();
        self.types.insert(var, ty.clone());
        ty
    }

    /// The types for the variables of the head's scheme, and the scheme at those types.
    fn instantiate(&mut self, head: Head) -> Option<(Vec<Type>, Vec<Constraint>, Type)> {
        let scheme = self.lifted.get(&head.name).or_else(|| self.catalogue.scheme(head))?;
        let types = self.unifier.several(scheme.variables.len());
        let context = scheme.context.iter().map(|c| c.substitute(&scheme.variables, &types));
        let (context, ty) = (context.collect(), scheme.ty.substitute(&scheme.variables, &types));
        Some((types, context, ty))
    }

    fn call(&mut self, call: &mut Call, expected: &Type) -> Option<()> {
        let (types, context, mut ty) = self.instantiate(call.head)?;
        call.types = types;
        if !matches!(call.head.kind, Callee::Claim(_)) {
            self.dictionaries(&call.dictionaries, &context)?;
        }
        let mut parameters = Vec::new();
        for _ in &call.arguments {
            let (parameter, result) = self.unifier.as_function(&ty)?;
            parameters.push(parameter);
            ty = result;
        }
        self.unifier.unify(&ty, expected)?;
        for (argument, parameter) in call.arguments.iter_mut().zip(parameters) {
            self.check(argument, &self.unifier.resolve(&parameter))?;
        }
        Some(())
    }

    fn case(&mut self, case: &mut Case, expected: &Type) -> Option<()> {
        case.ty = expected.clone();
        let matched = self.declare(case.binder);
        self.check(&mut case.scrutinee, &matched)?;
        for (pattern, _) in &case.arms {
            let ty = match pattern {
                Pattern::Literal(literal) => literal_type(literal),
                Pattern::Constructor(name, fields) => {
                    let (.., ty) = self.instantiate(Head::constructor(*name))?;
                    let (parameters, result) = ty.parameters_and_result();
                    self.types.extend(fields.iter().copied().zip(parameters.into_iter().cloned()));
                    result.clone()
                }
            };
            self.unifier.unify(&ty, &matched)?;
        }
        case.branches_mut().try_for_each(|branch| self.check(branch, expected))
    }

    fn dictionaries(&mut self, dictionaries: &[Dictionary], context: &[Constraint]) -> Option<()> {
        (dictionaries.len() == context.len()).then_some(())?;
        dictionaries.iter().zip(context).try_for_each(|(dictionary, wanted)| {
            let found = self.dictionary(dictionary)?;
            self.unifier.unify(&as_type(wanted), &found)
        })
    }

    fn dictionary(&mut self, dictionary: &Dictionary) -> Option<Type> {
        let environment = self.catalogue.environment;
        match dictionary {
            Dictionary::Parameter(var) => self.types.get(var).cloned(),
            Dictionary::Instance(name, given) => {
                let instance = environment.instance(*name)?;
                let types = self.unifier.several(instance.variables.len());
                let at_types = |c: &Constraint| c.substitute(&instance.variables, &types);
                self.dictionaries(
                    given,
                    &instance.context.iter().map(at_types).collect::<Vec<_>>(),
                )?;
                Some(as_type(&at_types(&instance.head)))
            }
            Dictionary::Superclass { class, index, of } => {
                let (found, class) = (self.dictionary(of)?, environment.type_definition(*class)?);
                let superclass = class.class()?.superclasses.get(*index)?;
                Some(as_type(&superclass.substitute(&class.parameters, found.arguments())))
            }
        }
    }
}

fn as_type(constraint: &Constraint) -> Type {
    Type::Constructor(constraint.class, constraint.arguments.clone())
}

fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::prelude("Int"),
        Literal::Float(_) => Type::prelude("Float"),
        Literal::Char(_) => Type::prelude("Char"),
        Literal::String(_) => Type::list(Type::prelude("Char")),
    }
}

/// `a` to `d`, and then `t4` and so on.
fn variable_name(index: usize) -> Symbol {
    ["a", "b", "c", "d"].get(index).map_or_else(|| format!("t{index}").into(), |&name| name.into())
}
