//! Reads off what the variables of a scheme stand for, at a use whose type is known.

use curryc_core::Symbol;
use curryc_frontend::Environment;
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Constraint, Scheme, Type};

use super::typing::Typing;
use crate::types::unknown_type;

/// One type for each variable of the scheme, or nothing if `ty` is no instance of it.
pub fn arguments(
    environment: &Environment,
    typing: &Typing,
    scheme: &Scheme,
    dictionaries: &[Dictionary],
    ty: &Type,
) -> Option<Vec<Type>> {
    (dictionaries.len() == scheme.context.len()).then_some(())?;
    let mut found = Instantiation::of(&scheme.variables);
    found.read(&scheme.ty, ty)?;
    Dictionaries { environment, typing }.complete(&mut found, &scheme.context, dictionaries)?;
    Some(found.types())
}

pub struct Instantiation<'a> {
    variables: &'a [Symbol],
    found: Vec<Option<Type>>,
}

impl<'a> Instantiation<'a> {
    pub fn of(variables: &'a [Symbol]) -> Self {
        Self { variables, found: vec![None; variables.len()] }
    }

    /// Learns from `ty` what the variables in `general` stand for. Fails if it has another shape.
    pub fn read(&mut self, general: &Type, ty: &Type) -> Option<()> {
        let split = ty.arguments().len().checked_sub(general.arguments().len())?;
        let (first, last) = ty.arguments().split_at(split);
        let head = match ty {
            Type::Variable(name, _) => Type::Variable(*name, first.to_vec()),
            Type::Constructor(name, _) => Type::Constructor(*name, first.to_vec()),
        };
        let agrees = match general {
            Type::Constructor(name, _) => head == Type::Constructor(*name, Vec::new()),
            Type::Variable(name, _) => {
                let position = self.position(*name)?;
                match &mut self.found[position] {
                    Some(earlier) => *earlier == head,
                    open => open.replace(head).is_none(),
                }
            }
        };
        agrees.then_some(())?;
        general.arguments().iter().zip(last).try_for_each(|(general, ty)| self.read(general, ty))
    }

    /// A variable that nothing has shown may be any type.
    pub fn types(self) -> Vec<Type> {
        self.found.into_iter().map(|ty| ty.unwrap_or_else(unknown_type)).collect()
    }

    fn position(&self, variable: Symbol) -> Option<usize> {
        self.variables.iter().position(|&own| own == variable)
    }

    fn missing(&self) -> usize {
        self.found.iter().filter(|ty| ty.is_none()).count()
    }

    /// Each argument of the constraint whose variables are all known.
    fn known(&self, constraint: &Constraint) -> Vec<Option<Type>> {
        let known = |general: &Type| {
            let variables = general.variables();
            let types = variables.iter().map(|&name| self.found[self.position(name)?].clone());
            Some(general.substitute(&variables, &types.collect::<Option<Vec<_>>>()?))
        };
        constraint.arguments.iter().map(known).collect()
    }

    fn read_known(&mut self, general: &Constraint, types: &[Option<Type>]) -> Option<()> {
        let mut pairs = general.arguments.iter().zip(types);
        pairs.try_for_each(|(general, ty)| ty.iter().try_for_each(|ty| self.read(general, ty)))
    }
}

/// Under a functional dependency, a variable may show in a dictionary alone.
struct Dictionaries<'a> {
    environment: &'a Environment,
    typing: &'a Typing,
}

impl Dictionaries<'_> {
    fn complete(
        &self,
        found: &mut Instantiation,
        context: &[Constraint],
        dictionaries: &[Dictionary],
    ) -> Option<()> {
        loop {
            let missing = found.missing();
            for (constraint, dictionary) in context.iter().zip(dictionaries) {
                let known = found.known(constraint);
                if known.contains(&None) {
                    found.read_known(constraint, &self.class_arguments(dictionary, &known)?)?;
                }
            }
            if found.missing() == missing {
                return Some(());
            }
        }
    }

    /// The types that a dictionary is for, as far as they follow from those that are `known`.
    fn class_arguments(
        &self,
        dictionary: &Dictionary,
        known: &[Option<Type>],
    ) -> Option<Vec<Option<Type>>> {
        match dictionary {
            Dictionary::Parameter(var) => {
                Some(self.typing.constraint(*var)?.arguments.iter().cloned().map(Some).collect())
            }
            Dictionary::Superclass { class, index, of } => {
                let (class, variables) = self.environment.class(*class)?;
                let subclass = Instantiation { variables, found: self.class_arguments(of, &[])? };
                Some(subclass.known(class.superclasses.get(*index)?))
            }
            Dictionary::Instance(name, context) => {
                let instance = self.environment.instance(*name)?;
                let mut found = Instantiation::of(&instance.variables);
                found.read_known(&instance.head, known)?;
                self.complete(&mut found, &instance.context, context)?;
                Some(found.known(&instance.head))
            }
        }
    }
}
