//! First-order unification of types. An unknown is a variable whose name starts with `?`.

use curryc_core::{OrderedSet, Symbol};
use curryc_frontend::types::Type;
use rustc_hash::FxHashMap;

use crate::types::{mentions, unknown_type};

#[derive(Default)]
pub struct Unifier {
    solutions: FxHashMap<Symbol, Type>,
    count: usize,
}

impl Unifier {
    pub fn fresh(&mut self) -> Type {
        self.count += 1;
        Type::variable(format!("?{}", self.count).into())
    }

    pub fn several(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// The type with all that is known filled in.
    pub fn resolve(&self, ty: &Type) -> Type {
        let arguments = ty.arguments().iter().map(|argument| self.resolve(argument));
        match ty {
            Type::Constructor(name, _) => Type::Constructor(*name, arguments.collect()),
            Type::Variable(name, _) => match self.solutions.get(name) {
                Some(solution) => self.resolve(solution).apply(arguments),
                None => Type::Variable(*name, arguments.collect()),
            },
        }
    }

    /// The unknowns of a type that are still open, from left to right.
    pub fn unknowns(&self, ty: &Type, found: &mut OrderedSet<Symbol>) {
        self.resolve(ty).walk(&mut |inner| found.extend(unknown_head(inner)));
    }

    /// Resolves a type for good. The unknowns in `generalised` become `variables`, and any other
    /// may be any type.
    pub fn finish(&self, ty: &Type, generalised: &[Symbol], variables: &[Type]) -> Type {
        close(&self.resolve(ty).substitute(generalised, variables))
    }

    pub fn unify(&mut self, a: &Type, b: &Type) -> Option<()> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a == b {
            return Some(());
        }
        let fits = |x: &Type, y: &Type| {
            unknown_head(x).filter(|_| x.arguments().len() <= y.arguments().len())
        };
        let (unknown, a, mut b) = match (fits(&a, &b), fits(&b, &a)) {
            (Some(unknown), _) => (Some(unknown), a, b),
            (None, Some(unknown)) => (Some(unknown), b, a),
            (None, None) => (None, a, b),
        };
        // `f x` against `T y z` solves `f` by `T y`.
        let (Type::Variable(_, arguments) | Type::Constructor(_, arguments)) = &mut b;
        let last = arguments.split_off(arguments.len().checked_sub(a.arguments().len())?);
        let same_head = match (&a, &b) {
            (Type::Variable(x, _), Type::Variable(y, left)) => x == y && left.is_empty(),
            (Type::Constructor(x, _), Type::Constructor(y, left)) => x == y && left.is_empty(),
            _ => false,
        };
        if !same_head {
            self.solutions.insert(unknown.filter(|&unknown| !mentions(&b, unknown))?, b);
        }
        a.arguments().iter().zip(&last).try_for_each(|(x, y)| self.unify(x, y))
    }

    /// The parameter and the result of a type that must be a function.
    pub fn as_function(&mut self, ty: &Type) -> Option<(Type, Type)> {
        if let Some((parameter, result)) = ty.as_function() {
            return Some((parameter.clone(), result.clone()));
        }
        let (parameter, result) = (self.fresh(), self.fresh());
        self.unify(&Type::function(parameter.clone(), result.clone()), ty)?;
        Some((parameter, result))
    }
}

fn unknown_head(ty: &Type) -> Option<Symbol> {
    match ty {
        Type::Variable(name, _) if name.starts_with('?') => Some(*name),
        _ => None,
    }
}

fn close(ty: &Type) -> Type {
    let arguments = ty.arguments().iter().map(close).collect();
    match ty {
        _ if unknown_head(ty).is_some() => unknown_type(),
        Type::Variable(name, _) => Type::Variable(*name, arguments),
        Type::Constructor(name, _) => Type::Constructor(*name, arguments),
    }
}
